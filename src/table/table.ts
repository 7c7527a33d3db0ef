import { CellReader, type Value } from "./cells.js";
import { columnsNamed, headsTotals, noSuchColumn, planByName, totalsReason } from "./headings.js";
import { checkWidth, doubtAbove, findData, findHeadings, headingReach } from "./layout.js";
import { spreadMerges } from "./merges.js";
import type { CellRange } from "./range.js";
import { describeColumn, isBlank, isBlankRow, type Row, type Sheet, TableError, textOf } from "./sheet.js";
import { unguard } from "./write.js";

interface TableOptions {
  /** Exactly these cells, blank rows included. Without it: all the data, below any title and headings, with no blank rows. */
  readonly range?: CellRange | undefined;
  /** In place of a range: the headings of the columns to take, in the order wanted. */
  readonly columns?: readonly string[] | undefined;
  /** Knows a row of data that has no number or date in it, by the text of its cells. */
  readonly isData?: ((cells: readonly string[]) => boolean) | undefined;
  /** Once the data is larger than the caller can take, the rest of the sheet is left unread. */
  readonly isTooLarge?: (height: number, width: number) => boolean;
  /** For a caller that takes the rows in order: a large table is then not held, but read again from its sheet. */
  readonly isStreamed?: boolean;
}

const maxCellsHeld = 100_000;

/** The data of a sheet. Rows and columns count from 0 at its corner; errors give the sheet's own. */
export class Table {
  /** By column; none where the sheet has none, or with a range. */
  readonly headings: readonly string[];
  /** These two leave out the part of a range that lies beyond the sheet's last cell. */
  readonly height: number;
  readonly width: number;
  /** Whether it ends with the row that made it too large. */
  readonly isCutShort: boolean = false;
  /** What may not be as its writer meant. */
  readonly doubts: string[];
  readonly #rowAt: (index: number) => Row;
  readonly #sheet: Sheet;
  readonly #left: number;
  /** The sheet's column for each of the table's, if they were chosen by their headings. */
  readonly #chosen: readonly number[] | undefined;
  readonly #cells: CellReader;

  constructor(sheet: Sheet, { range, columns, isData, isTooLarge, isStreamed }: TableOptions = {}) {
    const selection = range
      ? selectRange(sheet, range)
      : columns
        ? selectColumns(sheet, columns)
        : selectData(sheet, isData);
    this.#sheet = sheet;
    this.doubts = [...(sheet.doubts ?? []), ...selection.doubts];
    const rows = withMerges(selection, sheet, this.doubts);
    const { area, margin, headings, chosen } = selection;
    this.#cells = new CellReader({ delimiter: sheet.delimiter, headings });
    const held: Row[] = [];
    let [height, left, end, cellCount] = [0, margin, 0, 0];
    let last: Row | undefined;
    for (const row of rows()) {
      const { cells } = row;
      let isFilled = false;
      for (let column = area.left; column < cells.length && column <= area.right; column++) {
        if (isBlank(cells[column]) || (chosen && !chosen.includes(column))) continue;
        isFilled = true;
        left = Math.min(left, column);
        end = Math.max(end, column + 1);
        this.#cells.survey(row, column);
      }
      last = row;
      height++;
      cellCount += cells.length + 1;
      if (!isStreamed || cellCount <= maxCellsHeld || height === 1) held.push(row);
      this.isCutShort = isFilled && Boolean(isTooLarge?.(height, chosen?.length ?? end - left));
      if (this.isCutShort) break;
    }
    this.#left = range || height > 0 ? left : 0;
    this.#chosen = chosen;
    this.headings = chosen?.map((column) => headings[column] as string) ?? headings.slice(this.#left);
    this.height = height;
    this.width = chosen?.length ?? Math.max(0, end - left);
    const readAgain = cursorOver(rows);
    this.#rowAt = (index) => {
      if (index >= height) return { number: (last?.number ?? 0) + index - height + 1, cells: [] };
      return held[index] ?? (index === height - 1 ? (last as Row) : readAgain(index));
    };
  }

  /** A number or a date where the cell is one, else its text, or undefined if it is blank. */
  value(row: number, column: number): Value {
    return this.#cells.value(this.#rowAt(row), this.#inSheet(column));
  }

  /** @throws {TableError} for any other cell, saying why. */
  number(row: number, column: number): number {
    return this.#cells.number(this.#rowAt(row), this.#inSheet(column));
  }

