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
/** Of all exports of a study. They are held until it is over. */
export const maxExportedCells = 5_000_000;

/** A table as a model declares it, with what the reader needs to tell its data from its headings. */
export type TableSource = { readonly path: string; readonly sheet?: string; readonly range?: CellSpan } & (
  | { readonly holds: "numbers"; readonly sizes: readonly number[] }
  | { readonly holds: "texts" }
  /** `names` are those that an expression may consist of. */
  | { readonly holds: "expressions"; readonly names: readonly string[] }
  | {
      readonly holds: "arrivals";
      readonly entities: readonly string[];
      readonly locations: readonly string[];
      readonly attributes: readonly string[];
      readonly timeUnit: TimeUnit;
    }
);

/** A date and time is in milliseconds since the start of 1970. Text is an expression, unless the table holds texts. */
export type TableCell = number | string | { readonly milliseconds: number } | undefined;

/** Where an expression stands in a table, which decides how it is compiled. */
export type CellRole = "amount" | "first" | "time" | "value";

/**
 * A row of arrivals has the indexes of its entity and its location, its quantity, first time, occurrences and frequency,
 * and then a cell for each of the `attributes`.
 */
export interface TableData {
  readonly rows: readonly (readonly TableCell[])[];
  readonly width: number;
  /** Where each row stands if the blank ones among them are counted. */
  readonly spacedRows?: readonly number[];
  /** What may not be as its writer meant. Each follows "In path, ". */
  readonly doubts?: readonly string[];
  /** Such as "row 3, column B". */
  placeOf(row: number, column: number): string;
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

export function isWorkbook(path: string): boolean {
  return /\.xls[xm]?$/i.test(path);
}

export function roleInArrivals(column: number): CellRole {
  if (column === 3) return "first";
  if (column === 5) return "time";
  return column < 5 ? "amount" : "value";
}
