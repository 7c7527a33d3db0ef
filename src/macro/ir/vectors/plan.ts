import { tableLength } from "../../../math/power-table.js";
import type { Settings } from "../../options.js";
import type { KernelFacts } from "../../runtime/vectors/kernel.js";
import { listCapacity, listsAt, tableAt } from "../../runtime/vectors/memory.js";
import * as ir from "../build.js";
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
import type { Branch, Call, Expression, Operation, Routine, Statement, Variable } from "../nodes.js";
import { callInLoop, callsIn, callsOut, type Obstacle, swappedLists, swapsLists } from "../obstacle.js";
import type { Operator } from "../operators.js";
import { eliminateDeadCode } from "../passes/dead-code.js";
import { numberIn } from "../passes/fold.js";
import { hoistInvariants } from "../passes/hoist.js";
import { propagate } from "../passes/propagate.js";
import { forEachStatement, someOperand, variablesRead, variablesWritten } from "../walk.js";
import { expandOperations } from "./expand.js";
import { framesAsBuffers } from "./frames.js";
import { hasVectorForm, tableParts } from "./library.js";
import { always } from "./logic.js";
import { type Masked, maskDepartures } from "./masks.js";
import { inRounds, type Rounds } from "./rounds.js";
import { inSmallSteps, type Schedule } from "./schedule.js";
import { rememberCalls, tabulateCalls } from "./tables.js";

/** A routine that a group of elements can run as one, on the operations of a vector unit. */
export interface VectorPlan extends Schedule {
  /** What a call of the kernel passes: the stop, and the controls of `Rounds` if it has those. */
  readonly controls: readonly Variable[];
  /** What it finds in memory: the arguments, and then what else is `carried`. A list is shared, and has the role `object`. */
  readonly parameters: readonly Variable[];
  /** The parameters that each group writes back to their columns, for the next round. */
  readonly carried: readonly Variable[];
  /** Runs once, before the first group. */
  readonly setup: readonly Statement[];
  /**
   * As `Masked` describes it. `exhaust` gives the group up, and an index wraps round at the length of its buffer.
   * A call out of the kernel is the whole of a statement, or else the first arm of a select that is, and then it is made only
   * for the elements that choose it.
   */
  readonly body: readonly Statement[];
  /** The length of each buffer of its own, which is a power of two. */
  readonly buffers: ReadonlyMap<Variable, number>;
  /** The lists, and the parts of the library's table if it reads them. */
  readonly given: ReadonlyMap<Variable, Place>;
  /** The calls out of the kernel. */
  readonly calls: readonly (Call | Operation)[];
  /** The library functions whose vector forms it holds. */
  readonly inlined: ReadonlySet<Operator>;
  readonly finishApart: boolean;
  /** The calls out of the kernel that each element makes. */
  readonly callsEach: number;
}

/** In the kernels' memory, in doubles. */
export interface Place {
  readonly at: number;
  readonly length: number;
}

export interface PlanOptions {
  /** Tells the arguments, by their index, in which the elements will not differ. */
  readonly sameForAll?: ((index: number) => boolean) | undefined;
  /** Whether our definition of a library function may stand for the one that the plain routine calls. */
  readonly isOurs: (operator: Operator) => boolean;
}

/** An engine takes too long to optimise more. */
const maxSize = 2000;
/** With the library's functions written out, and all the vectors in flight. */
const maxPrintedSize = 24_000;
const longestRing = 16384;
/** The vector registers of x86-64 that are left for what a loop changes. */
const registers = 12;
const mostVectors = 8;
const abreastInFunctions = 4;
/** The more elements wait for the last of their group, the more work is wasted. */
const mostVectorsApart = 6;
/** A larger loop has enough independent work in one vector to fill the processor. */
const largeLoop = 200;

