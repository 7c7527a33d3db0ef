// Checks a calendar, and lays out its week.
import { type Problem, refuse } from "../../../source/problem.js";
import * as ir from "../../ir.js";
import { type Block, type Hours, minutesPerDay } from "../../runtime/features/shifts/calendar.js";
import type { Place } from "../../syntax/token.js";
import type { CalendarBlock } from "../../syntax/tree.js";
import type { Element } from "../elements.js";
import type { Checking } from "../section.js";
import { dayOf, requireDate } from "./dates.js";

const minutesPerWeek = 7 * minutesPerDay;
const dayNames = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/** A row on one of its days, in minutes since the start of Monday. It may end in the next week. */
interface Stretch {
  readonly begin: number;
  readonly end: number;
  readonly span: Place;
}

function invalidCalendar(message: string, span: Place, more?: Partial<Problem>): Problem {
  return { code: "invalid-calendar", message, span, ...more };
}

function dayNameOf({ begin }: Stretch): string | undefined {
  return dayNames[Math.floor(begin / minutesPerDay)];
}

/** In order. None overlaps another. */
function stretchesOf(rows: readonly CalendarBlock[], noun: string): Stretch[] {
  const stretches = rows
    .flatMap(({ days, from, to, span }) =>
      days.map((day) => {
        const begin = ((day - 1) * minutesPerDay + from.minutes) % minutesPerWeek;
        const length = (to.minutes - from.minutes + minutesPerDay) % minutesPerDay || minutesPerDay;
        return { begin, end: begin + length, span };
      }),
    )
    .sort((left, right) => left.begin - right.begin);
  for (const [index, earlier] of stretches.entries()) {
    const later = stretches[(index + 1) % stretches.length] as Stretch;
    if (earlier.end <= later.begin + (index + 1 === stretches.length ? minutesPerWeek : 0)) continue;
    const notes = [{ message: "The other is here.", span: earlier.span }];
    refuse(invalidCalendar(`Two ${noun} overlap on ${dayNameOf(later)}.`, later.span, { notes }));
  }
  return stretches;
}

/** The part of `inner` that lies in `outer`, in any week, on the clock of `outer`. */
function partWithin(inner: Stretch, outer: Stretch): Hours[] {
  return [-minutesPerWeek, 0, minutesPerWeek]
    .map((shift): Hours => [Math.max(inner.begin + shift, outer.begin), Math.min(inner.end + shift, outer.end)])
    .filter(([begin, end]) => begin < end);
}

function minutesIn(parts: readonly Hours[]): number {
  return parts.reduce((sum, [begin, end]) => sum + end - begin, 0);
}

function layOutWeek({ blocks, name }: Element<"calendar">): Block[][] {
  const rowsOf = (kind: CalendarBlock["kind"]): CalendarBlock[] => blocks.filter((row) => row.kind === kind);
  const work = stretchesOf(rowsOf("work"), "blocks of work");
  const breaks = stretchesOf(rowsOf("break time"), "breaks");
  for (const pause of breaks) {
    if (minutesIn(work.flatMap((block) => partWithin(pause, block))) === pause.end - pause.begin) continue;
    const hasNights = work.some(({ begin, end }) => (begin % minutesPerDay) + end - begin > minutesPerDay);
    const suggestion = hasNights ? "a break after midnight is listed under the day on which it begins" : undefined;
    refuse(
      invalidCalendar(`On ${dayNameOf(pause)}, this break is not within the hours of work.`, pause.span, {
        suggestion,
      }),
    );
  }
  if (minutesIn(breaks.map(({ begin, end }) => [begin, end])) === minutesPerWeek) {
    refuse(invalidCalendar("The breaks of this calendar fill the whole week.", name.span));
  }
  const week = dayNames.map((): Block[] => []);
  for (const block of work) {
    const day = Math.floor(block.begin / minutesPerDay);
    const sinceMidnight = ([begin, end]: Hours): Hours => [begin - day * minutesPerDay, end - day * minutesPerDay];
    const within = breaks.flatMap((pause) => partWithin(pause, block)).sort(([left], [right]) => left - right);
    week[day]?.push([sinceMidnight([block.begin, block.end]), ...within.map(sinceMidnight)]);
  }
  return week;
}

type Nested = number | readonly Nested[];

function nested(value: Nested): ir.Expression {
  return typeof value === "number" ? ir.literal(value) : ir.list(value.map(nested));
}

export function lowerCalendar(model: Checking, calendar: Element<"calendar">): ir.Statement {
  const [holiday] = calendar.holidays;
  if (holiday) requireDate(model, "A holiday", holiday.span);
  const holidays = calendar.holidays
    .map(({ first, last }) => [dayOf(first), dayOf(last)] as const)
    .sort(([left], [right]) => left - right);
  return ir.define(calendar.slot, ir.helper("addCalendar", ir.sim, nested(layOutWeek(calendar)), nested(holidays)));
}
