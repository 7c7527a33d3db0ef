// How much of a run is still marked by its start, judged from the number of entities in the system.
import { pow } from "../../math/index.js";
import type { Figures } from "../runtime/results/figures.js";
import { Estimator } from "../runtime/study/estimate.js";
import type { EntityTimeline } from "../runtime/study/results.js";

export interface Settling {
  /**
   * "settles": the start wears off by `warmup`. "growing": the number rises to the end. "unclear": it has not come to
   * rest within the first half of the run.
   */
  readonly verdict: "settles" | "growing" | "unclear";
  readonly warmup: number;
  readonly replications: number;
  /** The number in the system in each step of time, as a mean over the replications. */
  readonly means: readonly number[];
  readonly step: number;
  /** Its mean in each third of the run. */
  readonly thirds: readonly number[];
}

const batchSize = 5;
const leastBatches = 10;
/** With fewer, a rise cannot be tested against chance. */
export const enoughReplications = 5;
/** Steady growth from nothing gives 5/3, and a queue at the very limit of its capacity about 1.3. */
const leastGrowth = 1.2;

/** Undefined if the number never changes. */
export function judgeSettling(timelines: readonly EntityTimeline[]): Settling | undefined {
  // Replications can differ in length, and so in their steps, which are powers of two.
  const step = Math.max(...timelines.map((timeline) => timeline.step));
  const count = Math.floor(Math.min(...timelines.map(({ end }) => end)) / step);
  if (!(count >= leastBatches * batchSize)) return undefined;
  const courses = timelines.map((timeline) => meansOfRuns(totalsOf(timeline), step / timeline.step).slice(0, count));
  const means = Array.from({ length: count }, (_, index) => meanOf(courses.map((course) => course[index] as number)));
  if (means.every((mean) => mean === means[0])) return undefined;

  const batches = meansOfRuns(means, batchSize);
  const dropped = bestTruncation(batches);
  // On a noisy slope the best cut can fall just short of the middle, though nothing has come to rest.
  const isSloping = keepsRising(means) || drifts(means.slice(dropped * batchSize));
  const isSettled = dropped < Math.floor(batches.length / 2) && !isSloping;
  const isGrowing = keepsRising(means) && (courses.length < enoughReplications ? drifts(means) : isRiseClear(courses));
  const verdict = isGrowing ? "growing" : isSettled ? "settles" : "unclear";
  const warmup = dropped * batchSize * step;
  return { verdict, warmup, replications: timelines.length, means, step, thirds: thirdsOf(means) };
}

/**
 * White's marginal standard error rule: how many values to drop so that the mean of the rest has the least error.
 * It is at most half, since the last few agree by chance too easily.
 */
export function bestTruncation(values: readonly number[]): number {
  const errors = values.slice(0, Math.floor(values.length / 2) + 1).map((_, dropped) => {
    const kept = values.slice(dropped);
    const mean = meanOf(kept);
    return meanOf(kept.map((value) => (value - mean) * (value - mean))) / kept.length;
  });
  // Once a model without randomness has settled, its errors differ by rounding alone.
  const least = Math.min(...errors) + pow(1e-9 * meanOf(values), 2);
  return errors.findIndex((error) => error <= least);
}

function keepsRising(means: readonly number[]): boolean {
  const [first = 0, middle = 0, last = 0] = thirdsOf(means);
  return middle > leastGrowth * first && last > leastGrowth * middle;
}

/** Whether the steps from each tenth to the next go up by more than chance. */
function drifts(means: readonly number[]): boolean {
  const tenths = meansOfRuns(means, Math.floor(means.length / 10));
  return isClearlyPositive(tenths.slice(1).map((mean, index) => mean - (tenths[index] as number) - 1e-9 * mean));
}

/** Whether the last third lies above the one before by more than chance. */
function isRiseClear(courses: readonly (readonly number[])[]): boolean {
  return isClearlyPositive(courses.map(thirdsOf).map(([, before = 0, after = 0]) => after - before));
}

function isClearlyPositive(values: readonly number[]): boolean {
  const estimator = new Estimator();
  for (const value of values) estimator.add(value);
  return (estimator.estimate().interval?.[0] ?? 0) > 0;
}

/** The entities of all types in a replication, or their means over several. */
export interface Headcount {
  readonly atEnd: number;
  /** Weighted by time. */
  readonly average: number;
  readonly exits: number;
}

export function headcountOf({ entities }: Figures): Headcount {
  let [atEnd, average, exits] = [0, 0, 0];
  for (const type of Object.values(entities)) {
    atEnd += type.inSystem;
    average += type.averageInSystem;
    exits += type.exits;
  }
  return { atEnd, average, exits };
}

/** More would make a test so keen that it took the filling of an empty start for growth. */
export const maxHeadcounts = 20;
const leastBacklog = 5;

/**
 * The mean headcount, if the runs end with clearly more entities than they held on average. This needs no timeline.
 * The measure of chance is that of a random walk, with a step for each entity that came or went.
 */
export function backlogIn(headcounts: readonly Headcount[]): Headcount | undefined {
  const meanBy = (key: keyof Headcount): number => meanOf(headcounts.map((headcount) => headcount[key]));
  const [atEnd, average, exits] = [meanBy("atEnd"), meanBy("average"), meanBy("exits")];
  const chance = Math.sqrt((atEnd + 2 * exits) / headcounts.length);
  const isClear = atEnd > leastGrowth * average && atEnd - average > Math.max(chance, leastBacklog);
  return isClear ? { atEnd, average, exits } : undefined;
}

export function thirdsOf(values: readonly number[]): number[] {
  return meansOfRuns(values.slice(values.length % 3), Math.floor(values.length / 3));
}

function totalsOf({ entities }: EntityTimeline): number[] {
  const totals: number[] = [];
  for (const { average } of Object.values(entities)) {
    for (const [index, value] of average.entries()) totals[index] = (totals[index] ?? 0) + value;
  }
  return totals;
}

/** What is left over at the end is dropped. */
function meansOfRuns(values: readonly number[], size: number): number[] {
  const length = size > 0 ? Math.floor(values.length / size) : 0;
  return Array.from({ length }, (_, index) => meanOf(values.slice(index * size, (index + 1) * size)));
}

function meanOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
