// Cells that are sound expressions, but that a spreadsheet's user is likely to mean as something else.
import { quote } from "../../source/wording.js";
import type { Table } from "../../table/table.js";

/** `8:30` is minutes and seconds, as in logic. `moments` is the column, if any, where it may also be a time of day. */
export function shortTimes(table: Table, columns: readonly number[], moments?: number): string[] {
  return firstInEach(table, columns, (text, column) => {
    if (!/^\d+:\d\d$/.test(text)) return undefined;
    const remedy =
      column === moments
        ? `${quote(`Mon ${text}`)} for a time of day, or ${quote(`${text}:00`)} for hours from the start`
        : `${quote(`${text}:00`)} for hours and minutes, or ${quote(`0:${text.padStart(5, "0")}`)} if that is meant`;
    return `is read as minutes and seconds; write ${remedy}`;
  });
}

/** One doubt for a column is enough. */
function firstInEach(
  table: Table,
  columns: readonly number[],
  doubtOf: (text: string, column: number) => string | undefined,
): string[] {
  const doubts = new Map<number, string>();
  for (let row = 0; row < table.height; row++) {
    for (const column of columns) {
      const text = table.text(row, column);
      const doubt = doubts.has(column) ? undefined : doubtOf(text, column);
      if (doubt) doubts.set(column, `${quote(text)} in ${table.placeOf(row, column)} ${doubt}`);
    }
  }
  return [...doubts.values()];
}
