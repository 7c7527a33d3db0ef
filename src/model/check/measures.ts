// Lowers the unit of distance, and the speeds and sizes of entities.

import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import type { Expression } from "../syntax/tree.js";
import { constantValue } from "./constants.js";
import { contexts } from "./contexts.js";
import type { Element } from "./elements.js";
import { lowerNumber } from "./expressions.js";
import { lowerEach } from "./lower-each.js";
import * as problems from "./problems.js";
import { type Checking, Section } from "./section.js";

/** A speed, a length or the like. The run checks it again, with `aboveZero`. */
export function lowerAboveZero(section: Section, node: Expression, what: string): ir.Expression {
  const value = lowerNumber(section, node);
  const constant = constantValue(value) ?? 1;
  return constant > 0 ? value : refuse(problems.outOfRange(what, "above 0", constant, node.span));
}

export function lowerMeasures(model: Checking): ir.Body {
  return [
    ...(model.distanceUnit === "m" ? [ir.perform("measureInMetres", ir.sim)] : []),
    ...lowerEach(model, model.elements.table("entity"), (type) => lowerEntity(model, type)),
  ];
}

function lowerEntity(model: Checking, { slot, speed, length, width }: Element<"entity">): ir.Body {
  const first = speed ?? length ?? width;
  if (!first) return [];
  const row = ir.record({
    speed: speed && ir.field(lowerAboveZero(new Section(model, contexts.entitySpeed), speed, "A speed")),
    length: length && lowerAboveZero(new Section(model, contexts.setup), length, "A length"),
    width: width && lowerAboveZero(new Section(model, contexts.setup), width, "A width"),
    site: ir.site(first.span),
  });
  return [ir.perform("measureEntity", ir.sim, ir.read(slot), row)];
}
