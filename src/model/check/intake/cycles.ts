// Lowers arrival cycles, and the clauses of an arrival that follows one.

import { refuse } from "../../../source/problem.js";
import * as ir from "../../ir.js";
import { cycleFlaw } from "../../runtime/features/cycles/cycle.js";
import { streamCount } from "../../runtime/kernel/limits.js";
import type { ArrivalDeclaration, Name } from "../../syntax/tree.js";
import { lowerQuantity } from "../amounts.js";
import type { Columns } from "../columns.js";
import { checkRange, constantValue } from "../constants.js";
import { contexts } from "../contexts.js";
import type { Element } from "../elements.js";
import { lowerAmount, lowerNumber, lowerTime } from "../expressions.js";
import { lowerEach } from "../lower-each.js";
import * as problems from "../problems.js";
import { type Checking, Section } from "../section.js";

export function lowerCycles(model: Checking): ir.Body {
  return lowerEach(model, model.elements.table("cycle"), (cycle) => ir.define(cycle.slot, lowerCycle(model, cycle)));
}

/** Flaws are found now if every value is a constant, and in any case before the run. */
function lowerCycle(model: Checking, cycle: Element<"cycle">): ir.Expression {
  const { rows, name, measure, isCumulative } = cycle;
  const section = new Section(model, contexts.setup);
  const ends = rows.map(({ end }) => lowerTime(section, end));
  const amounts = rows.map(({ amount }) => lowerAmount(section, amount, "quantity"));
  const [times = [], values = []] = [ends, amounts].map((column) =>
    column.flatMap((cell) => constantValue(cell) ?? []),
  );
  const flaw = times.length === rows.length && values.length === rows.length && cycleFlaw(cycle, times, values);
  if (flaw) refuse(problems.invalidTable(flaw.reason, rows[flaw.row]?.end.span ?? name.span));
  const form = ir.record({ measure: ir.literal(measure), isCumulative: ir.literal(isCumulative) });
  return ir.helper("addCycle", ir.sim, form, ir.list(ends), ir.list(amounts), ir.site(name.span));
}

/** The columns of an arrival's row that differ if it has a cycle. */
export function lowerCycleColumns(
  fields: Section,
  { quantity, stream, every, occurrences, span }: ArrivalDeclaration,
  name: Name,
): Columns {
  const { model } = fields;
  const cycle = model.elements.expect(name, "cycle");
  if (quantity?.kind === "infinite")
    refuse(problems.outOfRange("The quantity of a cycle", "finite", Infinity, quantity.span));
  if (!quantity && cycle.measure === "percent") {
    const message = `The percentages of \`${cycle.name.text}\` share out one entity.`;
    model.log.report(problems.suspicious(message, "give the cycle's total with `quantity`", span));
  }
  const number = stream && checkRange(lowerNumber(fields, stream), 1, streamCount, "A stream number", stream.span);
  return {
    cycle: ir.read(cycle.slot),
    quantity: ir.field(lowerQuantity(fields, quantity)),
    stream: ir.field(number ?? ir.literal(1)),
    isOnceByDefault: every || occurrences ? undefined : ir.literal(true),
    ...(!every && { every: undefined }),
  };
}
