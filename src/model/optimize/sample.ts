// What the replications of one candidate have shown, and how candidates compare.
import { allows, excessOf } from "../formula/relations.js";
import { type Headcount, maxHeadcounts } from "../run-length/warmup.js";
import { type Estimate, Estimator } from "../runtime/study/estimate.js";
import type { ConstraintFigures } from "./interface.js";
import type { Constraint, Observation, Point, Question } from "./question.js";

/** Replication n of every sample with the same seed ran on the same random numbers. NaN is no observation. */
export class Sample {
  /** The objective, turned so that less is better. */
  readonly costs: number[] = [];
  /** For each constraint, its left side, and by how much that lies beyond its limit. */
  readonly limited: readonly { constraint: Constraint; values: number[]; excesses: number[] }[];
  readonly headcounts: Headcount[] = [];
  fault: string | undefined;
  warning: string | undefined;
  readonly #sign: number;

  constructor(
    { goal, constraints }: Question,
    readonly point: Point,
    readonly seed: number,
  ) {
    this.#sign = goal === "minimize" ? 1 : -1;
    this.limited = constraints.map((constraint) => ({ constraint, values: [], excesses: [] }));
  }

  get count(): number {
    return this.costs.length;
  }

  add(observation: Observation): void {
    if ("fault" in observation) this.fault ??= observation.fault;
    if ("fault" in observation || this.fault !== undefined) return;
    const [objective = 0, ...sides] = observation.values;
    this.costs.push(this.#sign * objective);
    if (this.headcounts.length < maxHeadcounts) this.headcounts.push(observation.headcount);
    this.warning ??= observation.warning;
    for (const [index, { constraint, values, excesses }] of this.limited.entries()) {
      const [left = 0, right = 0] = sides.slice(2 * index);
      values.push(left);
      excesses.push(excessOf(left, constraint.relation, right));
    }
  }

  /** Whether the objective and every constraint have had a value. */
  get isObserved(): boolean {
    const columns = [this.costs, ...this.limited.map(({ excesses }) => excesses)];
    return columns.every((column) => column.some((value) => !Number.isNaN(value)));
  }

  /** Less that of `other`, if there is one, over the replications that both have. */
  objective(confidence: number, other?: Sample): Estimate {
    const values = other ? differences(this.costs, other.costs) : this.costs;
    return estimatorOf(values.map((cost) => this.#sign * cost + 0)).estimate(confidence);
  }

  /** The interval of how much worse this is than `other`. */
  handicap(other: Sample, confidence: number): readonly [low: number, high: number] {
    return estimatorOf(differences(this.costs, other.costs)).estimate(confidence).interval ?? [-Infinity, Infinity];
  }

  constraints(confidence: number): ConstraintFigures[] {
    return this.limited.map(({ constraint, values, excesses }) => {
      const { mean, interval } = estimatorOf(excesses).estimate(confidence);
      const { text, relation } = constraint;
      return {
        constraint: text,
        value: estimatorOf(values).estimate(confidence),
        isMet: allows(relation, mean),
        isClear: interval !== null && allows(relation, interval[0]) === allows(relation, interval[1]),
      };
    });
  }

  /** Undefined while it could be either. */
  isClearlyFeasible(confidence: number): boolean | undefined {
    const constraints = this.constraints(confidence);
    if (constraints.some(({ isMet, isClear }) => isClear && !isMet)) return false;
    return constraints.every(({ isClear }) => isClear) || undefined;
  }

  /** 0 if the means meet the constraints. Each counts in proportion to its own size. */
  get violation(): number {
    return this.limited.reduce((sum, { constraint, values, excesses }) => {
      const excess = estimatorOf(excesses).mean;
      const size = Math.abs(estimatorOf(values).mean) + Math.abs(excess);
      return allows(constraint.relation, excess) ? sum : sum + (excess / size || Number.MIN_VALUE) + 1e-9 * excess;
    }, 0);
  }
}

/**
 * Those that ran soundly, the best first: by Deb's rules, those that meet the constraints by cost, and then the others
 * by how far they miss. Costs are measured from the largest sample, which cancels the luck of the replications that
 * a smaller one happens to have.
 */
export function rank(samples: Iterable<Sample>): Sample[] {
  const sound = [...samples].filter((sample) => sample.fault === undefined && sample.isObserved);
  const anchor = sound.reduce(
    (largest, sample) => (sample.count > largest.count ? sample : largest),
    sound[0] as Sample,
  );
  return sound
    .map((sample) => {
      const paired = estimatorOf(differences(sample.costs, anchor.costs));
      const isPaired = paired.count === estimatorOf(sample.costs).count;
      const cost = isPaired ? paired.mean : estimatorOf(sample.costs).mean - estimatorOf(anchor.costs).mean;
      return { sample, violation: sample.violation, cost };
    })
    .sort((left, right) => left.violation - right.violation || left.cost - right.cost)
    .map(({ sample }) => sample);
}

export function estimatorOf(values: readonly number[]): Estimator {
  const estimator = new Estimator();
  for (const value of values) estimator.add(value);
  return estimator;
}

function differences(values: readonly number[], others: readonly number[]): number[] {
  return values.slice(0, others.length).map((value, index) => value - (others[index] as number));
}
