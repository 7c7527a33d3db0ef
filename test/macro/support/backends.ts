import { compileFunction } from "node:vm";
import { check, compile, transpile } from "../../../src/index.js";

export function requireModule(code: string) {
  const exports = {};
  compileFunction(code, ["exports"])(exports);
  return exports;
}

export const importModule = (code: string) =>
  import(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);

/** Every way from source to `{ macros, run }`. All must agree. */
export const backends = Object.entries({
  jit: async (source, options = {}) => compile(source, options),
  "jit, not optimised": async (source, options = {}) => compile(source, { ...options, optimize: false }),
  "ES module": async (source, options = {}) => (await importModule(transpile(source, options).code)).default,
  "CommonJS module": async (source, options = {}) =>
    requireModule(transpile(source, { ...options, format: "cjs" }).code).default,
});

/** The source of a macro `M`; `|` parts its clauses. */
export const macro = (clauses: string, name = "M") => `macro ${name}\n${clauses.replaceAll("|", "\n")}\nend_macro\n`;

/** The code and place of each diagnostic. */
export const summary = (source, options = {}) =>
  check(source, options)
    .map(({ severity, code, line, column }) => `${severity === "error" ? "" : "warning "}${code} ${line}:${column}`)
    .join(", ");

/** What `run` returns, or the code of the error that it throws. */
export function outcome(run: () => unknown) {
  try {
    return run();
  } catch (error) {
    if (error.code === undefined) throw error;
    return error.code;
  }
}

/** MEXEC_SEED and MEXEC_SCALE let a longer search use the same properties. MEXEC_SHRINK shrinks a failure. */
export const runs = (count: number) => ({
  seed: Number(process.env.MEXEC_SEED ?? 1),
  // Shrinking a macro can take minutes.
  endOnFailure: process.env.MEXEC_SHRINK === undefined,
  numRuns: count * Number(process.env.MEXEC_SCALE ?? 1),
});
