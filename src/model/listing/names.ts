// Mends the names that a listing has damaged, or that a `.sim` file cannot have.
import type { ProblemLog } from "../../source/problem.js";
import { foldName } from "../runtime/kernel/names.js";
import { sectionClosers } from "../syntax/words.js";
import type { Cell } from "./layout/line.js";
import * as problems from "./problems.js";
import type { Writer } from "./writer.js";

const letter = "\\p{L}\\p{M}\\p{Nd}_\\uFFFD";
const lostAccent = /[\s\uFFFD]/g;

/** The source of a pattern for a name, in which an accented letter may have become a space or U+FFFD. */
export const damagedName = `(?!\\d)[${letter}]+(?: (?!\\d)[${letter}]+)*`;

/** Keywords that are expected just where a macro may stand: as a probability, or alone on a line of logic. */
const ambiguousWords: ReadonlySet<string> = new Set(
  "first most turn random lu full empty cont alt backup dep initialization termination".split(" "),
);

/** How much of a name ProModel prints where it is declared. */
const printedLength = 30;

/** The written text, with each such name replaced wherever it is used. */
export function mendNames({ cells, names, macroNames }: Writer, log: ProblemLog): Cell[] {
  const copied = cells.filter((cell) => !cell.isReworded);
  const words = copied.flatMap(({ text }) => text.match(/[\p{L}\p{M}\p{Nd}_]+/gu) ?? []);
  const taken = new Set(words.map(foldName));
  const longNames = wholeNames(words);
  const renames = new Map<string, string>();
  for (const name of names) {
    const key = foldName(name.text);
    const whole = longNames.get(key);
    if (whole) renames.set(key, whole);
    // The keyword would be read in place of the macro, whose name is in no result.
    const isKeyword = sectionClosers.has(key) || (macroNames.has(name) && ambiguousWords.has(key));
    const reason = isKeyword ? "is a keyword of model files" : undefined;
    let mended = name.text.replace(lostAccent, "_");
    if (!reason && mended === name.text) continue;
    while (taken.has(foldName(mended))) mended += "_";
    taken.add(foldName(mended));
    renames.set(key, mended);
    log.report(problems.renamed(name, mended, reason ?? "seems to have lost an accented letter"));
  }
  if (renames.size === 0) return cells;
  return cells.flatMap((cell) => (cell.isReworded ? cell : replaceNames(cell, renames)));
}

/** By its printed start, each name that is longer; undefined where several start alike. */
function wholeNames(words: readonly string[]): Map<string, string | undefined> {
  const names = new Map<string, string | undefined>();
  for (const word of words) {
    if (word.length <= printedLength) continue;
    const start = foldName(word.slice(0, printedLength));
    if (!names.has(start)) names.set(start, word);
    else if (foldName(names.get(start) ?? "") !== foldName(word)) names.set(start, undefined);
  }
  return names;
}

/** Strings and comments are matched only to be passed over. */
const wordPattern = new RegExp(`"(?:\\\\.|[^"\\\\])*"|//.*|#.*|([${letter}]+)`, "gu");

/** A name has at most 80 characters, so lost accents cut it into at most this many words. */
const maxWordsOfName = 40;

function replaceNames({ text, span }: Cell, renames: ReadonlyMap<string, string>): Cell[] {
  const pieces: Cell[] = [];
  let done = 0;
  const add = (end: number, replacement = text.slice(done, end)): void => {
    pieces.push({ text: replacement, span: { start: span.start + done, end: span.start + end } });
    done = end;
  };
  const words = [...text.matchAll(wordPattern)].filter((match) => match[1] !== undefined);
  const ends = words.map(({ 0: word, index }) => index + word.length);
  words.forEach(({ index: start }, position) => {
    if (start < done) return;
    const keyTo = (end: number): string => foldName(text.slice(start, end));
    const end = ends.slice(position, position + maxWordsOfName).findLast((to) => renames.has(keyTo(to)));
    if (end === undefined) return;
    add(start);
    add(end, renames.get(keyTo(end)));
  });
  add(text.length);
  return pieces;
}
