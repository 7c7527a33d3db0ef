// Lets a group stop after so many turns of its loop, and go on later with other companions.
//
// Where elements end far apart, most of a group would wait for its last. So the kernel runs in rounds, and between them
// `VectorKernel` refills the groups from the elements that are still running. Those have all made the same number of
// iterations, so they go on sharing their counters.
import * as ir from "../build.js";
import { findExpression, loopsIn } from "../loops.js";
import type { Block, Branch, Statement, Variable } from "../nodes.js";
import { someStatement, variablesRead, variablesWritten } from "../walk.js";
import { always, select } from "./logic.js";

export interface Rounds {
  readonly body: readonly Statement[];
  /** What the caller sets for a round: its number from 0, and how many turns it has. */
  readonly controls: readonly Variable[];
  /** What an element takes into the next round. The last is 1 if it goes on, and else 0. */
  readonly carried: readonly Variable[];
}

/** Moving more between rounds would cost more than it saves. */
const mostCarried = 32;

/**
 * Undefined unless the masked `body` has one loop, and what follows that is safe to run on unfinished values.
 * `parked` are the variables that hold what an element had when it left.
 */
export function inRounds(
  body: readonly Statement[],
  [stop, ...args]: readonly Variable[],
  live: Variable,
  parked: ReadonlySet<Variable>,
): Rounds | undefined {
  const [loop, ...others] = loopsIn(body) as [Branch, ...Branch[]];
  const blockAt = body.findIndex((statement) => statement.kind === "block" && statement.body.includes(loop));
  if (blockAt < 0 || others.length > 0) return undefined;
  const block = body[blockAt] as Block;
  const loopAt = block.body.indexOf(loop);
  const [before, after] = [body.slice(0, blockAt), body.slice(blockAt + 1)];
  const [leadIn, leadOut] = [block.body.slice(0, loopAt), block.body.slice(loopAt + 1)];
  if (someStatement(after, ({ kind }) => kind === "exhaust")) return undefined;
  if (findExpression(after, ({ kind }) => kind === "call")) return undefined;

  const needed = readBeforeSet([{ ...loop, body: [] }, ...loop.body, ...leadOut, ...after]);
  const carried = [...new Set([...args, ...variablesWritten([...before, ...leadIn])])].filter(
    (variable) => needed.has(variable) && variable.role !== "object" && variable !== live && !parked.has(variable),
  );
  const writtenAfter = variablesWritten(after);
  if (carried.length > mostCarried || carried.some((variable) => writtenAfter.has(variable))) return undefined;
  if (variablesWritten(body).has(stop as Variable)) return undefined;

  const round = ir.variable("round", "counter");
  const turns = ir.variable("turns", "counter");
  const goesOn = ir.variable("goesOn");
  const isFirstRound = ir.apply("equal", round, ir.zero);
  const pause = ir.when(ir.apply("equal", turns, ir.zero), [
    ir.assign(goesOn, select(live, ir.one, ir.zero)),
    ir.exit(block.label),
  ]);
  const resumable = ir.block(block.label, [
    ir.when(isFirstRound, leadIn),
    { ...loop, body: [pause, ir.advance(turns, -1), ...loop.body] },
    ...leadOut,
  ]);
  const returns = ir.action("return", [...(after.at(-1) as Statement).operands, goesOn]);
  return {
    body: [
      ir.assign(goesOn, ir.zero),
      ir.assign(live, always),
      ir.when(isFirstRound, before),
      resumable,
      ...after.slice(0, -1),
      returns,
    ],
    controls: [round, turns],
    carried: [...carried, goesOn],
  };
}

/** What the statements may read of the values from before them. */
function readBeforeSet(statements: readonly Statement[]): Set<Variable> {
  const set = new Set<Variable>();
  const read = new Set<Variable>();
  for (const statement of statements) {
    for (const variable of variablesRead([statement])) if (!set.has(variable)) read.add(variable);
    if (statement.kind === "assign") set.add(statement.target);
  }
  return read;
}
