export type { EmittedModule, ModuleFormat, SourceMap } from "../js/emitted.js";
export { CompileError, type Diagnostic } from "../source/diagnostic.js";
export { checkModel, compileModel, type Model, type ModelOptions } from "./compile.js";
export { SettingError, SimulationError } from "./runtime/run/errors.js";
export type { RunResult } from "./runtime/run/model.js";
export type { OutputDetails, Prompt, RunOptions } from "./runtime/run/options.js";
export type { ReplicationResult } from "./runtime/run/replication.js";
export type {
  EntityFigures,
  LocationFigures,
  LogFigures,
  ResourceFigures,
  VariableFigures,
} from "./runtime/statistics/figures.js";
export { type ModelTranspileOptions, transpileModel } from "./transpile.js";
