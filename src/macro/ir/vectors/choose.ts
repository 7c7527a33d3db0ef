// Which of a macro's routines go to the vector unit.
import { builtin } from "../../builtins.js";
import type { CheckedProgram, Macro } from "../../check/program.js";
import type { Settings } from "../../options.js";
import { isComparison, someNode, type Value } from "../../syntax/tree.js";
import type { Variant } from "../lower/machine.js";
import type { Routine } from "../nodes.js";
import { isObstacle, type Obstacle } from "../obstacle.js";
import { buildRoutine } from "../routine.js";
import { planVectors, type SameForAll, type VectorPlan } from "./plan.js";
import { withProbe } from "./probe.js";

export interface Compilation {
  readonly program: CheckedProgram;
  readonly settings: Settings;
}

export function planSweep(
  macro: Macro,
  stop: Variant["stop"],
  compilation: Compilation,
  sameForAll?: SameForAll,
): VectorPlan | Obstacle {
  const routine = routineFor(macro, stop, compilation);
  return isObstacle(routine) ? routine : planVectors(routine, sameForAll);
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
  return node.kind === "call" && (node.name === "true" || builtin(node.name).comparison === true);
}

/** For a single call with a count. */
export function planLongCall(macro: Macro, compilation: Compilation): LongCallPlan | Obstacle {
  const routine = routineFor(macro, "count", compilation);
  if (isObstacle(routine)) return routine;
  const probe = withProbe(routine);
  if (!probe) return { obstacle: "it has no branch in a loop" };
  if (macro.term) return { obstacle: "with a term, a count does not tell how long it runs" };
  const plan = planVectors(routine);
  if (isObstacle(plan)) return plan;
  // A table of such values is of use only to a second group.
  return plan.setup.length > 0 ? { obstacle: "the loop calls a function or a macro" } : { probe, plan };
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
