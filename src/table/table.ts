import { CellReader, type Value } from "./cells.js";
import { checkWidth, findData, findHeadings } from "./layout.js";
import type { CellRange } from "./range.js";
import { isBlank, isBlankRow, type Row, type Sheet, type TableError, textOf, widthOf } from "./sheet.js";
import { unguard } from "./write.js";

interface TableOptions {
  /** Exactly these cells, blank rows included. Without it: all the data, below any title and headings, with no blank rows. */
  readonly range?: CellRange | undefined;
  /** Knows a row of data that has no number or date in it, by the text of its cells. */
  readonly isData?: ((cells: readonly string[]) => boolean) | undefined;
}

/** The data of a sheet. Rows and columns count from 0 at its corner; errors give the sheet's own. */
export class Table {
  /** By column; none where the sheet has none, or with a range. */
  readonly headings: readonly string[];
  /** These two leave out the part of a range that lies beyond the sheet's last cell. */
  readonly height: number;
  readonly width: number;
  readonly #rows: readonly Row[];
  readonly #left: number;
  readonly #cells: CellReader;

  constructor(sheet: Sheet, { range, isData }: TableOptions = {}) {
    const { rows, left, right, headings } = range ? selectRange(sheet, range) : selectData(sheet, isData);
    this.#rows = rows;
    this.#left = left;
    this.headings = headings.slice(left);
    this.height = rows.length;
    this.width = rows.reduce((widest, row) => Math.max(widest, Math.min(widthOf(row), right + 1) - left), 0);
    this.#cells = new CellReader({ delimiter: sheet.delimiter, headings });
    for (const row of rows) {
      const end = Math.min(row.cells.length, right + 1);
      for (let column = left; column < end; column++) this.#cells.survey(row, column);
    }
  }

  /** A number or a date where the cell is one, else its text, or undefined if it is blank. */
  value(row: number, column: number): Value {
    return this.#cells.value(this.#rowAt(row), this.#left + column);
  }

  /** @throws {TableError} for any other cell, saying why. */
  number(row: number, column: number): number {
    return this.#cells.number(this.#rowAt(row), this.#left + column);
  }

  /** As it is written, trimmed. */
  text(row: number, column: number): string {
    return unguard(textOf(this.#rowAt(row).cells[this.#left + column]));
  }

  /** For what the caller finds wrong with a cell. */
  fault(row: number, column: number, reason: string): TableError {
    return this.#cells.fault(this.#rowAt(row), this.#left + column, reason);
  }

  /** As an error would name the cell. */
  placeOf(row: number, column: number): string {
    return this.#cells.placeOf(this.#rowAt(row), this.#left + column);
  }

  /** Which row it would be if the blank ones among the data were counted. */
  spacedRow(row: number): number {
    return this.#rowAt(row).number - this.#rowAt(0).number;
  }

  #rowAt(index: number): Row {
    return this.#rows[index] ?? { number: (this.#rows.at(-1)?.number ?? 0) + index - this.height + 1, cells: [] };
  }
}

interface Selection {
  readonly rows: readonly Row[];
  readonly left: number;
  readonly right: number;
  readonly headings: readonly string[];
}

function selectRange(sheet: Sheet, { top, left, bottom, right }: CellRange): Selection {
  const rows: Row[] = [];
  for (const row of sheet.rows) {
    if (row.number <= top || row.number > bottom + 1 || row.cells.slice(left, right + 1).every(isBlank)) continue;
    while (top + rows.length + 1 < row.number) rows.push({ number: top + rows.length + 1, cells: [] });
    rows.push(row);
  }
  return { rows, left, right, headings: [] };
}

function selectData(sheet: Sheet, isData: TableOptions["isData"]): Selection {
  const filled = sheet.rows.filter((row) => !isBlankRow(row));
  const textsOf = (row: Row | undefined): string[] => Array.from(row?.cells ?? [], textOf);
  const start = findData(filled, isData && ((row) => isData(textsOf(row))));
  const rows = filled.slice(start);
  const heading = findHeadings(filled.slice(0, start));
  const isHeaded = heading !== undefined && heading.cells.filter((cell) => !isBlank(cell)).length > 1;
  if (isHeaded && sheet.delimiter === ",") for (const row of rows) checkWidth(row, heading.cells.length);

  // A margin is blank in the headings too. A column that has a heading counts, even with nothing under it.
  const marginOf = ({ cells }: Row): number => cells.findIndex((cell) => !isBlank(cell));
  const left = rows.reduce((least, row) => Math.min(least, marginOf(row)), isHeaded ? marginOf(heading) : Infinity);
  return { rows, left: rows.length > 0 ? left : 0, right: Infinity, headings: textsOf(heading) };
}
