import { resolveOptions } from "../macro/options.js";
import type { TranspileOptions } from "../macro/transpile.js";
import { resolveFlag } from "../source/options.js";

/** The options of every bundler plugin. They apply to all the files that it compiles. */
export type PluginOptions = Omit<TranspileOptions, "filename" | "format">;

/**
 * A mistake belongs to the configuration, and must show there even if the app imports no macro file.
 * @internal
 */
export function checkOptions(options: PluginOptions): void {
  resolveOptions(options, ["batch", "strict", "optimize", "maxIterations", "vectorize", "math"]);
  resolveFlag("batch", options.batch, false);
}
