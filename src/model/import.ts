import { CompileError, type Diagnostic, toDiagnostics } from "../source/diagnostic.js";
import { ProblemLog } from "../source/problem.js";
import { unreadableFile } from "../source/readable.js";
import type { SourceFile } from "../source/source-file.js";
import { analyse } from "./analyse.js";
import { convertListing } from "./listing/convert.js";
import { textOf } from "./listing/origins.js";

interface Imported {
  /** The `.sim` file. It is the very text that the compiler reads for the listing. */
  readonly text: string;
  readonly warnings: readonly Diagnostic[];
}

/** @throws {CompileError} if the listing cannot be converted or, with `check`, if its model has errors. */
export function importListing(file: SourceFile, { check = true } = {}): Imported {
  const log = new ProblemLog();
  const unreadable = unreadableFile(file);
  if (unreadable) log.report(unreadable);
  const text = unreadable ? "" : textOf(convertListing(file, log));
  const diagnostics = check && !log.hasErrors ? analyse(file).diagnostics : toDiagnostics(log.problems, file);
  if (diagnostics.some(({ severity }) => severity === "error")) throw new CompileError(diagnostics);
  return { text, warnings: diagnostics };
}
