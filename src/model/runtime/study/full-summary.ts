// What LOG and REPORT add to a summary: rows that only some replications have, and the figures of earlier moments.
import type { Figures, LogFigures, SavedReport } from "../results/figures.js";
import { type Measured, Summarizer, type Summarizing, type Summary } from "./summary.js";

const none = Number.NaN;
const percentiles = { p50: none, p90: none, p95: none, p99: none };
const unusedLog: LogFigures = { count: 0, minimum: none, maximum: none, average: none, percentiles };

/** No further saved report is taken in once the summary has this many figures. */
const maxFigures = 200_000;

/** The final figures, or one of the saved reports. */
class Moment {
  readonly figures = new Summarizer();
  readonly #logs = new Map<string, object>();
  #count = 0;

  constructor(readonly title: string) {}

  /** A log counts 0 in the replications that do not write to it, also in those before the first that does. */
  add(figures: Figures, reference: Figures | undefined): void {
    for (const label in { ...reference?.logs, ...figures.logs }) {
      if (this.#logs.has(label)) continue;
      this.#logs.set(label, unusedLog);
      for (let count = 0; count < this.#count; count++) this.figures.add({ logs: { [label]: unusedLog } });
    }
    const unused = Object.fromEntries(this.#logs);
    const whole = (part: Figures): object => ({ ...part, logs: { ...unused, ...part.logs } });
    this.figures.add(whole(figures), reference && whole(reference));
    this.#count++;
  }
}

export class FullSummarizer implements Summarizing {
  readonly #final = new Moment("");
  readonly #saved = new Map<string, Moment>();
  #savedSize = 0;

  add(measured: Measured, reference?: Measured): this {
    this.#final.add(measured, reference);
    const references = reference && reportsByTurn(reference);
    for (const [key, report] of reportsByTurn(measured)) {
      const other = references?.get(key);
      if (references && !other) continue;
      if (!this.#saved.has(key) && this.#savedSize < maxFigures) {
        this.#saved.set(key, new Moment(report.title));
        this.#savedSize += this.#final.figures.size;
      }
      this.#saved.get(key)?.add(report, other);
    }
    return this;
  }

  summary(confidence?: number): Summary {
    const reports = Array.from(this.#saved.values(), ({ title, figures }) => ({
      title,
      ...figures.summary(confidence),
    }));
    return { ...this.#final.figures.summary(confidence), ...(reports.length > 0 && { reports }) };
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
