// Lowers the declared costs, and the statements that change them.
import * as ir from "../ir.js";
import type { CostStatement, Expression } from "../syntax/tree.js";
import { checkRange } from "./constants.js";
import { contexts } from "./contexts.js";
import { lowerElement, lowerNumber } from "./expressions.js";
import { type Checking, Section } from "./section.js";

export function lowerCostStatement(section: Section, node: CostStatement): ir.Statement {
  const site = ir.site(node.span);
  section.require(node.kind === "setRate" ? "rates" : "costs", node.kind.toUpperCase(), node.span);
  if (node.kind === "setRate") {
    const [resource, rate] = [lowerElement(section, node.resource, "resource"), lowerNumber(section, node.rate)];
    const { unit } = node;
    const number = unit === "all" ? [] : [checkRange(lowerNumber(section, unit), 1, Infinity, "A unit", unit.span)];
    return ir.perform("setCostRate", resource, rate, site, ...number);
  }
  const amount = lowerNumber(section, node.amount);
  if (node.kind !== "incResCost") {
    return ir.perform(node.kind === "incEntCost" ? "addEntityCost" : "addLocationCost", ir.task, amount, site);
  }
  const resource = node.resource ? [lowerElement(section, node.resource, "resource")] : [];
  return ir.perform("addResourceCost", ir.task, amount, site, ...resource);
}

/** Comes after all logic has been lowered. It is empty for a model that never mentions a cost. */
export function lowerCosts(model: Checking): ir.Body {
  const { elements, log, sections } = model;
  const fixed = (node: Expression | undefined): ir.Expression =>
    (node && log.attempt(() => lowerNumber(new Section(model, contexts.setup), node))) ?? ir.literal(0);
  const prices = [
    ...elements.table("entity").flatMap(({ slot, cost }) => {
      return cost ? ir.perform("priceEntity", ir.sim, ir.read(slot), fixed(cost), ir.site(cost.span)) : [];
    }),
    ...elements.table("location").flatMap(({ slot, cost }) => {
      if (!cost) return [];
      return ir.perform("priceLocation", ir.read(slot), fixed(cost.amount), ir.literal(cost.per), ir.site(cost.span));
    }),
    ...elements.table("resource").flatMap(({ slot, cost, useCost }) => {
      const span = (cost ?? useCost)?.span;
      if (!span) return [];
      const columns = [fixed(cost?.amount), ir.literal(cost?.per ?? "hr"), fixed(useCost), ir.site(span)];
      return ir.perform("priceResource", ir.read(slot), ...columns);
    }),
  ];
  const isUsed = prices.length > 0 || sections.some(({ uses }) => uses.has("costs") || uses.has("rates"));
  return isUsed ? [...prices, ir.perform("keepCosts", ir.sim)] : [];
}
