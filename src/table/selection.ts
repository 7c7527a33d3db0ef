// Which cells of a sheet are a table's data: a range, the columns of some headings, or all below the headings.
import { quote } from "../source/wording.js";
import { columnsNamed, headsTotals, isAlike, noSuchColumn, type Plan, planByName, totalsReason } from "./headings.js";
import { checkWidth, doubtAbove, findData, findHeadings, headingReach } from "./layout.js";
import type { CellRange } from "./range.js";
import { isBlank, isBlankRow, type Row, type Sheet, TableError, textOf } from "./sheet.js";

export interface Selection {
  readonly rows: () => IterableIterator<Row>;
  /** The data begins in this column, or further left. */
  readonly margin: number;
  readonly area: CellRange;
  readonly doubts: readonly string[];
  readonly headings: readonly string[];
  /** The columns, if they were chosen by their headings. */
  readonly chosen?: readonly number[];
  /** Whether the rows are labelled with those same headings. */
  readonly isFromTo?: boolean;
}

export function selectRange(sheet: Sheet, area: CellRange): Selection {
  const { top, left, bottom, right } = area;
  function* rows(): Generator<Row> {
    let next = top + 1;
    for (const row of sheet.rows) {
      if (row.number > bottom + 1) return;
      if (row.number <= top || row.cells.slice(left, right + 1).every(isBlank)) continue;
      while (next < row.number) yield { number: next++, cells: [] };
      yield row;
      next++;
    }
  }
  return { rows, margin: left, area, headings: [], doubts: [] };
}

/** The start of the data is looked for among this many rows. A sheet with more rows of text fails at the next one. */
const maxRowsAbove = 1000;

export function selectData(sheet: Sheet, isData: ((cells: readonly string[]) => boolean) | undefined): Selection {
  const top = firstRows(sheet, maxRowsAbove);
  const textsOf = (row: Row | undefined): string[] => Array.from(row?.cells ?? [], textOf);
  const above = top.slice(0, findData(top, isData && ((row) => isData(textsOf(row)))));
  const heading = findHeadings(above);
  const isHeaded = heading !== undefined && heading.cells.filter((cell) => !isBlank(cell)).length > 1;
  const widest = isHeaded && sheet.delimiter === "," ? heading.cells.length : Infinity;
  const lastAbove = above.at(-1)?.number ?? 0;
  function* rows(): Generator<Row> {
    for (const row of top.length < maxRowsAbove ? top : sheet.rows) {
      if (row.number <= lastAbove || isBlankRow(row)) continue;
      checkWidth(row, widest);
      yield row;
    }
  }
  // A margin is blank in the headings too. A column that has a heading counts, even with nothing under it.
  const margin = isHeaded ? heading.cells.findIndex((cell) => !isBlank(cell)) : Infinity;
  const area = { top: (top[above.length]?.number ?? Infinity) - 1, left: 0, bottom: Infinity, right: Infinity };
  return { rows, margin, area, headings: textsOf(heading), doubts: doubtAbove(above, top[above.length]) };
}

/** A row that has cells only in other columns is one of missing values, unless all the rows below it are so too. */
export function selectColumns(sheet: Sheet, names: readonly string[]): Selection {
  const top = firstRows(sheet, headingReach + 1);
  const { heading, firstRow, sources: chosen, width } = findColumns(top, names);
  const headings = Array.from(heading?.cells ?? [], textOf);
  const labelOf = ({ cells }: Row): number => cells.findIndex((cell) => !isBlank(cell));
  /** In a from-to table: the chosen column that has the same name as a row. */
  const twinOf = (row: Row): number | undefined =>
    chosen.includes(labelOf(row))
      ? undefined
      : chosen.find((column) => isAlike(headings[column] ?? "", textOf(row.cells[labelOf(row)])));
  const data = top.filter(({ number }) => number >= firstRow).slice(0, chosen.length);
  const isFromTo = data.length > 1 && data.every((row) => twinOf(row) !== undefined);
  const stray = isFromTo && data.find((row, index) => twinOf(row) !== chosen[index]);
  const doubts = stray
    ? [
        `row ${stray.number} is that of ${quote(textOf(stray.cells[labelOf(stray)]))}, so the rows are not in the order of the columns; name the columns in the order of the rows`,
      ]
    : [];

  function* rows(): Generator<Row> {
    const pending: number[] = [];
    for (const written of sheet.rows) {
      if (written.number < firstRow || isBlankRow(written)) continue;
      if (sheet.delimiter === ",") checkWidth(written, width);
      const row = isFromTo ? withoutMark(written, twinOf(written)) : written;
      if (chosen.every((column) => isBlank(row.cells[column]))) {
        pending.push(row.number);
        continue;
      }
      const label = labelOf(row);
      if (!chosen.includes(label) && headsTotals(row.cells[label]))
        throw new TableError(totalsReason, { row: row.number, column: label });
      for (const number of pending.splice(0)) yield { number, cells: [] };
      yield row;
    }
  }
  const area = { top: firstRow - 1, left: Math.min(...chosen), bottom: Infinity, right: Math.max(...chosen) };
  return { rows, margin: 0, area, headings, doubts, chosen, isFromTo };
}

/** `top` are the first rows of the sheet. */
function findColumns(top: readonly Row[], names: readonly string[]): Plan {
  if (top.length === 0) throw new TableError("it is empty");
  const wanted = names.map((name) => [textOf(name)]);
  // A title may be the same as a heading.
  const titles = top.findIndex(({ cells }) => cells.filter((cell) => !isBlank(cell)).length > 1);
  const plan = planByName(top.slice(Math.max(titles, 0)), wanted, wanted) ?? planByName(top, wanted, wanted);
  if (plan) return plan;
  const found = (row: Row): number => wanted.filter((each) => columnsNamed(row, each).length > 0).length;
  const usual = findHeadings(top.slice(0, findData(top)));
  const heading = top.reduce((best, row) => (found(row) > (best ? found(best) : 0) ? row : best), usual);
  throw noSuchColumn(wanted.find((each) => !heading || columnsNamed(heading, each).length === 0) ?? names, heading);
}

/** People strike out the diagonal of a from-to table with a dash or a cross. */
function withoutMark(row: Row, diagonal: number | undefined): Row {
  const isMarked = diagonal !== undefined && /^(\p{Pd}+|x)$/iu.test(textOf(row.cells[diagonal]));
  return isMarked ? { ...row, cells: row.cells.with(diagonal, undefined) } : row;
}

/** Of those that are not blank. */
function firstRows(sheet: Sheet, count: number): Row[] {
  const top: Row[] = [];
  for (const row of sheet.rows) if (!isBlankRow(row) && top.push(row) === count) break;
  return top;
}
