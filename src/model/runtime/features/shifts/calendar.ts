// The absences that a repeating week and its holidays make, under one row of the shift table after another.

import type { Site } from "../../kernel/fault.js";
import type { Logic } from "../../plant/actor.js";
import type { Simulation } from "../../plant/simulation.js";
import { millisecondsPerDay, startOf, ticksPerMillisecond, weekdayOf } from "../dates/dates.js";

/** In minutes since the midnight before its block of work begins. */
export type Hours = readonly [begin: number, end: number];

/** A block of work, and then the breaks within it, in order. */
export type Block = readonly [work: Hours, ...breaks: Hours[]];

/** Its first and last day, counted from the start of 1970. */
export type Holiday = readonly [first: number, last: number];

/** An off-shift period or a break, in ticks. */
export interface Gap {
  readonly isBreak: boolean;
  readonly begin: number;
  readonly end: number;
}

export const minutesPerDay = 1440;
const ticksPerMinute = 60_000 * ticksPerMillisecond;

export class Calendar {
  readonly #start: number;
  readonly #worksAllHours: boolean;
  readonly hasBreaks: boolean;

  /** `week` has the blocks that begin on each day from Monday, in order. `holidays` are in the order of their first days. */
  constructor(
    sim: Simulation,
    readonly week: readonly (readonly Block[])[],
    readonly holidays: readonly Holiday[],
  ) {
    this.#start = startOf(sim).moment;
    const blocks = week.flat();
    const minutes = blocks.reduce((sum, [[begin, end]]) => sum + end - begin, 0);
    this.#worksAllHours = minutes === 7 * minutesPerDay;
    this.hasBreaks = blocks.some(({ length }) => length > 1);
  }

  /** Whether an off-shift period may begin after this time. A holiday drops blocks that begin until its last midnight. */
  hasTimeOffAfter(clock: number): boolean {
    const today = (this.#start + clock / ticksPerMillisecond) / millisecondsPerDay;
    return !this.#worksAllHours || this.holidays.some(([, last]) => last + 1 > today);
  }

  /** Every gap that ends after `from`, in order, and a few before. A break across two blocks comes in two parts. */
  *gapsFrom(from: number): Generator<Gap, void> {
    const { week, holidays } = this;
    if (week.every(({ length }) => length === 0)) return yield { isBreak: false, begin: from, end: Infinity };
    let workEnd = -Infinity;
    let coming = 0;
    // A block lasts a day at most, so an earlier one is over.
    for (let day = Math.floor((this.#start + from / ticksPerMillisecond) / millisecondsPerDay) - 1; ; day++) {
      while (coming < holidays.length && (holidays[coming] as Holiday)[1] < day) coming++;
      const holiday = holidays[coming];
      if (holiday !== undefined && holiday[0] <= day) {
        day = holiday[1];
        continue;
      }
      const midnight = (day * millisecondsPerDay - this.#start) * ticksPerMillisecond;
      const blocks = week[weekdayOf(day)] as readonly Block[];
      for (const block of blocks) {
        const begin = midnight + block[0][0] * ticksPerMinute;
        if (begin > workEnd) yield { isBreak: false, begin: workEnd, end: begin };
        for (let index = 1; index < block.length; index++) {
          const hours = block[index] as Hours;
          yield {
            isBreak: true,
            begin: midnight + hours[0] * ticksPerMinute,
            end: midnight + hours[1] * ticksPerMinute,
          };
        }
        workEnd = midnight + block[0][1] * ticksPerMinute;
      }
      if (!this.#worksAllHours || this.hasBreaks) continue;
      if (holiday === undefined) return;
      // Nothing happens in the whole weeks before the next holiday.
      const idleDays = 7 * Math.floor((holiday[0] - day - 1) / 7);
      day += idleDays;
      workEnd += idleDays * minutesPerDay * ticksPerMinute;
    }
  }
}

export function addCalendar(sim: Simulation, week: Calendar["week"], holidays: Calendar["holidays"]): Calendar {
  return new Calendar(sim, week, holidays);
}

/** How a unit takes its off-shift periods, or its breaks. */
export interface Manner {
  readonly goingPriority: number;
  readonly stayingPriority: number;
  readonly preLogic: Logic | undefined;
  readonly logic: Logic | undefined;
  readonly site: Site;
}

export interface Shift {
  readonly calendar: Calendar;
  readonly from: number;
  readonly offShift: Manner;
  readonly onBreak: Manner;
  /** Tells it from the other rows. */
  readonly order: number;
}

export interface Leave extends Gap {
  readonly manner: Manner;
}

/** `shifts` are in the order of their `from`. Gaps that touch are one, unless they are taken in different manners. */
export function* leavesUnder(shifts: readonly Shift[]): Generator<Leave, void> {
  let open: Leave | undefined;
  for (const [index, { calendar, from, offShift, onBreak }] of shifts.entries()) {
    const until = shifts[index + 1]?.from ?? Infinity;
    for (const gap of calendar.gapsFrom(from)) {
      const { isBreak } = gap;
      const [begin, end] = [Math.max(gap.begin, from), Math.min(gap.end, until)];
      if (begin >= until) break;
      if (end <= begin) continue;
      const manner = isBreak ? onBreak : offShift;
      if (open?.end === begin && open.isBreak === isBreak && isAlike(open.manner, manner)) {
        open = { ...open, end };
        continue;
      }
      if (open !== undefined) yield open;
      open = { isBreak, begin, end, manner };
    }
  }
  if (open !== undefined) yield open;
}

function isAlike(one: Manner, other: Manner): boolean {
  return (["goingPriority", "stayingPriority", "preLogic", "logic"] as const).every((key) => one[key] === other[key]);
}
