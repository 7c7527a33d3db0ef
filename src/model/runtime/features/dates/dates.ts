// The date and time of day. A moment is in milliseconds since the start of 1970, in no time zone.
import { Fault, type Site } from "../../kernel/fault.js";
import type { Actor } from "../../plant/actor.js";
import type { Simulation } from "../../plant/simulation.js";
import { Period } from "../../results/period.js";
import type { StartMoment } from "../../results/timeline.js";

export const ticksPerMillisecond = 1000;
export const millisecondsPerDay = 86_400_000;
/** Where a model without a date begins its week. */
export const firstMonday = 345_600_000;

/** The moment of clock 0. */
export function startOf(sim: Simulation): StartMoment {
  return sim.part(Period).startMoment ?? { moment: firstMonday, isDated: false };
}

export function setStart(sim: Simulation, moment: number, isDated: boolean): void {
  sim.part(Period).startMoment = { moment, isDated };
}

/** The clock at a date and time, in ticks, or else why it has none: the end of a sentence about that moment. */
export function clockAt(sim: Simulation, moment: number): number | string {
  const start = startOf(sim);
  if (!start.isDated) return "is a date, which needs a `start` with a date";
  return moment < start.moment ? "is before the `start` of the run" : (moment - start.moment) * ticksPerMillisecond;
}

/** Monday is 0. Days are counted from the start of 1970. */
export function weekdayOf(day: number): number {
  return (((day + 3) % 7) + 7) % 7;
}

/** `run until`: gives the run's length, and shortens it by the warm-up, whenever that ends. */
export function runUntil(sim: Simulation, end: number, site: Site): number {
  if (sim.settings.runLength !== undefined) return end;
  const period = sim.part(Period);
  period.ledgers.push({
    restart() {
      period.runLength = end - sim.clock;
    },
    report() {},
  });
  sim.starters.push(() => {
    if (sim.horizon > end) throw new Fault("invalid-moment", "The run would end during its warm-up.", site);
    if (sim.horizon < end) period.runLength = end - sim.horizon;
  });
  return end;
}

function now({ sim }: Actor): Date {
  return new Date(startOf(sim).moment + Math.round(sim.clock / ticksPerMillisecond));
}

/** CALYEAR(). */
export function calendarYear(task: Actor): number {
  return now(task).getUTCFullYear();
}

/** CALMONTH(). */
export function calendarMonth(task: Actor): number {
  return now(task).getUTCMonth() + 1;
}

/** CALDOM(). */
export function calendarDayOfMonth(task: Actor): number {
  return now(task).getUTCDate();
}

/** CALDAY(). */
export function calendarWeekday(task: Actor): number {
  return now(task).getUTCDay() || 7;
}

/** CALHOUR(). */
export function calendarHour(task: Actor): number {
  return now(task).getUTCHours();
}

/** CALMIN(). */
export function calendarMinute(task: Actor): number {
  return now(task).getUTCMinutes();
}
