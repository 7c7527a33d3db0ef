import type { Span } from "../../../source/source-file.js";
import type { Branch, Expression, Routine, Statement, Variable } from "../nodes.js";
import { factsOf } from "../operators.js";
import { propagate } from "../passes/propagate.js";
import { forEachRead, forEachStatement, someOperand, someStatement, variablesRead } from "../walk.js";
import { inLockstep } from "./lockstep.js";
import { splitAtLoop, withRefill } from "./refill.js";

/** The floating-point registers of x86-64 that are left for values that live round a loop. */
const registers = 13;
const maxLanes = 8;
/** Lanes that finish apart each need a counter too, and integer registers are scarcer. */
const maxRefilledLanes = 4;
/** A larger routine has enough independent work to fill the processor, and copies of it would not be optimised. */
const maxSize = 200;

/**
 * A batch kernel that runs several elements in one loop, or undefined where that would not pay.
 * Each step of a recurrence waits for the one before, so one run leaves most of the processor idle.
 */
export function interleave(scalar: Routine, span: Span): Routine | undefined {
  const { body } = scalar;
  if (sizeOf(body) > maxSize || contains(body, ({ kind }) => kind === "call")) return undefined;

  const varying = varyingVariables(scalar);
  const varies = (node: Statement | Expression): boolean =>
    someOperand(node, (operand) => operand.kind === "variable" && varying.has(operand));
  const loops = loopsIn(body);
  const isHeavy = (each: Expression): boolean =>
    each.kind === "operation" && factsOf(each.operator).heavy === true && varies(each);
  if (loops.length === 0 || loops.some((loop) => contains(loop.body, isHeavy))) return undefined;

  const live = loops.map(liveRound);
  if (!someStatement(body, (statement) => "body" in statement && varies(statement))) {
    const count = Math.min(maxLanes, ...live.map((variables) => lanesThatFit(variables, varying)));
    return count < 2 ? undefined : inLockstep(scalar, varying, count);
  }

  const read = variablesRead(body);
  const parts = loops.length === 1 && ![...read].some(({ role }) => role === "slot") ? splitAtLoop(body) : undefined;
  read.delete(scalar.parameters[0] as Variable);
  const count = Math.min(maxRefilledLanes, ...live.map((variables) => lanesThatFit(variables, read)));
  if (!parts || count < 2) return undefined;
  const kernel = withRefill(scalar, parts, count, span);
  return { ...kernel, body: propagate(kernel.body) };
}

/** The arguments, and all that is computed from them. */
function varyingVariables({ parameters, body }: Routine): Set<Variable> {
  const varying = new Set(parameters.slice(1));
  for (let known = -1; known < varying.size; ) {
    known = varying.size;
    forEachStatement(body, (statement) => {
      if (statement.kind !== "assign") return;
      forEachRead(statement, (variable) => {
        if (varying.has(variable)) varying.add(statement.target);
      });
    });
  }
  return varying;
}

/** The numbers that a loop reads before it sets them, and so must hold from one iteration to the next. */
function liveRound(loop: Branch): Variable[] {
  const set = new Set<Variable>();
  const live = new Set<Variable>();
  forEachStatement([loop], (statement) => {
    forEachRead(statement, (variable) => {
      if (!set.has(variable)) live.add(variable);
    });
    if (statement.kind === "assign") set.add(statement.target);
  });
  return [...live].filter(({ role }) => role === "number");
}

function lanesThatFit(live: readonly Variable[], perLane: ReadonlySet<Variable>): number {
  const own = live.filter((variable) => perLane.has(variable)).length;
  return Math.floor((registers - (live.length - own)) / Math.max(1, own));
}

function loopsIn(body: readonly Statement[]): Branch[] {
  const loops: Branch[] = [];
  forEachStatement(body, (statement) => {
    if (statement.kind === "while") loops.push(statement);
  });
  return loops;
}

function contains(body: readonly Statement[], test: (expression: Expression) => boolean): boolean {
  return someStatement(body, (statement) => someOperand(statement, test));
}

/** Statements and operations. */
function sizeOf(nodes: readonly (Statement | Expression)[]): number {
  let size = 0;
  for (const node of nodes) {
    if ("operands" in node) size += 1 + sizeOf(node.operands) + ("body" in node ? sizeOf(node.body) : 0);
  }
  return size;
}
