// Cells that are sound expressions, but that a spreadsheet's user is likely to mean as something else.
import { quote } from "../../source/wording.js";
import { readDate } from "../../table/dates.js";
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

const [day, year] = ["(?:0?[1-9]|[12]\\d|3[01])", "(?:19|20)?\\d\\d"];
const partialDate = new RegExp(`^(?:${day}[-/](?:${day}|${year})|${year}[-/]${day}|\\d+-\\d+|\\d+([-/])\\d+\\1\\d+)$`);

/** `3/15` and `2027-04` are a quotient and a difference. In the column `rates`, a quotient is what one expects. */
export function partialDates(table: Table, columns: readonly number[], rates?: number): string[] {
  return firstInEach(table, columns, (text, column) => {
    if (!partialDate.test(text) || readDate(text) || (column === rates && /^\d+\/\d+$/.test(text))) return undefined;
    const spaced = quote(text.replace(/[-/]/g, " $& "));
    return `is read as arithmetic; write a date in full, like \`2027-03-15\`, or ${spaced} if arithmetic is meant`;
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
