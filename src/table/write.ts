import { formatNumber } from "../source/wording.js";

/** A spreadsheet takes text that starts so for a formula, in quotes or not. */
const formulaStart = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

/** Numbers read back exactly. Text stays text: where it could be taken for a formula, it gets an apostrophe in front. */
export function csvCell(value: string | number): string {
  if (typeof value === "number") return formatNumber(value);
  return csvQuoted(formulaStart.test(value) ? `'${value}` : value);
}

/** In quotes, if it needs them. */
export function csvQuoted(text: string): string {
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** With its line end. */
export function csvRow(values: readonly (string | number)[]): string {
  return `${values.map(csvCell).join(",")}\n`;
}

/** Takes off the apostrophe that `csvCell` put on. */
export function unguard(text: string): string {
  return text.startsWith("'") && formulaStart.test(text.slice(1)) ? text.slice(1) : text;
}
