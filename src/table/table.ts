import { CellReader, type Value } from "./cells.js";
import { spreadMerges } from "./merges.js";
import type { CellRange } from "./range.js";
import { type Selection, selectColumns, selectData, selectRange } from "./selection.js";
import { describeColumn, isBlank, type Row, type Sheet, type TableError, textOf } from "./sheet.js";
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
  /** Whether its rows are labelled with the headings of its `columns`, as in a table of distances. */
  readonly isFromTo: boolean;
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
    this.isFromTo = selection.isFromTo ?? false;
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

/** This comes after the data is found, since a title that is merged across the sheet would look like headings. */
function withMerges({ rows, area, headings }: Selection, { merges = [] }: Sheet, doubts: string[]): Selection["rows"] {
  if (merges.length === 0) return rows;
  const spread = spreadMerges([...rows()], merges, { area, headings, doubts });
  return () => spread.values();
}
