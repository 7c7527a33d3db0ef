import * as js from "../js/builders.js";
import { print } from "../js/print.js";
import { SourceFile } from "../source/source-file.js";
import { analyse } from "./analyse.js";
import { generateMacros } from "./generate/program.js";
import { Unit } from "./generate/unit.js";
import { type CompileOptions, resolveOptions } from "./options.js";

/** The JavaScript of a file's macros, for reading: a program's `code` without its `run`. */
export function printMacros(source: string, options: CompileOptions): string {
  const settings = resolveOptions(options);
  const { program } = analyse(new SourceFile(source, settings.filename), settings);
  return print(js.program(generateMacros(new Unit(program, settings)))).trimEnd();
}
