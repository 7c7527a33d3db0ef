import * as ir from "../build.js";
import type { Recursion } from "../lower/recursion.js";
import type { Expression, Routine, Statement } from "../nodes.js";
import { variablesWritten } from "../walk.js";
import { levelsAsLoops } from "./flatten-recursion.js";

/** The part of the JavaScript stack, in 8-byte words, that all the recursions of one call may fill together. */
const stackWords = 24_000;
const wordsPerFrame = 20;

/**
 * Turns a recursion into a function that calls itself: the plain translation, used without `optimize`.
 * Past a depth that is safe for a chain of `chainLength` such macros, it goes on with an explicit stack.
 * `width` is the number of values that its expressions hold at once, which each level has room for.
 */
export function nestRecursion(recursion: Recursion, chainLength: number, width: number): Routine {
  const { depth, prepare, hasMore, descend, stopped, nextArguments, base, ascend, inner, state, span } = recursion;
  const { opening, closing } = recursion;
  const changing = nextArguments.map(({ target }) => target);
  const callLevel = (operands: Expression[]): Expression => ir.call("level", operands, span);

  const frameWords =
    wordsPerFrame + width + variablesWritten([...prepare, ...descend, ...ascend]).size + 3 * changing.length;
  const deep = Math.floor(stackWords / (chainLength * frameWords));
  const atTop = (statements: readonly Statement[]): Statement[] =>
    statements.length > 0 ? [ir.when(ir.apply("equal", depth, ir.zero), statements)] : [];
  const start = opening ? [...atTop(opening), ir.when(ir.apply("greater", depth, ir.zero), prepare)] : prepare;
  const finish = [...atTop(closing), ir.returns(state)];
  const recurse = callLevel([ir.offset(depth, 1), ...nextArguments.map(({ operands: [value] }) => value)]);
  const body = [
    ir.when(ir.apply("equal", depth, ir.constant(deep)), levelsAsLoops(recursion, deep)),
    ...start,
    ir.block(stopped, [ir.when(hasMore, [...descend, ir.assign(inner, recurse, span), ...ascend, ...finish])]),
    ...base,
    ...finish,
  ];
  return {
    parameters: recursion.parameters,
    body: [...recursion.setup, ir.returns(callLevel([ir.zero, ...changing]))],
    level: { parameters: [depth, ...changing], body, depth },
  };
}
