// What a CSV file and a sheet of a workbook have in common.
import { quote } from "../source/wording.js";
import { type CellRange, columnName } from "./range.js";

/** A date and time of no time zone. */
export interface Moment {
  /** Since the start of 1970. */
  readonly milliseconds: number;
}

/** A CSV file has only text. */
export type Cell = string | number | Moment;

export interface Row {
  /** From 1, as a spreadsheet shows it. */
  readonly number: number;
  readonly cells: readonly (Cell | undefined)[];
}

export type Delimiter = "," | ";" | "\t";

/** Cells that a workbook shows as one. */
export interface Merge extends CellRange {
  /** That of its first cell. */
  readonly value: Cell;
}

export interface Sheet {
  /** In order, and as often as they are asked for. Blank rows may be left out. */
  readonly rows: Iterable<Row>;
  /** Missing for a workbook, and for a CSV file of one column. */
  readonly delimiter?: Delimiter | undefined;
  readonly merges?: readonly Merge[];
  /** Whether a cell that is given as a duration is shown as a 24-hour clock would be, and so may be a time of day. */
  readonly showsClock?: (place: Place) => boolean;
  /** What may not be as its writer meant. */
  readonly doubts?: readonly string[];
  /** If only a range was read: the text of each cell just above it, which may be a heading. */
  textsAbove?(): readonly string[];
}

export interface Place {
  readonly row: number;
  /** From 0. */
  readonly column?: number | undefined;
  readonly heading?: string | undefined;
}

/** A table that cannot be read with certainty. The caller knows the file's name, and puts it in front. */
export class TableError extends Error {
  override readonly name = "TableError";

  constructor(reason: string, place?: Place) {
    super(place ? `${describePlace(place)}: ${reason}` : reason);
  }
}

export class EmptyCellError extends TableError {
  constructor(place: Place) {
    super("the cell is empty, and a number is needed", place);
  }
}

export function describePlace({ row, column, heading }: Place): string {
  return column === undefined ? `row ${row}` : `row ${row}, ${describeColumn(column, heading)}`;
}

export function describeColumn(column: number, heading: string | undefined): string {
  return `column ${columnName(column)}${heading ? ` (${quote(heading)})` : ""}`;
}

export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

export function isBlankRow({ cells }: Row): boolean {
  return cells.every(isBlank);
}

/** Up to the last cell that is not blank. */
export function widthOf({ cells }: Row): number {
  let width = cells.length;
  while (width > 0 && isBlank(cells[width - 1])) width--;
  return width;
}

export function textOf(cell: Cell | undefined): string {
  if (typeof cell === "object") return new Date(cell.milliseconds).toISOString().replace(/T(.{8}).*/, " $1");
  return String(cell ?? "")
    .trim()
    .normalize();
}
