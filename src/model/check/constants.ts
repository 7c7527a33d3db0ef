import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import type { Place } from "../syntax/token.js";
import * as problems from "./problems.js";

const folders: Partial<Record<ir.Operator | ir.Helper, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  divide: (left, right) => left / right,
};

/**
 * The value of plain arithmetic on numbers and parameters. It serves to find mistakes early and never enters the
 * code, since a parameter may have another value at run time, where the same checks are made again.
 */
export function constantValue(expression: ir.Expression | undefined): number | undefined {
  switch (expression?.kind) {
    case "literal":
    case "parameter":
      return typeof expression.value === "number" ? expression.value : undefined;
    case "unary":
      return expression.operator === "-" ? fold("-", ir.literal(0), expression.operand) : undefined;
    case "binary":
      return fold(expression.operator, expression.left, expression.right);
    case "helper":
      return fold(expression.name, expression.args[0], expression.args[1]);
    default:
      return undefined;
  }
}

function fold(name: ir.Operator | ir.Helper, ...operands: (ir.Expression | undefined)[]): number | undefined {
  const apply = folders[name];
  const [left, right] = apply ? operands.map(constantValue) : [];
  const value = left === undefined || right === undefined ? undefined : apply?.(left, right);
  return Number.isFinite(value) ? value : undefined;
}

/** Refuses a constant that, once truncated, lies outside a range. */
export function checkRange(value: ir.Expression, low: number, high: number, what: string, span: Place): ir.Expression {
  const constant = constantValue(value);
  if (constant !== undefined && (Math.trunc(constant) < low || Math.trunc(constant) > high)) {
    const range = high === Infinity ? `at least ${low}` : `from ${low} to ${high.toLocaleString("en-US")}`;
    refuse(problems.outOfRange(what, range, constant, span));
  }
  return value;
}
