// The first stage of the compiler, from tokens to a syntax tree. It never fails.
import type { ProblemLog } from "../../source/problem.js";
import type { SourceFile } from "../../source/source-file.js";
import type { ParameterDefinition } from "../runtime/run/definition.js";
import type { ParameterTexts } from "../runtime/study/settings.js";
import { type Expanded, expandMacros } from "./expand.js";
import { tokenize } from "./lexer.js";
import { extractMacros, type MacroTable } from "./macro-table.js";
import { parseModel } from "./parse-model.js";
import * as problems from "./problems.js";
import { Reader } from "./reader.js";
import type { Token } from "./token.js";
import type { Declaration } from "./tree.js";

export interface Syntax {
  readonly table: MacroTable;
  readonly expanded: Expanded;
  readonly declarations: readonly Declaration[];
}

/** `texts` replace the text of parameters. `isFunction` tells the built-in names. */
export function readTokens(
  tokens: readonly Token[],
  file: SourceFile,
  texts: ParameterTexts,
  isFunction: (key: string) => boolean,
  log: ProblemLog,
): Syntax {
  const table = extractMacros(tokens, file, log);
  const expanded = expandMacros(table, texts, isFunction, log);
  const reader = new Reader(expanded.tokens, log);
  if (reader.atEnd && !log.hasErrors) log.report(problems.emptyModel());
  const comment = tokens.slice(-2).find(isOpenComment);
  // In the text of a macro that is never used, the parser does not meet it.
  if (comment && !expanded.tokens.some(isOpenComment)) {
    const { start } = comment.span;
    log.report(problems.commentHidesRest({ start, end: start + comment.text.length }));
  }
  for (const name of [...expanded.lostNames, ...(comment ? wordsIn(comment, file) : [])]) reader.lostNames.push(name);
  return { table, expanded, declarations: parseModel(reader) };
}

/** A comment that is never closed takes the rest of the file, with all that it declares. */
function isOpenComment({ kind, text }: Token): boolean {
  return kind === "invalid" && text === "/*";
}

function wordsIn({ span }: Token, file: SourceFile): Token[] {
  const words = tokenize(file.slice(span).replaceAll("/*", "")).filter(({ kind }) => kind === "word");
  return words.map((word) => ({ ...word, span }));
}

/** The tree holds a calendar's times as numbers, so a parameter in one has no slot: another value needs the compiler. */
export function fixCalendarParameters(
  parameters: readonly ParameterDefinition[],
  declarations: readonly Declaration[],
): ParameterDefinition[] {
  const blocks = declarations.flatMap((node) => (node.kind === "calendar" ? node.blocks : []));
  const fixed = new Set(blocks.flatMap(({ from, to }) => [...from.parameters, ...to.parameters]));
  return parameters.map((parameter, index) => (fixed.has(index) ? { ...parameter, slot: "none" } : parameter));
}
