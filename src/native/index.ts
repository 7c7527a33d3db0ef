// `mexec/native`: macros whose `map` runs as machine code, where the system has a C compiler.
import { compileFor } from "../macro/compile.js";
import type { Program } from "../macro/interface.js";
import type { MacroNames } from "../macro/macro-names.js";
import type { CompileOptions } from "../macro/options.js";
import type { SourceInput } from "../source/source-file.js";
import { accelerate } from "./accelerator.js";
import { buildAddon, findAddon, keyOf } from "./addons.js";
import { kernelHead, prelude } from "./prelude.js";
import script from "./thread.js?script";
import { isFromSystem, systemToolchain } from "./toolchain.js";

/**
 * The `compile` of `mexec`, except that much work of `map` goes to kernels that the system's C compiler builds.
 * Results and errors are the same. Where such a kernel cannot be had, WebAssembly runs.
 * @throws {CompileError} if the source has errors.
 */
export function compile<Source extends SourceInput, Names extends string = MacroNames<Source>>(
  source: Source,
  options?: CompileOptions,
): Program<Names>;
export function compile(source: SourceInput, options: CompileOptions = {}): Program {
  return compileFor({ accelerate, script }, source, options);
}

export type NativeSupport =
  | {
      readonly available: true;
      /** `$CC`, or else `cc`. */
      readonly compiler: string;
      /** The doubles in one of the processor's vectors. */
      readonly lanes: number;
    }
  | { readonly available: false; readonly reason: string };

/** Whether native kernels work here. It finds out by building and loading an empty one. */
export function nativeSupport(): NativeSupport {
  try {
    const toolchain = systemToolchain();
    const text = `${prelude(toolchain.lanes, 0)}${kernelHead} { return 0; }\n`;
    const key = keyOf(text, toolchain);
    if (!findAddon(key)) buildAddon(key, text, toolchain);
    return { available: true, compiler: toolchain.name, lanes: toolchain.lanes };
  } catch (error) {
    if (!isFromSystem(error)) throw error;
    return { available: false, reason: error.message };
  }
}
