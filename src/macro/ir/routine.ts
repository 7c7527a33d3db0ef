import type { CheckedProgram, Macro } from "../check/program.js";
import { widestOf } from "../check/width.js";
import type { Settings } from "../options.js";
import { valuesOf } from "../syntax/tree.js";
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

/**
 * On a longer loop the passes take more time than they save, as no engine optimises a function of that size.
 * A recursion always has them, since they decide how much memory it needs.
 */
const maxOptimisedClauses = 5000;
/** An engine is slow to read a function with more, and the passes may well remove them. */
const manyVariables = 1000;

/** The middle of the compiler: lowers one variant of a macro, and runs the passes on it. */
export function buildRoutine(macro: Macro, variant: Variant, program: CheckedProgram, settings: Settings): Routine {
  const routine = lowerAndOptimise(macro, variant, program, settings);
  const obstacle = obstacleIn(macro);
  return obstacle ? { ...routine, obstacle } : routine;
}

function obstacleIn({ declarations, hasRanges, storedConstant }: Macro): string | undefined {
  if (declarations.some(({ isArray }) => isArray)) return "each element needs an array of its own";
  if (hasRanges) return "it has a range, which is a loop of its own";
  if (!storedConstant) return undefined;
  return `the constant ${storedConstant.name} is ${storedConstant.isList ? "a list" : "too much work to write out"}; pass it as an argument`;
}

function lowerAndOptimise(macro: Macro, variant: Variant, program: CheckedProgram, settings: Settings): Routine {
  const machine = new Machine(macro, variant, program, settings);
  if (!macro.rexec || !macro.last) {
    const loop = lowerLoop(machine);
    const isWorthPasses = macro.clauses.length <= maxOptimisedClauses || machine.lines.size > manyVariables;
    return settings.optimize && isWorthPasses ? optimised(loop) : loop;
  }

  const recursion = lowerRecursion(machine, macro.rexec, macro.last);
  // Rows of a trace would have to climb through every level of nested generators. And without the passes, it would
  // fill memory on the way down to its first row. A recording is made for these loops too.
  if (settings.optimize || variant.traced || variant.records) return optimised(flattenRecursion(recursion));
  return nestRecursion(recursion, program.longestChain, widestOf(valuesOf(macro)) + macro.writtenOut);
}

export function optimised(routine: Routine): Routine {
  return { ...routine, body: optimise(routine.body) };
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
