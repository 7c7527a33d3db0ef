// The cells of a sheet, as an array of numbers, texts or expressions takes them.
import { countOf, quote } from "../../source/wording.js";
import { readTimeOfDay } from "../../table/dates.js";
import { isMissingMark } from "../../table/numerals.js";
import { type Sheet, textOf } from "../../table/sheet.js";
import { Table } from "../../table/table.js";
import { foldName } from "../runtime/kernel/names.js";
import {
  type NumberCells,
  numberKinds,
  sheetColumns,
  type TableCell,
  type TableData,
  type TableSource,
} from "../runtime/kernel/tables.js";
import { ElementIndex } from "./element-names.js";
import { partialDates, shortTimes } from "./look-alikes.js";

export type ArraySource = Exclude<TableSource, { holds: "arrivals" }>;

/** Where the cells of a table go in an array. */
interface Layout {
  /** How many cells of the array each row takes. */
  readonly stride: number;
  readonly height: number;
  /** The array's row for a row of the table. */
  rowFor(row: number): number;
  readonly places: TableData["places"];
}

export function readArray(sheet: Sheet, source: ArraySource): TableData {
  const { range, sizes: [length = Infinity, columns] = [] } = source;
  const capacity = length * (columns ?? 1);
  const strideFor = (width: number): number => columns ?? (range ? range.right - range.left + 1 : width);
  const isTooLarge = (height: number, width: number): boolean =>
    width > strideFor(width) || (height - 1) * strideFor(width) >= capacity;
  const table = new Table(sheet, {
    range,
    columns: source.columns,
    isData: dataRule(sheet, source),
    isTooLarge,
    isStreamed: source.holds === "numbers",
  });
  if (table.height === 0 && !range) refuseEmpty(sheet, source);
  if (source.holds === "numbers" && !range && !source.columns) refuseLabels(table);
  const layout = layOut(table, strideFor(table.width), capacity);
  refuseSurplus(table, layout, capacity, source);
  if (source.holds === "expressions") {
    const all = Array.from({ length: table.width }, (_, column) => column);
    table.doubts.push(...shortTimes(table, all), ...partialDates(table, all));
  }
  const data = { width: layout.stride, places: layout.places, doubts: table.doubts };
  if (source.holds !== "numbers") return { ...data, rows: rowsOf(table, layout, source) };
  const numbers = numbersOf(table, layout, capacity);
  if (source.columns && !table.isFromTo) table.doubts.push(...firstGap(table, layout, numbers.values));
  return { ...data, rows: [], numbers, ...(length === columns && { headings: headingsOf(table, sheet, source) }) };
}

/** Those of a range are in the row above it. */
function headingsOf(table: Table, sheet: Sheet, { range }: ArraySource): readonly string[] {
  if (!range) return table.headings;
  if (sheet.textsAbove) return sheet.textsAbove();
  for (const { number, cells } of sheet.rows) {
    if (number === range.top) return Array.from(cells.slice(range.left, range.right + 1), textOf);
    if (number > range.top) break;
  }
  return [];
}

/** A column of labels would else be counted as data, and be reported as a column too many. */
function refuseLabels(table: Table): void {
  const label = valueAt(table, 0, 0);
  if (table.width < 2 || typeof label !== "string" || !/^\p{L}/u.test(label) || isMissingMark(label)) return;
  const advice = "if this column only labels the rows, choose the others with `columns` or `cells`";
  throw table.fault(0, 0, `${quote(label)} is not a number; ${advice}`);
}

/** A column that is asked for by name is expected to be whole. */
function firstGap(table: Table, { stride, rowFor }: Layout, values: Float64Array): string[] {
  for (let row = 0; row < table.height; row++) {
    for (let column = 0; column < table.width; column++) {
      if (!Number.isNaN(values[rowFor(row) * stride + column])) continue;
      return [`${table.placeOf(row, column)} is blank, so the array keeps what it had; write 0 if that is meant`];
    }
  }
  return [];
}

/** A blank row stands for missing values, unless the array has no room for it: then it is only spacing. */
function layOut(table: Table, stride: number, capacity: number): Layout {
  const last = Math.max(table.height - 1, 0);
  const top = table.rowNumber(0);
  const span = table.rowNumber(last) - top;
  const columns = Array.from({ length: Math.min(table.width, sheetColumns) }, (_, column) => table.columnLabel(column));
  if (span === last || span * stride + table.widthOf(last) <= capacity) {
    return { stride, height: span + 1, rowFor: (row) => table.rowNumber(row) - top, places: { rows: top, columns } };
  }
  const rows = new Int32Array(table.height).map((_, row) => table.rowNumber(row));
  return { stride, height: table.height, rowFor: (row) => row, places: { rows, columns } };
}

