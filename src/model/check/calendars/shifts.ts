// Lowers the shift table, and `handover`.

import { refuse } from "../../../source/problem.js";
import * as ir from "../../ir.js";
import { twoShiftsAtOnce } from "../../runtime/features/shifts/shifts.js";
import { maxUnits } from "../../runtime/kernel/limits.js";
import type { Place } from "../../syntax/token.js";
import type { Declaration, ShiftDeclaration, ShiftMember } from "../../syntax/tree.js";
import { lowerPriority } from "../amounts.js";
import { checkRange, constantValue } from "../constants.js";
import { contexts } from "../contexts.js";
import { type Element, withoutUnit } from "../elements.js";
import { lowerNumber, lowerTime } from "../expressions.js";
import { lowerLogic } from "../logic.js";
import { lowerEach } from "../lower-each.js";
import * as problems from "../problems.js";
import { type Checking, Section } from "../section.js";
import { lowerMoment } from "./dates.js";
import { lowerCalendar } from "./weeks.js";

const defaultPriority = 99;

/** Units that a row puts on its calendar, as far as the compiler can tell. */
interface Assignment {
  readonly row: ShiftDeclaration;
  readonly target: Element;
  readonly from: number;
  readonly first: number;
  readonly last: number;
  readonly span: Place;
}

export function lowerShifts(model: Checking, declarations: readonly Declaration[]): ir.Body {
  const { elements } = model;
  const assignments = new Map<Element, Assignment[]>();
  const rows = declarations.filter((node) => node.kind === "shift");
  const skips = rows.length > 0 && declarations.some(({ kind }) => kind === "skip_off_shift_downtimes");
  return [
    ...elements
      .table("resource")
      .flatMap(({ handover, slot }) => (handover ? ir.perform("relieveAlways", ir.read(slot)) : [])),
    ...lowerEach(model, elements.table("calendar"), (calendar) => lowerCalendar(model, calendar)),
    ...lowerEach(model, rows, (row) => lowerShift(model, row, assignments)),
    ...(skips ? [ir.perform("skipOffShiftDowntimes", ir.sim)] : []),
  ];
}

function lowerShift(model: Checking, row: ShiftDeclaration, assignments: Map<Element, Assignment[]>): ir.Statement {
  const sections = row.sections.map(({ kind, body, span }) => {
    const context = kind === "off_shift" || kind === "on_break" ? contexts.absence : contexts.beforeAbsence;
    return [kind, lowerLogic(new Section(model, context, "shift"), body, span)];
  });
  const fields = new Section(model, contexts.setup);
  const from = lowerFrom(fields, row);
  const members = row.members.map((member) => {
    const target = model.elements.expect(withoutUnit(member.target), "location", "resource");
    const ranges = lowerRanges(fields, member, target);
    const time = constantValue(from);
    for (const range of ranges ?? [[ir.literal(1), ir.literal(maxUnits)]]) {
      const [first, last] = range.map(constantValue);
      if (time === undefined || first === undefined || last === undefined) continue;
      assign(assignments, { row, target, from: time, first, last, span: member.span });
    }
    return ir.record({
      target: ir.read(target.slot),
      ranges: ranges && ir.list(ranges.map(ir.list)),
      site: ir.site(member.span),
    });
  });
  const columns = ir.record({
    calendar: ir.read(model.elements.expect(row.calendar, "calendar").slot),
    members: ir.list(members),
    from,
    priorities: ir.list([0, 1, 2, 3].map((index) => lowerPriority(fields, row.priorities?.[index], defaultPriority))),
    ...Object.fromEntries(sections),
    site: ir.site(row.span),
  });
  return ir.perform("addShift", ir.sim, columns);
}

function lowerFrom(fields: Section, { from }: ShiftDeclaration): ir.Expression {
  if (!from) return ir.literal(0);
  if (!("parts" in from)) return lowerMoment(fields.model, from);
  const time = lowerTime(fields, from);
  const constant = constantValue(time) ?? 0;
  return constant >= 0 ? time : refuse(problems.outOfRange("The `from` of a shift", "at least 0", constant, from.span));
}

/** The first and last unit of each range. None for all units. */
function lowerRanges(
  fields: Section,
  { target: { unit }, units, span }: ShiftMember,
  target: Element<"location" | "resource">,
): ir.Expression[][] | undefined {
  const count = target.units ? (target.units.kind === "number" ? Math.trunc(target.units.value) : maxUnits) : 1;
  const what = `A unit of ${target.name.text}`;
  if (unit !== undefined) return [[checkRange(ir.literal(unit), 1, count, what, span), ir.literal(unit)]];
  return units?.map(({ first, last = first }) => {
    const low = checkRange(lowerNumber(fields, first), 1, count, what, first.span);
    return [low, checkRange(lowerNumber(fields, last), Math.trunc(constantValue(low) ?? 1), count, what, last.span)];
  });
}

function assign(assignments: Map<Element, Assignment[]>, later: Assignment): void {
  const { row, target, from, first, last, span } = later;
  const others = assignments.get(target) ?? [];
  const rival = others.find((it) => it.row !== row && it.from === from && it.first <= last && first <= it.last);
  assignments.set(target, others);
  others.push(later);
  if (!rival) return;
  const isWhole = last === maxUnits && rival.last === maxUnits;
  refuse({
    code: "invalid-shift",
    message: twoShiftsAtOnce(isWhole ? target.name.text : `${target.name.text}.${Math.max(first, rival.first)}`),
    span,
    suggestion: "give one row a later `from`, or put both sets of hours in one calendar",
    notes: [{ message: "The other is here.", span: rival.span }],
  });
}
