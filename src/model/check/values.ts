// Lowers the declarations that list values: arrays, user distributions and table functions.

import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import { surplusValues } from "../runtime/features/data/indirect.js";
import { distributionFlaw, type Flaw, tableFlaw } from "../runtime/features/mathematics/tables.js";
import type { Expression } from "../syntax/tree.js";
import { constantValue } from "./constants.js";
import { contexts } from "./contexts.js";
import type { Element } from "./elements.js";
import { convert, lowerNumber, lowerText } from "./expressions.js";
import type { Import } from "./intake/sheets.js";
import { lowerFormula } from "./intake/sources.js";
import * as problems from "./problems.js";
import { type Checking, Section } from "./section.js";

/** Fills the array that `blank` makes, which has `cells` cells unless a parameter changes that. */
export function lowerCells(
  model: Checking,
  array: Element<"array">,
  blank: ir.Expression,
  cells: number,
  source: Import | undefined,
): ir.Expression {
  const { type, values, name } = array;
  const site = ir.site(name.span);
  const surplus = values[cells];
  if (surplus) refuse(problems.invalidTable(surplusValues(name.text, cells, values.length), surplus.span));
  if (type === "expression") {
    lowerExpressions(model, array, source);
    return ir.helper("withRoomFor", blank, ir.literal(values.length), site);
  }
  if (type !== "string" && values.length === 0) return blank;
  const section = new Section(model, contexts.constant);
  if (type === "string")
    return ir.helper("withTexts", ir.sim, blank, ir.list(values.map((value) => lowerText(section, value))), site);
  const numbers = values.map((value) => convert(lowerNumber(section, value), type, value.span));
  return ir.helper("withValues", blank, ir.list(numbers), site);
}

/** A subroutine that finds the expression for an offset by bisection. Cells past the last are 0. */
function lowerExpressions(model: Checking, array: Element<"array">, source: Import | undefined): void {
  const section = new Section(model, model.elements.formulaOf(array));
  const offset = { stem: "offset" };
  const lower = (value: Expression): ir.Expression =>
    model.log.attempt(() => lowerNumber(section, value)) ?? ir.literal(0);
  const place = [ir.read(array.slot), ir.read(offset)];
  const imported = source && [
    ir.helper("getCell", ...place),
    ...(source.formulas ?? []).map((formula) => lowerFormula(section, formula, source.path)),
  ];
  const cells = [...array.values.map(lower), ...(imported ?? [ir.literal(0)])];
  const rank = source ? { stem: "rank" } : offset;
  function bisect(low: number, high: number): ir.Body {
    if (high - low === 1) return [{ kind: "return", value: cells[low] }];
    const middle = (low + high) >> 1;
    return [ir.when(ir.binary("<", ir.read(rank), ir.literal(middle)), bisect(low, middle)), ...bisect(middle, high)];
  }
  const value = ir.helper("formulaAt", ...place, ir.literal(array.values.length));
  const body: ir.Body = [
    ...(source ? [{ kind: "assign", slot: rank, value } as const] : []),
    ...bisect(0, cells.length),
  ];
  model.routines.push({
    slot: section.slot,
    parameters: [offset],
    locals: source ? [rank] : [],
    temporaries: [],
    body,
    place: array.name.span,
  });
}

/** The two columns and the site. Flaws are found now if every value is a constant, and in any case before the run. */
function lowerPoints(
  model: Checking,
  { points, name }: Element<"distribution" | "table">,
  findFlaw: (left: number[], right: number[]) => Flaw | undefined,
): ir.Expression[] {
  const section = new Section(model, contexts.constant);
  const columns = ([0, 1] as const).map((side) => points.map((point) => lowerNumber(section, point[side])));
  const [left = [], right = []] = columns.map((column) => column.flatMap((value) => constantValue(value) ?? []));
  const flaw = left.length === points.length && right.length === points.length ? findFlaw(left, right) : undefined;
  if (flaw) refuse(problems.invalidTable(flaw.reason, points[flaw.row]?.[0].span ?? name.span));
  return [...columns.map(ir.list), ir.site(name.span)];
}

export function lowerDistribution(model: Checking, node: Element<"distribution">): ir.Expression {
  const form = ir.record({ isContinuous: ir.literal(node.isContinuous), isCumulative: ir.literal(node.isCumulative) });
  return ir.helper(
    "addDistribution",
    form,
    ...lowerPoints(model, node, (left, right) => distributionFlaw(node, left, right)),
  );
}

export function lowerTable(model: Checking, node: Element<"table">): ir.Expression {
  return ir.helper("addTable", ...lowerPoints(model, node, tableFlaw));
}
