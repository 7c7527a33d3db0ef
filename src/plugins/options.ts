import type { TranspileOptions } from "../macro/transpile.js";

/** The options of every bundler plugin. They apply to all the files that it compiles. */
export type PluginOptions = Omit<TranspileOptions, "filename" | "format">;
