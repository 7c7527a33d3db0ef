// Figures over several replications: of one scenario, or the paired differences of two. It follows the shape of what
// it is given, so a new or optional figure needs no word here.
import { type Figures, isObserved, type SavedReport } from "../results/figures.js";
import { type Estimate, Estimator } from "./estimate.js";

/** The same shape, with an estimate in place of each number. */
type Estimated<Shape> = Shape extends number ? Estimate : { [Key in keyof Shape]: Estimated<Shape[Key]> };

export interface FigureSummary
  extends Estimated<Omit<Figures, "measures" | "periodGrid">>,
    Pick<Figures, "periodGrid"> {
  /** A replication in which one has no value is left out of it. */
  measures?: Record<string, Estimate>;
}

export interface Summary extends FigureSummary {
  /** What REPORT saved, if anything. The nth report with a title goes with the nth of that title in other replications. */
  reports?: (FigureSummary & { title: string })[];
}

export interface Measured extends Figures {
  readonly reports?: readonly SavedReport[];
}

type Table = Readonly<Record<string, unknown>>;

type Estimators = Map<string, Estimator | Estimators>;

/** Takes the replications one at a time, and keeps none. */
export interface Summarizing {
  /** With a `reference`, what is summarised is the difference from it, for the figures that both have. */
  add(measured: Measured, reference?: Measured): unknown;
  summary(confidence?: number): Summary;
}

export class Summarizer implements Summarizing {
  /** How many figures and tables it has met. */
  size = 0;
  readonly #estimators: Estimators = new Map();

  add(figures: object, reference?: object): this {
    this.#record(this.#estimators, { ...figures, replication: undefined }, reference as Table);
    return this;
  }

  summary(confidence?: number): Summary {
    const estimatesOf = (part: Estimator | Estimators): object =>
      part instanceof Estimator
        ? part.estimate(confidence)
        : Object.fromEntries([...part].map(([key, branch]) => [key, estimatesOf(branch)]));
    return estimatesOf(this.#estimators) as Summary;
  }

  /** Rows of figures and tables of named rows take turns, on the way down. Text and lists are no figures. */
  #record(estimators: Estimators, part: Table, reference: Table | undefined, isRow = true, isParentSeen = true): void {
    for (const key in part) {
      const value = part[key];
      const isNumber = typeof value === "number";
      if (!isNumber && (typeof value !== "object" || Array.isArray(value))) continue;
      if (reference && !Object.hasOwn(reference, key)) continue;
      const isSeen = isParentSeen && (!isRow || (isObserved(part, key) && isObserved(reference ?? part, key)));
      let branch = estimators.get(key);
      if (branch === undefined) {
        branch = isNumber ? new Estimator() : new Map();
        estimators.set(key, branch);
        this.size++;
      }
      if (!isNumber) this.#record(branch as Estimators, value as Table, reference?.[key] as Table, !isRow, isSeen);
      else if (isSeen) (branch as Estimator).add(value - ((reference?.[key] as number) ?? 0));
    }
  }
}
