import type { Span } from "../../../source/source-file.js";
import * as ir from "../build.js";
import type { Branch, Expression, Routine, Statement } from "../nodes.js";
import { neverCompletes, rewriteStatements } from "../walk.js";
import { KernelInterface, Lane } from "./lane.js";

/** A routine around its one loop. Every way out of each part ends in a `return` or a failure. */
interface LoopParts {
  readonly before: readonly Statement[];
  readonly loop: Branch;
  readonly after: readonly Statement[];
}

/** Undefined unless the routine's first loop is outside any branch. */
export function splitAtLoop(body: readonly Statement[]): LoopParts | undefined {
  const flat = withoutBlocks(body);
  const position = flat.findIndex(({ kind }) => kind === "while");
  const loop = flat[position];
  return loop?.kind === "while"
    ? { before: flat.slice(0, position), loop, after: flat.slice(position + 1) }
    : undefined;
}

/** Replaces each exit from a block by a copy of all that follows the block. */
function withoutBlocks(body: readonly Statement[]): readonly Statement[] {
  const position = body.findIndex(({ kind }) => kind === "block");
  const block = body[position];
  if (block?.kind !== "block") return body;
  const rest = withoutBlocks(body.slice(position + 1));
  const inside = rewriteStatements(block.body, (statement) => (statement.kind === "exit" ? rest : statement));
  return [...body.slice(0, position), ...inside, ...(neverCompletes(inside.at(-1)) ? [] : rest)];
}

/**
 * A kernel for a routine whose runs end at different times. The lanes take turns at an iteration each;
 * when one finishes, it stores its result and starts on the next element.
 */
export function withRefill(scalar: Routine, parts: LoopParts, laneCount: number, span: Span): Routine {
  const kernel = new KernelInterface(scalar);
  const lanes = Lane.several(laneCount, (variable) => !kernel.isShared(variable));
  const next = ir.variable("next", "counter");
  /** The element that a lane is working on, or -1. */
  const element = ir.variable("element");
  const idle = ir.constant(-1);
  const batch = { name: "batch" };
  const round = { name: "round" };

  const inLane = (lane: Lane, statements: readonly Statement[]): readonly Statement[] =>
    rewriteStatements(lane.statements(statements), (statement) =>
      statement.kind === "return" ? [...finish(lane, statement.operands[0] as Expression), ir.exit(round)] : statement,
    );
  const finish = (lane: Lane, result: Expression): Statement[] => [
    ir.store(kernel.results, lane.variable(element), result),
    ir.assign(lane.variable(element), idle),
  ];
  const startIfIdle = (lane: Lane): Statement =>
    ir.when(ir.apply("less", lane.variable(element), ir.zero), [
      ir.when(ir.apply("greaterOrEqual", next, kernel.length), [ir.exit(batch)]),
      ir.assign(lane.variable(element), next),
      ...kernel.loadArguments(lane, next),
      ir.advance(next),
      ...inLane(lane, parts.before),
    ]);
  const step = (lane: Lane): readonly Statement[] =>
    inLane(lane, [ir.when(ir.apply("not", parts.loop.operands[0]), parts.after), ...parts.loop.body]);
  // When the elements run out, the few that are under way start again on their own.
  const drain = (lane: Lane): Statement => {
    const result = ir.call("scalar", [kernel.stop, ...kernel.argumentsAt(lane.variable(element))], span);
    return ir.when(ir.apply("greaterOrEqual", lane.variable(element), ir.zero), finish(lane, result));
  };

  const forever = (body: readonly Statement[]): Statement => ir.loop(ir.constant(true), body);
  const work = ir.block(batch, [...lanes.map(startIfIdle), forever(lanes.flatMap(step))]);
  const worthStarting = ir.constant(fewestElementsPerLane * laneCount);
  return kernel.routine([
    ir.when(ir.apply("less", kernel.length, worthStarting), [ir.returns(ir.zero)]),
    ir.assign(next, ir.zero),
    ...lanes.map((lane) => ir.assign(lane.variable(element), idle)),
    // The end stands inside the loop. V8 can compile a running loop before it has seen what follows, and if that is
    // outside, it may keep the code and fall out of it at every call.
    forever([ir.block(round, [work, ...lanes.map(drain), ir.returns(kernel.length)])]),
  ]);
}

/** With fewer, the work thrown away at the end could outweigh the gain. */
const fewestElementsPerLane = 8;
