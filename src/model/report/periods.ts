// The periods of a summary as data, for the terminal, the page and CSV.
import { millisecondsPerDay as day } from "../runtime/features/dates/dates.js";
import { convertTime, type TimeUnit } from "../runtime/kernel/time.js";
import type { PeriodGrid } from "../runtime/results/figures.js";
import type { Estimate } from "../runtime/study/estimate.js";
import { spanNumber } from "../runtime/study/full-summary.js";
import type { FigureSummary } from "../runtime/study/summary.js";
import { partsOf } from "./axis.js";
import { numberText, plural } from "./format.js";
import { type KeyFigure, lookUp } from "./key-figures.js";
import { highest } from "./markup.js";

export type PeriodSummary = NonNullable<FigureSummary["periods"]>[number];

const week = 7 * day;

/** By the number of each one's span, which is the same in every scenario that has the same grid. */
export function periodsOf({ periods = [], periodGrid }: FigureSummary): Map<number, PeriodSummary> {
  return new Map(periods.map((it) => [spanNumber(it.from.mean, it.to.mean, periodGrid as PeriodGrid), it]));
}

export function millisecondsOf(time: number, timeUnit: TimeUnit): number {
  return Math.round(1000 * convertTime(time, timeUnit, "sec"));
}

/** The moment of clock 0, if the calendar can name the periods. A cycle that is no day or week drifts across it. */
export function calendarOf({ length, repeat, start }: PeriodGrid, timeUnit: TimeUnit): PeriodGrid["start"] {
  if (!start || millisecondsOf(length, timeUnit) % 60_000 !== 0 || length < convertTime(1, "min", timeUnit))
    return undefined;
  if (repeat === undefined) return start;
  return [day, week].includes(millisecondsOf(repeat, timeUnit)) ? { ...start, isDated: false } : undefined;
}

/** Such as "Mon 08:00", where it begins; or else "0 to 240". */
export function periodName({ from, to }: PeriodSummary, grid: PeriodGrid, timeUnit: TimeUnit): string {
  const start = calendarOf(grid, timeUnit);
  if (!start) return `${numberText(from.mean, 6)} to ${numberText(to.mean, 6)}`;
  const elapsed = millisecondsOf(from.mean, timeUnit);
  const { weekday, date, monthName, time } = partsOf(start.moment + elapsed);
  if (start.isDated) return `${weekday} ${date} ${monthName} ${time}`;
  if (millisecondsOf(grid.repeat ?? 0, timeUnit) === day) return time;
  return `${weekday} ${time}${elapsed < week ? "" : `, week ${Math.floor(elapsed / week) + 1}`}`;
}

/** Such as "24 periods of 60 min, pooled every 1440 min". */
export function gridText({ length, repeat }: PeriodGrid, count: number, timeUnit: TimeUnit): string {
  const pooling = repeat === undefined ? "" : `, pooled every ${numberText(repeat, 6)} ${timeUnit}`;
  return `${plural(count, "period")} of ${numberText(length, 6)} ${timeUnit}${pooling}`;
}

/** The averages of up to `count` logs: those with most observations. */
export function logAverages(summaries: readonly FigureSummary[], count: number): { shown: KeyFigure[]; total: number } {
  const all = [...new Set(summaries.flatMap(({ logs }) => Object.keys(logs)))].map(
    (element): KeyFigure => ({ table: "logs", element, key: "average", label: "average", scale: "number" }),
  );
  const weight = (figure: KeyFigure): number =>
    Math.max(...summaries.map((summary) => lookUp(summary, { ...figure, key: "count" })?.mean ?? 0));
  return { shown: highest(all, count, weight), total: all.length };
}

export interface Extreme {
  readonly period: PeriodSummary;
  readonly estimate: Estimate;
}

/** The periods in which the mean of a figure is least and greatest. Empty if it has a value in none. */
export function extremesOf({ periods = [] }: FigureSummary, figure: KeyFigure): Extreme[] {
  const seen = periods.flatMap((period) => {
    const estimate = lookUp(period, figure);
    return estimate?.count ? { period, estimate } : [];
  });
  return [-1, 1].flatMap((sign) => highest(seen, 1, ({ estimate }) => sign * estimate.mean));
}
