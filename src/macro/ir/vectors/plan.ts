import {
  columnsOf,
  findExpression,
  isInnerLoop,
  liveRound,
  loopsIn,
  sizeOf,
  varies,
  varyingVariables,
} from "../loops.js";
import type { Branch, Expression, Routine, Statement, Variable } from "../nodes.js";
import { callInLoop, callsOut, type Obstacle, swappedLists, swapsLists } from "../obstacle.js";
import { eliminateDeadCode } from "../passes/dead-code.js";
import { numberIn } from "../passes/fold.js";
import { hoistInvariants } from "../passes/hoist.js";
import { propagate } from "../passes/propagate.js";
import { forEachStatement, someOperand, variablesWritten } from "../walk.js";
import { expandOperations } from "./expand.js";
import { framesAsBuffers } from "./frames.js";
import { always } from "./logic.js";
import { maskDepartures } from "./masks.js";
import { tabulateCalls } from "./tables.js";

/** A routine that a group of elements can run as one, on the operations of a vector unit. */
export interface VectorPlan {
  /** The stop, and then the arguments. A list is shared, and has the role `object`. */
  readonly parameters: readonly Variable[];
  /** Runs once, before the first group. */
  readonly setup: readonly Statement[];
  /** As `Masked` describes it. `exhaust` gives the group up, and an index wraps round at the length of its buffer. */
  readonly body: readonly Statement[];
  /** The variables and buffers of which each element has its own. */
  readonly varying: ReadonlySet<Variable>;
  /** The length of each buffer, which is a power of two. */
  readonly buffers: ReadonlyMap<Variable, number>;
  /** How many vectors, of two elements each, keep the processor busy. */
  readonly vectors: number;
  readonly finishApart: boolean;
  /** The calls out of the kernel that each element makes. */
  readonly callsEach: number;
}

export type SameForAll = (index: number) => boolean;

/** An engine takes too long to optimise more. */
const maxSize = 2000;
const longestRing = 16384;
/** The vector registers of x86-64 that are left for what a loop changes. */
const registers = 12;
const mostVectors = 8;
/** The more elements wait for the last of their group, the more work is wasted. */
const mostVectorsApart = 6;
/** A larger loop has enough independent work in one vector to fill the processor. */
const largeLoop = 200;

/** `sameForAll` tells the arguments, by their index, in which the elements will not differ. */
export function planVectors(routine: Routine, sameForAll: SameForAll = () => false): VectorPlan | Obstacle {
  if (loopsIn(routine.body).length === 0) return { obstacle: "it has no loop" };
  if (sizeOf(routine.body) > maxSize) return { obstacle: `it has more than ${maxSize} operations` };
  if (findExpression(routine.body, hasCallInArm)) return { obstacle: "a branch of true calls another macro" };
  if (swapsLists(routine)) return swappedLists;
  if (findExpression(routine.body, passesList)) return { obstacle: "it passes a list to another macro" };

  const { parameters } = routine;
  const inputs = columnsOf(routine).filter((input) => !sameForAll(parameters.indexOf(input) - 1));
  const buffers = ringsOf(routine.body);
  if (Math.max(...buffers.values()) > longestRing) return { obstacle: `its history is over ${longestRing} deep` };

  const masked = maskDepartures(framesAsBuffers(routine, buffers), inputs);
  const finishApart = masked.live !== always;
  if (finishApart) inputs.push(masked.live as Variable);
  const expanded = expandOperations(masked, varyingVariables(masked.body, inputs));
  const cleaned = eliminateDeadCode(propagate(hoistInvariants(propagate(expanded))));
  if (cleaned.at(-1)?.kind !== "return") return { obstacle: "it always fails" };
  const varying = varyingVariables(cleaned, inputs);

  const isOwnCall = (expression: Expression): boolean => callsOut(expression) && varies(expression, varying);
  const loops = loopsIn(cleaned).filter(isInnerLoop);
  const inLoop = findExpression(loops, isOwnCall);
  if (inLoop) return callInLoop(inLoop);
  if (finishApart && cleaned.some(callsMacroAfterLoop)) {
    return { obstacle: "a later claim calls another macro, when some elements may have finished" };
  }

  let callsEach = 0;
  forEachStatement(cleaned, (statement) => {
    if (someOperand(statement, isOwnCall)) callsEach++;
  });
  const vectors = Math.min(
    ...loops.map((loop) => vectorsFor(loop, varying)),
    finishApart ? mostVectorsApart : mostVectors,
  );
  return { parameters, ...tabulateCalls(cleaned, buffers), varying, buffers, vectors, finishApart, callsEach };
}

/** Enough to hide the wait for each result, and no more than leaves what the loop changes in registers. */
function vectorsFor(loop: Branch, varying: ReadonlySet<Variable>): number {
  if (sizeOf(loop.body) > largeLoop) return 1;
  const written = variablesWritten(loop.body.filter((statement) => !("body" in statement)));
  const carried = [...liveRound(loop)].filter((variable) => varying.has(variable) && written.has(variable));
  return Math.max(2, Math.floor(registers / Math.max(1, carried.length)));
}

function ringsOf(body: readonly Statement[]): Map<Variable, number> {
  const rings = new Map<Variable, number>();
  forEachStatement(body, (statement) => {
    const [value] = statement.operands;
    if (statement.kind !== "assign" || value?.kind !== "operation" || value.operator !== "zeros") return;
    rings.set(statement.target, numberIn(value.operands[0]) as number);
  });
  return rings;
}

const isMacroCall = ({ kind }: Expression): boolean => kind === "call";

/** A call that the plain run would not make might fail, or take very long. */
function hasCallInArm(expression: Expression): boolean {
  if (expression.kind !== "operation" || expression.operator !== "select") return false;
  return expression.operands.slice(1).some((arm) => isMacroCall(arm) || someOperand(arm, isMacroCall));
}

function callsMacroAfterLoop(statement: Statement): boolean {
  if (statement.kind !== "block") return false;
  const first = statement.body.findIndex(({ kind }) => kind === "while");
  const later = statement.body.slice(Math.max(0, first)).filter((each) => !isInnerLoop(each));
  return findExpression(later, isMacroCall) !== undefined;
}

function passesList(expression: Expression): boolean {
  if (expression.kind === "operation") return expression.operator === "list";
  return (
    expression.kind === "call" && expression.operands.some((each) => each.kind === "variable" && each.role === "object")
  );
}
