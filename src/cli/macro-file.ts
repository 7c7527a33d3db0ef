import { compile } from "../macro/compile.js";
import type { CompiledMacro, Program } from "../macro/interface.js";
import type { CompileOptions } from "../macro/options.js";
import { holdsModel } from "../model/listing/detect.js";
import { formatDiagnostic } from "../source/diagnostic.js";
import type { SourceFile } from "../source/source-file.js";
import { didYouMean, quote } from "../source/wording.js";
import { Failure, usageError } from "./failure.js";
import { readSource } from "./input.js";

/** The flags of every command that compiles macros. */
export type MacroFlags = Omit<CompileOptions, "filename">;

export async function readMacroFile(path: string): Promise<SourceFile> {
  const file = await readSource(path);
  if (holdsModel(path, file.text)) throw usageError(`${file.filename} is a model; run it with \`mexec simulate\``);
  return file;
}

/** Reads and compiles a macro file, and prints its warnings. */
export async function loadMacroFile(
  path: string,
  flags: MacroFlags,
  compiler = compile,
): Promise<{ file: SourceFile; program: Program }> {
  const file = await readMacroFile(path);
  const { strict, optimize, vectorize, math, maxIterations } = flags;
  const program = compiler(file.text, { filename: file.filename, strict, optimize, vectorize, math, maxIterations });
  for (const warning of program.warnings) console.error(formatDiagnostic(warning));
  return { file, program };
}

export function findMacro(program: Program, name: string, file: SourceFile): CompiledMacro {
  const macro = program.macros[name.normalize()];
  if (macro) return macro;
  throw unknownMacro(name, Object.keys(program.macros), file.filename);
}

export function unknownMacro(name: string, names: readonly string[], place: string): Failure {
  const listed = names.length > 10 ? [...names.slice(0, 10), "..."] : names;
  const hint = didYouMean(name, names) ?? (names.length > 0 ? `it has ${listed.join(", ")}` : "it has none");
  return new Failure(`error: ${place} has no macro ${quote(name)}; ${hint}`);
}
