// `formula` is small, since it leaves out the passes and the vector kernels. An app that has `compile` carries those anyway,
// and then a formula's `map` borrows them. The results are the same bits either way.
import type { SourceFile } from "../../source/source-file.js";
import type { CompiledMacro } from "../interface.js";
import type { Settings } from "../options.js";
import type { MacroDefinition } from "../syntax/tree.js";

type MacroCompiler = (definition: MacroDefinition, file: SourceFile, settings: Settings) => CompiledMacro;

let lent: MacroCompiler | undefined;

/** Returns `owner`. Marked as pure, a call of this is dropped by a bundler exactly when nothing uses `owner`. */
export function lendKernels<Owner>(owner: Owner, compiler: MacroCompiler): Owner {
  lent = compiler;
  return owner;
}

export function borrowKernels(): MacroCompiler | undefined {
  return lent;
}
