// The types that the declarations of an emitted module export.
export type { RunnableModel, RunResult } from "./runtime/run/model.js";
export type { RunOptions } from "./runtime/run/options.js";
