// What happens by the clock: the run, arrivals, downtimes, calendars and shifts.
import { dateField, momentField, parseTimeOfDay, parseWeekdays, timeOrMomentField } from "./parse-dates.js";
import { parseExpression, parseProduct, parseSum } from "./parse-expression.js";

import { nameOnLine, newName, nodeField, numberField, parseClauses, refuseWithout, timeField } from "./parse-head.js";
import {
  close,
  type DeclarationParser,
  endLine,
  parseHead,
  parseRows,
  parseRowWord,
  parseSection,
  skipLine,
} from "./parse-section.js";
import { parseLogic } from "./parse-statement.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import { atLogicEnd, isCloserAhead, missingName } from "./recovery.js";
import { calendarFile } from "./refusals.js";
import type { Place } from "./token.js";
import type {
  ArrivalDeclaration,
  CalendarBlock,
  Declaration,
  Expression,
  Holiday,
  Name,
  ShiftMember,
  ShiftSection,
  UnitRange,
} from "./tree.js";
import { shiftHeadings, timeUnits } from "./words.js";

export const scheduleDeclarations: Readonly<Record<string, DeclarationParser>> = {
  time_unit: (reader, span) => ({ kind: "time_unit", unit: reader.expectOnLine(...timeUnits), span }),
  start: (reader, span) => ({ kind: "start", moment: momentField(reader), span }),
  run: parseRun,
  warmup: (reader, span) => ({ kind: "warmup", time: timeField(reader), span }),
  arrival: parseArrival,
  downtime: parseDowntime,
  calendar: parseCalendar,
  shift: parseShift,
  skip_off_shift_downtimes: (_, span) => ({ kind: "skip_off_shift_downtimes", span }),
  skip_off_shift_costs: (_, span) => ({ kind: "skip_off_shift_costs", span }),
};

function parseRun(reader: Reader, span: Place): Declaration {
  if (reader.eatOnLine("until")) return { kind: "run until", moment: momentField(reader), span };
  return { kind: "run", time: timeField(reader), span };
}

function parseArrival(reader: Reader, span: Place): Declaration {
  const row = parseHead(reader, () => parseArrivalHead(reader, span)) ?? {
    kind: "arrival",
    entity: missingName(reader, span),
    location: missingName(reader, span),
    span,
  };
  return reader.eatOnLine("do") ? { ...row, body: parseSection(reader, span) } : row;
}

function parseArrivalHead(reader: Reader, span: Place): ArrivalDeclaration {
  const entity = nameOnLine(reader, "entity");
  reader.expectOnLine("at");
  const location = nameOnLine(reader, "location");
  const columns = { quantity: numberField, first: timeOrMomentField, occurrences: numberField, every: timeField };
  const { first, ...clauses } = parseClauses(reader, columns, {
    cycle: () => nameOnLine(reader, "cycle"),
    stream: numberField,
  });
  if (!clauses.cycle) refuseWithout(reader, "a `cycle`", { stream: clauses.stream });
  const start = first && ("kind" in first ? { firstMoment: first } : { first });
  return { kind: "arrival", entity, location, ...clauses, ...start, span };
}

function parseDowntime(reader: Reader, keyword: Place): Declaration {
  const type = (): Name | "all" => reader.eatOnLine("all") ?? nameOnLine(reader, "entity", "an entity or `ALL`");
  const columns = {
    every: timeField,
    usage: timeField,
    entries: numberField,
    setup: type,
    after: type,
    called: () => newName(reader, "called downtime"),
    first: timeField,
    priority: numberField,
    scheduled: (): true => true,
  };
  const head = parseHead(reader, () => {
    const target = nameOnLine(reader, "facility");
    const span = reader.spanFrom(keyword);
    return { target, ...parseClauses(reader, columns, { node: nodeField }), span };
  }) ?? { target: missingName(reader, keyword), span: keyword };
  endLine(reader);
  return { kind: "downtime", ...head, body: parseSection(reader, keyword) };
}

const calendarRows = ["work", "break", "holiday"] as const;

function parseCalendar(reader: Reader, span: Place): Declaration | [] {
  if (refusesFile(reader)) return [];
  const name = parseHead(reader, () => newName(reader, "calendar"));
  const rows = parseRows(reader, span, parseCalendarRow, calendarRows);
  const blocks = rows.filter((row) => row.kind !== "holiday");
  return name ? { kind: "calendar", name, blocks, holidays: rows.filter((row) => row.kind === "holiday"), span } : [];
}

/** A path in the head of a calendar is that of a calendar file. Rows follow only if a closer does. */
function refusesFile(reader: Reader): boolean {
  let ahead = 0;
  while (!reader.peek(ahead).startsLine && reader.peek(ahead).kind !== "string") ahead++;
  const path = reader.peek(ahead);
  if (path.startsLine) return false;
  parseHead(reader, () => reader.refuse(calendarFile(path.span)));
  if (reader.at("end_calendar") || isCloserAhead(reader, "end_calendar"))
    parseRows(reader, path.span, parseCalendarRow, calendarRows);
  return true;
}

