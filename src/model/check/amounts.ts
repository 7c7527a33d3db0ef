// Quantities, priorities and frequencies.

import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import { maxInteger, maxPriority } from "../runtime/kernel/limits.js";
import type { Expression, Time } from "../syntax/tree.js";
import { checkRange, constantValue } from "./constants.js";
import { lowerAmount, lowerNumber, lowerTime } from "./expressions.js";
import * as problems from "./problems.js";
import type { Section } from "./section.js";

export function lowerPriority(section: Section, node: Expression | undefined, fallback = 0): ir.Expression {
  return node
    ? checkRange(lowerAmount(section, node, "priority"), 0, maxPriority, "A priority", node.span)
    : ir.literal(fallback);
}

export function lowerQuantity(section: Section, node: Expression | undefined): ir.Expression {
  return node
    ? checkRange(lowerAmount(section, node, "quantity"), 0, Infinity, "A quantity", node.span)
    : ir.literal(1);
}

export interface CountRange {
  readonly what: string;
  readonly low: number;
  readonly high?: number;
}

/** A number of things, where the name of an element is allowed, and seldom meant. */
export function lowerCount(
  section: Section,
  node: Expression,
  { what, low, high = Infinity }: CountRange,
): ir.Expression {
  const count = checkRange(lowerNumber(section, node), low, high, what, node.span);
  const element = section.namedElement(node);
  if (element && node.kind === "name")
    section.model.log.report(problems.indexAsCount(node.name, element.kind, element.index + 1));
  return count;
}

/** Has the run check a lowered amount, unless it is a whole number that has been checked already. */
export function checked(check: "toQuantity" | "toPriority", value: ir.Expression, site: ir.Expression): ir.Expression {
  const isWhole = value.kind === "literal" && Number.isInteger(value.value) && Number(value.value) <= maxInteger;
  return isWhole ? value : ir.helper(check, value, site);
}

export function lowerFrequency(fields: Section, time: Time, what: string): ir.Expression {
  const frequency = lowerTime(fields, time);
  if ((constantValue(frequency) ?? 1) <= 0) refuse(problems.zeroFrequency(what, time.span));
  return frequency;
}
