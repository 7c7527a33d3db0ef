// The compilers' own verdicts. Nothing here generates code, so nothing of the user's can run.
import { check, readSyntax as readMacroSyntax } from "../macro/analyse.js";
import { analyse, analyseWithScenarios, errorsOfScenario, readSyntax, type Scenario } from "../model/analyse.js";
import { ModelLog } from "../model/syntax/log.js";
import { type Diagnostic, toDiagnostics } from "../source/diagnostic.js";
import { ProblemLog } from "../source/problem.js";
import { SourceFile } from "../source/source-file.js";
import type { Document } from "./document.js";

/** `name` is the file's, for messages. */
export type Source = Pick<Document, "language" | "text"> & { readonly name?: string };

/** What `mexec check` reports. */
export function diagnose({ language, text, name }: Source, { strict = false } = {}): Diagnostic[] {
  if (language === "macro") return check(text, { filename: name, strict });
  return analyseWithScenarios(new SourceFile(text, name)).diagnostics;
}

export interface Verdict {
  readonly diagnostics: readonly Diagnostic[];
  /** Those that are still to be checked. */
  readonly scenarios: readonly Scenario[];
}

/** A step of `diagnose`, for who cannot wait for all: the file as it stands, or else what one scenario adds. */
export function diagnoseStep(source: Source, scenario: Scenario | undefined, options: { strict: boolean }): Verdict {
  if (source.language === "macro") return { diagnostics: diagnose(source, options), scenarios: [] };
  const file = new SourceFile(source.text, source.name);
  if (scenario) return { diagnostics: errorsOfScenario(file, scenario), scenarios: [] };
  const { model, diagnostics } = analyse(file);
  return { diagnostics, scenarios: model?.header.scenarios ?? [] };
}

export function syntaxErrors({ language, text, name }: Source): Diagnostic[] {
  const file = new SourceFile(text, name);
  const log = language === "model" ? new ModelLog() : new ProblemLog();
  if (language === "model") readSyntax(file, new Map(), log);
  else readMacroSyntax(file, log);
  return toDiagnostics(log.problems, file).filter(isError);
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}
