// `period`: figures for each span of time. They are differences of the accumulators that every run keeps, taken as the
// clock passes each boundary. No event is scheduled, so no other result can change.
import { Fault, type Site, withCommas } from "../../kernel/fault.js";
import { numberText } from "../../kernel/numbers.js";
import { Scheduler } from "../../kernel/scheduler.js";
import { endOfInstant, isLater, snapped } from "../../kernel/time.js";
import type { Entity } from "../../plant/entity.js";
import type { Simulation } from "../../plant/simulation.js";
import type { Figures } from "../../results/figures.js";
import { type Ledger, Period } from "../../results/period.js";
import { openNotebook } from "../messages/observations.js";
import { Meters, Span } from "./span.js";

const maxPeriods = 20_000;
/** Those that `repeat` pools take time, though no memory. */
const maxSpans = 1_000_000;
/** A period has a row for each location, resource and entity type, and for each log that was written to in it. */
const maxPeriodRows = 1_000_000;
/** Fewer may well be on their way through a healthy model when the run ends. */
const manyEntities = 10;

export interface PeriodPlan {
  /** In the model's unit. */
  readonly length: number;
  readonly repeat?: number;
  /** Whether no logic can stop the run or restart its figures, so that it is known what they will cover. */
  readonly runsItsCourse: boolean;
  readonly site: Site;
}

/** Why these cannot be the times of a `period`, if they cannot. */
export function periodMisfit(length: number, repeat: number | undefined): string | undefined {
  if (length <= 0) return `The length of a period must be above 0, not ${length}.`;
  if (repeat === undefined) return undefined;
  const count = Math.round(repeat / length);
  if (count < 1 || Math.abs(count * length - repeat) > 1e-9 * repeat)
    return `The time of \`repeat\` must be a whole number of periods, not ${Number((repeat / length).toPrecision(6))}.`;
  return count > maxPeriods ? `\`repeat\` exceeds the limit of ${withCommas(maxPeriods)} periods.` : undefined;
}

class Periods implements Ledger {
  readonly #sim: Simulation;
  readonly #plan: PeriodPlan;
  readonly #meters: Meters;
  /** In ticks. */
  readonly #length: number;
  /** How many spans a cycle has. Infinity without `repeat`. */
  readonly #cycle: number;
  /** What is over, by its place in the cycle. */
  readonly #past = new Map<number, Span>();
  #logRows = 0;
  /** The present span, and its number from 0. It is pooled only when it is over, since the run may end at its start. */
  #present = new Span();
  #number = 0;
  /** Where it ends. Infinity during a warm-up whose periods are sure to be dropped. */
  #boundary: number;
  /** The number of the latest span that an `AT` has named, if any has. */
  #latestNamed = -1;
  readonly #warning = { code: "unobserved-period", message: "" };

  constructor(sim: Simulation, plan: PeriodPlan) {
    this.#sim = sim;
    this.#plan = plan;
    this.#meters = new Meters(sim);
    this.#length = snapped(sim.toTicks(plan.length, plan.site));
    this.#cycle = plan.repeat === undefined ? Infinity : Math.round(plan.repeat / plan.length);
    this.#boundary = this.#length;
  }

