import { CompileError, type Diagnostic, toDiagnostics } from "../source/diagnostic.js";
import { ProblemLog } from "../source/problem.js";
import { unreadableFile } from "../source/readable.js";
import { SourceFile, type SourceInput } from "../source/source-file.js";
import { checkProgram } from "./check/check.js";
import type { CheckedProgram } from "./check/program.js";
import { warnOfProgram } from "./check/warnings.js";
import { type CompileOptions, resolveOptions, type Settings } from "./options.js";
import { parse } from "./syntax/parse.js";
import type { SyntaxTree } from "./syntax/tree.js";

export interface Analysis {
  readonly program: CheckedProgram;
  /** Put off, since most callers of `compile` never ask. To be called once. */
  findWarnings(): Diagnostic[];
}

/** Every error and warning in a macro file, in the order of the text. It runs nothing. */
export function check(source: SourceInput, options: CompileOptions = {}): Diagnostic[] {
  const settings = resolveOptions(options);
  const outcome = examine(new SourceFile(source, settings.filename), settings);
  return Array.isArray(outcome) ? outcome : outcome.findWarnings();
}

/** The front end: parses and checks a file, and throws a `CompileError` if it has errors. */
export function analyse(file: SourceFile, settings: Settings): Analysis {
  const outcome = examine(file, settings);
  if (Array.isArray(outcome)) throw new CompileError(outcome);
  return outcome;
}

/** Beside an error, what seems pointless may only be half read. So a file with errors is not searched for that. */
function examine(file: SourceFile, settings: Settings): Analysis | Diagnostic[] {
  const log = new ProblemLog();
  const tree = readSyntax(file, log);
  const program = tree && checkProgram(tree, file, settings, log);
  if (!program || log.hasErrors) return toDiagnostics(log.problems, file);
  return {
    program,
    findWarnings(): Diagnostic[] {
      warnOfProgram(program, log);
      return toDiagnostics(log.problems, file);
    },
  };
}

export function readSyntax(file: SourceFile, log: ProblemLog): SyntaxTree | undefined {
  const refusal = unreadableFile(file);
  if (refusal) log.report(refusal);
  return refusal ? undefined : parse(file.text, log);
}
