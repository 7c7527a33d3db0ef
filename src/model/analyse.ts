// The front half of the compiler: from text to the intermediate form, or to diagnostics.
import { type Diagnostic, toDiagnostics } from "../source/diagnostic.js";
import type { ProblemLog } from "../source/problem.js";
import { unreadableFile } from "../source/readable.js";
import type { SourceFile } from "../source/source-file.js";
import { isBuiltIn } from "./check/built-ins.js";
import { type CheckedModel, checkModel } from "./check/check.js";
import type * as ir from "./ir.js";
import { convertListing } from "./listing/convert.js";
import { isListing } from "./listing/detect.js";
import { tokenizeInPlace } from "./listing/origins.js";
import { lowerModel } from "./lower/model.js";
import type { Probes } from "./lower/probes.js";
import type { ParameterTexts } from "./runtime/study/settings.js";
import { type Expanded, expandMacros } from "./syntax/expand.js";
import { tokenize } from "./syntax/lexer.js";
import { ModelLog } from "./syntax/log.js";
import { type CellText, withFormulas } from "./syntax/parse-cells.js";
import { fixCalendarParameters, readTokens, type Syntax } from "./syntax/read.js";
import { findResourceGroups } from "./syntax/resource-groups.js";
import type { Token } from "./syntax/token.js";

export interface Analysis {
  /** Undefined if there are errors. */
  readonly model?: ir.Model | undefined;
  /** What the model was made from. */
  readonly syntax?: Syntax;
  readonly checked?: CheckedModel;
  readonly diagnostics: Diagnostic[];
}

/** `texts` replace the text of parameters. `cells` are the expressions that its tables hold. `probes` are for a debugger. */
export function analyse(
  file: SourceFile,
  texts: ParameterTexts = new Map(),
  cells: readonly CellText[] = [],
  probes?: Probes,
): Analysis {
  const log = new ModelLog();
  const stages = readModel(file, texts, cells, probes, log);
  return { ...stages, diagnostics: toDiagnostics(log.problems, file) };
}

/** If the model has no errors itself, also finds those that its scenarios bring about. */
export function analyseWithScenarios(file: SourceFile): Analysis {
  const { model, diagnostics } = analyse(file);
  const ofScenarios = (model?.header.scenarios ?? []).flatMap((scenario) => errorsOfScenario(file, scenario));
  return { model: ofScenarios.length > 0 ? undefined : model, diagnostics: [...diagnostics, ...ofScenarios] };
}

export type Scenario = ir.Model["header"]["scenarios"][number];

export function errorsOfScenario(file: SourceFile, { name, texts }: Scenario): Diagnostic[] {
  return analyse(file, new Map(texts))
    .diagnostics.filter(({ severity }) => severity === "error")
    .map((diagnostic) => ({ ...diagnostic, message: `${diagnostic.message} (scenario ${name})` }));
}

/** Undefined if the file is no text, or a listing whose tables cannot be made out. */
export function readSyntax(file: SourceFile, texts: ParameterTexts, log: ProblemLog): Syntax | undefined {
  const unreadable = unreadableFile(file);
  if (unreadable) {
    log.report(unreadable);
    return undefined;
  }
  const tokens = isListing(file.text)
    ? tokenizeInPlace(convertListing(file, log, log), file.text)
    : tokenize(file.text);
  return log.hasErrors ? undefined : readTokens(tokens, file, texts, isBuiltIn, log);
}

function readModel(
  file: SourceFile,
  texts: ParameterTexts,
  cells: readonly CellText[],
  probes: Probes | undefined,
  log: ProblemLog,
): Omit<Analysis, "diagnostics"> | undefined {
  const syntax = readSyntax(file, texts, log);
  if (!syntax) return undefined;
  const { table, expanded } = syntax;
  const written = { declarations: syntax.declarations, parameters: expanded.parameters };
  const expand = (rest: readonly Token[]): Expanded => expandMacros({ ...table, rest }, texts, isBuiltIn, log);
  const { declarations, parameters: slots } =
    cells.length > 0 && !log.hasErrors ? withFormulas(written, cells, expand, log) : written;
  const checked = checkModel(declarations, log);
  if (log.hasErrors) return undefined;
  const scenarios = table.scenarios.map(({ name, texts: replacements }) => ({
    name: name.text,
    texts: [...replacements].map(([parameter, { text }]) => [parameter.name.text, text] as const),
  }));
  const parameters = fixCalendarParameters(slots, declarations);
  const resourceGroups = findResourceGroups(expanded, declarations);
  const heading = { filename: file.filename, parameters, scenarios, resourceGroups };
  return { model: lowerModel(checked, heading, [...table.macros.keys()], probes), syntax, checked };
}
