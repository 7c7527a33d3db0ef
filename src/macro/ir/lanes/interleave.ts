import type { Span } from "../../../source/source-file.js";
import type { Settings } from "../../options.js";
import * as ir from "../build.js";
import { columnsOf, findExpression, liveRound, loopsIn, sizeOf, varies, varyingVariables } from "../loops.js";
import type { Routine, Variable } from "../nodes.js";
import { callInLoop, callsOut, type Obstacle, swappedLists, swapsLists } from "../obstacle.js";
import { eliminateDeadCode } from "../passes/dead-code.js";
import { propagate } from "../passes/propagate.js";
import { isGuard, rewriteStatements, someStatement, variablesRead } from "../walk.js";
import { inLockstep } from "./lockstep.js";
import { splitAtLoop, withRefill } from "./refill.js";

/** The floating-point registers of x86-64 that are left for values that live round a loop. */
const registers = 13;
const maxLanes = 8;
/** Lanes that finish apart each need a counter too, and integer registers are scarcer. */
const maxRefilledLanes = 4;
/** A larger routine has enough independent work to fill the processor, and copies of it would not be optimised. */
const maxSize = 200;

interface Interleaved {
  readonly kernel: Routine;
  readonly lanes: number;
}

/**
 * A batch kernel that runs several elements in one loop, where that pays.
 * Each step of a recurrence waits for the one before, so one run leaves most of the processor idle.
 */
export function interleave(routine: Routine, span: Span, settings: Settings): Interleaved | Obstacle {
  if (!settings.optimize) return { obstacle: "optimize is off" };
  if (routine.obstacle) return { obstacle: routine.obstacle };
  if (settings.budgeted) return { obstacle: "maxIterations is set" };
  if (sizeOf(routine.body) > maxSize) return { obstacle: `it has more than ${maxSize} operations` };
  const scalar = withBareLimit(routine);
  const { body } = scalar;
  if (findExpression(body, ({ kind }) => kind === "call")) return { obstacle: "it calls another macro" };
  if (swapsLists(scalar)) return swappedLists;

  const varying = varyingVariables(body, columnsOf(scalar));
  const loops = loopsIn(body);
  if (loops.length === 0) return { obstacle: "it has no loop" };
  const heavy = findExpression(loops, (each) => callsOut(each) && varies(each, varying));
  if (heavy) return callInLoop(heavy);

  const live = loops.map((loop) => [...liveRound(loop)].filter(({ role, isCold }) => role === "number" && !isCold));
  const tooMany = { obstacle: "the loop keeps too many values" };
  if (!someStatement(body, (statement) => "body" in statement && !isGuard(statement) && varies(statement, varying))) {
    const count = Math.min(maxLanes, ...live.map((variables) => lanesThatFit(variables, varying)));
    return count < 2 ? tooMany : { kernel: inLockstep(scalar, varying, count), lanes: count };
  }

  const read = variablesRead(body);
  const parts = loops.length === 1 && ![...read].some(({ role }) => role === "slot") ? splitAtLoop(body) : undefined;
  if (!parts) return { obstacle: "its runs end apart, and it has more than one loop" };
  read.delete(scalar.parameters[0] as Variable);
  const count = Math.min(maxRefilledLanes, ...live.map((variables) => lanesThatFit(variables, read)));
  if (count < 2) return tooMany;
  const kernel = withRefill(scalar, parts, count, span);
  return { kernel: { ...kernel, body: propagate(kernel.body) }, lanes: count };
}

/** The error of a lane is never shown, so nothing need be kept in a register for its message. */
function withBareLimit(routine: Routine): Routine {
  const body = rewriteStatements(routine.body, (each) =>
    each.kind === "exhaust" || each.kind === "fail" ? ir.action("exhaust", [], each.span) : each,
  );
  return body === routine.body ? routine : { ...routine, body: eliminateDeadCode(body) };
}

function lanesThatFit(live: readonly Variable[], perLane: ReadonlySet<Variable>): number {
  const own = live.filter((variable) => perLane.has(variable)).length;
  return Math.floor((registers - (live.length - own)) / Math.max(1, own));
}
