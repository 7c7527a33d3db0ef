import { describe, fault, type Site } from "./faults.js";

export function isPrecision(stop: unknown): boolean {
  return typeof stop === "number" && stop > 0 && stop < 1;
}

/** The count that a stop other than a precision stands for. */
export function countOf(site: Site, stop: unknown): number {
  // `|| 0` turns -0 into 0, or the counters would inherit its sign.
  if (typeof stop === "number" && stop >= 0 && stop <= Number.MAX_SAFE_INTEGER) return Math.trunc(stop) || 0;
  const wanted = "a count (0 to 2^53 - 1) or a precision (between 0 and 1)";
  throw fault(site, "invalid-stop", `the stop must be ${wanted}, but it is ${describe(stop)}`);
}
