// Groups the lines of a table into records, and cuts them into cells.

import { refuse } from "../../../source/problem.js";
import * as problems from "../problems.js";
import { type Column, isNote, type Table } from "./columns.js";
import type { Cell, Line, LogicLine } from "./line.js";

/** The lines of one record, with the notes above them. A group of notes alone may end the table. */
export interface Group {
  readonly notes: readonly Cell[];
  readonly lines: readonly Line[];
}

/** Notes are wrapped near the width of the page, so a shorter line is the end of its paragraph. */
const shortestWrappedLine = 50;

/** A line that fills the first column starts a record; or, where that may be empty, one that fills the column `leader`. */
export function groupLines<Key extends string>({ columns, lines }: Table<Key>, leader?: Key): Group[] {
  const [first] = columns as [Column<Key>];
  const leading = (leader && columns.find(({ key }) => key === leader)) || { start: 0, end: first.end };
  const groups: { notes: Cell[]; lines: Line[] }[] = [];
  let notes: Cell[] = [];
  let noteAbove: Line | undefined;
  for (const line of lines) {
    if (isNote(line, first.start) || (noteAbove && continuesNote(line, noteAbove, columns))) {
      notes.push(line.cell());
      noteAbove = line;
      continue;
    }
    noteAbove = undefined;
    const current = groups.at(-1);
    if (current && line.isBlank(leading.start, leading.end)) {
      current.lines.push(line);
    } else {
      groups.push({ notes, lines: [line] });
      notes = [];
    }
  }
  return notes.length > 0 ? [...groups, { notes, lines: [] }] : groups;
}

/** A wrapped note goes on after one space, which in Processing is also where a record starts. */
function continuesNote(line: Line, above: Line, columns: readonly Column<string>[]): boolean {
  const [first] = columns as [Column<string>];
  if (line.indent > first.start || line.grid.includes("   ")) return false;
  if (line.indent < first.start) return true;
  const holdsOneWord = ({ start, end }: Column<string>): boolean =>
    !line.crosses(start) && /^\S+ *$/.test(line.grid.slice(start, end));
  return first.start <= 1 && above.grid.length >= shortestWrappedLine && !columns.slice(0, 2).every(holdsOneWord);
}

/** A cell for every column that the table may have, and the logic of the column `logic`. */
export type Row<Key extends string> = Readonly<Record<Exclude<Key, "logic">, Cell>> & {
  readonly logic: readonly LogicLine[];
};

export function readRow<Key extends string>(line: Line, { columns }: Table<Key>, keys: readonly Key[]): Row<Key> {
  const [first] = columns as [Column<Key>];
  if (!line.isBlank(0, first.start)) refuse(inMargin(line, first.start));
  const absent = line.cell(Infinity);
  const row: Record<string, unknown> = { ...Object.fromEntries(keys.map((key) => [key, absent])), logic: [] };
  for (const { key, start, end } of columns) {
    if (line.crosses(start)) refuse(misaligned(line, start));
    if (key === "logic") {
      // Long logic runs on through later columns, which are filled on a record's first line only.
      const isFollowed = !line.isBlank(0, start) && line.isBlank(end - 1) && !line.isBlank(end);
      row.logic = line.logic(start, isFollowed ? end : Infinity);
      if (!isFollowed) break;
    } else if (key !== undefined) {
      row[key] = line.cell(start, end);
    }
  }
  return row as Row<Key>;
}

/** The problem with a line whose text at `column` is out of step with the ruler. */
export function misaligned(line: Line, column: number) {
  if (!line.grid.trim().includes("  ")) return problems.collapsedSpace(line.cell().span);
  const from = Math.max(line.indent, line.grid.lastIndexOf(" ", column - 1) + 1);
  const to = line.grid.indexOf(" ", Math.max(from, column));
  return problems.misalignedCell(line.cell(from, to < 0 ? Infinity : to));
}

/** Collapsing leaves one space of a row's margin, so a line with none is more likely a page number or other prose. */
export function inMargin(line: Line, firstColumn: number) {
  const isProse = line.indent === 0 && !line.grid.includes("  ");
  return isProse ? problems.textInMargin(line.cell()) : misaligned(line, firstColumn);
}
