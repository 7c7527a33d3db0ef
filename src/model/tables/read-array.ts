// The cells of a sheet, as an array of numbers, texts or expressions takes them.
import { quote } from "../../source/wording.js";
import { isMissingMark } from "../../table/numerals.js";
import type { Sheet } from "../../table/sheet.js";
import { Table } from "../../table/table.js";
import { foldName } from "../runtime/kernel/names.js";
import type { TableCell, TableData, TableSource } from "../runtime/kernel/tables.js";

type ArraySource = Exclude<TableSource, { holds: "arrivals" }>;

export function readArray(sheet: Sheet, source: ArraySource): TableData {
  const table = new Table(sheet, { range: source.range, isData: dataRule(source) });
  function cellAt(row: number, column: number): TableCell {
    if (source.holds === "texts") return table.text(row, column) || undefined;
    const value = valueAt(table, row, column);
    return typeof value === "string" && source.holds === "numbers" ? table.number(row, column) : value;
  }
  const rows = Array.from({ length: table.height }, (_, row) =>
    Array.from({ length: table.width }, (_, column) => cellAt(row, column)),
  );
  if (rows.length === 0 && !source.range) refuseEmpty(sheet, source);
  const spacedRows = rows.map((_, row) => table.spacedRow(row));
  return { rows, spacedRows, width: table.width, placeOf: (row, column) => table.placeOf(row, column) };
}

/** Text and no data is a wrong sheet, or numbers that are not written as numbers. */
function refuseEmpty(sheet: Sheet, source: ArraySource): never {
  const hasText = new Table(sheet, { isData: () => true }).height > 0;
  throw new Error(hasText ? `it has text, but no ${source.holds}` : "it is empty");
}

/** A finite number, a date, or text that may be an expression. */
export function valueAt(table: Table, row: number, column: number): TableCell {
  const value = table.value(row, column);
  if (typeof value === "number" && !Number.isFinite(value)) {
    throw table.fault(row, column, `${quote(table.text(row, column))} is not a finite number`);
  }
  return typeof value === "string" && value.startsWith("#") && isMissingMark(value) ? table.number(row, column) : value;
}

/** Texts have no headings that could be told from them. In doubt a row of expressions is data, and then fails to compile. */
function dataRule(source: ArraySource): ((cells: readonly string[]) => boolean) | undefined {
  if (source.holds !== "expressions") return source.holds === "texts" ? () => true : undefined;
  const names = new Set(source.names.map(foldName));
  const isExpression = (text: string): boolean =>
    /[*+]|[\p{L}\d]\(\s*[-\d.)]/u.test(text) ||
    (text.match(/[\p{L}_][\p{L}\d_]*/gu)?.every((word) => names.has(foldName(word))) ?? false) ||
    names.has(foldName(/^[^([]*\(([^,)]*)/.exec(text)?.[1]?.trim() ?? ""));
  return (cells) => cells.some(isExpression);
}
