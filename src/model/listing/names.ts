// Mends the names that a listing has damaged, or that a `.sim` file cannot have.
import type { ProblemLog } from "../../source/problem.js";
import { foldName } from "../runtime/run/settings.js";
import { declarationWords, sectionClosers } from "../syntax/words.js";
import type { Cell } from "./layout/line.js";
import * as problems from "./problems.js";
import type { Writer } from "./writer.js";

const letter = "\\p{L}\\p{M}\\p{Nd}_\\uFFFD";
const lostAccent = /[\s\uFFFD]/g;

/** The source of a pattern for a name, in which an accented letter may have become a space or U+FFFD. */
export const damagedName = `(?!\\d)[${letter}]+(?: (?!\\d)[${letter}]+)*`;

const ruleWords: ReadonlySet<string> = new Set("first most turn random lu full empty cont alt backup dep".split(" "));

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
    // A macro would be expanded in place of the keyword. Its name is in no result.
    const isKeyword =
      sectionClosers.has(key) || (macroNames.has(name) && (declarationWords.has(key) || ruleWords.has(key)));
    const reason = isKeyword ? "is a keyword of model files" : undefined;
    let mended = name.text.replace(lostAccent, "_");
    if (!reason && mended === name.text) continue;
    while (taken.has(foldName(mended))) mended += "_";
    taken.add(foldName(mended));
    renames.set(key, mended);
    log.report(problems.renamed(name, mended, reason ?? "seems to have lost an accented letter"));
  }
  if (renames.size === 0) return cells;

  const spellings = [...renames.keys()].sort((left, right) => right.length - left.length).join("|");
  const stringOrComment = '"(?:\\\\.|[^"\\\\])*"|//.*|#.*';
  const pattern = new RegExp(`${stringOrComment}|(?<![${letter}])(${spellings})(?![${letter}])`, "giu");
  return cells.flatMap((cell) => (cell.isReworded ? cell : replaceNames(cell, pattern, renames)));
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

function replaceNames({ text, span }: Cell, pattern: RegExp, renames: ReadonlyMap<string, string>): Cell[] {
  const pieces: Cell[] = [];
  let done = 0;
  const add = (end: number, replacement = text.slice(done, end)): void => {
    pieces.push({ text: replacement, span: { start: span.start + done, end: span.start + end } });
    done = end;
  };
  for (const { 1: name, index } of text.matchAll(pattern)) {
    // A name never hides the built-in function of the same name, such as LOCATION().
    if (name === undefined || (declarationWords.has(foldName(name)) && /^\s*\(/.test(text.slice(index + name.length))))
      continue;
    add(index);
    add(index + name.length, renames.get(foldName(name)));
  }
  add(text.length);
  return pieces;
}
