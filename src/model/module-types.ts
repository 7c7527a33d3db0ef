// The types that the declarations of an emitted module export.
export type { RunnableModel } from "./runtime/run/model.js";
export type { CompareOptions, RunOptions } from "./runtime/run/options.js";
export type { Comparison, RunResult } from "./runtime/run/results.js";
