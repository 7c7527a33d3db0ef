// `mod` from the operations that a vector unit has, with the same bits.
import * as ir from "../build.js";
import type { Expression } from "../nodes.js";
import { fold, numberIn } from "../passes/fold.js";
import { either, not, select } from "./logic.js";

/** Computes an expression once, and gives what to read it from. */
type Hold = (expression: Expression) => Expression;

interface Remainder {
  readonly value: Expression;
  /** The test for operands with which `value` may be wrong. */
  readonly unsure?: Expression;
}

const binary =
  (operator: "add" | "subtract" | "multiply" | "divide" | "less" | "greaterOrEqual") =>
  (left: Expression, right: Expression): Expression =>
    fold(ir.apply(operator, left, right));
const plus = binary("add");
const minus = binary("subtract");
const times = binary("multiply");
const over = binary("divide");
const less = binary("less");
const isHuge = (value: Expression): Expression =>
  ir.apply("greaterOrEqual", ir.apply("abs", value), ir.constant(2 ** 52));

/**
 * With q the truncated quotient, `a - q * b` is a double, so it comes out exactly if the product does. Rounding may
 * make q one too large, which adding `b` to a negative remainder mends as well.
 */
export function remainderOf(dividend: Expression, divisor: Expression, hold: Hold): Remainder {
  const sign = hold(select(less(divisor, ir.zero), ir.constant(-1), ir.one));
  const a = hold(times(sign, dividend));
  const b = hold(times(sign, divisor));
  const mended = (exact: Expression): Expression => {
    const remainder = hold(exact);
    return times(sign, plus(remainder, select(less(remainder, ir.zero), b, ir.zero)));
  };

  const known = numberIn(b) ?? Number.NaN;
  const isWhole = Number.isInteger(known) && known > 0 && known <= 2 ** 52;
  const isPowerOfTwo = isWhole && 2 ** Math.round(Math.log2(known)) === known;
  const q = hold(ir.apply("trunc", isPowerOfTwo ? times(a, ir.constant(1 / known)) : over(a, b)));
  const product = hold(times(q, b));
  if (isWhole) return { value: mended(minus(a, product)), ...(!isPowerOfTwo && { unsure: isHuge(a) }) };

  // Dekker's product: halves of 26 bits multiply exactly, which gives what rounding took from the whole.
  const halves = (value: Expression): [Expression, Expression] => {
    const scaled = hold(times(value, ir.constant(2 ** 27 + 1)));
    const high = hold(minus(scaled, minus(scaled, value)));
    return [high, hold(minus(value, high))];
  };
  const [qHigh, qLow] = halves(q);
  const [bHigh, bLow] = halves(b);
  const terms = [times(qHigh, bLow), times(qLow, bHigh), times(qLow, bLow)];
  const lost = terms.reduce(plus, minus(times(qHigh, bHigh), product));
  const isModerate = select(less(ir.constant(1e-200), b), less(b, ir.constant(1e200)), ir.constant(false));
  return { value: mended(minus(minus(a, product), lost)), unsure: either(not(isModerate), isHuge(q)) };
}
