import { checkOptionNames, resolveFilename, resolveFlag } from "../source/options.js";

export type MathLibrary = "engine" | "portable";

export interface CompileOptions {
  /** The name that errors and source maps give the source. */
  filename?: string | undefined;
  /** Allow only HMD's own expressions in macros. Default: false. */
  strict?: boolean | undefined;
  /** Run the optimisation passes. Results are the same either way. Default: true. */
  optimize?: boolean | undefined;
  /**
   * Run much work of `map`, and long calls with an unpredictable branch, in WebAssembly on the vector unit.
   * Results are the same either way. Default: true in `compile`, and false for a module.
   */
  vectorize?: boolean | undefined;
  /**
   * Whose `sin`, `exp`, `^` and the like to use. The engine's may differ in the last digit between engines. "portable" takes
   * mexec's own, which give the same bits everywhere. Default: "engine".
   */
  math?: MathLibrary | undefined;
  /**
   * Bounds all the iterations of one outermost call, nested calls included.
   * Without it, counts are unbounded and each run to a precision gets 100,000,000.
   */
  maxIterations?: number | undefined;
}

export interface Settings {
  readonly filename: string;
  readonly strict: boolean;
  readonly optimize: boolean;
  readonly vectorize: boolean;
  readonly math: MathLibrary;
  readonly maxIterations: number;
  /** Whether `maxIterations` is a budget for the whole call, and not only a bound on each run to a precision. */
  readonly budgeted: boolean;
}

const defaultMaxIterations = 100_000_000;

export const compileOptionNames: readonly string[] = [
  "filename",
  "strict",
  "optimize",
  "maxIterations",
  "vectorize",
  "math",
];

export function resolveOptions(options: CompileOptions, known = compileOptionNames): Settings {
  checkOptionNames(options, known);
  const filename = resolveFilename(options.filename);
  const strict = resolveFlag("strict", options.strict, false);
  const optimize = resolveFlag("optimize", options.optimize, true);
  const vectorize = resolveFlag("vectorize", options.vectorize, true);
  const { math = "engine", maxIterations = defaultMaxIterations } = options;
  if (math !== "engine" && math !== "portable") throw new TypeError('The option math must be "engine" or "portable".');
  if (!Number.isSafeInteger(maxIterations) || maxIterations < 1) {
    throw new RangeError("The option maxIterations must be a whole number from 1 to 2^53 - 1.");
  }
  return { filename, strict, optimize, vectorize, math, maxIterations, budgeted: options.maxIterations !== undefined };
}
