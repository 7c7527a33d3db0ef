import type { ModelDefinition } from "../run/definition.js";
import type { ReplicationResult } from "../run/replication.js";
import type { Extras } from "./model.js";
import { type CompareOptions, checkOptions, type RunOptions } from "./options.js";
import type { Comparison } from "./results.js";
import { planComparison } from "./settings.js";
import { Study } from "./study.js";
import type { Summarizing } from "./summary.js";

/** Sets each scenario of a study against the first, replication by replication. */
export class Differences {
  readonly #study: Study;
  readonly #summarizers: readonly Summarizing[];

  constructor(study: Study) {
    this.#study = study;
    this.#summarizers = study.plans.slice(1).map(() => study.createSummarizer());
  }

  add([reference, ...others]: readonly ReplicationResult[]): void {
    for (const [index, result] of others.entries()) this.#summarizers[index]?.add(result, reference);
  }

  toComparison(writeFile: RunOptions["writeFile"]): Comparison {
    const study = this.#study;
    const scenarios = study.plans.map((_, index) => ({
      ...study.scenarioResult(index),
      differences: this.#summarizers[index - 1]?.summary(study.heading.confidence) ?? null,
    }));
    return { ...study.heading, scenarios, ...study.deliverFiles(writeFile) };
  }
}

export function compareScenarios(baseline: ModelDefinition, options: CompareOptions, extras: Extras): Comparison {
  checkOptions(options, "compare", { scenarios: undefined });
  const study = new Study(planComparison(baseline, options, extras.variants), options, extras);
  const differences = new Differences(study);
  study.runAll(options, (round) => differences.add(round));
  return differences.toComparison(options.writeFile);
}
