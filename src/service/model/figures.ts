// The words of a measure's formula: what each means, and which may come next.
import { catalogue, type Entry, entryAfter, fieldOf } from "../../model/formula/catalogue.js";
import type { Completion, Completions } from "../document.js";
import { type Gloss, glossary } from "../glossary.js";
import { offerDefinition, offerGlosses } from "../passages.js";
import { emptyAt } from "../spans.js";
import { definitionsIn, type Names } from "./names.js";
import type { Reading } from "./reading.js";
import type { Word } from "./word.js";

const many = "A `*` in a path stands for every key, and what has no value is left out.";

const formulaFunctions = glossary([
  ["abs(x)", "The size of `x`, without its sign."],
  ["exp(x)", "e to the power of `x`."],
  ["ln(x)", "The natural logarithm."],
  ["sqrt(x)", "The square root."],
  ["sum(x, ...)", `The sum. ${many}`],
  ["mean(x, ...)", `The mean. ${many}`],
  ["min(x, ...)", `The least. ${many}`],
  ["max(x, ...)", `The greatest. ${many}`],
]);

export function isInMeasure(word: Word | undefined): boolean {
  return word?.phrase?.kind === "declaration" && word.phrase.keyword === "measure";
}

/** The entry in which the key at `index` is looked up, which the keys before it lead to. */
function entryBefore(words: readonly Word[], index: number): Entry | undefined {
  const step = words[index - 1]?.token.text;
  if (step !== "." && step !== "[") return catalogue;
  const end = words[index - 2]?.key === "]" ? index - 3 : index - 2;
  const previous = words[end]?.template?.first.index ?? end;
  return entryAfter(entryBefore(words, previous), words[previous]?.token.text ?? "");
}

export function figureGloss({ words }: Reading, { index, key, token }: Word): Gloss | undefined {
  if (words[index + 1]?.key === "(") return formulaFunctions.get(key);
  const owner = entryBefore(words, index);
  if (owner?.table) return { form: token.text, meaning: owner.meaning };
  const [form, entry] = fieldOf(owner, key) ?? [];
  return form && entry ? { form, meaning: entry.meaning } : undefined;
}

/** `touched` is the last word that begins before `offset`. Undefined unless an operand or a key of a formula is due. */
export function completeFormula(
  reading: Reading,
  names: Names,
  touched: Word,
  offset: number,
): Completions | undefined {
  const { words, text } = reading;
  const isInside = touched.token.kind === "word" && offset <= touched.span.end;
  const index = isInside ? touched.index : touched.index + 1;
  const previous = words[index - 1];
  const span = isInside ? touched.nameSpan : emptyAt(offset);
  if (!previous || !isInMeasure(previous) || !/^[ \t]*$/.test(text.slice(previous.span.end, span.start)))
    return undefined;
  const isStar = previous.key === "*" && words[index - 2]?.key === ".";
  const isDue = !isStar && /^[-+*/^=(,.[]$/.test(previous.token.text);
  return isDue ? { span, options: figureOptions(reading, names, index) } : undefined;
}

/** What may stand as the word at `index`. */
function figureOptions({ words, text }: Reading, names: Names, index: number): Completion[] {
  const entry = entryBefore(words, index);
  const keys = entry === catalogue ? "measure" : entry?.table?.keys;
  const headStart = words[words[index - 1]?.block?.first ?? index]?.span.start ?? 0;
  const definitions = definitionsIn(names.globals).filter(({ kind, span }) =>
    kind === "parameter" ? entry === catalogue : kind === keys && (kind !== "measure" || span.start < headStart),
  );
  const fields = Object.entries(entry?.fields ?? {}).map(([form, { meaning }]) => [form, meaning] as const);
  return [
    ...definitions.map((definition) => offerDefinition(text, definition)),
    ...(keys === "label" ? labelsIn(words) : []).map(
      (label): Completion => ({ label, kind: "constant", detail: "A log" }),
    ),
    ...offerGlosses(glossary(fields), "keyword"),
    ...offerGlosses(entry === catalogue ? formulaFunctions : undefined, "function"),
  ];
}

/** Those that are written out whole. One that is no word needs its quotes. */
function labelsIn(words: readonly Word[]): string[] {
  const labels = words.filter(
    ({ token, index }) =>
      token.kind === "string" &&
      words[index + 1]?.key === "," &&
      ["log", "observe"].includes(words[index - 1]?.key ?? ""),
  );
  return [
    ...new Set(labels.map(({ token: { text } }) => (/^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(text) ? text : `"${text}"`))),
  ];
}
