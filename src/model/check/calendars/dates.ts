// Turns dates and weekdays into times on the clock.

import { refuse } from "../../../source/problem.js";
import * as ir from "../../ir.js";
import { firstMonday, millisecondsPerDay, ticksPerMillisecond, weekdayOf } from "../../runtime/features/dates/dates.js";
import { ticksPer } from "../../runtime/kernel/time.js";
import { invalidMoment } from "../../syntax/problems.js";
import type { Place } from "../../syntax/token.js";
import type { CalendarDate, Moment } from "../../syntax/tree.js";
import type { Checking } from "../section.js";

const millisecondsPerWeek = 7 * millisecondsPerDay;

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

function startOf({ start }: Checking): number {
  return start ? millisecondsOf(start, firstMonday) : firstMonday;
}

export function lowerStart(model: Checking): ir.Body {
  if (!model.start) return [];
  return [ir.perform("setStart", ir.sim, ir.literal(startOf(model)), ir.literal(model.start.kind === "date"))];
}

export function requireDate({ start }: Checking, what: string, span: Place): void {
  if (start?.kind === "date") return;
  refuse(invalidMoment(`${what} needs a \`start\` with a date.`, span, 'declare one, as in start "2027-03-01 06:00"'));
}

/** The clock at a moment. */
function ticksAt(model: Checking, moment: Moment): number {
  if (moment.kind === "date") requireDate(model, "A date", moment.span);
  const start = startOf(model);
  const elapsed = millisecondsOf(moment, start) - start;
  if (elapsed < 0) refuse(invalidMoment("This moment is before the `start` of the run.", moment.span));
  return elapsed * ticksPerMillisecond;
}

/** The same, as a time in the model's unit. */
export function lowerMoment(model: Checking, moment: Moment): ir.Expression {
  return ir.literal(ticksAt(model, moment) / ticksPer(model.timeUnit));
}

/** The length of a run that ends at a moment. */
export function lowerRunUntil(model: Checking, end: Moment): ir.Expression {
  return ir.helper("runUntil", ir.sim, ir.literal(ticksAt(model, end)), ir.site(end.span));
}
