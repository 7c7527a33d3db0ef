// Arrival cycles, and the arrivals that follow them.

import { expm1, log } from "../../../../math/index.js";
import { Alarm } from "../../kernel/events.js";
import { Fault, type Site } from "../../kernel/fault.js";
import { maxInteger, stepsPerEvent } from "../../kernel/limits.js";
import { toQuantity } from "../../kernel/numbers.js";
import { type Stream, streamAt } from "../../kernel/streams.js";
import { snapped } from "../../kernel/time.js";
import type { Actor, Field } from "../../plant/actor.js";
import { settle } from "../../plant/settling.js";
import { lineAt, type Simulation } from "../../plant/simulation.js";
import { Period } from "../../results/period.js";
import { type Agenda, addSource, bringIn, type Consignment, openSource } from "../arrivals/arrivals.js";
import { samplePoisson } from "../mathematics/distributions.js";
import { type Flaw, percentTolerance, runningTotals } from "../mathematics/tables.js";

export interface CycleForm {
  readonly measure: "percent" | "quantity" | "poisson";
  readonly isCumulative: boolean;
}

export interface Cycle {
  readonly measure: CycleForm["measure"];
  /** For each interval: its end in ticks, and the amount up to there. Both count from the start of the cycle. */
  readonly ends: readonly number[];
  readonly totals: readonly number[];
}

/** Without the rounding error of a sum, so that what is a half on paper rounds as one. */
function onPaper(value: number): number {
  return Number(value.toPrecision(13));
}

/** `ends` are in the model's unit. A first row may end at 0. */
export function cycleFlaw(form: CycleForm, ends: readonly number[], amounts: readonly number[]): Flaw | undefined {
  for (const [row, end] of ends.entries()) {
    const [start, amount] = [ends[row - 1] ?? 0, amounts[row] as number];
    const least = form.isCumulative ? (amounts[row - 1] ?? 0) : 0;
    const isOpening = end === 0 && row === 0 && ends.length > 1;
    if (!(end > start && end < Infinity) && !isOpening) {
      const rule = "The times of a cycle count from its start, so they must rise";
      return { row, reason: `${rule}, but ${onPaper(end)} follows ${onPaper(start)}.` };
    }
    if (!(amount >= 0 && amount < Infinity)) return { row, reason: `An amount of a cycle cannot be ${amount}.` };
    if (amount < least) return { row, reason: `Cumulative amounts cannot fall, but ${amount} follows ${least}.` };
  }
  const total = onPaper(runningTotals(form, amounts).at(-1) as number);
  if (form.measure !== "percent" || Math.abs(total - 100) <= percentTolerance) return undefined;
  const advice = amounts.at(-1) === 100 ? " If they are running totals, add `cumulative`." : "";
  return { row: ends.length - 1, reason: `The percentages of a cycle come to ${total}, not 100.${advice}` };
}

export function addCycle(
  sim: Simulation,
  form: CycleForm,
  ends: readonly number[],
  amounts: readonly number[],
  site: Site,
): Cycle {
  const flaw = cycleFlaw(form, ends, amounts);
  if (flaw) throw new Fault("invalid-table", flaw.reason, site);
  const ticks = ends.map((end) => snapped(sim.toTicks(end, site)));
  return { measure: form.measure, ends: ticks, totals: runningTotals(form, amounts) };
}

interface CycleRow extends Consignment {
  readonly cycle: Cycle;
  readonly quantity: Field;
  readonly first: Field;
  /** None for INF. */
  readonly occurrences?: Field;
  /** None if cycles run back to back. */
  readonly every?: Field;
  /** Whether it runs once only because the row does not say otherwise. */
  readonly isOnceByDefault?: boolean;
  readonly stream: Field;
}

export function addCycleArrival(sim: Simulation, row: CycleRow, agenda?: Agenda): void {
  const cycles = new Cycles(sim, row, agenda);
  cycles.opening.order = cycles.rank = sim.starters.push(() => cycles.start());
}

/** Warns if the run lasts until `clock`. That may show only when the warm-up ends, which logic can bring about. */
function warnOfIdleRun(sim: Simulation, { entity, location, site }: CycleRow, clock: number): void {
  const period = sim.part(Period);
  let isDecided = false;
  function check(): void {
    if (isDecided) return;
    const end = (period.isWarm ? sim.clock : 0) + period.runLength;
    const isIdle = end >= clock && end < Infinity;
    isDecided = isIdle || period.isWarm;
    if (!isIdle) return;
    const which = `The cycle of ${entity.name} at ${location.name} (line ${lineAt(sim.definition, site)})`;
    const advice = "Write `occurrences inf` to repeat it, or `occurrences 1`.";
    sim.warnings.push({ code: "single-cycle", message: `${which} runs once, and the run is much longer. ${advice}` });
  }
  check();
  // The first ledger restarts last, after `run until` has set the length that is left.
  period.ledgers.unshift({ restart: check, report() {} });
}

