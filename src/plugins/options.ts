import { resolveOptions } from "../macro/options.js";
import type { TranspileOptions } from "../macro/transpile.js";

/** The options of every bundler plugin. They apply to all the files that it compiles. */
export type PluginOptions = Omit<TranspileOptions, "filename" | "format">;

/**
 * A mistake belongs to the configuration, and must show there even if the app imports no macro file.
 * @internal
 */
export function checkOptions(options: PluginOptions): void {
  resolveOptions(options, ["batch", "strict", "optimize", "maxIterations"]);
  const { batch = false } = options;
  if (typeof batch !== "boolean") throw new TypeError("The option batch must be true or false.");
}
