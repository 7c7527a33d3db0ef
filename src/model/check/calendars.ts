// Checks calendars and the shift table, and lays out the week of each calendar.
import type { Problem } from "../../source/problem.js";
import { quote } from "../../source/wording.js";
import { type Block, type Hours, minutesPerDay } from "../runtime/features/shifts/calendar.js";
import { twoShiftsAtOnce } from "../runtime/features/shifts/shifts.js";
import { maxUnits } from "../runtime/kernel/limits.js";
import { ticksPer } from "../runtime/kernel/time.js";
import type { Place } from "../syntax/token.js";
import type { CalendarBlock, ShiftDeclaration, ShiftMember, TimeOfDay } from "../syntax/tree.js";
import { contexts } from "./contexts.js";
import { addTo, type Element } from "./elements.js";
import type { ExpressionChecker } from "./expressions.js";
import type { CodeChecker } from "./logic.js";
import type { Scope } from "./scope.js";

const minutesPerWeek = 7 * minutesPerDay;
const dayNames = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/** The blocks of work that begin on each day, from Monday. */
export type Week = readonly (readonly Block[])[];

/** A row on one of its days, in minutes since the start of Monday. It may end in the next week. */
interface Stretch {
  readonly begin: number;
  readonly end: number;
  readonly span: Place;
}

export function checkCalendar(calendar: Element<"calendar">, fields: ExpressionChecker): Week {
  const { blocks, holidays, name, isIncomplete } = calendar;
  const refused = new Set<Place>();
  function invalid(message: string, span: Place, more?: Partial<Problem>): void {
    if (!refused.has(span)) fields.scope.report({ code: "invalid-calendar", message, span, ...more });
    refused.add(span);
  }
  const rows = blocks.map((row) => ({ row, hours: hoursOf(row, fields, invalid) }));
  function checked(kind: CalendarBlock["kind"], noun: string): Stretch[] {
    const stretches = rows
      .flatMap(({ row, hours }) => (row.kind === kind && hours ? stretchesOf(row, hours) : []))
      .sort((left, right) => left.begin - right.begin);
    for (const [index, earlier] of stretches.entries()) {
      const later = stretches[(index + 1) % stretches.length] as Stretch;
      if (earlier.end <= later.begin + (index + 1 === stretches.length ? minutesPerWeek : 0)) continue;
      const notes = [{ message: "The other is here.", span: earlier.span }];
      if (!refused.has(earlier.span)) invalid(`Two ${noun} overlap on ${dayNameOf(later)}.`, later.span, { notes });
    }
    return stretches;
  }
  if (holidays[0]) fields.requireDate("A holiday", holidays[0].span);
  const [work, breaks] = [checked("work", "blocks of work"), checked("break time", "breaks")];
  if (isIncomplete || refused.size > 0 || rows.some(({ hours }) => !hours)) return [];
  for (const pause of breaks) {
    if (minutesIn(work.flatMap((block) => partWithin(pause, block))) === pause.end - pause.begin) continue;
    const hasNights = work.some(({ begin, end }) => (begin % minutesPerDay) + end - begin > minutesPerDay);
    const suggestion = hasNights ? "a break after midnight is listed under the day on which it begins" : undefined;
    invalid(`On ${dayNameOf(pause)}, this break is not within the hours of work.`, pause.span, { suggestion });
  }
  if (refused.size === 0 && minutesIn(breaks.map(({ begin, end }) => [begin, end])) === minutesPerWeek)
    invalid("The breaks of this calendar fill the whole week.", name.span);
  const week = dayNames.map((): Block[] => []);
  for (const block of work) {
    const day = Math.floor(block.begin / minutesPerDay);
    const sinceMidnight = ([begin, end]: Hours): Hours => [begin - day * minutesPerDay, end - day * minutesPerDay];
    const within = breaks.flatMap((pause) => partWithin(pause, block)).sort(([left], [right]) => left - right);
    week[day]?.push([sinceMidnight([block.begin, block.end]), ...within.map(sinceMidnight)]);
  }
  return week;
}

function dayNameOf({ begin }: Stretch): string | undefined {
  return dayNames[Math.floor(begin / minutesPerDay)];
}

type Refuse = (message: string, span: Place) => void;

/** When a row begins and ends, in minutes since the midnight of its day. Undefined after a mistake. */
function hoursOf({ from, to, span }: CalendarBlock, fields: ExpressionChecker, invalid: Refuse): Hours | undefined {
  const [begin, end] = [minutesOf(from, fields, invalid), minutesOf(to, fields, invalid)];
  if (end - begin > minutesPerDay) invalid("A row of a calendar lasts 24 hours at most.", span);
  if (!(end - begin <= minutesPerDay)) return undefined;
  // So that `(Close) to (Close + Overtime)` is no work for an `Overtime` of 0, and not a whole day of it.
  if (begin === end && [from, to].some(({ value }) => typeof value !== "number")) return [begin, end];
  return [begin, begin + ((end - begin + 2 * minutesPerDay) % minutesPerDay || minutesPerDay)];
}