export function planVectors(routine: Routine, { sameForAll, isOurs }: PlanOptions): VectorPlan | Obstacle {
  if (sizeOf(routine.body) > maxSize) return { obstacle: `it has more than ${maxSize} operations` };
  if (findExpression(routine.body, hasCallInArm)) return { obstacle: "a branch of true calls another macro" };
  if (swapsLists(routine)) return swappedLists;
  if (findExpression(routine.body, passesList)) return { obstacle: "it passes a list to another macro" };
  const buffers = ringsOf(routine.body);
  if (Math.max(...buffers.values()) > longestRing) return { obstacle: `its history is over ${longestRing} deep` };

  const [stop, ...args] = routine.parameters as [Variable, ...Variable[]];
  const inputs = columnsOf(routine).filter((input) => !sameForAll?.(args.indexOf(input)));
  const masked = maskDepartures(framesAsBuffers(routine, buffers), inputs);
  const finishApart = masked.live !== always;
  if (finishApart) inputs.push(masked.live as Variable);

  const expand = (inlines: (call: Operation) => boolean): readonly Statement[] =>
    clean(expandOperations(masked, varyingVariables(masked.body, inputs), inlines));
  const withCalls = expand(() => false);
  if (withCalls.at(-1)?.kind !== "return") return { obstacle: "it always fails" };
  const own = varyingVariables(withCalls, inputs);
  const inlines = (call: Operation): boolean => hasVectorForm(call) && isOurs(call.operator);
  const isOwnCall = (expression: Expression): boolean => callsOut(expression) && varies(expression, own);
  const isLeftCall = (expression: Expression): boolean =>
    isOwnCall(expression) && !(expression.kind === "operation" && inlines(expression));
  const loops = loopsIn(withCalls).filter(isInnerLoop);
  const inLoop = findExpression(loops, isLeftCall);
  if (inLoop) return callInLoop(inLoop);
  if (finishApart && withCalls.some(callsMacroAfterLoop)) {
    return { obstacle: "a later claim calls another macro, when some elements may have finished" };
  }
  const ownCalls = callsIn(withCalls).filter(isOwnCall);
  const inlined = new Set(ownCalls.filter((call) => !isLeftCall(call)).map((call) => (call as Operation).operator));
  if (loops.length === 0 && inlined.size === 0) return { obstacle: "it has no loop" };

  const expanded = inlined.size > 0 ? expand(inlines) : withCalls;
  const vectors = Math.min(
    ...loops.map((loop) => vectorsFor(loop, own)),
    finishApart ? mostVectorsApart : mostVectors,
    Math.floor(maxPrintedSize / sizeOf(expanded)),
  );
  if (vectors < 1) return { obstacle: "it calls too many functions" };
  const tabulated = tabulateCalls(inlined.size > 0 ? inSmallSteps(expanded, inputs) : expanded, buffers);
  const rounds = finishApart && buffers.size === 0 ? roundsOf(tabulated.body, routine, masked) : undefined;
  const { carried = [], controls = [], ...code } = { ...tabulated, ...rounds };
  const varying = varyingVariables(code.body, inputs);
  const { setup, body } = rememberCalls(code, varying);
  return {
    controls: [stop, ...controls],
    parameters: [...new Set([...args, ...carried])],
    carried,
    setup,
    body,
    varying,
    buffers,
    given: placesOf(args, body),
    calls: callsIn(body),
    inlined,
    vectors,
    abreast: inlined.size > 0 ? abreastInFunctions : 1,
    finishApart,
    callsEach: ownCalls.filter(isLeftCall).length,
  };
}

function clean(body: readonly Statement[]): readonly Statement[] {
  return eliminateDeadCode(propagate(hoistInvariants(propagate(body))));
}

/** Refilled groups waste little, so nobody needs to tally their iterations. */
function roundsOf(body: readonly Statement[], { parameters }: Routine, { live, parked }: Masked): Rounds | undefined {
  const [result] = (body.at(-1) as Statement).operands;
  const untallied = eliminateDeadCode([...body.slice(0, -1), ir.returns(result as Expression)]);
  return inRounds(untallied, parameters, live as Variable, parked);
}

function placesOf(args: readonly Variable[], body: readonly Statement[]): Map<Variable, Place> {
  const lists = args.filter(({ role }) => role === "object");
  const length = listCapacity(lists.length);
  const places = new Map(lists.map((list, index) => [list, { at: listsAt + index * length, length }]));
  if (!variablesRead(body).has(tableParts.leadingPart)) return places;
  return places
    .set(tableParts.leadingPart, { at: tableAt, length: tableLength })
    .set(tableParts.trailingPart, { at: tableAt + tableLength, length: tableLength });
}

/** Above this, a counter with an offset would be exact as an integer, where a double rounds. */
const longestExactCount = 2 ** 52;

export function factsOfKernel(plan: VectorPlan, width: number, settings: Settings): KernelFacts {
  const positionOf = (parameter: Variable): number => plan.parameters.indexOf(parameter) + 1;
  return {
    width,
    lists: plan.parameters.filter(({ role }) => role === "object").map(positionOf),
    shared: plan.parameters.filter((each) => each.role !== "object" && !plan.varying.has(each)).map(positionOf),
    carried: plan.carried.map(positionOf),
    callsEach: plan.callsEach,
    longestCount: settings.budgeted ? Math.min(settings.maxIterations, longestExactCount) : longestExactCount,
  };
}

/** The function that a kernel calls has its constant operands written in. */
export function passedOperands({ operands }: Call | Operation): Expression[] {
  return operands.filter(({ kind }) => kind !== "constant");
}

export function readsTable({ given }: VectorPlan): boolean {
  return given.has(tableParts.leadingPart);
}

/** Enough to hide the wait for each result, and no more than leaves what the loop changes in registers. */
function vectorsFor(loop: Branch, varying: ReadonlySet<Variable>): number {
  // A library function is one long chain of operations, which leaves the processor idle however large the loop is.
  if (findExpression([loop], (each) => callsOut(each) && varies(each, varying))) return mostVectors;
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