function parseCalendarRow(reader: Reader): CalendarBlock | Holiday {
  const { span } = reader.peek();
  const word = parseRowWord(reader, calendarRows);
  if (word === "holiday") return parseHoliday(reader, span);
  const days = parseWeekdays(reader);
  const from = parseTimeOfDay(reader);
  reader.expectOnLine("to");
  const to = parseTimeOfDay(reader);
  return { kind: word === "work" ? word : "break time", days, from, to, span: reader.spanFrom(span) };
}

function parseHoliday(reader: Reader, span: Place): Holiday {
  const first = dateField(reader);
  const last = reader.eatOnLine("to") ? dateField(reader) : first;
  if ((last.year - first.year || last.month - first.month || last.day - first.day) < 0) {
    reader.refuse(problems.invalidMoment("This holiday ends before it begins.", reader.previous.span));
  }
  return { kind: "holiday", first, last, span: reader.spanFrom(span) };
}

function parseShift(reader: Reader, keyword: Place): Declaration {
  const head = parseHead(reader, () => {
    if (!reader.atLineEnd && reader.peek().kind === "string") reader.refuse(calendarFile(reader.peek().span));
    const calendar = nameOnLine(reader, "calendar");
    const span = reader.spanFrom(keyword);
    reader.expectOnLine("for");
    reader.needMoreOnLine("a location or a resource");
    const members = reader.list(parseMember);
    return {
      calendar,
      members,
      ...parseClauses(reader, { from: timeOrMomentField, priorities: prioritiesField(4, shiftPriorities) }),
      span,
    };
  });
  const hasDo = reader.eatOnLine("do") !== undefined;
  const lacksDo = !hasDo && shiftHeadings.some((heading) => reader.at(heading));
  if (lacksDo && head)
    reader.log.report(
      problems.clauseNeeds(reader.peek().key, "`do` at the end of the `shift` line", reader.peek().span),
    );
  const sections = hasDo || lacksDo ? parseSections(reader, keyword) : [];
  return {
    kind: "shift",
    ...(head ?? { calendar: missingName(reader, keyword), members: [], span: keyword }),
    sections,
  };
}

function parseMember(reader: Reader): ShiftMember {
  const target = reader.name("facility");
  const units = target.unit === undefined && reader.eatOnLine("(") ? parseUnits(reader) : undefined;
  return { target, units, span: reader.spanFrom(target.span) };
}

function parseUnits(reader: Reader): UnitRange[] | undefined {
  reader.mayMeet("none");
  const word = reader.at(")", 1) ? reader.eatOnLine("none", "all") : undefined;
  const ranges = word ? [] : reader.list(parseRange);
  reader.expect(")");
  return word === "all" ? undefined : ranges;
}

/** `1-3`, in which the `-` is no minus; or `N + 1 to M`. */
function parseRange(reader: Reader): UnitRange {
  if (isToAhead(reader)) {
    const first = parseSum(reader);
    reader.expect("to");
    return { first, last: parseSum(reader), mayBeEmpty: true };
  }
  const first = parseProduct(reader);
  reader.mayMeet("to");
  return { first, last: reader.eat("-") && parseProduct(reader), mayBeEmpty: false };
}

/** Whether this item of a list has a `to` after an operand, where it cannot be a name. */
function isToAhead(reader: Reader): boolean {
  let depth = 0;
  for (let ahead = 0; !reader.peek(ahead + 1).startsLine; ahead++) {
    const { kind, key } = reader.peek(ahead);
    const closes = kind === "symbol" && (key === ")" || key === "]");
    if (kind === "symbol" && (key === "(" || key === "[")) depth++;
    if ((closes && --depth < 0) || (depth === 0 && key === ",")) break;
    if (depth === 0 && (closes || kind === "number" || reader.atName(ahead)) && reader.at("to", ahead + 1)) return true;
  }
  return false;
}

/** `need` says what the values are for. */
export function prioritiesField(count: number, need: string): (reader: Reader, span: Place) => Expression[] {
  return (reader, span) => {
    const priorities = reader.field(() => reader.list(parseExpression));
    if (priorities.length === count) return priorities;
    return reader.refuse(problems.clauseNeeds("priorities", need, reader.spanFrom(span)));
  };
}

const shiftPriorities = "four values: for going off shift, staying off, going on break and staying on break";

function parseSections(reader: Reader, opener: Place): ShiftSection[] {
  const sections: ShiftSection[] = [];
  endLine(reader);
  reader.section.ends = [...shiftHeadings, "end_shift"];
  while (!atLogicEnd(reader) || shiftHeadings.some((heading) => reader.atKeyword(heading))) {
    reader.phrase("heading", () => {
      const { position } = reader;
      const { span } = reader.peek();
      const kind = reader.attempt(() => parseShiftHeading(reader, sections));
      if (kind) endLine(reader);
      else skipLine(reader, position);
      const body = parseLogic(reader);
      if (kind) sections.push({ kind, body, span });
    });
  }
  close(reader, opener);
  return sections;
}

function parseShiftHeading(reader: Reader, earlier: readonly ShiftSection[]): ShiftSection["kind"] {
  const { span } = reader.peek();
  reader.expectLineEnd();
  const kind = parseRowWord(reader, shiftHeadings);
  if (earlier.some((section) => section.kind === kind)) reader.refuse(problems.repeatedClause({ text: kind, span }));
  return kind;
}