/** Starts one cycle after another. They overlap if `every` is shorter than they are. */
class Cycles {
  readonly opening = new Alarm(() => this.open());
  readonly fields: Actor;
  /** Among arrival rows that are due together. */
  rank = 0;
  left = Infinity;

  constructor(
    readonly sim: Simulation,
    readonly row: CycleRow,
    readonly agenda: Agenda | undefined,
  ) {
    this.fields = addSource(sim, row);
  }

  get length(): number {
    return this.row.cycle.ends.at(-1) as number;
  }

  start(): void {
    const { sim, fields, row } = this;
    this.left = openSource(fields, row);
    if (this.left === 0) return;
    const delay = sim.toTicks(row.first(fields), row.site);
    if (row.isOnceByDefault) warnOfIdleRun(sim, row, delay + 2 * this.length);
    // A starter that is added by another runs after all of them, so what is closed at clock 0 is closed by then.
    sim.starters.push(() => {
      settle(sim);
      this.schedule(this.opening, delay);
    });
  }

  schedule(alarm: Alarm, delay: number): void {
    this.sim.schedule(this.agenda === undefined ? alarm : this.agenda(alarm, delay), delay);
  }

  /** Comes first in each event of the row. */
  countEvent(): void {
    this.sim.current = this.fields;
    this.sim.countSteps(stepsPerEvent, this.row.site);
    if (this.row.occurrences !== undefined) this.sim.sources.eventsSinceFinite = 0;
  }

  open(): void {
    const { sim, fields, row } = this;
    this.countEvent();
    const stream = streamAt(sim, row.stream(fields), row.site);
    new Round(this, this.scale(), stream).scheduleNext();
    if (--this.left === 0) this.sim.sources.open--;
    else this.schedule(this.opening, row.every ? sim.toTicks(row.every(fields), row.site) : this.length);
  }

  /** What the amounts of this cycle are multiplied by. */
  scale(): number {
    const { cycle, quantity, site } = this.row;
    const [value, total] = [quantity(this.fields), cycle.totals.at(-1) as number];
    if (cycle.measure === "percent") return toQuantity(value, site) / total;
    if (value >= 0 && value * total <= maxInteger) return value;
    const reason = value < 0 ? `A quantity cannot be ${value}.` : `A cycle cannot bring ${value * total} entities.`;
    throw new Fault("out-of-range", reason, site);
  }
}

/** One cycle under way. Its times count from its start. */
class Round {
  readonly alarm = new Alarm(() => this.arrive());
  readonly startedAt: number;
  interval = -1;
  /** Entities that are still to come in the interval, all of them after `latest`. */
  left = 0;
  latest = 0;

  constructor(
    readonly cycles: Cycles,
    readonly scale: number,
    readonly stream: Stream,
  ) {
    this.startedAt = cycles.sim.clock;
    this.alarm.order = cycles.rank;
    cycles.sim.sources.open++;
  }

  countIn(interval: number): number {
    const { cycle, site } = this.cycles.row;
    const [before, after] = [
      (cycle.totals[interval - 1] ?? 0) * this.scale,
      (cycle.totals[interval] as number) * this.scale,
    ];
    if (cycle.measure === "poisson") return samplePoisson(after - before, this.stream, site);
    return Math.round(onPaper(after)) - Math.round(onPaper(before));
  }

  scheduleNext(): void {
    const { sim, row } = this.cycles;
    const { ends } = row.cycle;
    while (this.left === 0 && this.interval + 1 < ends.length) {
      this.latest = ends[this.interval++] ?? 0;
      this.left = this.countIn(this.interval);
    }
    if (this.left === 0) {
      sim.sources.open--;
      return;
    }
    // The earliest of so many uniform times, in what is left of the interval.
    const share = -expm1(log(this.stream.next()) / this.left--);
    this.latest += share * ((ends[this.interval] as number) - this.latest);
    this.cycles.schedule(this.alarm, Math.max(this.startedAt + this.latest - sim.clock, 0));
  }

  arrive(): void {
    const { cycles } = this;
    cycles.countEvent();
    bringIn(cycles.sim, cycles.row, 1);
    cycles.sim.current = cycles.fields;
    this.scheduleNext();
  }
}
