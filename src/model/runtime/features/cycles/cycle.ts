// The table of an arrival cycle. The compiler looks for the same flaws, where the rows are constants.
import { Fault, type Site } from "../../kernel/fault.js";
import { snapped } from "../../kernel/time.js";
import type { Simulation } from "../../plant/simulation.js";
import { type Flaw, percentTolerance, runningTotals } from "../mathematics/tables.js";

interface CycleForm {
  readonly measure: "percent" | "quantity" | "poisson";
  readonly isCumulative: boolean;
}

export interface Cycle {
  readonly measure: CycleForm["measure"];
  /** For each interval: its end in ticks, and the amount up to there. Both count from the start of the cycle. */
  readonly ends: readonly number[];
  readonly totals: readonly number[];
}

/** Without the rounding error of a sum, so that what is a half on paper rounds as one. */
export function onPaper(value: number): number {
  return Number(value.toPrecision(13));
}

/** `ends` are in the model's unit. A first row may end at 0. */
export function cycleFlaw(form: CycleForm, ends: readonly number[], amounts: readonly number[]): Flaw | undefined {
  for (const [row, end] of ends.entries()) {
    const [start, amount] = [ends[row - 1] ?? 0, amounts[row] as number];
    const least = form.isCumulative ? (amounts[row - 1] ?? 0) : 0;
    const isOpening = end === 0 && row === 0 && ends.length > 1;
    if (!(end > start && end < Infinity) && !isOpening) {
      const rule = "The times of a cycle count from its start, so they must rise";
      return { row, reason: `${rule}, but ${onPaper(end)} follows ${onPaper(start)}.` };
    }
    if (!(amount >= 0 && amount < Infinity)) return { row, reason: `An amount of a cycle cannot be ${amount}.` };
    if (amount < least) return { row, reason: `Cumulative amounts cannot fall, but ${amount} follows ${least}.` };
  }
  const total = onPaper(runningTotals(form, amounts).at(-1) as number);
  if (form.measure !== "percent" || Math.abs(total - 100) <= percentTolerance) return undefined;
  const advice = amounts.at(-1) === 100 ? " If they are running totals, add `cumulative`." : "";
  return { row: ends.length - 1, reason: `The percentages of a cycle come to ${total}, not 100.${advice}` };
}

export function addCycle(
  sim: Simulation,
  form: CycleForm,
  ends: readonly number[],
  amounts: readonly number[],
  site: Site,
): Cycle {
  const flaw = cycleFlaw(form, ends, amounts);
  if (flaw) throw new Fault("invalid-table", flaw.reason, site);
  const ticks = ends.map((end) => snapped(sim.toTicks(end, site)));
  return { measure: form.measure, ends: ticks, totals: runningTotals(form, amounts) };
}
