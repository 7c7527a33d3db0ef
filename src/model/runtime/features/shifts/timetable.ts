// The absences of a unit, under one row of the shift table after another.
import type { Site } from "../../kernel/fault.js";
import type { Logic } from "../../plant/actor.js";
import type { Calendar, Gap } from "./calendar.js";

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
