// Calendars, and the shifts that put locations and resources on them.
import { dateField, parseTimeOfDay, parseWeekdays, timeOrMomentField } from "./parse-dates.js";
import { parseExpression, parseProduct } from "./parse-expression.js";
import { nameOnLine, newName, parseClauses } from "./parse-head.js";
import { close, type DeclarationParser, parseRows, parseRowWord } from "./parse-section.js";
import { atLogicEnd, parseLogic } from "./parse-statement.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import type { Place } from "./token.js";
import type { CalendarBlock, Declaration, Expression, Holiday, ShiftMember, ShiftSection, UnitRange } from "./tree.js";
import { shiftHeadings } from "./words.js";

export const shiftDeclarations: Readonly<Record<string, DeclarationParser>> = {
  calendar: parseCalendar,
  shift: parseShift,
  skip_off_shift_downtimes: (_, span) => ({ kind: "skip_off_shift_downtimes", span }),
};

function parseCalendar(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  const rows = parseRows(reader, "calendar", span, parseCalendarRow);
  const blocks = rows.filter((row) => row.kind !== "holiday");
  return { kind: "calendar", name, blocks, holidays: rows.filter((row) => row.kind === "holiday"), span };
}

function parseCalendarRow(reader: Reader): CalendarBlock | Holiday {
  const { span } = reader.peek();
  const word = parseRowWord(reader, "end_calendar", "work", "break", "holiday");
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

function parseShift(reader: Reader, span: Place): Declaration {
  const calendar = nameOnLine(reader, "a calendar");
  const head = reader.spanFrom(span);
  reader.expectOnLine("for");
  reader.needMoreOnLine("a location or a resource");
  const members = reader.list(parseMember);
  const clauses = parseClauses(reader, { from: timeOrMomentField, priorities: parsePriorities });
  const sections = reader.eatOnLine("do") ? parseSections(reader, span) : [];
  if (sections.length === 0 && shiftHeadings.some((heading) => reader.at(heading))) {
    reader.refuse(problems.clauseNeeds(reader.peek().key, "`do` at the end of the `shift` line", reader.peek().span));
  }
  return { kind: "shift", calendar, members, ...clauses, sections, span: head };
}

function parseMember(reader: Reader): ShiftMember {
  const target = reader.name("a location or a resource");
  const units = target.unit === undefined && reader.eatOnLine("(") ? parseUnits(reader) : undefined;
  return { target, units, span: reader.spanFrom(target.span) };
}

function parseUnits(reader: Reader): UnitRange[] | undefined {
  const word = reader.at(")", 1) ? reader.eatOnLine("none", "all") : undefined;
  const parseRange = (): UnitRange => ({ first: parseProduct(reader), last: reader.eat("-") && parseProduct(reader) });
  const ranges = word ? [] : reader.list(parseRange);
  reader.expect(")");
  return word === "all" ? undefined : ranges;
}

function parsePriorities(reader: Reader, span: Place): [Expression, Expression, Expression, Expression] {
  const priorities = reader.field(() => reader.list(parseExpression));
  if (priorities.length === 4) return priorities as [Expression, Expression, Expression, Expression];
  const need = "four values: for going off shift, staying off, going on break and staying on break";
  return reader.refuse(problems.clauseNeeds("priorities", need, reader.spanFrom(span)));
}

function parseSections(reader: Reader, opener: Place): ShiftSection[] {
  const sections: ShiftSection[] = [];
  reader.expectLineEnd();
  reader.sectionEnds = [...shiftHeadings, "end_shift"];
  while (!atLogicEnd(reader) || shiftHeadings.some((heading) => reader.atKeyword(heading))) {
    const { span } = reader.peek();
    reader.expectLineEnd();
    const kind = parseRowWord(reader, "end_shift", ...shiftHeadings);
    if (sections.some((earlier) => earlier.kind === kind)) reader.refuse(problems.repeatedClause({ text: kind, span }));
    reader.expectLineEnd();
    sections.push({ kind, body: parseLogic(reader), span });
  }
  close(reader, "shift", opener);
  return sections;
}
