// A test is a mask, which has an answer for each element. Selecting among masks combines them.
import * as ir from "../build.js";
import type { Expression, Statement } from "../nodes.js";
import { fold } from "../passes/fold.js";

export const always = ir.constant(true);
export const never = ir.constant(false);

export function select(test: Expression, then: Expression, otherwise: Expression): Expression {
  return fold(ir.apply("select", test, then, otherwise));
}

export function both(first: Expression, second: Expression): Expression {
  return second === always ? first : select(first, second, never);
}

export function either(first: Expression, second: Expression): Expression {
  return select(first, always, second);
}

export function not(test: Expression): Expression {
  return fold(ir.apply("not", test));
}

/** A full select takes up to three instructions. With an arm whose bits are all zeros or all ones, this one does. */
export function shortSelect(operands: readonly Expression[]): "and" | "clear" | "or" | undefined {
  const [, then, otherwise] = operands.map((each) => (each.kind === "constant" ? each.value : undefined));
  const isBlank = (value: unknown): boolean => value === false || Object.is(value, 0);
  return isBlank(otherwise) ? "and" : isBlank(then) ? "clear" : then === true ? "or" : undefined;
}

/** A kernel reports no error. It leaves the elements in flight to JavaScript, which finds what is wrong, if anything. */
export function giveUpIf(test: Expression): Statement {
  return ir.when(test, [ir.action("exhaust", [])]);
}
