import { compileDefinition, compile as compileFile } from "./macro/compile.js";
import { lendKernels } from "./macro/formula/kernels.js";

export type { EmittedModule } from "./js/emitted.js";
export { check } from "./macro/analyse.js";
export { mexec } from "./macro/compile.js";
export { type Formula, type FormulaOptions, formula } from "./macro/formula/formula.js";
export type { CompiledFunction, CompiledMacro, Program, TraceRow } from "./macro/interface.js";
export type { CompileOptions } from "./macro/options.js";
export type { MapOutcome } from "./macro/runtime/batch.js";
export type { MacroError } from "./macro/runtime/faults.js";
export type { Table } from "./macro/runtime/sequences.js";
export { type TranspileOptions, transpile } from "./macro/transpile.js";
export { CompileError, type Diagnostic } from "./source/diagnostic.js";

/**
 * Compiles a macro file to functions. The same source and options give the same program again, from a cache.
 * @throws {CompileError} if the source has errors.
 */
export const compile: typeof compileFile = /* @__PURE__ */ lendKernels(compileFile, compileDefinition);
