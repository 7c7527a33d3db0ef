// What a replication asks of whoever reads and writes its CSV files and workbooks.
import type { TimeUnit } from "./time.js";

/** Rows and columns count from 0, and both ends are included. */
export interface CellSpan {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

/** The size of a workbook's sheet, which the format fixes. */
export const sheetRows = 1_048_576;
export const sheetColumns = 16_384;
/** Of an exported workbook, whose archive has at most 65,535 parts. */
export const maxExportedSheets = 65_000;
/** Of all exports of a study. They are held until it is over. */
export const maxExportedCells = 5_000_000;

/** The array that a table is to fill. The compiler does not know its sizes, and a replication does. */
export interface ArrayShape {
  readonly name: string;
  readonly sizes: readonly number[];
}

/** In a cell, each of these stands for its place in its list, from 1. */
export interface ElementNames {
  readonly entities: readonly string[];
  readonly locations: readonly string[];
  readonly resources?: readonly string[];
}

/** Where a table's data is. It has a `range`, or the headings of its `columns`, or neither. */
export interface TablePlace {
  readonly path: string;
  readonly sheet?: string;
  readonly range?: CellSpan;
  readonly columns?: readonly string[];
}

/** A table as a model declares it, with what the reader needs to tell its data from its headings. */
export type TableSource = TablePlace &
  (
    | ({ readonly holds: "numbers" } & ArrayShape)
    | ({ readonly holds: "texts" } & Partial<ArrayShape>)
    /** `names` are the others that an expression may consist of. */
    | ({ readonly holds: "expressions"; readonly names: readonly string[] } & ElementNames & Partial<ArrayShape>)
    | ({
        readonly holds: "arrivals";
        readonly attributes: readonly string[];
        readonly timeUnit: TimeUnit;
      } & ElementNames)
  );

export interface TableMoment {
  /** Since the start of 1970 or, for a time of day, since midnight. */
  readonly milliseconds: number;
  readonly isTimeOfDay?: boolean;
}

/** Text is an expression, unless the table holds texts. */
export type TableCell = number | string | TableMoment | undefined;

/** Where an expression stands in a table, which decides how it is compiled. */
export type CellRole = "amount" | "first" | "time" | "value";

/**
 * Plain data, so that it can go to another thread. A row of arrivals has the indexes of its entity and its location, its
 * quantity, first time, occurrences and frequency, and then a cell for each of the `attributes`. The cells of an array
 * are laid out as the array has them, so that a cell's offset is `row * width + column`.
 */
export interface TableData {
  /** Empty for an array of numbers. */
  readonly rows: readonly (readonly TableCell[])[];
  readonly width: number;
  readonly numbers?: NumberCells;
  /** What stands over each column, if it fills a square array of numbers. */
  readonly headings?: readonly string[];
  /** What may not be as its writer meant. Each follows "In path, ". */
  readonly doubts?: readonly string[];
  /** One more, for a run that does not start at midnight. */
  readonly clockDoubt?: string | undefined;
  readonly places: {
    /** The number that the file gives each row, or that of the first if the others follow it without a gap. */
    readonly rows: Int32Array | number;
    /** Such as "column B". */
    readonly columns: readonly string[];
  };
}

/** The cells of an array of numbers, by offset. There may be millions. */
export interface NumberCells {
  /** NaN for a blank, and milliseconds for a moment. */
  readonly values: Float64Array;
  /** One of `numberKinds` for each. Missing if all are plain. */
  readonly kinds?: Uint8Array | undefined;
}

export const numberKinds = { plain: 0, date: 1, timeOfDay: 2 } as const;

/** Such as "row 3, column B". */
export function placeIn({ places: { rows, columns } }: TableData, row: number, column: number): string {
  return `row ${typeof rows === "number" ? rows + row : rows[row]}, ${columns[column] ?? `column ${column + 1}`}`;
}

/** The cells of an array, as one replication has left them. */
export interface ExportedSheet {
  readonly name: string;
  readonly scenario: string;
  readonly replication: number;
  /** Where the first cell goes. */
  readonly top: number;
  readonly left: number;
  readonly rows: readonly (readonly (number | string)[])[];
  /** Whether it replaces that of the replication before. */
  readonly isFinal: boolean;
}

/** Reads and writes CSV files and workbooks. `mexec/tables` exports one; its members are not a public interface. */
export interface Tables {
  readonly hasWorkbooks: boolean;
  read(content: string | Uint8Array, source: TableSource): TableData;
  /** The sheets come in the order of the runs. */
  write(path: string, sheets: readonly ExportedSheet[]): string | Uint8Array;
}

/** A single cell is where an array begins. */
export function isCorner({ top, left, bottom, right }: CellSpan): boolean {
  return top === bottom && left === right;
}

export function isWorkbook(path: string): boolean {
  return /\.xls[xm]?$/i.test(path);
}

export function roleInArrivals(column: number): CellRole {
  if (column === 3) return "first";
  if (column === 5) return "time";
  return column < 5 ? "amount" : "value";
}
