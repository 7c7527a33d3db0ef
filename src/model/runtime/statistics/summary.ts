// Figures over several replications: of one scenario, or the paired differences of two.
import { type Estimate, estimate } from "./estimate.js";
import type { Figures } from "./figures.js";

/** The same shape, with an estimate in place of each number. */
export type Estimated<Shape> = Shape extends number ? Estimate : { [Key in keyof Shape]: Estimated<Shape[Key]> };

export type Summary = Estimated<Figures>;

/** Figures with NaN for those that were not observed. */
type Sample = number | ReadonlyMap<string, Sample>;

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
  return estimateAll(replications.map((figures) => sampleOf(figures, labels))) as Summary;
}

/** Each replication less the one at the same index of `reference`, for the figures that both have. */
export function summarizeDifferences(replications: readonly Figures[], reference: readonly Figures[]): Summary {
  const labels = logLabels([...reference, ...replications]);
  const differences = replications.map((figures, index) =>
    subtract(sampleOf(figures, labels), sampleOf(reference[index] as Figures, labels)),
  );
  return estimateAll(differences) as Summary;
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
function estimateAll(samples: readonly Sample[]): unknown {
  if (typeof samples[0] === "number") return estimate(samples as readonly number[]);
  const columns = new Map<string, Sample[]>();
  for (const sample of samples as readonly ReadonlyMap<string, Sample>[]) {
    for (const [key, value] of sample) {
      const column = columns.get(key);
      if (column) column.push(value);
      else columns.set(key, [value]);
    }
  }
  return Object.fromEntries([...columns].map(([key, column]) => [key, estimateAll(column)]));
}