/** Names the first cell that the array has no room for. */
function refuseSurplus(table: Table, { stride, height, rowFor }: Layout, capacity: number, source: ArraySource): void {
  const last = table.height - 1;
  if (!table.isCutShort && (last < 0 || (height - 1) * stride + table.widthOf(last) <= capacity)) return;
  const { name, sizes: [length = 0, columns] = [] } = source;
  for (let row = table.width > stride ? 0 : Math.min(last, Math.floor(capacity / stride)); row <= last; row++) {
    const room = Math.max(0, Math.min(stride, capacity - rowFor(row) * stride));
    for (let column = room; column < table.widthOf(row); column++) {
      if (table.text(row, column) === "") continue;
      const size = column < stride ? countOf(length, columns ? "row" : "cell") : countOf(stride, "column");
      throw table.fault(row, column, `there is too much data, since ${name} has ${size}`);
    }
  }
}

function numbersOf(table: Table, { stride, height, rowFor }: Layout, capacity: number): NumberCells {
  const values = new Float64Array(Math.min(height * stride, capacity)).fill(Number.NaN);
  let kinds: Uint8Array | undefined;
  for (let row = 0; row < table.height; row++) {
    const start = rowFor(row) * stride;
    for (let column = 0, width = table.widthOf(row); column < width; column++) {
      const cell = valueAt(table, row, column);
      if (typeof cell === "object") {
        kinds ??= new Uint8Array(values.length);
        kinds[start + column] = cell.isTimeOfDay ? numberKinds.timeOfDay : numberKinds.date;
        values[start + column] = cell.milliseconds;
      } else if (cell !== undefined) {
        values[start + column] = typeof cell === "number" ? cell : table.number(row, column);
      }
    }
  }
  return { values, kinds };
}

function rowsOf(table: Table, { height, rowFor }: Layout, source: ArraySource): TableCell[][] {
  const elements = source.holds === "expressions" ? new ElementIndex(source) : undefined;
  const rows = Array.from({ length: height }, (): TableCell[] => []);
  for (let row = 0; row < table.height; row++) {
    rows[rowFor(row)] = Array.from({ length: table.widthOf(row) }, (_, column) =>
      elements ? elements.resolve(valueAt(table, row, column)) : table.text(row, column) || undefined,
    );
  }
  return rows;
}

/** Text and no data is a wrong sheet, or numbers that are not written as numbers. */
function refuseEmpty(sheet: Sheet, source: ArraySource): never {
  if (source.columns) throw new Error(`there is nothing under ${source.columns.map(quote).join(" or ")}`);
  const hasText = new Table(sheet, { isData: () => true, isTooLarge: () => true }).height > 0;
  throw new Error(hasText ? `it has text, but no ${source.holds}` : "it is empty");
}

/** A finite number, a date, a time of day, or text that may be an expression. */
export function valueAt(table: Table, row: number, column: number): TableCell {
  const value = table.value(row, column);
  if (typeof value === "number" && !Number.isFinite(value)) {
    throw table.fault(row, column, `${quote(table.text(row, column))} is not a finite number`);
  }
  if (typeof value !== "string") return value;
  if (value.startsWith("#") && isMissingMark(value)) return table.number(row, column);
  const milliseconds = readTimeOfDay(value);
  return milliseconds === undefined ? value : { milliseconds, isTimeOfDay: true };
}

/** Texts have no headings that could be told from them. In doubt a row of expressions is data, and then fails to compile. */
function dataRule(sheet: Sheet, source: ArraySource): ((cells: readonly string[]) => boolean) | undefined {
  if (source.holds !== "expressions") return source.holds === "texts" ? () => true : undefined;
  const names = new Set(source.names.map(foldName));
  const isExpression = (text: string): boolean =>
    /[*+]|[\p{L}\d]\(\s*[-\d.)]/u.test(text) ||
    (text.match(/[\p{L}_][\p{L}\d_]*/gu)?.every((word) => names.has(foldName(word))) ?? false) ||
    names.has(foldName(/^[^([]*\(([^,)]*)/.exec(text)?.[1]?.trim() ?? ""));
  const namesElements = new ElementIndex(source).dataRule(sheet);
  return (cells) => cells.some(isExpression) || namesElements(cells);
}
