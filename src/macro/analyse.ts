import { CompileError, type Diagnostic, toDiagnostics } from "../source/diagnostic.js";
import { ProblemLog } from "../source/problem.js";
import { unreadableFile } from "../source/readable.js";
import { SourceFile, type SourceInput } from "../source/source-file.js";
import { checkProgram } from "./check/check.js";
import type { CheckedProgram } from "./check/program.js";
import { type CompileOptions, resolveOptions, type Settings } from "./options.js";
import { parse } from "./syntax/parse.js";

/** Every error and warning in a macro file, in the order of the text. It runs nothing. */
export function check(source: SourceInput, options: CompileOptions = {}): Diagnostic[] {
  const settings = resolveOptions(options);
  return examine(new SourceFile(source, settings.filename), settings).diagnostics;
}

/** The front end: parses and checks a file, and throws a `CompileError` if it has errors. */
export function analyse(file: SourceFile, settings: Settings): { program: CheckedProgram; warnings: Diagnostic[] } {
  const { program, diagnostics } = examine(file, settings);
  if (!program) throw new CompileError(diagnostics);
  return { program, warnings: diagnostics };
}

function examine(file: SourceFile, settings: Settings): { program?: CheckedProgram; diagnostics: Diagnostic[] } {
  const refusal = unreadableFile(file);
  if (refusal) return { diagnostics: toDiagnostics([refusal], file) };

  const log = new ProblemLog();
  const program = checkProgram(parse(file.text, log), file, settings, log);
  const diagnostics = toDiagnostics(log.problems, file);
  return log.hasErrors ? { diagnostics } : { program, diagnostics };
}
