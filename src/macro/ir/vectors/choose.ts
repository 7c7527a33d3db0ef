// Which of a macro's routines go to the vector unit.
import { isSameFunction } from "../../../math/engine.js";
import * as definitions from "../../../math/index.js";
import { builtin } from "../../builtins.js";
import type { CheckedProgram, Macro } from "../../check/program.js";
import type { Settings } from "../../options.js";
import type { Workload } from "../../runtime/vectors/sweep.js";
import { iterationsInFunction } from "../../runtime/vectors/thresholds.js";
import { isComparison, someNode, type Value } from "../../syntax/tree.js";
import { isInnerLoop, loopsIn } from "../loops.js";
import type { Variant } from "../lower/machine.js";
import type { Expression, Routine, Statement } from "../nodes.js";
import { callsIn, isObstacle, type Obstacle } from "../obstacle.js";
import { type Operator, usesOurs } from "../operators.js";
import { buildRoutine } from "../routine.js";
import { type PlanOptions, planVectors, type VectorPlan } from "./plan.js";
import { withProbe } from "./probe.js";

export interface Compilation {
  readonly program: CheckedProgram;
  readonly settings: Settings;
}

/** For the engine that is running. */
export function planSweep(
  macro: Macro,
  stop: Variant["stop"],
  compilation: Compilation,
  sameForAll?: PlanOptions["sameForAll"],
): VectorPlan | Obstacle {
  const routine = routineFor(macro, stop, compilation);
  const isOurs = (operator: Operator): boolean => {
    const twins = twinsToCheck(operator, compilation.settings);
    return twins?.every(({ ours, engines }) => isSameFunction(library[ours], Math[engines])) ?? false;
  };
  return isObstacle(routine) ? routine : planVectors(routine, { sameForAll, isOurs });
}

/** For a module, whose engine is not known. It counts on the engine's functions being ours only if it has no kernel otherwise. */
export function planEmbeddedSweep(
  macro: Macro,
  stop: Variant["stop"],
  compilation: Compilation,
): VectorPlan | Obstacle {
  const routine = routineFor(macro, stop, compilation);
  if (isObstacle(routine)) return routine;
  const { settings } = compilation;
  const sure = planVectors(routine, { isOurs: (operator) => usesOurs(operator, settings) });
  const mayBeOurs = (operator: Operator): boolean => twinsToCheck(operator, settings) !== undefined;
  return isObstacle(sure) ? planVectors(routine, { isOurs: mayBeOurs }) : sure;
}

const library = { ...definitions };

/** The names of one of our functions and of the engine's. */
interface Twins {
  readonly ours: keyof typeof library;
  readonly engines: keyof typeof library & keyof Math;
}

/**
 * The functions that must prove the same before a vector form may stand for what the plain routine calls. Undefined for
 * the engine's power: the better ones differ from ours too seldom for a check to tell.
 */
export function twinsToCheck(operator: Operator, settings: Settings): Twins[] | undefined {
  if (usesOurs(operator, settings)) return [];
  if (operator === "power") return undefined;
  if (operator === "hypot") return [{ ours: "hypot2", engines: operator }];
  // Firefox reduces an angle otherwise, which shows in few tangents. Its cosine gives it away.
  const names = operator === "tan" ? [operator, "cos"] : [operator];
  return (names as Twins["engines"][]).map((name) => ({ ours: name, engines: name }));
}

/** What is known of a routine's cost without a plan. */
export function workloadOf(macro: Macro, stop: Variant["stop"], { program, settings }: Compilation): Workload {
  const { body } = buildRoutine(macro, { stop, traced: false }, program, settings);
  // A remainder is mostly a few instructions.
  const isCostly = (call: Expression): boolean => call.kind === "operation" && call.operator !== "mod";
  const costOf = (statements: readonly Statement[]): number =>
    iterationsInFunction * callsIn(statements).filter(isCostly).length;
  const loops = loopsIn(body).filter(isInnerLoop);
  return {
    mayEndEarly: stop === "precision" || macro.term !== undefined,
    perIteration: loops.length > 0 ? 1 + costOf(loops.slice(-1)) : 0,
    perElement: costOf(body) - costOf(loops),
  };
}

interface LongCallPlan {
  readonly probe: Routine;
  readonly plan: VectorPlan;
}

/** What the text alone tells of `planLongCall`: if this is false, there is no plan. */
export function mayGainFromLongCalls({ term, clauses }: Macro): boolean {
  return !term && clauses.some(({ value }) => someNode(value, isChoice));
}

function isChoice(node: Value): boolean {
  if (node.kind === "binary") return isComparison(node.operator);
  if (node.kind === "apply") return true;
  return node.kind === "call" && (node.name === "true" || node.name === "if" || builtin(node.name).comparison === true);
}

/** For a single call with a count. */
export function planLongCall(macro: Macro, compilation: Compilation): LongCallPlan | Obstacle {
  const routine = routineFor(macro, "count", compilation);
  if (isObstacle(routine)) return routine;
  const probe = withProbe(routine);
  if (!probe) return { obstacle: "it has no branch in a loop" };
  if (macro.term) return { obstacle: "with a term, a count does not tell how long it runs" };
  // For one element, a vector form is slower than the function.
  const plan = planVectors(routine, { isOurs: () => false });
  if (isObstacle(plan)) return plan;
  // A table of such values is of use only to a second group.
  if (callsIn(loopsIn(plan.body)).length > 0) return { obstacle: "the loop calls a function or a macro" };
  return { probe, plan: { ...plan, vectors: 1 } };
}

/**
 * A macro that calls no other draws on a budget only for its own iterations. So the routine without one will do:
 * it bounds a run to a precision alike, and a count is checked before a kernel runs.
 */
function routineFor(macro: Macro, stop: Variant["stop"], { program, settings }: Compilation): Routine | Obstacle {
  if (!settings.vectorize) return { obstacle: "vectorize is off" };
  if (!settings.optimize) return { obstacle: "optimize is off" };
  const routine = buildRoutine(macro, { stop, traced: false }, program, { ...settings, budgeted: false });
  const sharesBudget = settings.budgeted && macro.calls.length > 0;
  return sharesBudget ? { obstacle: "it calls another macro under maxIterations" } : routine;
}
