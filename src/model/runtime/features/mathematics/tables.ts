// User distributions and table functions.
import { Fault, type Site } from "../../kernel/fault.js";
import type { Stream } from "../../kernel/streams.js";

/** Three rows of 33.33 pass. */
export const percentTolerance = 0.11;

/** What is wrong with a table, and in which row, from 0. */
export interface Flaw {
  readonly row: number;
  readonly reason: string;
}

interface Form {
  readonly isContinuous: boolean;
  readonly isCumulative: boolean;
}

/** Points whose `xs` never fall. */
export interface Table {
  readonly xs: readonly number[];
  readonly ys: readonly number[];
}

/** A table from cumulative percentages to values. */
export interface Distribution extends Table {
  readonly isContinuous: boolean;
}

function firstFlaw(
  values: readonly number[],
  isWrong: (value: number, before: number) => boolean,
  reason: string,
): Flaw | undefined {
  const row = values.findIndex((value, index) => isWrong(value, values[index - 1] ?? -Infinity));
  return row < 0 ? undefined : { row, reason };
}

export function runningTotals({ isCumulative }: Pick<Form, "isCumulative">, amounts: readonly number[]): number[] {
  let total = 0;
  return amounts.map((amount) => {
    total = isCumulative ? amount : total + amount;
    return total;
  });
}

export function tableFlaw(xs: readonly number[]): Flaw | undefined {
  if (xs.length === 0) return { row: 0, reason: "A table function needs at least one row." };
  return firstFlaw(xs, (x, before) => x <= before, "The first column of a table function must rise from row to row.");
}

export function distributionFlaw(
  form: Form,
  percentages: readonly number[],
  values: readonly number[],
): Flaw | undefined {
  const totals = runningTotals(form, percentages);
  const total = Number((totals.at(-1) ?? 0).toPrecision(12));
  if (Math.abs(total - 100) > percentTolerance) {
    const reason = `The percentages ${form.isCumulative ? "end at" : "add up to"} ${total}, not 100.`;
    return { row: totals.length - 1, reason };
  }
  const falling = form.isCumulative
    ? "A cumulative percentage cannot be negative, or fall."
    : "A percentage cannot be negative.";
  const flaw = firstFlaw(totals, (sum, before) => sum < Math.max(before, 0), falling);
  if (flaw || !form.isContinuous) return flaw;
  if (totals[0] !== 0) return { row: 0, reason: "A continuous distribution begins with its lower end, at 0 percent." };
  return firstFlaw(values, (value, before) => value < before, "The values of a continuous distribution cannot fall.");
}

function refuseFlaw(flaw: Flaw | undefined, site: Site): void {
  if (flaw) throw new Fault("invalid-table", flaw.reason, site);
}

export function addTable(xs: readonly number[], ys: readonly number[], site: Site): Table {
  refuseFlaw(tableFlaw(xs), site);
  return { xs, ys };
}

export function addDistribution(
  form: Form,
  percentages: readonly number[],
  values: readonly number[],
  site: Site,
): Distribution {
  refuseFlaw(distributionFlaw(form, percentages, values), site);
  return { xs: runningTotals(form, percentages), ys: values, isContinuous: form.isContinuous };
}

/** The first row that reaches `x`, or else the last. */
function rowReaching(xs: readonly number[], x: number): number {
  let low = 0;
  for (let high = xs.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if ((xs[middle] as number) < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Linear between the points, and 0 outside them. */
export function interpolate({ xs, ys }: Table, x: number): number {
  const row = rowReaching(xs, x);
  const right = xs[row] as number;
  const to = ys[row] as number;
  if (x === right) return to;
  if (row === 0 || x > right) return 0;
  const left = xs[row - 1] as number;
  const from = ys[row - 1] as number;
  return from + ((to - from) * (x - left)) / (right - left);
}

export function sampleTable(distribution: Distribution, stream: Stream): number {
  const { xs, ys, isContinuous } = distribution;
  const percentage = stream.next() * (xs[xs.length - 1] as number);
  return isContinuous ? interpolate(distribution, percentage) : (ys[rowReaching(xs, percentage)] as number);
}
