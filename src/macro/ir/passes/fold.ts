import * as ir from "../build.js";
import type { Expression } from "../nodes.js";
import { factsOf } from "../operators.js";

/**
 * Simplifies an operation whose operands are already simplified. Each rule holds for every double:
 * `x + 0` is not among them, because it turns -0 into 0.
 */
export function fold(expression: Expression): Expression {
  if (expression.kind !== "operation") return expression;
  const { operator, operands } = expression;
  const [first, second, third] = operands as readonly [Expression, Expression, Expression];
  const compute = factsOf(operator).fold;
  if (compute && operands.every(({ kind }) => kind === "constant")) {
    const values = operands.map(numberIn) as [number, number, number];
    return ir.constant(compute(...values));
  }

  switch (operator) {
    case "select":
      if (first.kind !== "constant") return expression;
      return first.value ? second : third;
    case "multiply":
      if (is(first, 1)) return second;
      return is(second, 1) ? first : expression;
    case "divide":
      return is(second, 1) ? first : expression;
    case "subtract":
      if (first === second && isCounter(first)) return ir.zero;
      return is(second, 0) ? first : expression;
    case "max":
      return !third && is(first, 0) && isCounter(second) ? second : expression;
    case "notEqual":
      return (is(second, 0) && testBehind(first)) || expression;
    default:
      return expression;
  }
}

export function numberIn(expression: Expression | undefined): number | undefined {
  return expression?.kind === "constant" ? Number(expression.value) : undefined;
}

function is(expression: Expression | undefined, value: number): boolean {
  return Object.is(numberIn(expression), value);
}

function isCounter(expression: Expression): boolean {
  return expression.kind === "variable" && expression.role === "counter";
}

/** The test of `test ? 1 : 0`. */
function testBehind(expression: Expression): Expression | undefined {
  if (expression.kind !== "operation" || expression.operator !== "select") return undefined;
  const [test, then, otherwise] = expression.operands;
  return is(then, 1) && is(otherwise, 0) ? test : undefined;
}
