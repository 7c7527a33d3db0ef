import * as ir from "../build.js";
import type { Expression, Statement } from "../nodes.js";
import { rewriteExpressions } from "../walk.js";
import { numberIn } from "./fold.js";

/** Replaces powers and divisions by cheaper operations that give the same bits. */
export function reduceStrength(body: readonly Statement[]): readonly Statement[] {
  return rewriteExpressions(body, reduce);
}

function reduce(expression: Expression): Expression {
  if (expression.kind !== "operation") return expression;
  const [left, right] = expression.operands as readonly [Expression, Expression];
  if (expression.operator === "power") {
    if (numberIn(right) === 2) return ir.apply("square", left);
    if (numberIn(left) === -1 && Number.isFinite(boundIfWhole(right))) return alternatingSign(right);
  }
  const divisor = expression.operator === "divide" ? numberIn(right) : undefined;
  if (divisor !== undefined && hasExactReciprocal(divisor)) {
    return ir.apply("multiply", left, ir.constant(1 / divisor));
  }
  return expression;
}

/** `&` takes its operands modulo 2^32, which keeps the parity of any whole number, however large. */
function alternatingSign(exponent: Expression): Expression {
  return ir.apply("subtract", ir.one, ir.apply("multiply", ir.constant(2), ir.apply("bitAnd", exponent, ir.one)));
}

/** A bound on the size of an expression that is always a whole number; otherwise not finite. */
function boundIfWhole(expression: Expression): number {
  if (expression.kind === "constant")
    return Number.isInteger(expression.value) ? Math.abs(Number(expression.value)) : NaN;
  if (expression.kind === "variable") return expression.role === "counter" ? 2 ** 53 : NaN;
  if (expression.kind === "call") return NaN;
  const bounds = (): [number, number] => expression.operands.map(boundIfWhole) as [number, number];
  switch (expression.operator) {
    case "negate":
      return bounds()[0];
    case "add":
    case "subtract":
      return bounds().reduce((sum, bound) => sum + bound);
    case "multiply":
      return bounds().reduce((product, bound) => product * bound);
    default:
      return NaN;
  }
}

/** Whether it is plus or minus a power of two, far enough from the ends of the range to have a reciprocal. */
function hasExactReciprocal(divisor: number): boolean {
  let size = Math.abs(divisor);
  if (!(size >= 1e-300 && size <= 1e300)) return false;
  while (size < 1) size *= 2;
  while (size > 1) size /= 2;
  return size === 1;
}
