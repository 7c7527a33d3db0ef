export type { EmittedModule, ModuleFormat, SourceMap } from "../js/emitted.js";
export { CompileError, type Diagnostic } from "../source/diagnostic.js";
export { checkModel, compileModel, type Model, type ModelCheckOptions, type ModelOptions } from "./compile.js";
export type { ModelEvent } from "./events/interface.js";
export type { Optimization, OptimizeOptions } from "./optimize/interface.js";
export { type ReportOptions, renderReport } from "./report/page.js";
export type { OutputDetails, Prompt } from "./runtime/kernel/host.js";
export type {
  EntityFigures,
  LocationFigures,
  LogFigures,
  PeriodFigures,
  ResourceFigures,
  VariableFigures,
} from "./runtime/results/figures.js";
export type { Timeline } from "./runtime/results/timeline.js";
export { SettingError, SimulationError } from "./runtime/run/errors.js";
export type { ReplicationResult } from "./runtime/run/replication.js";
export type { Estimate } from "./runtime/study/estimate.js";
export type { Summary } from "./runtime/study/summary.js";
export type { CompareOptions, Comparison, RunOptions, RunResult } from "./studies/driver.js";
export { type ModelTranspileOptions, transpileModel } from "./transpile.js";
