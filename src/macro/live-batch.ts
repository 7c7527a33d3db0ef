import { type Macro, precisionObstacle } from "./check/program.js";
import { precisionRefusals } from "./generate/entry.js";
import { generateKernelsPart } from "./generate/program.js";
import type { Variant } from "./ir/lower/machine.js";
import { liveSweeps } from "./live-vectors.js";
import type { Loader } from "./loader.js";
import type { Batch, Kernels } from "./runtime/batch.js";
import {
  precisionWithDownCounter,
  precisionWithoutTerm,
  precisionWithStillState,
  type Site,
} from "./runtime/faults.js";

const refusals = { precisionWithDownCounter, precisionWithoutTerm, precisionWithStillState };

/** What `map` needs of a macro. The kernels for a count, and those for a precision, are generated on first use. */
export function liveBatch(macro: Macro, site: Site, parameters: Batch["parameters"], loader: Loader): Batch {
  const loaded: Partial<Record<Variant["stop"], Kernels>> = {};
  const obstacle = precisionObstacle(macro);
  const load = (kind: Variant["stop"]): Kernels => ({
    ...loader.load<Kernels>((unit) => generateKernelsPart(macro, kind, unit)),
    vectors: loader.settings.vectorize ? liveSweeps(macro, kind, loader) : undefined,
  });
  return {
    site,
    parameters,
    count(): Kernels {
      loaded.count ??= load("count");
      return loaded.count;
    },
    precision(): Kernels {
      if (obstacle) throw refusals[precisionRefusals[obstacle]](site);
      loaded.precision ??= load("precision");
      return loaded.precision;
    },
  };
}
