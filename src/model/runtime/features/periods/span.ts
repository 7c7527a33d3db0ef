// What is added up for one span of time, and where it is read from.
import { Level } from "../../kernel/level.js";
import type { Simulation } from "../../plant/simulation.js";
import { states } from "../../plant/states.js";
import { measuredTime, ratioOf, sumOf, timesOf } from "../../results/collect.js";
import { byName, type PeriodFigures } from "../../results/figures.js";

interface LogTotals {
  count: number;
  sum: number;
  maximum: number;
}

/** All but the first have an amount for each row of one of the plant's tables. Times are in ticks. */
type Amounts = Record<"time" | "entries" | "occupancy" | "onDuty" | "work" | "exits", readonly number[]>;

const noAmounts: Amounts = { time: [], entries: [], occupancy: [], onDuty: [], work: [], exits: [] };

function combine(left: Amounts, right: Amounts, operation: (left: number, right: number) => number): Amounts {
  const column = (key: keyof Amounts): readonly number[] =>
    right[key].length === 0 ? left[key] : right[key].map((amount, index) => operation(left[key][index] ?? 0, amount));
  return Object.fromEntries(Object.keys(left).map((key) => [key, column(key as keyof Amounts)])) as Amounts;
}

export class Span {
  readonly logs = new Map<string, LogTotals>();

  /** `peaks` are the greatest contents of each location. */
  constructor(
    public amounts = noAmounts,
    readonly peaks: number[] = [],
  ) {}

  /** Returns true for the first of a label. */
  record(label: string, sum: number, count = 1, maximum = sum): boolean {
    const log = this.logs.get(label);
    if (log === undefined) {
      this.logs.set(label, { count, sum, maximum });
      return true;
    }
    log.count += count;
    log.sum += sum;
    if (maximum > log.maximum) log.maximum = maximum;
    return false;
  }

  add({ amounts, peaks, logs }: Span): this {
    this.amounts = combine(this.amounts, amounts, (own, more) => own + more);
    for (const [index, peak] of peaks.entries()) this.peaks[index] = Math.max(this.peaks[index] ?? 0, peak);
    for (const [label, { count, sum, maximum }] of logs) this.record(label, sum, count, maximum);
    return this;
  }

  figures({ locations, resources, entityTypes }: Simulation): Omit<PeriodFigures, "from" | "to"> {
    const amount = (key: keyof Amounts, { index }: { readonly index: number }): number =>
      this.amounts[key][index - 1] ?? 0;
    const [time = 0] = this.amounts.time;
    return {
      logs: Object.fromEntries(
        Array.from(this.logs, ([label, { count, sum, maximum }]) => [
          label,
          { count, sum, average: sum / count, maximum },
        ]),
      ),
      locations: byName(locations, (location) => ({
        entries: amount("entries", location),
        averageContents: ratioOf(amount("occupancy", location), time),
        maximumContents: this.peaks[location.index - 1] ?? 0,
      })),
      resources: byName(resources, (resource) => ({
        utilization: ratioOf(amount("work", resource), amount("onDuty", resource)),
        averageOnDuty: ratioOf(amount("onDuty", resource), time),
      })),
      entities: byName(entityTypes, (type) => ({ exits: amount("exits", type) })),
    };
  }
}

/** The contents of a location. The window of a plain level will not do for a period, since the timeline closes it. */
class PeakedLevel extends Level {
  peak = 0;

  override set(value: number, clock: number): void {
    super.set(value, clock);
    if (value > this.peak) this.peak = value;
  }
}

/** Says what the accumulators of the plant have gained since they were last taken. */
export class Meters {
  readonly #sim: Simulation;
  readonly #contents: readonly PeakedLevel[];
  #taken = noAmounts;

  constructor(sim: Simulation) {
    this.#sim = sim;
    this.#contents = sim.locations.map((location) => {
      const contents = new PeakedLevel();
      for (const unit of location.units) if (unit.contents === location.contents) unit.contents = contents;
      location.contents = contents;
      return contents;
    });
  }

  /** Changes nothing. */
  read(totals = this.#totals()): Span {
    const gains = combine(totals, this.#taken, (total, taken) => total - taken);
    // Scheduled time is rounded to ticks, and is a difference of large sums. A night must not seem to have some.
    const onDuty = gains.onDuty.map((gain, index) => (gain > 1 + 1e-12 * (totals.onDuty[index] as number) ? gain : 0));
    return new Span(
      { ...gains, onDuty },
      this.#contents.map(({ peak }) => peak),
    );
  }

  take(): Span {
    const totals = this.#totals();
    const span = this.read(totals);
    this.restart(totals);
    return span;
  }

  /** When the figures restart, the accumulators go back to nothing. */
  restart(taken = noAmounts): void {
    this.#taken = taken;
    for (const contents of this.#contents) contents.peak = contents.value;
  }

  #totals(): Amounts {
    const sim = this.#sim;
    const times = sim.resources.map(({ units }) => timesOf(sim, units));
    return {
      time: [measuredTime(sim)],
      entries: sim.locations.map(({ units }) => sumOf(units, (unit) => unit.entries)),
      occupancy: this.#contents.map((contents) => contents.area(sim.clock)),
      onDuty: times.map(({ scheduledTime }) => scheduledTime),
      work: times.map(({ timeIn }) => timeIn(states.working)),
      exits: sim.entityTypes.map(({ exits }) => exits.count),
    };
  }
}
