// A live macro's way to the vector unit. Nothing is planned or encoded until the work has shown that it will pay.
import * as js from "../js/builders.js";
import { powerTable } from "../math/power-table.js";
import type { Macro } from "./check/program.js";
import { generateImports, generateProbe, listFlags } from "./generate/vectors.js";
import type { Variant } from "./ir/lower/machine.js";
import { isObstacle } from "./ir/obstacle.js";
import { planLongCall, planSweep, workloadOf } from "./ir/vectors/choose.js";
import { factsOfKernel, readsTable, type VectorPlan } from "./ir/vectors/plan.js";
import type { Loader } from "./loader.js";
import type { Kernels } from "./runtime/batch.js";
import type { Site } from "./runtime/faults.js";
import { type Kernel, loadKernel, type VectorCode } from "./runtime/vectors/kernel.js";
import { LongCalls } from "./runtime/vectors/long-call.js";
import { VectorSweep } from "./runtime/vectors/sweep.js";
import { encodeKernel } from "./wasm/kernel.js";

/** Only so many of the first arguments are told apart, which bounds the kernels of a routine. */
const watchedArguments = 6;

/**
 * A routine has a kernel for each choice of the arguments that are passed as one number. What is computed from those
 * alone is shared by the elements, so that `sin($2 * @0)` is no obstacle in a sweep over `$1`.
 */
export function liveSweeps(macro: Macro, stop: Variant["stop"], loader: Loader): Kernels["vectors"] {
  const sweeps: VectorSweep[] = [];
  const watched = Math.min(macro.arity, watchedArguments);
  const generate = (numbers: number) => (): Kernel | undefined => {
    const plan = planSweep(macro, stop, loader, (index) => index < watched && (numbers & (1 << index)) !== 0);
    if (isObstacle(plan)) return undefined;
    const code = liveCode(plan, macro, loader);
    const kernel = loadKernel(() => code);
    return kernel && (loader.accelerator?.accelerate(kernel, plan, code) ?? kernel);
  };
  return {
    run(stretch, javaScript): void {
      let numbers = 0;
      for (let index = 0; index < watched; index++) if (typeof stretch.args[index] === "number") numbers |= 1 << index;
      sweeps[numbers] ??= new VectorSweep(generate(numbers), workloadOf(macro, stop, loader));
      sweeps[numbers]?.run(stretch, javaScript);
    },
  };
}

export function liveLongCalls(macro: Macro, site: Site, loader: Loader): LongCalls {
  return new LongCalls(site, () => {
    const planned = planLongCall(macro, loader);
    if (isObstacle(planned)) return undefined;
    return {
      probe: loader.load((unit) => [js.returns(generateProbe(planned.probe, macro, unit))]),
      code: () => liveCode(planned.plan, macro, loader),
      isList: listFlags(planned.plan),
    };
  });
}

function liveCode(plan: VectorPlan, macro: Macro, loader: Loader): VectorCode {
  const { calls } = plan;
  return {
    bytes: encodeKernel(plan),
    imports: calls.length > 0 ? loader.load((unit) => [js.returns(generateImports(calls, macro, unit))]) : [],
    table: readsTable(plan) ? powerTable() : undefined,
    ...factsOfKernel(plan, 2 * plan.vectors, loader.settings),
  };
}
