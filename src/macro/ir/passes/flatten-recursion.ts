import * as ir from "../build.js";
import type { Recursion } from "../lower/recursion.js";
import type { Expression, Routine, Statement } from "../nodes.js";
import { variablesRead, variablesWritten } from "../walk.js";

/**
 * Turns a recursion into a loop that goes down and a loop that comes back up. What a level carries across its
 * `rexec` waits on an explicit stack. Later passes drop the slots that hold a constant or are never read,
 * and then a loop with nothing left to do; so a factorial ends as one loop, with no stack.
 */
export function flattenRecursion(recursion: Recursion): Routine {
  const { parameters, setup, depth } = recursion;
  return { parameters, depth, body: [...setup, ir.assign(depth, ir.zero), ...levelsAsLoops(recursion, 0)] };
}

/** Runs the level at depth `top`, with all below it, and returns its result. */
export function levelsAsLoops(recursion: Recursion, top: number): Statement[] {
  const { depth, innermost, prepare, hasMore, descend, stopped, nextArguments, base, ascend, inner, state } = recursion;
  const { opening = prepare, closing = [] } = top === 0 ? recursion : {};
  const writtenAbove = variablesWritten([...prepare, ...descend, ...nextArguments]);
  // The state needs no saving for the end, since each level on the way up sets it.
  const readBelow = variablesRead(ascend);
  for (const variable of variablesRead([...closing, ir.returns(recursion.outcome)])) {
    if (variable !== state) readBelow.add(variable);
  }
  const carried = recursion.locals
    .filter((local) => writtenAbove.has(local) && readBelow.has(local))
    .map((local) => ({ local, slot: ir.variable(local.name, "slot") }));
  const reserve = (levels: Expression): Statement => ir.action("reserve", [levels], recursion.span);

  const goDown = [
    ...descend,
    ...(innermost ? [] : [reserve(ir.offset(depth, 1))]),
    ...carried.map(({ local, slot }) => ir.assign(slot, local)),
    ...nextArguments,
    ...prepare,
    ir.advance(depth),
  ];
  const comeUp = [
    ir.advance(depth, -1),
    ir.assign(inner, state),
    ...carried.map(({ local, slot }) => ir.assign(local, slot)),
    ...ascend,
  ];
  return [
    ...(innermost ? [reserve(innermost)] : []),
    ...opening,
    ir.block(stopped, [ir.loop(hasMore, goDown)]),
    ...base,
    ir.loop(ir.apply("greater", depth, ir.constant(top)), comeUp),
    ...closing,
    ir.returns(recursion.outcome),
  ];
}
