// Hover and signature help.
import { type Notes, type Phrase, rootOf } from "../../model/syntax/notes.js";
import { awaitsOperand } from "../../model/syntax/recovery.js";
import { writtenKey } from "../../model/syntax/token.js";
import { type OpenBracket, openBrackets, signatureOf } from "../calls.js";
import { commentOn, endsInComment } from "../comments.js";
import type { Definition, Explanation, Passage, Signature } from "../document.js";
import { describeDefinition, describeGloss, longestPassage, passage } from "../passages.js";
import { askAt, indexBefore, textAt } from "../spans.js";
import { figureGloss, isInMeasure } from "./figures.js";
import { closers, declarations } from "./glossary/declarations.js";
import { functions } from "./glossary/functions.js";
import { type Keyword, timeUnits } from "./glossary/keyword.js";
import { repetition } from "./glossary/repetition.js";
import { connectives, routingHead, routingLine, statements } from "./glossary/statements.js";
import { callableKinds, isMacro, type Names } from "./names.js";
import type { Reading } from "./reading.js";
import type { Word } from "./word.js";

export function explainAt(reading: Reading, names: Names, offset: number): Explanation | undefined {
  return askAt(reading.words, offset, (word) => {
    const { key, span, token } = word;
    const meaning = names.meaningOf(word);
    if (typeof meaning === "object") return { span, passages: describeName(reading, names, meaning) };
    if (word.template) return undefined;
    const isKeyword = meaning === "keyword" || (token.kind === "symbol" && "{}^".includes(key));
    const isFigure = isInMeasure(word) && !word.opens && token.kind === "word";
    const gloss = isFigure ? figureGloss(reading, word) : isKeyword ? glossOfWord(word) : builtInAt(reading, word);
    return gloss && { span, passages: describeGloss(gloss) };
  });
}

export function builtInAt({ words }: Reading, { key, index }: Word): Keyword | undefined {
  const next = words[index + 1];
  return next?.key === "(" && !next.token.startsLine ? functions.get(key) : undefined;
}

function glossOfWord({ key, notes, position }: Word): Keyword | undefined {
  if (!notes) return repetition.get(key) ?? connectives.get(key) ?? statements.get(key);
  const phrase = notes?.phrases[position];
  const gloss = notes && phrase && glossOf(key, phrase, keywordsPassed(notes, phrase, position));
  // A word that was skipped may belong to another phrase.
  return gloss ?? statements.get(key) ?? closers.get(key);
}

/** The keys of a phrase's keywords before the position `end`. */
export function keywordsPassed({ tokens, roles, phrases }: Notes, phrase: Phrase, end = tokens.length): string[] {
  return tokens.slice(phrase.start, end).flatMap((token, index) => {
    const role = phrases[phrase.start + index] === phrase ? roles[phrase.start + index] : undefined;
    return role === "macro as keyword"
      ? writtenKey(token)
      : role === "syntax" && token.kind === "word"
        ? token.key
        : [];
  });
}

/** The entry of the keyword that gives a phrase its kind. */
export function glossOfPhrase(phrase: Phrase): Keyword | undefined {
  const { kind, keyword, parent } = phrase;
  if (kind === "routing line") return routingLine;
  if (kind === "heading" && keyword === "routing") return routingHead;
  if (kind === "heading" || kind === "row") return declarations.get(parent?.keyword ?? "")?.rows?.get(keyword);
  return { declaration: declarations, statement: statements, closer: closers }[kind].get(keyword);
}

/** The entry of a keyword within a phrase, in which the keywords `passed` stand before it. */
export function glossOf(key: string, phrase: Phrase, passed: readonly string[]): Keyword | undefined {
  const own = glossOfPhrase(phrase);
  if (own && passed.length === 0 && key === phrase.keyword && phrase.kind !== "routing line") return own;
  let [latest, holder] = [own, own];
  const find = (word: string): Keyword | undefined =>
    latest?.choices?.get(word) ??
    holder?.words?.get(word) ??
    own?.inBrackets?.get(word) ??
    timeUnits.get(word) ??
    connectives.get(word);
  for (const word of passed[0] === phrase.keyword ? passed.slice(1) : passed) {
    latest = find(word);
    if (latest?.words) holder = latest;
  }
  const firstOfLine = phrase.kind === "statement" ? statements : declarations.get(rootOf(phrase).keyword)?.rows;
  return find(key) ?? firstOfLine?.get(key);
}

