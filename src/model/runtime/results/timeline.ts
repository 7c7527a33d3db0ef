// Contents and variables over time, in a bounded number of steps. It only reads the accumulators that every run
// keeps, and schedules no event, so it cannot change a result.
import type { Bin } from "../kernel/histogram.js";
import type { Level } from "../kernel/level.js";
import type { EntityType } from "../plant/entity.js";
import type { Simulation } from "../plant/simulation.js";
import { byName, type StartMoment } from "./figures.js";

/** For each step: the average, weighted by time, and the extremes. */
export interface Series {
  average: number[];
  minimum: number[];
  maximum: number[];
}

/** The times behind the percentiles of the final figures, in rising order. */
export interface Histograms {
  entities: Record<string, readonly Bin[]>;
  logs: Record<string, readonly Bin[]>;
}

export type { StartMoment };

/** The course of one replication from clock 0, warm-up included. */
export interface Timeline {
  /** The length of each step. The last one stops at `end`. */
  step: number;
  end: number;
  /** Contents. */
  locations: Record<string, Series>;
  /** Units in use. */
  resources: Record<string, Series>;
  /** The number in the system. */
  entities: Record<string, Series>;
  variables: Record<string, Series>;
  histograms: Histograms;
  /** If the model has a `start`. */
  start?: StartMoment;
}

/** When these are used up, neighbours are merged and the step doubles. So the run's length need not be known. */
const maxSteps = 256;

class Strip {
  readonly #level: Level;
  readonly #areas = new Float64Array(maxSteps);
  readonly #lows = new Float64Array(maxSteps).fill(Infinity);
  readonly #highs = new Float64Array(maxSteps).fill(-Infinity);
  areaTaken = 0;

  constructor(level: Level) {
    this.#level = level;
  }

  /** Adds what has happened since the last call to the step at `index`. */
  take(index: number, time: number): void {
    const level = this.#level;
    const area = level.area(time);
    this.#add(index, area - this.areaTaken, level.low, level.high);
    this.areaTaken = area;
    level.closeWindow();
  }

  /** Merges the steps up to `last` in runs of `factor`. */
  merge(last: number, factor: number): void {
    for (let index = 1; index <= last; index++) {
      const [area, low, high] = this.#at(index);
      this.#areas[index] = 0;
      this.#lows[index] = Infinity;
      this.#highs[index] = -Infinity;
      this.#add(Math.floor(index / factor), area, low, high);
    }
  }

  series(lengths: readonly number[]): Series {
    const average = lengths.map((length, index) => {
      const [area, low, high] = this.#at(index);
      // A difference of large areas can be rounded to just outside the extremes.
      return length > 0 ? Math.min(Math.max(area / length, low), high) : this.#level.value;
    });
    return {
      average,
      minimum: lengths.map((_, index) => this.#lows[index] as number),
      maximum: lengths.map((_, index) => this.#highs[index] as number),
    };
  }

  #at(index: number): [area: number, low: number, high: number] {
    return [this.#areas[index] as number, this.#lows[index] as number, this.#highs[index] as number];
  }

  #add(index: number, area: number, low: number, high: number): void {
    (this.#areas[index] as number) += area;
    this.#lows[index] = Math.min(this.#lows[index] as number, low);
    this.#highs[index] = Math.max(this.#highs[index] as number, high);
  }
}

export class TimelineRecorder {
  readonly #strips: ReadonlyMap<Level, Strip>;
  readonly #sim: Simulation;
  #step: number;
  #index = 0;

  constructor(sim: Simulation) {
    this.#sim = sim;
    this.#step = 2 ** -20 * sim.ticksPerUnit;
    const levels = [
      ...sim.locations.map(({ contents }) => contents),
      ...sim.resources.map(({ inUse }) => inUse),
      ...sim.entityTypes.map(({ inSystem }) => inSystem),
      ...sim.variables,
    ];
    this.#strips = new Map(levels.map((level) => [level, new Strip(level)]));
  }

  /** Closes the steps that end before `time`. It comes before anything happens at that time. */
  advance(time: number): void {
    if (time <= (this.#index + 1) * this.#step) return;
    let factor = 1;
    for (; time > maxSteps * this.#step; this.#step *= 2) factor *= 2;
    if (factor > 1) for (const strip of this.#strips.values()) strip.merge(this.#index, factor);
    this.#index = Math.floor(this.#index / factor);
    for (; (this.#index + 1) * this.#step < time; this.#index++) this.#take((this.#index + 1) * this.#step);
  }

  /** Saves what the accumulators are about to forget. */
  beforeRestart(): void {
    this.#catchUp();
    for (const strip of this.#strips.values()) strip.areaTaken = 0;
  }

  /** `ledgers` add the histograms of features. */
  finish(ledgers: readonly { reportBins?(histograms: Histograms): void }[], start: StartMoment | undefined): Timeline {
    const sim = this.#sim;
    const { clock: end, locations, resources, entityTypes, variables } = sim;
    this.#catchUp();
    const step = this.#step;
    const lengths = Array.from({ length: this.#index + 1 }, (_, index) => Math.min(step, end - index * step));
    const seriesOf = <Row extends { name: string }>(rows: readonly Row[], levelOf: (row: Row) => Level) =>
      byName(rows, (row) => (this.#strips.get(levelOf(row)) as Strip).series(lengths));
    const binsOf = ({ exits }: EntityType): Bin[] =>
      exits.timesInSystem.bins.map(({ value, count }) => ({ value: sim.toTime(value), count }));
    const histograms = { entities: byName(entityTypes, binsOf), logs: {} };
    for (const ledger of ledgers) ledger.reportBins?.(histograms);
    return {
      step: step / sim.ticksPerUnit,
      end: sim.toTime(end),
      locations: seriesOf(locations, ({ contents }) => contents),
      resources: seriesOf(resources, ({ inUse }) => inUse),
      entities: seriesOf(entityTypes, ({ inSystem }) => inSystem),
      variables: seriesOf(variables, (variable) => variable),
      histograms,
      ...(start && { start }),
    };
  }

  #catchUp(): void {
    this.advance(this.#sim.clock);
    this.#take(this.#sim.clock);
  }

  #take(time: number): void {
    for (const strip of this.#strips.values()) strip.take(this.#index, time);
  }
}
