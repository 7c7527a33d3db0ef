import { type Macro, precisionObstacle } from "./check/program.js";
import { precisionRefusals } from "./generate/entry.js";
import { generateFinalKernelsPart, generateKernelsPart } from "./generate/program.js";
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
  return lazyBatch(macro, site, parameters, (kind) => ({
    ...loader.load<Kernels>((unit) => generateKernelsPart(macro, kind, unit)),
    vectors: loader.settings.vectorize ? liveSweeps(macro, kind, loader) : undefined,
  }));
}

/** The same for `mapTable`. */
export function liveFinalBatch(macro: Macro, site: Site, parameters: Batch["parameters"], loader: Loader): Batch {
  if (macro.variables.length === 0) return liveBatch(macro, site, parameters, loader);
  return lazyBatch(macro, site, parameters, (kind) =>
    loader.load((unit) => generateFinalKernelsPart(macro, kind, unit)),
  );
}

function lazyBatch(
  macro: Macro,
  site: Site,
  parameters: Batch["parameters"],
  load: (kind: Variant["stop"]) => Kernels,
): Batch {
  const loaded: Partial<Record<Variant["stop"], Kernels>> = {};
  const obstacle = precisionObstacle(macro);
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
