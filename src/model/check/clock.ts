// Turns times, dates and weekdays into readings of the model's clock.
import { firstMonday, millisecondsPerDay, ticksPerMillisecond, weekdayOf } from "../runtime/features/dates/dates.js";
import { secondsPer, type TimeUnit } from "../runtime/kernel/time.js";
import type { CalendarDate, Moment, Time } from "../syntax/tree.js";

export interface Clock {
  readonly timeUnit: TimeUnit;
  /** The moment of clock 0, if the model declares it. */
  readonly start: Moment | undefined;
}

const millisecondsPerWeek = 7 * millisecondsPerDay;

/** What brings the total of a time's parts to the model's unit, if anything has to. Its number is always whole. */
export function scaleOf({ parts, unit }: Time, { timeUnit }: Clock): readonly ["*" | "/", number] | undefined {
  const [source, target] = [secondsPer[parts.length > 1 ? "sec" : (unit ?? timeUnit)], secondsPer[timeUnit]];
  if (source === target) return undefined;
  return source > target ? ["*", source / target] : ["/", target / source];
}

/** Counted from the start of 1970. */
export function dayOf({ year, month, day }: CalendarDate): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / millisecondsPerDay;
}

/** A weekday is its first occurrence from `earliest` on. */
function millisecondsOf(moment: Moment, earliest: number): number {
  const sinceMidnight = moment.seconds * 1000;
  if (moment.kind === "date") return dayOf(moment) * millisecondsPerDay + sinceMidnight;
  const today = Math.floor(earliest / millisecondsPerDay);
  const inThisWeek = (today - weekdayOf(today) + moment.weekday - 1) * millisecondsPerDay + sinceMidnight;
  return earliest + ((inThisWeek - earliest + millisecondsPerWeek) % millisecondsPerWeek);
}

/** In milliseconds since the start of 1970. */
export function startOf({ start }: Clock): number {
  return start ? millisecondsOf(start, firstMonday) : firstMonday;
}

export function ticksAt(moment: Moment, clock: Clock): number {
  const start = startOf(clock);
  return (millisecondsOf(moment, start) - start) * ticksPerMillisecond;
}
