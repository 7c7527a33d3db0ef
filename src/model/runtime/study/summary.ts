// Figures over several replications: of one scenario, or the paired differences of two. It follows the shape of what
// it is given, so a new or optional figure needs no word here.
import type { Figures, SavedReport } from "../results/figures.js";
import { type Estimate, Estimator } from "./estimate.js";

/** The same shape, with an estimate in place of each number. */
type Estimated<Shape> = Shape extends number ? Estimate : { [Key in keyof Shape]: Estimated<Shape[Key]> };

export type FigureSummary = Estimated<Figures>;

export interface Summary extends FigureSummary {
  /** What REPORT saved, if anything. The nth report with a title goes with the nth of that title in other replications. */
  reports?: (FigureSummary & { title: string })[];
}

interface Measured extends Figures {
  readonly reports?: readonly SavedReport[];
}

type Table = Readonly<Record<string, unknown>>;

type Estimators = Map<string, Estimator | Estimators>;

/** The count without which a figure of the same row is an average of nothing. */
const countBehind: Readonly<Record<string, string>> = {
  averageTimePerEntry: "entries",
  averageTimePerUse: "timesUsed",
  averageTimePerChange: "changes",
  averageObservation: "observations",
  averageTimeInSystem: "exits",
  averageTimeInMoveLogic: "exits",
  averageTimeWaiting: "exits",
  averageTimeInOperation: "exits",
  averageTimeBlocked: "exits",
  states: "exits",
};

/** A log has a row only in the replications that wrote to it. */
const unusedLog = { count: 0, minimum: Number.NaN, maximum: Number.NaN, average: Number.NaN };

/** No further saved report is taken in once the summary has this many figures. */
const maxFigures = 200_000;

export function isObserved(row: Table, key: string): boolean {
  return row[countBehind[key] ?? ""] !== 0;
}

/** The final figures, or one of the saved reports. */
interface Moment {
  readonly title: string;
  readonly estimators: Estimators;
  readonly logs: Map<string, object>;
  count: number;
}

/** Takes the replications one at a time, and keeps none. */
export class Summarizer {
  readonly #moments = new Map<string, Moment>();
  #size = 0;

  /** With a `reference`, what is summarised is the difference from it, for the figures that both have. */
  add(measured: Measured, reference?: Measured): this {
    const references = reference && momentsOf(reference);
    for (const [key, figures] of momentsOf(measured)) {
      const other = references?.get(key);
      if (references && !other) continue;
      if (!this.#moments.has(key) && this.#size < maxFigures) {
        this.#moments.set(key, { title: figures.title ?? "", estimators: new Map(), logs: new Map(), count: 0 });
      }
      const moment = this.#moments.get(key);
      if (moment) this.#addMoment(moment, figures, other);
    }
    return this;
  }

  summary(confidence?: number): Summary {
    const estimatesOf = (part: Estimator | Estimators): object =>
      part instanceof Estimator
        ? part.estimate(confidence)
        : Object.fromEntries([...part].map(([key, branch]) => [key, estimatesOf(branch)]));
    const [final, ...saved] = this.#moments.values();
    const reports = saved.map(({ title, estimators }) => ({ title, ...estimatesOf(estimators) }));
    return { ...(final && estimatesOf(final.estimators)), ...(saved.length > 0 && { reports }) } as Summary;
  }

  #addMoment(moment: Moment, figures: Figures, reference: Figures | undefined): void {
    const { estimators, logs } = moment;
    for (const label in { ...reference?.logs, ...figures.logs }) {
      if (logs.has(label)) continue;
      logs.set(label, unusedLog);
      const missed = { logs: { [label]: unusedLog } };
      for (let count = 0; count < moment.count; count++) this.#record(estimators, missed, undefined, true, true);
    }
    const unused = Object.fromEntries(logs);
    const whole = (part: Figures): Table => ({ ...part, replication: undefined, logs: { ...unused, ...part.logs } });
    this.#record(estimators, whole(figures), reference && whole(reference), true, true);
    moment.count++;
  }

  /** Rows of figures and tables of named rows take turns, on the way down. Text and lists are no figures. */
  #record(estimators: Estimators, part: Table, reference: Table | undefined, isRow: boolean, counts: boolean): void {
    for (const key in part) {
      const value = part[key];
      const isNumber = typeof value === "number";
      if (!isNumber && (typeof value !== "object" || Array.isArray(value))) continue;
      if (reference && !Object.hasOwn(reference, key)) continue;
      const isSeen = counts && (!isRow || (isObserved(part, key) && isObserved(reference ?? part, key)));
      let branch = estimators.get(key);
      if (branch === undefined) {
        branch = isNumber ? new Estimator() : new Map();
        estimators.set(key, branch);
        this.#size++;
      }
      if (!isNumber) this.#record(branch as Estimators, value as Table, reference?.[key] as Table, !isRow, isSeen);
      else if (isSeen) (branch as Estimator).add(value - ((reference?.[key] as number) ?? 0));
    }
  }
}

/** The final figures, then the saved ones. */
function momentsOf(measured: Measured): Map<string, Figures & { title?: string }> {
  const moments = new Map<string, Figures>([["", measured]]);
  const counts = new Map<string, number>();
  for (const report of measured.reports ?? []) {
    const count = (counts.get(report.title) ?? 0) + 1;
    counts.set(report.title, count);
    moments.set(`${count} ${report.title}`, report);
  }
  return moments;
}