  /** As it is written, trimmed. */
  text(row: number, column: number): string {
    return unguard(textOf(this.#rowAt(row).cells[this.#inSheet(column)]));
  }

  showsClock(row: number, column: number): boolean {
    return this.#sheet.showsClock?.({ row: this.rowNumber(row), column: this.#inSheet(column) }) ?? false;
  }

  /** For what the caller finds wrong with a cell. */
  fault(row: number, column: number, reason: string): TableError {
    return this.#cells.fault(this.#rowAt(row), this.#inSheet(column), reason);
  }

  /** As the sheet numbers it. */
  rowNumber(row: number): number {
    return this.#rowAt(row).number;
  }

  /** As an error would name the column. */
  columnLabel(column: number): string {
    return describeColumn(this.#inSheet(column), this.headings[column]);
  }

  placeOf(row: number, column: number): string {
    return `row ${this.rowNumber(row)}, ${this.columnLabel(column)}`;
  }

  /** The row's width, up to its last cell that is not blank. */
  widthOf(row: number): number {
    const { cells } = this.#rowAt(row);
    let width = this.#chosen ? this.width : Math.min(this.width, cells.length - this.#left);
    while (width > 0 && isBlank(cells[this.#inSheet(width - 1)])) width--;
    return Math.max(width, 0);
  }

  #inSheet(column: number): number {
    return this.#chosen === undefined ? this.#left + column : (this.#chosen[column] as number);
  }
}

/** Gives the row of any index, starting afresh when it must go back. */
function cursorOver(rows: () => Iterator<Row>): (index: number) => Row {
  let iterator = rows();
  let position = -1;
  let row: Row;
  return (index) => {
    if (index < position) [iterator, position] = [rows(), -1];
    for (; position < index; position++) row = iterator.next().value;
    return row;
  };
}

interface Selection {
  readonly rows: () => IterableIterator<Row>;
  /** The data begins in this column, or further left. */
  readonly margin: number;
  readonly area: CellRange;
  readonly doubts: readonly string[];
  readonly headings: readonly string[];
  readonly chosen?: readonly number[];
}

/** This comes after the data is found, since a title that is merged across the sheet would look like headings. */
function withMerges({ rows, area, headings }: Selection, { merges = [] }: Sheet, doubts: string[]): Selection["rows"] {
  if (merges.length === 0) return rows;
  const spread = spreadMerges([...rows()], merges, { area, headings, doubts });
  return () => spread.values();
}

function selectRange(sheet: Sheet, area: CellRange): Selection {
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

function selectData(sheet: Sheet, isData: TableOptions["isData"]): Selection {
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
function selectColumns(sheet: Sheet, names: readonly string[]): Selection {
  const top = firstRows(sheet, headingReach + 1);
  if (top.length === 0) throw new TableError("it is empty");
  const wanted = names.map((name) => [textOf(name)]);
  // A title may be the same as a heading.
  const titles = top.findIndex(({ cells }) => cells.filter((cell) => !isBlank(cell)).length > 1);
  const plan = planByName(top.slice(Math.max(titles, 0)), wanted, wanted) ?? planByName(top, wanted, wanted);
  if (!plan) {
    const found = (row: Row): number => wanted.filter((each) => columnsNamed(row, each).length > 0).length;
    const usual = findHeadings(top.slice(0, findData(top)));
    const heading = top.reduce((best, row) => (found(row) > (best ? found(best) : 0) ? row : best), usual);
    throw noSuchColumn(wanted.find((each) => !heading || columnsNamed(heading, each).length === 0) ?? names, heading);
  }
  const { heading, firstRow, sources: chosen, width } = plan;
  function* rows(): Generator<Row> {
    const pending: number[] = [];
    for (const row of sheet.rows) {
      if (row.number < firstRow || isBlankRow(row)) continue;
      if (sheet.delimiter === ",") checkWidth(row, width);
      if (chosen.every((column) => isBlank(row.cells[column]))) {
        pending.push(row.number);
        continue;
      }
      const label = row.cells.findIndex((cell) => !isBlank(cell));
      if (!chosen.includes(label) && headsTotals(row.cells[label]))
        throw new TableError(totalsReason, { row: row.number, column: label });
      for (const number of pending.splice(0)) yield { number, cells: [] };
      yield row;
    }
  }
  const area = { top: firstRow - 1, left: Math.min(...chosen), bottom: Infinity, right: Math.max(...chosen) };
  return { rows, margin: 0, area, headings: Array.from(heading?.cells ?? [], textOf), doubts: [], chosen };
}

/** Of those that are not blank. */
function firstRows(sheet: Sheet, count: number): Row[] {
  const top: Row[] = [];
  for (const row of sheet.rows) if (!isBlankRow(row) && top.push(row) === count) break;
  return top;
}
