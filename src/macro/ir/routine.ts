import type { CheckedProgram, Macro } from "../check/program.js";
import type { Settings } from "../options.js";
import { lowerLoop } from "./lower/loop.js";
import { Machine, type Variant } from "./lower/machine.js";
import { lowerRecursion } from "./lower/recursion.js";
import type { Routine, Statement } from "./nodes.js";
import { skipCountingLoops } from "./passes/counting-loops.js";
import { eliminateDeadCode } from "./passes/dead-code.js";
import { flattenRecursion } from "./passes/flatten-recursion.js";
import { hoistInvariants } from "./passes/hoist.js";
import { nestRecursion } from "./passes/nest-recursion.js";
import { propagate } from "./passes/propagate.js";
import { shareSubexpressions } from "./passes/share.js";
import { reduceStrength } from "./passes/strength.js";

/** The middle of the compiler: lowers one variant of a macro, and runs the passes on it. */
export function buildRoutine(macro: Macro, variant: Variant, program: CheckedProgram, settings: Settings): Routine {
  const machine = new Machine(macro, variant, program, settings);
  const finish = (routine: Routine): Routine =>
    settings.optimize ? { ...routine, body: optimise(routine.body) } : routine;
  if (!macro.rexec || !macro.last) return finish(lowerLoop(machine));

  const recursion = lowerRecursion(machine, macro.rexec, macro.last);
  // Rows of a trace would have to climb through every level of nested generators.
  if (settings.optimize || variant.traced) return finish(flattenRecursion(recursion));
  return nestRecursion(recursion, program.longestChain);
}

function optimise(body: readonly Statement[]): readonly Statement[] {
  const reduced = thenClean(clean(body), (code) => skipCountingLoops(reduceStrength(code)));
  return thenClean(reduced, (code) => shareSubexpressions(hoistInvariants(code)));
}

function clean(body: readonly Statement[]): readonly Statement[] {
  return eliminateDeadCode(propagate(body));
}

/** Runs passes that may leave constants and copies behind. They return their input if they change nothing. */
function thenClean(body: readonly Statement[], passes: typeof clean): readonly Statement[] {
  const changed = passes(body);
  return changed === body ? body : clean(changed);
}
