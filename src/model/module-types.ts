// The types that the declarations of an emitted module export.
export type { RunnableModel } from "./runtime/study/model.js";
export type { CompareOptions, RunOptions } from "./runtime/study/options.js";
export type { Comparison, RunResult } from "./runtime/study/results.js";
