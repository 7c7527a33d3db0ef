import { meaningOfCommas, numberValue, plainOperator, unsignedNumber } from "../source/characters.js";
import { quote } from "../source/wording.js";
import { usageError } from "./failure.js";

const decimal = new RegExp(`^${unsignedNumber.source}$`);

const commaHints = {
  decimal: "use a decimal point, not a decimal comma",
  thousands: "leave out the thousands separators",
  either: "use no thousands separator, and a decimal point, not a decimal comma",
};

/** A number as a macro file spells it, or `Infinity` or `NaN` as results are printed. Nothing else is coerced. */
export function parseNumber(text: string, what: string): number {
  const sign = /^[-+]$/.test(plainOperator(text.charAt(0))) ? plainOperator(text.charAt(0)) : "";
  const digits = text.slice(sign.length);
  if (decimal.test(digits) || digits === "Infinity" || digits === "NaN") return numberValue(sign + digits);
  const meaning = meaningOfCommas(digits);
  const hint = meaning ? `; ${commaHints[meaning]}` : "";
  throw usageError(`${what} must be a number, but it is ${quote(text)}${hint}`);
}

export function parseCall(stopText: string, argumentTexts: readonly string[]): { stop: number; args: number[] } {
  const stop = parseNumber(stopText, "the stop");
  return { stop, args: argumentTexts.map((text, index) => parseNumber(text, `argument $${index + 1}`)) };
}
