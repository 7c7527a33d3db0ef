import leven from "leven";
import type { Advice, Fix } from "./problem.js";
import type { Span } from "./source-file.js";

const longestComparedName = 80;
/** Pairs of characters to compare for one name: some milliseconds, or thousands of ordinary candidates. */
const comparisonBudget = 500_000;

/** "did you mean `sin`?" */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const meant = closestTo(name, candidates);
  return meant && askAbout(meant);
}

/** The same, with the fix. Only the name is replaced, so the `.2` of `Mil.2` stays. */
export function misspelling(
  { text, span }: { readonly text: string; readonly span: Span },
  candidates: Iterable<string>,
): Advice | undefined {
  const meant = closestTo(text, candidates);
  if (meant === undefined) return undefined;
  return { suggestion: askAbout(meant), fixes: replacement({ ...span, end: span.start + text.length }, meant) };
}

/** The `fixes` of a problem that one edit mends. */
export function replacement(span: Span, text: string): Fix[] {
  return [{ span, text }];
}

function askAbout(meant: string): string {
  return `did you mean \`${meant}\`?`;
}

/** The candidate closest to a misspelt name, if one is close enough and found in time. */
export function closestTo(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > longestComparedName) return undefined;
  const folded = name.toLowerCase();
  let closest: string | undefined;
  let distanceToBeat = Math.min(name.length, name.length < 4 ? 2 : 3);
  let budget = comparisonBudget;
  for (const candidate of candidates) {
    if (--budget < 0) break;
    if (Math.abs(candidate.length - name.length) >= distanceToBeat) continue;
    budget -= name.length * candidate.length;
    const distance = leven(folded, candidate.toLowerCase(), { maxDistance: distanceToBeat });
    if (distance < distanceToBeat) {
      closest = candidate;
      distanceToBeat = distance;
    }
  }
  return closest;
}

/** Quotes user text in a message, cut short if it is long. */
export function quote(text: string): string {
  return `\`${text.length > longestComparedName ? `${text.slice(0, longestComparedName)}...` : text}\``;
}

/** "1 argument", "2 arguments". */
export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** The shortest text that reads back as the same double. */
export function formatNumber(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

/** A statement's value, as a statement would spell it. */
export function formatValue(value: number | readonly number[], format = formatNumber): string {
  return typeof value === "number" ? format(value) : `[${value.map((element) => format(element)).join(", ")}]`;
}
