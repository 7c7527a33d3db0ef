// Figures over several replications: of one scenario, or the paired differences of two.

import type { Figures } from "../results/figures.js";
import { type Estimate, Estimator } from "./estimate.js";

/** The same shape, with an estimate in place of each number. */
type Estimated<Shape> = Shape extends number ? Estimate : { [Key in keyof Shape]: Estimated<Shape[Key]> };

export type Summary = Estimated<Figures>;

/** Figures with NaN for those that were not observed. */
type Sample = number | ReadonlyMap<string, Sample>;

type Estimators = Estimator | Map<string, Estimators>;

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

export function summarize(replications: readonly Figures[]): Summary {
  const labels = logLabels(replications);
  return summaryOf(replications, (figures) => sampleOf(figures, labels));
}

/** Each replication less the one at the same index of `reference`, for the figures that both have. */
export function summarizeDifferences(replications: readonly Figures[], reference: readonly Figures[]): Summary {
  const labels = logLabels([...reference, ...replications]);
  return summaryOf(replications, (figures, index) =>
    subtract(sampleOf(figures, labels), sampleOf(reference[index] as Figures, labels)),
  );
}

/** Only one sample exists at a time, since each is several times the size of its figures. */
function summaryOf(replications: readonly Figures[], sample: (figures: Figures, index: number) => Sample): Summary {
  const estimators: Estimators = new Map();
  for (const [index, figures] of replications.entries()) record(estimators, sample(figures, index));
  return estimatesOf(estimators) as Summary;
}

function logLabels(replications: readonly Figures[]): string[] {
  return [...new Set(replications.flatMap(({ logs }) => Object.keys(logs)))];
}

function sampleOf(figures: Figures, labels: readonly string[]): Sample {
  const { clock, measuredTime, variables, locations, resources, resourceGroups, entities } = figures;
  const unused = { count: 0, minimum: Number.NaN, maximum: Number.NaN, average: Number.NaN };
  const logs = Object.fromEntries(
    labels.map((label) => [label, Object.hasOwn(figures.logs, label) ? figures.logs[label] : unused]),
  );
  const tables = mapValues({ variables, locations, resources, resourceGroups, entities, logs }, sampleTable);
  return new Map<string, Sample>([["clock", clock], ["measuredTime", measuredTime], ...tables]);
}

function sampleTable(table: unknown): Sample {
  return mapValues(table, (row) =>
    mapValues(row, (figure, key) => {
      if (key === "byUnit") return sampleTable(figure);
      const isObserved = (row as Record<string, unknown>)[countBehind[key] ?? ""] !== 0;
      const observe = (value: unknown): number => (isObserved ? (value as number) : Number.NaN);
      return typeof figure === "number" ? observe(figure) : mapValues(figure, observe);
    }),
  );
}

function mapValues(record: unknown, convert: (value: unknown, key: string) => Sample): Map<string, Sample> {
  return new Map(Object.entries(record as object).map(([key, value]) => [key, convert(value, key)]));
}

function subtract(sample: Sample, reference: Sample): Sample {
  if (typeof sample === "number" || typeof reference === "number") return (sample as number) - (reference as number);
  const differences = new Map<string, Sample>();
  for (const [key, value] of sample) {
    const other = reference.get(key);
    if (other !== undefined) differences.set(key, subtract(value, other));
  }
  return differences;
}

/** A capacity or a number of units can be drawn at random, so not every sample need have every key. */
function record(estimators: Estimators, sample: Sample): Estimators {
  if (estimators instanceof Estimator) {
    estimators.add(sample as number);
    return estimators;
  }
  for (const [key, part] of sample as ReadonlyMap<string, Sample>) {
    const branch = estimators.get(key) ?? (typeof part === "number" ? new Estimator() : new Map());
    estimators.set(key, record(branch, part));
  }
  return estimators;
}

function estimatesOf(estimators: Estimators): unknown {
  if (estimators instanceof Estimator) return estimators.estimate;
  return Object.fromEntries([...estimators].map(([key, branch]) => [key, estimatesOf(branch)]));
}
