import type { Site } from "../../kernel/fault.js";
import { wholeBetween } from "../../kernel/numbers.js";

export function joinText(parts: readonly string[]): string {
  return parts.join("");
}

/** CHAR(). */
export function characterText(code: number, site: Site): string {
  return String.fromCharCode(wholeBetween(code, 0, 255, "A character code", site));
}

/** FORMAT(): right-aligned, with surplus decimals cut off. */
export function formatText(value: number, width: number, decimals: number, site: Site): string {
  const text = cutDecimals(value, wholeBetween(decimals, 0, 100, "The number of decimals", site));
  return text.padStart(wholeBetween(width, 0, 1000, "A width", site));
}

/** Cuts the decimal numeral, to 15 digits, and not the double: 0.29 is a hair less, and must not become 0.28. */
function cutDecimals(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return String(value);
  const [mantissa = "", exponent] = Math.abs(value)
    .toExponential(Number.isInteger(value) ? undefined : 14)
    .split("e");
  const wholeDigits = Number(exponent) + 1;
  const point = Math.max(1, wholeDigits);
  const digits = ("0".repeat(point - wholeDigits) + mantissa.replace(".", "")).padEnd(point + decimals, "0");
  const text = digits.slice(0, point) + (decimals > 0 ? `.${digits.slice(point, point + decimals)}` : "");
  return value < 0 && /[1-9]/.test(text) ? `-${text}` : text;
}
