export type { EmittedModule } from "./js/emitted.js";
export { check } from "./macro/analyse.js";
export { compile, mexec } from "./macro/compile.js";
export type { CompiledMacro, Program, TraceRow } from "./macro/interface.js";
export type { CompileOptions } from "./macro/options.js";
export type { MapOutcome } from "./macro/runtime/batch.js";
export type { MacroError } from "./macro/runtime/faults.js";
export { type TranspileOptions, transpile } from "./macro/transpile.js";
export { CompileError, type Diagnostic } from "./source/diagnostic.js";