function stretchesOf({ days, span }: CalendarBlock, [from, to]: Hours): Stretch[] {
  return (from < to ? days : []).map((day) => {
    const begin = ((day - 1) * minutesPerDay + from) % minutesPerWeek;
    return { begin, end: begin + to - from, span };
  });
}

/** Hours run on into the next day, for the end of a night shift and its breaks. */
const latestHour = 48;

/** Since midnight. NaN after a mistake, which has been reported. */
function minutesOf({ value, span }: TimeOfDay, fields: ExpressionChecker, invalid: Refuse): number {
  if (typeof value === "number") return value;
  const { errors } = fields.scope;
  const hours = fields.amount(value, "time");
  if (fields.scope.errors > errors || Number.isNaN(hours)) return Number.NaN;
  if (hours === undefined)
    invalid("The hours of a calendar are made of numbers, macros and parameters, with `+`, `-`, `*` and `/`.", span);
  else if (hours >= 0 && hours <= latestHour) return Math.round(hours * 60);
  else invalid(`The hours of a time of day must be from 0 to ${latestHour}, not ${hours}.`, span);
  return Number.NaN;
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

/** Units that a row puts on its calendar, as far as the compiler can tell. */
interface Assignment {
  readonly row: ShiftDeclaration;
  readonly from: number;
  readonly first: number;
  readonly last: number;
  readonly span: Place;
}

export function checkShifts(scope: Scope, code: CodeChecker): void {
  const fields = code.field(contexts.setup);
  const assignments = new Map<Element, Assignment[]>();
  for (const row of scope.elements.all("shift")) {
    for (const { kind, body } of row.sections)
      code.logic(body, {
        context: kind === "off_shift" || kind === "on_break" ? contexts.absence : contexts.beforeAbsence,
      });
    scope.expect(row.calendar, "calendar");
    for (const priority of row.priorities ?? []) fields.priority(priority);
    const from = checkFrom(row, fields) ?? Number.NaN;
    for (const member of row.members) {
      const target = scope.expectOrUnit(member.target, "location", "resource");
      if (target?.kind === "resource" && target.staffing) scope.report(staffedMember(target, member.span));
      for (const [first, last] of checkRanges(member, target, fields)) {
        if (target && first !== undefined && last !== undefined && !row.isIncomplete)
          assign(target, { row, from, first, last, span: member.span }, assignments, scope);
      }
    }
  }
}

function staffedMember({ name }: Element<"resource">, span: Place): Problem {
  const message = `${quote(name.text)} has a \`staffing\` plan, so it cannot also be on a calendar.`;
  return { code: "invalid-shift", message, span, suggestion: "give the plan a count of 0 for the hours without work" };
}

/** Gives the time at which the row comes into force, if that is a constant. */
function checkFrom({ from }: ShiftDeclaration, fields: ExpressionChecker): number | undefined {
  if (!from) return 0;
  if ("parts" in from) return fields.timeFromZero(from, "The `from` of a shift");
  const ticks = fields.moment(from);
  return ticks && ticks / ticksPer(fields.clock.timeUnit);
}

/** Gives the first and last unit of each range. */
function checkRanges(
  { target: { unit, text }, units, span }: ShiftMember,
  target: Element<"location" | "resource"> | undefined,
  fields: ExpressionChecker,
): (number | undefined)[][] {
  const written = target?.units?.kind === "number" ? Math.trunc(target.units.value) : maxUnits;
  const count = target && !target.units && !("staffing" in target) ? 1 : written;
  const what = `A unit of ${target?.name.text ?? text}`;
  if (unit !== undefined) return [[fields.inRange(unit, what, 1, count, span), unit]];
  if (!units) return [[1, maxUnits]];
  return units.map(({ first, last, mayBeEmpty }) => {
    const [from, to] = [fields.number(first), fields.number(last)];
    // The ends of a range that is empty, or may be, need not be units.
    if (mayBeEmpty && !(Math.trunc(to ?? Number.NaN) >= Math.trunc(from ?? Number.NaN))) return [];
    const low = fields.inRange(from, what, 1, count, first.span);
    return [low, last ? fields.inRange(to, what, Math.trunc(low || 1), count, last.span) : low];
  });
}

function assign(target: Element, later: Assignment, assignments: Map<Element, Assignment[]>, scope: Scope): void {
  const { row, from, first, last, span } = later;
  const rival = assignments
    .get(target)
    ?.find((it) => it.row !== row && it.from === from && it.first <= last && first <= it.last);
  addTo(assignments, target, later);
  if (!rival) return;
  const isWhole = last === maxUnits && rival.last === maxUnits;
  scope.report({
    code: "invalid-shift",
    message: twoShiftsAtOnce(isWhole ? target.name.text : `${target.name.text}.${Math.max(first, rival.first)}`),
    span,
    suggestion: "give one row a later `from`, or put both sets of hours in one calendar",
    notes: [{ message: "The other is here.", span: rival.span }],
  });
}
