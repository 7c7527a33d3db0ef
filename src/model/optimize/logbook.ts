// Every candidate that has been run, and the replications spent. Nothing here runs a model: the steps of an
// optimisation yield batches of trials, and whoever drives them, on one thread or many, hands back what was observed.
import { checkPresence } from "../formula/evaluate.js";
import type { Observation, Point, Question, Trial } from "./question.js";
import { Sample } from "./sample.js";

/** Observations come back in the order of the trials. Fewer than were asked for is an interruption. */
export type Steps<Result> = Generator<readonly Trial[], Result, readonly Observation[]>;

/** Is thrown through the steps, to end them wherever they are. */
export class Interruption {}

const unobserved = "The objective or a constraint has no value: an average had nothing to average, or a divisor was 0.";

export class Logbook {
  spent = 0;
  readonly #samples = new Map<string, Sample>();
  #hasCheckedNames = false;

  /** `firstCount` is the number of replications that every candidate gets. */
  constructor(
    readonly question: Question,
    readonly firstCount: number,
  ) {}

  get samples(): Sample[] {
    return [...this.#samples.values()].filter(({ count, fault }) => count > 0 || fault !== undefined);
  }

  has(point: Point): boolean {
    return this.#samples.has(point.join());
  }

  /** The samples at these points. New ones are run, and left out once that would take the spending beyond `limit`. */
  *admit(points: readonly Point[], limit: number): Steps<Sample[]> {
    const fresh: Sample[] = [];
    for (const point of points) {
      if (this.has(point) || this.spent + (fresh.length + 1) * this.firstCount > limit) continue;
      const sample = new Sample(this.question, point, this.question.plan.settings.seed);
      this.#samples.set(point.join(), sample);
      fresh.push(sample);
    }
    // One replication comes first, since a candidate that faults tends to do so at once, and may take long over it.
    const observations = [...(yield* this.extend(fresh, 1)), ...(yield* this.extend(fresh, this.firstCount))];
    const readings = observations.filter((observation) => "values" in observation);
    if (!this.#hasCheckedNames) checkPresence(readings);
    this.#hasCheckedNames ||= readings.length > 0;
    for (const sample of fresh) if (!sample.isObserved) sample.fault ??= unobserved;
    return [...new Set(points.flatMap((point) => this.#samples.get(point.join()) ?? []))];
  }

  /** Runs the replications that these lack, up to number `count`. */
  *extend(samples: readonly Sample[], count: number): Steps<readonly Observation[]> {
    const jobs = samples
      .filter(({ fault }) => fault === undefined)
      .flatMap((sample) => {
        const length = Math.max(count - sample.count, 0);
        return Array.from({ length }, (_, index) => ({ sample, replication: sample.count + index + 1 }));
      })
      .sort((left, right) => left.replication - right.replication);
    if (jobs.length === 0) return [];
    const observations = yield jobs.map(({ sample: { point, seed }, replication }) => ({ point, seed, replication }));
    for (const [index, observation] of observations.entries()) jobs[index]?.sample.add(observation);
    this.spent += observations.length;
    if (observations.length < jobs.length) throw new Interruption();
    return observations;
  }
}
