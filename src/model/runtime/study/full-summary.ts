// What measures, periods and computed labels add to a summary.
import { withCommas } from "../kernel/fault.js";
import { type Figures, isOffDuty, maxLabels, type PeriodFigures, type PeriodGrid } from "../results/figures.js";
import { SettingError } from "../run/errors.js";
import { LoggedFigures, LogSummarizer } from "./log-summary.js";
import type { Summary } from "./summary.js";

const unusedInPeriod: PeriodFigures["logs"][string] = { count: 0, sum: 0, average: Number.NaN, maximum: Number.NaN };

/** A result keeps the periods of every replication. */
const maxRowsInStudy = 10_000_000;

/** Which span of the grid a period is, from 0. Its place in a list will not do, as replications can differ in extent. */
export function spanNumber(from: number, to: number, { length }: PeriodGrid): number {
  return Math.floor((from + to) / 2 / length);
}

function periodsByNumber({ periods = [], periodGrid }: Figures): Map<number, PeriodFigures> {
  return new Map(periods.map((it) => [spanNumber(it.from, it.to, periodGrid as PeriodGrid), it]));
}

function mapValues<From, To>(table: Record<string, From>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [key, change(value)]));
}

/** To an estimator, NaN is no observation. */
function totalsOf({ periodGrid, measures, ...figures }: Figures): Figures {
  return measures ? { ...figures, measures: mapValues(measures, (value) => value ?? Number.NaN) } : figures;
}

function withoutOffDuty(period: PeriodFigures): PeriodFigures {
  const resources = mapValues(period.resources, (row) =>
    isOffDuty(row, "utilization") ? { ...row, utilization: Number.NaN } : row,
  );
  return { ...period, resources };
}

class FullFigures extends LoggedFigures {
  readonly #periods = new Map<number, LoggedFigures<PeriodFigures>>();
  #grid: PeriodGrid | undefined;
  #rows = 0;

  override get size(): number {
    return [...this.#periods.values()].reduce((sum, { size }) => sum + size, super.size);
  }

  override add(figures: Figures, reference: Figures | undefined): void {
    super.add(totalsOf(figures), reference && totalsOf(reference));
    if (this.labels.size > maxLabels) throw tooLarge("too-many-labels", "the logs", maxLabels, "labels");
    const { periodGrid: grid } = figures;
    const other = reference ? reference.periodGrid : grid;
    // Periods of different lengths cannot be set against each other.
    if (!grid || grid.length !== other?.length || grid.repeat !== other.repeat) return;
    this.#grid = grid;
    const twins = reference && periodsByNumber(reference);
    for (const [number, period] of periodsByNumber(figures)) {
      const twin = twins?.get(number);
      if (twins && !twin) continue;
      const summarizer = this.#periods.get(number) ?? new LoggedFigures<PeriodFigures>(unusedInPeriod);
      this.#periods.set(number, summarizer);
      // The bounds of a difference say which period it is of, so nothing is taken from them.
      summarizer.add(withoutOffDuty(period), twin && { ...withoutOffDuty(twin), from: 0, to: 0 });
      for (const table of Object.values(period)) this.#rows += 1 + Object.keys(table).length;
    }
    if (this.#rows > maxRowsInStudy) throw tooLarge("too-many-periods", "the periods", maxRowsInStudy, "rows");
  }

  override summary(confidence?: number): Summary {
    const totals = super.summary(confidence);
    if (!this.#grid) return totals;
    const inOrder = [...this.#periods].sort(([left], [right]) => left - right);
    const periods: unknown[] = inOrder.map(([, period]) => period.summary(confidence));
    return { ...totals, periodGrid: this.#grid, periods } as Summary;
  }
}

function tooLarge(code: string, what: string, limit: number, unit: string): SettingError {
  return new SettingError(
    code,
    `With this many replications, ${what} exceed the limit of ${withCommas(limit)} ${unit}.`,
  );
}

export class FullSummarizer extends LogSummarizer {
  constructor() {
    super(FullFigures);
  }
}
