// Lowers the declarations of locations and resources.

import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import { maxCapacity, maxUnits, maxUnitsInAll } from "../runtime/kernel/limits.js";
import type { Expression } from "../syntax/tree.js";
import { type CountRange, lowerCount } from "./amounts.js";
import { constantValue } from "./constants.js";
import { contexts } from "./contexts.js";
import { lowerLocationRules, lowerServeRule } from "./decisions.js";
import { defineElement, nameOf } from "./elements.js";
import { lowerEach } from "./lower-each.js";
import * as problems from "./problems.js";
import { type Checking, Section } from "./section.js";

/** 1 if it is not given. */
function lowerSize(model: Checking, node: Expression | undefined, range: CountRange): ir.Expression {
  return node ? lowerCount(new Section(model, contexts.setup), node, range) : ir.literal(1);
}

export function lowerFacilities(model: Checking): ir.Body {
  let total = 0;
  const units = (node: Expression | undefined, low: number): ir.Expression => {
    const value = lowerSize(model, node, { what: "The number of units", low, high: maxUnits });
    const before = total;
    total += Math.trunc(constantValue(value) ?? low);
    if (node && before <= maxUnitsInAll && total > maxUnitsInAll)
      refuse(problems.tooManyUnits(maxUnitsInAll, node.span));
    return value;
  };
  return [
    ...lowerEach(model, model.elements.table("location"), (location) => {
      const row = ir.record({
        name: nameOf(location),
        capacity: lowerSize(model, location.capacity, { what: "A capacity", low: 1, high: maxCapacity }),
        units: units(location.units, 1),
        site: ir.site(location.name.span),
      });
      return [defineElement(location, ir.helper("addLocation", ir.sim, row)), ...lowerLocationRules(model, location)];
    }),
    ...lowerEach(model, model.elements.table("resource"), (resource) => {
      const columns = [nameOf(resource), units(resource.units, 0), ir.site(resource.name.span)];
      return [
        defineElement(resource, ir.helper("addResource", ir.sim, ...columns)),
        ...lowerServeRule(model, resource),
      ];
    }),
  ];
}
