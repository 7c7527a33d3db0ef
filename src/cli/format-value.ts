import { formatNumber } from "../source/wording.js";

/** A statement's value, as a statement would spell it. */
export function formatValue(value: number | readonly number[], format = formatNumber): string {
  return typeof value === "number" ? format(value) : `[${value.map((element) => format(element)).join(", ")}]`;
}
