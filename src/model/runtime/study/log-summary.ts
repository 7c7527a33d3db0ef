// What LOG and REPORT add to a summary: rows that only some replications have, and the figures of earlier moments.
import type { Figures, LogFigures, SavedReport } from "../results/figures.js";
import { type Measured, Summarizer, type Summarizing, type Summary } from "./summary.js";

const none = Number.NaN;
const percentiles = { p50: none, p90: none, p95: none, p99: none };
const unusedLog: LogFigures = { count: 0, minimum: none, maximum: none, average: none, percentiles, sum: 0 };

/** No further saved report is taken in once the summary has this many figures. */
const maxFigures = 200_000;

/** A log counts 0 in the replications that do not write to it, also in those before the first that does. */
export class LoggedFigures<Logged extends { readonly logs: object } = Figures> {
  readonly labels = new Map<string, object>();
  readonly #figures = new Summarizer();
  #count = 0;

  /** `unused` is the row of such a log. */
  constructor(readonly unused: object = unusedLog) {}

  get size(): number {
    return this.#figures.size;
  }

  add(figures: Logged, reference: Logged | undefined): void {
    for (const label in { ...reference?.logs, ...figures.logs }) {
      if (this.labels.has(label)) continue;
      this.labels.set(label, this.unused);
      for (let count = 0; count < this.#count; count++) this.#figures.add({ logs: { [label]: this.unused } });
    }
    const unused = Object.fromEntries(this.labels);
    const whole = (part: Logged): object => ({ ...part, logs: { ...unused, ...part.logs } });
    this.#figures.add(whole(figures), reference && whole(reference));
    this.#count++;
  }

  summary(confidence?: number): Summary {
    return this.#figures.summary(confidence);
  }
}

export class LogSummarizer implements Summarizing {
  readonly #final: LoggedFigures;
  readonly #saved = new Map<string, { title: string; figures: LoggedFigures }>();
  #savedSize = 0;

  /** A `Moment` takes the final figures, or those of one saved report. */
  constructor(readonly Moment: new () => LoggedFigures = LoggedFigures) {
    this.#final = new Moment();
  }

  add(measured: Measured, reference?: Measured): this {
    this.#final.add(measured, reference);
    const references = reference && reportsByTurn(reference);
    for (const [key, report] of reportsByTurn(measured)) {
      const other = references?.get(key);
      if (references && !other) continue;
      if (!this.#saved.has(key) && this.#savedSize < maxFigures) {
        this.#saved.set(key, { title: report.title, figures: new this.Moment() });
        this.#savedSize += this.#final.size;
      }
      this.#saved.get(key)?.figures.add(report, other);
    }
    return this;
  }

  summary(confidence?: number): Summary {
    const reports = Array.from(this.#saved.values(), ({ title, figures }) => ({
      title,
      ...figures.summary(confidence),
    }));
    return { ...this.#final.summary(confidence), ...(reports.length > 0 && { reports }) };
  }
}

/** By title, and by their number among those of that title. */
function reportsByTurn({ reports = [] }: Measured): Map<string, SavedReport> {
  const counts = new Map<string, number>();
  return new Map(
    reports.map((report) => {
      const count = (counts.get(report.title) ?? 0) + 1;
      counts.set(report.title, count);
      return [`${count} ${report.title}`, report];
    }),
  );
}
