import { fault, type MacroError, type Site } from "./faults.js";

/** The error of a run to a precision that used up its iterations. A loop has a `state`, and without a `term` a `step`. */
export function precisionNotReached(
  site: Site,
  limit: number,
  precision: number,
  state?: number,
  step?: number,
): MacroError {
  const text = `did not reach the precision ${precision} in ${limit} iterations: ${whyNotReached(precision, state, step)}`;
  return fault(site, "iteration-limit", text, state === undefined ? {} : { state });
}

/** The same error for a run that has come back to where it was, and so would use them up. */
export function fellIntoCycle(site: Site, precision: number, state?: number, step?: number): MacroError {
  const text = `cannot reach the precision ${precision}, since its stopping test has fallen into a cycle: ${whyNotReached(precision, state, step)}`;
  return fault(site, "iteration-limit", text, state === undefined ? {} : { state });
}

function whyNotReached(precision: number, state?: number, step?: number): string {
  if (precision > 0.999) return "a stop below 1 is a precision, so if this was meant as a count, round it";
  if (state === undefined) return "its term never ended the recursion";
  if (step === undefined) return `its term never ended the loop, and the last state was ${state}`;
  const spacing = 2 ** (Math.floor(Math.log2(Math.abs(state))) - 52);
  // Rounding keeps a converged recurrence hopping among a few neighbours.
  if (!(Math.abs(step) <= 16 * spacing)) return `the last step was ${step}, to the state ${state}`;
  return `the state has settled at ${state}, where doubles are ${spacing.toPrecision(2)} apart; ask for a coarser precision, or test the relative step with \`term : &1 / &0\``;
}