function describeName(reading: Reading, names: Names, definition: Definition): Passage[] {
  const passages = describeDefinition(reading.text, definition);
  const expansion = isMacro(definition) ? expansionOf(reading, names, definition) : "";
  const isPlain = textAt(reading.text, definition.head).includes(`= ${expansion}`) || expansion === "";
  return isPlain ? passages : [...passages, ...passage("prose", "Expands to:"), ...passage("code", expansion)];
}

/** Enough for any text that is short enough to show, and a quick end to one that explodes. */
const maxWords = 5000;
const maxDepth = 200;

/** The text of a macro, with the macros in it replaced in turn. One that uses itself stays a name. */
function expansionOf(reading: Reading, names: Names, macro: Definition): string {
  const path = new Set<Definition>();
  let result = "";
  let budget = maxWords;
  const expand = (definition: Definition): void => {
    const [tokens = []] = reading.wordAt(definition.span).block?.definition?.texts ?? [];
    path.add(definition);
    for (const [index, { span, startsLine }] of tokens.entries()) {
      if (result.length > longestPassage || budget-- <= 0) break;
      if (index > 0) result += startsLine ? "\n" : tokens[index - 1]?.span.end === span.start ? "" : " ";
      const inner = names.definitionOf(reading.wordAt(span));
      if (inner && isMacro(inner) && !path.has(inner) && path.size < maxDepth) expand(inner);
      else result += textAt(reading.text, span);
    }
    path.delete(definition);
  };
  expand(macro);
  return budget < 0 ? `${result}...` : result;
}

/** What stands before an offset. */
export interface Surroundings {
  readonly previous: Word | undefined;
  readonly startsLine: boolean;
  /** Those that are open in the present head or statement, innermost first. */
  readonly brackets: readonly OpenBracket[];
}

/** Undefined in a comment. */
export function surroundingsOf({ text, words }: Reading, offset: number): Surroundings | undefined {
  const index = indexBefore(words, offset);
  const previous = words[index];
  const gap = { start: Math.min(previous?.span.end ?? 0, offset), end: offset };
  if (endsInComment(text, gap) || (previous?.token.kind === "invalid" && previous.token.text === "/*"))
    return undefined;
  const startsLine = !previous || textAt(text, gap).includes("\n");
  if (!previous || (startsLine && (previous.isText || !awaitsOperand(previous.token))))
    return { previous, startsLine, brackets: [] };
  let first = index;
  while (first > 0 && !words[first]?.opens) first--;
  return { previous, startsLine, brackets: openBrackets(words, first, index).slice(0, -1) };
}

export function signatureAt(reading: Reading, names: Names, offset: number): Signature | undefined {
  for (const { index, commas } of surroundingsOf(reading, offset)?.brackets ?? []) {
    const before = reading.words[index - 1];
    const callee = before?.template?.first ?? before;
    const meaning = callee && names.meaningOf(callee);
    if (reading.words[index]?.key !== "(" || !callee || meaning === "keyword") continue;
    if (meaning && callableKinds.includes(meaning.kind) && meaning.span.start !== callee.span.start) {
      const label = `${meaning.name}(${parametersOf(reading, names, meaning)})`;
      return signatureOf(label, commas, passage("comment", commentOn(reading.text, meaning)));
    }
    const gloss = meaning ? undefined : functions.get(callee.key);
    if (gloss) return signatureOf(gloss.form, commas, passage("prose", gloss.meaning));
  }
  return undefined;
}

function parametersOf({ words }: Reading, names: Names, definition: Definition): string {
  if (definition.kind !== "subroutine") return definition.kind === "table" ? "x" : "[stream]";
  const head = words.slice(indexBefore(words, definition.head.start + 1), indexBefore(words, definition.head.end) + 1);
  const parameters = head.filter((word) => names.definitionOf(word)?.kind === "argument");
  return parameters.map(({ index, token }) => `${words[index - 1]?.key} ${token.text}`).join(", ");
}
