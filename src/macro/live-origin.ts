import type { Macro } from "./check/program.js";
import { interleave } from "./ir/lanes/interleave.js";
import type { Variant } from "./ir/lower/machine.js";
import { isObstacle } from "./ir/obstacle.js";
import { buildRoutine } from "./ir/routine.js";
import { planSweep } from "./ir/vectors/choose.js";
import type { Loader } from "./loader.js";
import { type Origin, unknownCost } from "./origin.js";
import { isPrecision } from "./runtime/stops.js";

export function liveOrigin(macro: Macro, loader: Loader): Origin {
  const { budgeted, maxIterations, ...others } = loader.settings;
  const options = budgeted ? { ...others, maxIterations } : others;
  const widths: Partial<Record<Variant["stop"], number>> = {};
  return {
    recipe: { source: loader.program.file.text, name: macro.name, options, accelerator: loader.accelerator?.script },
    costOf(stop) {
      const kind = isPrecision(stop) ? "precision" : "count";
      widths[kind] ??= widthOf(macro, kind, loader);
      const width = widths[kind];
      if (kind === "precision" || macro.calls.length > 0 || macro.hasRanges) return { ...unknownCost, width };
      return { width, clauses: stop * (macro.clauses.length + macro.writtenOut), isEven: !macro.term };
    },
  };
}

function widthOf(macro: Macro, stop: Variant["stop"], loader: Loader): number {
  const { program, settings } = loader;
  const plan = planSweep(macro, stop, loader);
  if (!isObstacle(plan)) return 2 * plan.vectors;
  const kernel = interleave(buildRoutine(macro, { stop, traced: false }, program, settings), macro.span, settings);
  return isObstacle(kernel) ? 1 : kernel.lanes;
}
