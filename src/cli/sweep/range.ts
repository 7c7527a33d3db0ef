import { formatNumber, quote } from "../../source/wording.js";
import { parseNumber } from "../arguments.js";
import { usageError } from "../failure.js";
import type { Range } from "./grid.js";

export function isRangeText(text: string): boolean {
  return text.includes(":");
}

export function parseRange(text: string, what: string): Range {
  const parts = text.split(":");
  if (parts.length !== 3) {
    throw usageError(`${what} must be a number or a range from:to:count, but it is ${quote(text)}`);
  }
  const [from = 0, to = 0, count = 0] = parts.map((part) => parseNumber(part, `each part of ${what}`));
  if (!Number.isFinite(to - from)) throw usageError(`the range ${quote(text)} needs finite ends`);
  // One value cannot include two ends, so that 1 is meant as a step.
  const fewest = from === to ? 1 : 2;
  if (!Number.isSafeInteger(count) || count < fewest) {
    throw usageError(
      `the range ${quote(text)} needs a whole count of at least ${fewest}${hintForStep(from, to, count)}`,
    );
  }
  return { from, to, count };
}

/** A stop of 2.5 would run as 2, and one of 0.5 among counts as a precision: the table would mislead. */
export function parseRangeOfStops(text: string): Range {
  const range = parseRange(text, "the stop");
  const { from, to, count } = range;
  const [lowest, highest] = [Math.min(from, to), Math.max(from, to)];
  if (lowest > 0 && highest < 1) return range;
  const hasWholeEnds = lowest >= 0 && Number.isSafeInteger(from) && Number.isSafeInteger(to);
  if (hasWholeEnds && (count === 1 || (to - from) % (count - 1) === 0)) return range;
  const hint = hasWholeEnds ? `; ${quote(spell(from, to, highest - lowest + 1))} has every count` : "";
  throw usageError(`the stops ${quote(text)} must all be whole counts, or all precisions between 0 and 1${hint}`);
}

function hintForStep(from: number, to: number, step: number): string {
  const steps = Math.round(Math.abs((to - from) / step));
  if (!Number.isSafeInteger(steps) || steps < 1) return "";
  return `; its third part is the number of values, not a step: try ${quote(spell(from, to, steps + 1))}`;
}

function spell(...parts: [from: number, to: number, count: number]): string {
  return parts.map(formatNumber).join(":");
}