  /** Comes before the clock moves. */
  approach(time: number): void {
    if (endOfInstant(time) >= this.#boundary) this.#passBoundaries(time);
  }

  /** `moment` lies in the measured time, up to the clock. */
  record(label: string, value: number, moment: number, hasAt?: boolean): void {
    const number = this.#numberAt(moment);
    if (hasAt && number > this.#latestNamed) this.#latestNamed = number;
    const span = number >= this.#number ? this.#present : this.#pastSpan(number);
    if (span.record(label, value) && span !== this.#present) this.#logRows++;
  }

  restart(): void {
    this.#past.clear();
    this.#logRows = 0;
    this.#latestNamed = -1;
    this.#meters.restart();
    this.#begin(this.#numberAt(this.#sim.clock));
  }

  report(figures: Figures): void {
    const sim = this.#sim;
    const { start, startMoment } = sim.part(Period);
    const { length, repeat } = this.#plan;
    const last = this.#meters.read().add(this.#present);
    const endsOnBoundary = this.#past.size > 0 && !isLater(sim.clock, this.#number * this.#length);
    const place = (this.#number - (endsOnBoundary ? 1 : 0)) % this.#cycle;
    const earlier = this.#past.get(place);
    const spans = new Map(this.#past).set(place, earlier ? new Span().add(earlier).add(last) : last);
    const [first, end] = repeat === undefined ? [start, sim.clock] : [0, Infinity];
    figures.periodGrid = { length, ...(repeat && { repeat }), ...(startMoment && { start: startMoment }) };
    figures.periods = [...spans]
      .sort(([left], [right]) => left - right)
      .map(([number, span]) => ({
        from: sim.toTime(Math.max(number * this.#length, first)),
        to: sim.toTime(Math.min((number + 1) * this.#length, end)),
        ...span.figures(sim),
      }));
    this.#warnOfBlankEnd();
  }

  /**
   * A last period in which nobody is served has no observations, and so would never be the worst. Each report takes back
   * the warning of the one before, so only that of the final figures stands.
   */
  #warnOfBlankEnd(): void {
    const sim = this.#sim;
    const { warnings } = sim;
    if (warnings.includes(this.#warning)) warnings.splice(warnings.indexOf(this.#warning), 1);
    const blank = this.#latestNamed + 1;
    const isPooled = blank - this.#cycle >= this.#numberAt(sim.part(Period).start);
    if (blank === 0 || isPooled) return;
    const from = blank * this.#length;
    const cameThen = ({ createdAt }: Entity): boolean => this.#numberAt(createdAt) >= blank && createdAt < sim.clock;
    const left = new Set(sim.tasks.items.flatMap(({ entity }) => (entity && cameThen(entity) ? entity : [])));
    if (left.size < manyEntities) return;
    const clock = `clock ${numberText(sim.toTime(from))} ${sim.definition.timeUnit}`;
    const cause = `No OBSERVE has an AT from ${clock} on, although many entities came since and are still inside.`;
    this.#warning.message = `${cause} So a formula over all periods, such as the worst, leaves that time out.`;
    warnings.push(this.#warning);
  }

  #numberAt(moment: number): number {
    return Math.floor(endOfInstant(moment) / this.#length);
  }

  #begin(number: number): void {
    this.#present = new Span();
    this.#number = number;
    this.#boundary = (number + 1) * this.#length;
  }

  #pastSpan(number: number): Span {
    const span = this.#past.get(number % this.#cycle) ?? new Span();
    this.#past.set(number % this.#cycle, span);
    return span;
  }

  /** Nothing happens between the clock and `time`, so the accumulators can be read at each boundary on the way. */
  #passBoundaries(time: number): void {
    const { horizon } = this.#sim;
    const { isWarm, runLength } = this.#sim.part(Period);
    const isEndKnown = this.#plan.runsItsCourse && runLength < Infinity;
    // Only during a warm-up is the horizon not the run's length.
    if (isEndKnown && !isWarm && horizon !== runLength) this.#boundary = Infinity;
    while (endOfInstant(time) >= this.#boundary) {
      this.#checkSize(isEndKnown ? horizon : time);
      Scheduler.prototype.moveTo.call(this.#sim, Math.min(this.#boundary, time), 0);
      const span = this.#pastSpan(this.#number);
      this.#logRows -= span.logs.size;
      this.#logRows += span.add(this.#meters.take()).add(this.#present).logs.size;
      this.#begin(this.#number + 1);
    }
  }

  #checkSize(end: number): void {
    const sim = this.#sim;
    const spans = Math.ceil(end / this.#length) - this.#numberAt(sim.part(Period).start);
    const periods = Math.min(spans, this.#cycle);
    const rows = periods * (sim.locations.length + sim.resources.length + sim.entityTypes.length) + this.#logRows;
    if (periods > maxPeriods) throw this.#tooMany(maxPeriods, "periods", "Make them longer, or pool them by `repeat`.");
    if (spans > maxSpans) throw this.#tooMany(maxSpans, "spans for `repeat` to pool", "Make them longer.");
    const advice = "Each period has one for every location, resource, entity and log: make the periods longer.";
    if (rows > maxPeriodRows) throw this.#tooMany(maxPeriodRows, "rows of figures by period", advice);
  }

  #tooMany(limit: number, what: string, advice: string): Fault {
    this.#sim.current = undefined;
    const reason = `The run exceeds the limit of ${withCommas(limit)} ${what}. ${advice}`;
    return new Fault("too-many-periods", reason, this.#plan.site);
  }
}

/** One function for all replications, and no closure, so that V8 can inline it as it does the method that it replaces. */
function moveThroughPeriods(this: Simulation & { readonly periods: Periods }, time: number, residue: number): void {
  this.periods.approach(time);
  Scheduler.prototype.moveTo.call(this, time, residue);
}

/** It comes after the locations, the resources and the entity types. */
export function addPeriods(sim: Simulation, plan: PeriodPlan): void {
  for (const time of [plan.length, plan.repeat ?? 0]) sim.toTicks(time, plan.site);
  const misfit = periodMisfit(plan.length, plan.repeat);
  if (misfit) throw new Fault("out-of-range", misfit, plan.site);
  const periods = new Periods(sim, plan);
  // Only this simulation's method is replaced, so a model without periods pays nothing.
  Object.assign(sim, { periods, moveTo: moveThroughPeriods });
  sim.part(Period).ledgers.push(periods);
  openNotebook(sim).byPeriod = periods;
}
