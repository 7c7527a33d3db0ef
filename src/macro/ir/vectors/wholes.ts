import { varies } from "../loops.js";
import type { Expression, Variable } from "../nodes.js";

/**
 * Whether all elements share this value, and 64-bit integers compute it just as doubles would. That holds for a counter
 * with a small offset, since no kernel is given a count above 2^52.
 */
export function isWhole(expression: Expression, varying: ReadonlySet<Variable>): boolean {
  if (expression.kind === "constant") return Number.isSafeInteger(expression.value) && !Object.is(expression.value, -0);
  if (expression.kind === "variable") return expression.role === "counter" && !varying.has(expression);
  if (expression.kind === "call") return false;
  const isSmall = (operand: Expression): boolean =>
    operand.kind === "constant" ? Math.abs(Number(operand.value)) < 2 ** 31 : operand.kind === "variable";
  switch (expression.operator) {
    case "add":
    case "subtract":
      return expression.operands.every((operand) => isSmall(operand) && isWhole(operand, varying));
    case "bitAnd":
      return !varies(expression, varying);
    default:
      return expression.operator === "length";
  }
}
