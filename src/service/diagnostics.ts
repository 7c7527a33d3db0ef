// The compilers' own verdicts. Nothing here generates code, so nothing of the user's can run.
import { check } from "../macro/analyse.js";
import { parse } from "../macro/syntax/parse.js";
import { analyseWithScenarios } from "../model/analyse.js";
import { isBuiltIn } from "../model/check/built-ins.js";
import { expandMacros } from "../model/syntax/expand.js";
import { tokenize } from "../model/syntax/lexer.js";
import { extractMacros } from "../model/syntax/macro-table.js";
import { parseModel } from "../model/syntax/parse-model.js";
import { explainExpansions } from "../model/syntax/token.js";
import { type Diagnostic, toDiagnostics } from "../source/diagnostic.js";
import { ProblemLog } from "../source/problem.js";
import { unreadableFile } from "../source/readable.js";
import { SourceFile } from "../source/source-file.js";
import type { Document } from "./document.js";

/** `name` is the file's, for messages. */
export type Source = Pick<Document, "language" | "text"> & { readonly name?: string };

/** What `mexec check` reports. */
export function diagnose({ language, text, name }: Source, { strict = false } = {}): Diagnostic[] {
  if (language === "macro") return check(text, { filename: name, strict });
  return analyseWithScenarios(new SourceFile(text, name)).diagnostics;
}

export function syntaxErrors({ language, text, name }: Source): Diagnostic[] {
  const file = new SourceFile(text, name);
  const log = new ProblemLog();
  const unreadable = unreadableFile(file);
  if (unreadable) log.report(unreadable);
  else if (language === "macro") parse(file.text, log);
  else {
    const table = extractMacros(tokenize(file.text), file, log);
    const expanded = log.hasErrors ? undefined : expandMacros(table, new Map(), isBuiltIn, log);
    if (expanded) parseModel(expanded.tokens, log);
  }
  return toDiagnostics(log.problems.map(explainExpansions), file).filter(isError);
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}
