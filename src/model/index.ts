export type { EmittedModule, ModuleFormat, SourceMap } from "../js/emitted.js";
export { CompileError, type Diagnostic } from "../source/diagnostic.js";
export { checkModel, compileModel, type Model, type ModelOptions } from "./compile.js";
export { type ReportOptions, renderReport } from "./report/page.js";
export { SettingError, SimulationError } from "./runtime/run/errors.js";
export type { CompareOptions, OutputDetails, Prompt, RunOptions } from "./runtime/run/options.js";
export type { ReplicationResult } from "./runtime/run/replication.js";
export type { Comparison, RunResult } from "./runtime/run/results.js";
export type { Estimate } from "./runtime/statistics/estimate.js";
export type {
  EntityFigures,
  LocationFigures,
  LogFigures,
  ResourceFigures,
  VariableFigures,
} from "./runtime/statistics/figures.js";
export type { Summary } from "./runtime/statistics/summary.js";
export type { Timeline } from "./runtime/statistics/timeline.js";
export { type ModelTranspileOptions, transpileModel } from "./transpile.js";
