// The front half of the compiler: from text to the intermediate form, or to diagnostics.
import { type Diagnostic, toDiagnostics } from "../source/diagnostic.js";
import { ProblemLog } from "../source/problem.js";
import { unreadableFile } from "../source/readable.js";
import type { SourceFile } from "../source/source-file.js";
import { isBuiltIn } from "./check/built-ins.js";
import { lowerModel } from "./check/model.js";
import { refusePending } from "./check/pending.js";
import type * as ir from "./ir.js";
import { convertListing } from "./listing/convert.js";
import { isListing } from "./listing/detect.js";
import { tokenizeInPlace } from "./listing/origins.js";
import type { ParameterTexts } from "./runtime/study/settings.js";
import { expandMacros } from "./syntax/expand.js";
import { fixCalendarParameters } from "./syntax/fixed-parameters.js";
import { tokenize } from "./syntax/lexer.js";
import { extractMacros } from "./syntax/macro-table.js";
import { parseModel } from "./syntax/parse-model.js";
import { findResourceGroups } from "./syntax/resource-groups.js";
import { explainExpansions } from "./syntax/token.js";

export interface Analysis {
  /** Undefined if there are errors. */
  readonly model: ir.Model | undefined;
  readonly diagnostics: Diagnostic[];
}

/** `texts` replace the text of parameters. */
export function analyse(file: SourceFile, texts: ParameterTexts = new Map()): Analysis {
  const log = new ProblemLog();
  const model = readModel(file, texts, log);
  const problems = log.problems.map(explainExpansions).sort((left, right) => left.span.start - right.span.start);
  return { model: log.hasErrors ? undefined : model, diagnostics: toDiagnostics(problems, file) };
}

/** If the model has no errors itself, also finds those that its scenarios bring about. */
export function analyseWithScenarios(file: SourceFile): Analysis {
  const { model, diagnostics } = analyse(file);
  const ofScenarios = (model?.header.scenarios ?? []).flatMap(({ name, texts }) =>
    analyse(file, new Map(texts))
      .diagnostics.filter(({ severity }) => severity === "error")
      .map((diagnostic) => ({ ...diagnostic, message: `${diagnostic.message} (scenario ${name})` })),
  );
  return { model: ofScenarios.length > 0 ? undefined : model, diagnostics: [...diagnostics, ...ofScenarios] };
}

/** A stage runs only on what the one before found no fault with, which keeps follow-on errors out. */
function readModel(file: SourceFile, texts: ParameterTexts, log: ProblemLog): ir.Model | undefined {
  const unreadable = unreadableFile(file);
  if (unreadable) {
    log.report(unreadable);
    return undefined;
  }
  const tokens = isListing(file.text)
    ? tokenizeInPlace(convertListing(file, log, log), file.text)
    : tokenize(file.text);
  const table = extractMacros(tokens, file, log);
  const expanded = log.hasErrors ? undefined : expandMacros(table, texts, isBuiltIn, log);
  if (!expanded) return undefined;
  const declarations = parseModel(expanded.tokens, log);
  if (!log.hasErrors) refusePending(declarations, log);
  if (log.hasErrors) return undefined;
  const scenarios = table.scenarios.map(({ name, texts: replacements }) => ({
    name: name.text,
    texts: [...replacements].map(([parameter, { text }]) => [parameter.name.text, text] as const),
  }));
  const parameters = fixCalendarParameters(expanded.parameters, declarations);
  const heading = { filename: file.filename, parameters, scenarios };
  return lowerModel(declarations, { ...heading, resourceGroups: findResourceGroups(expanded, declarations) }, log);
}
