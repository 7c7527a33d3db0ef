// A live macro's way to the vector unit. Nothing is planned or encoded until the work has shown that it will pay.
import * as js from "../js/builders.js";
import type { Macro } from "./check/program.js";
import { generateImports, generateProbe, listFlags, mayEndEarly } from "./generate/vectors.js";
import type { Variant } from "./ir/lower/machine.js";
import { isObstacle } from "./ir/obstacle.js";
import { planLongCall, planSweep } from "./ir/vectors/choose.js";
import type { VectorPlan } from "./ir/vectors/plan.js";
import type { Loader } from "./loader.js";
import type { Site } from "./runtime/faults.js";
import type { VectorCode } from "./runtime/vectors/kernel.js";
import { LongCalls } from "./runtime/vectors/long-call.js";
import { VectorSweep } from "./runtime/vectors/sweep.js";
import { encodeKernel } from "./wasm/kernel.js";

export function liveSweep(macro: Macro, stop: Variant["stop"], loader: Loader): VectorSweep {
  const generate = (): VectorCode | undefined => {
    const plan = planSweep(macro, stop, loader);
    return isObstacle(plan) ? undefined : liveCode(plan, plan.vectors, macro, loader);
  };
  return new VectorSweep(generate, { mayEndEarly: mayEndEarly(macro, stop) });
}

export function liveLongCalls(macro: Macro, site: Site, loader: Loader): LongCalls {
  return new LongCalls(site, () => {
    const planned = planLongCall(macro, loader);
    if (isObstacle(planned)) return undefined;
    return {
      probe: loader.load((unit) => [js.returns(generateProbe(planned.probe, macro, unit))]),
      code: () => liveCode(planned.plan, 1, macro, loader),
      isList: listFlags(planned.plan),
    };
  });
}

function liveCode(plan: VectorPlan, vectors: number, macro: Macro, loader: Loader): VectorCode {
  const { bytes, calls, facts } = encodeKernel(plan, vectors, loader.settings);
  const imports =
    calls.length > 0
      ? loader.load<VectorCode["imports"]>((unit) => [js.returns(generateImports(calls, macro, unit))])
      : [];
  return { bytes, imports, ...facts };
}
