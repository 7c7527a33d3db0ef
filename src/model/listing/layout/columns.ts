// The ruler says where a table's columns are, and the headings say which they are.
import { type ProblemLog, refuse } from "../../../source/problem.js";
import * as problems from "../problems.js";
import type { Section } from "./frames.js";
import type { Cell, Line } from "./line.js";
import { firstPhrase, type Phrases, phraseLength } from "./phrases.js";

/** The headings of a table's columns, in their usual order. */
export type Headings<Key extends string> = Readonly<Record<Key, Phrases>>;

export interface Column<Key extends string> {
  /** Undefined for an unknown column, which is then empty. */
  readonly key: Key | undefined;
  readonly start: number;
  readonly end: number;
}

export interface Table<Key extends string> {
  readonly columns: readonly Column<Key>[];
  /** The lines that are not blank, below the ruler, and any notes above it. */
  readonly lines: readonly Line[];
}

interface Label<Key> {
  readonly key: Key | undefined;
  readonly cell: Cell;
}

/** A table has at most a line of group titles, or the upper halves of headings, above its headings. */
const maxHeadingLines = 2;

export function isNote(line: Line, firstColumn: number): boolean {
  return line.indent < Math.max(1, firstColumn) && line.grid[line.indent] === "#";
}

export function isRuler({ grid }: Line): boolean {
  return /^ *--[- ]*$/.test(grid);
}

export function readTable<Key extends string>(section: Section, headings: Headings<Key>, log: ProblemLog): Table<Key> {
  const all = section.lines.filter((line) => !line.isEmpty);
  const rulerIndex = all.findIndex(isRuler);
  const ruler = all[rulerIndex];
  if (!ruler) refuse(problems.missingRuler(section.title));
  const starts = [...ruler.grid.matchAll(/-+/g)].map(({ index }) => index);
  const above = all.slice(0, rulerIndex);
  const headingLines = above.filter((line) => !isNote(line, ruler.indent));
  const [stray] = headingLines.slice(0, -maxHeadingLines);
  if (stray) refuse(problems.strayText(stray.cell()));

  const heading = headingLines.at(-1);
  const labels = heading ? readLabels(heading, starts, headings) : [];
  if (labels.length !== starts.length) {
    refuse(problems.unmatchedHeadings((heading ?? ruler).cell(), labels.length, starts.length));
  }
  const lines = [...above.filter((line) => isNote(line, ruler.indent)), ...all.slice(rulerIndex + 1)];
  const usualKeys = Object.keys(headings) as Key[];
  const columns = labels.map(({ key, cell }, index): Column<Key> => {
    const place = { start: starts[index] as number, end: starts[index + 1] ?? Infinity };
    if (key !== undefined) return { key, ...place };
    const usual = usualKeys[index];
    if (usual !== undefined && labels.every((label) => label.key !== usual)) {
      log.report(problems.assumedColumn(cell, firstPhrase(headings[usual])));
      return { key: usual, ...place };
    }
    const isUsed = lines.some((line) => !isNote(line, ruler.indent) && !line.isBlank(place.start, place.end));
    if (isUsed) refuse(problems.unknownColumn(cell));
    log.report(problems.emptyUnknownColumn(cell));
    return { key: undefined, ...place };
  });
  return { columns, lines };
}

/** Headings are told apart by their words, since a wide one pushes the rest away from their columns. */
function readLabels<Key extends string>(line: Line, starts: readonly number[], headings: Headings<Key>): Label<Key>[] {
  const { grid } = line;
  const unclaimed = new Set(Object.keys(headings) as Key[]);
  const labels: { key: Key | undefined; start: number; end: number }[] = [];
  for (const { 0: word, index: start } of grid.matchAll(/\S+/g)) {
    const previous = labels.at(-1);
    if (previous && start < previous.end) continue;
    const [key, length] = longestHeading(grid.slice(start), unclaimed, headings);
    const end = start + (length || word.length);
    const runsOn = previous?.end === start - 1 && !starts.includes(start);
    if (previous && runsOn && key === undefined) {
      previous.end = end;
    } else {
      labels.push({ key, start, end });
      if (key !== undefined) unclaimed.delete(key);
    }
  }
  return labels.map(({ key, start, end }) => ({ key, cell: line.cell(start, end) }));
}

function longestHeading<Key extends string>(text: string, keys: Iterable<Key>, headings: Headings<Key>) {
  let best: [key: Key | undefined, length: number] = [undefined, 0];
  for (const key of keys) {
    const length = phraseLength(text, headings[key]);
    if (length > best[1]) best = [key, length];
  }
  return best;
}
