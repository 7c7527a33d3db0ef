import type { DeclaredFile, ModelDefinition } from "../run/definition.js";
import { checkOptions } from "./check-options.js";
import type { CompareOptions, RunOptions } from "./options.js";
import type { Comparison, RunResult } from "./results.js";
import { planComparison, planRun, type Variants } from "./settings.js";
import { Study } from "./study.js";

export interface RunnableModel {
  /** The files that the model declares. It touches no others. */
  readonly files: readonly DeclaredFile[];
  /** Runs to the end, synchronously. Throws a `SettingError` for a bad option, a `SimulationError` for a fault. */
  run(options?: RunOptions): RunResult;
  /** Runs several scenarios on the same random numbers, and sets each against the first. Throws as `run` does. */
  compare(options?: CompareOptions): Comparison;
}

/** Without `variants`, as in a precompiled module, parameters can be set only to what their slots take. */
export function createModel(baseline: ModelDefinition, variants?: Variants): RunnableModel {
  return {
    files: baseline.files,
    run(options = {}) {
      checkOptions(options, "run", { scenario: undefined });
      return new Study([planRun(baseline, options, variants)], options).runAll(options).toRunResult(options.writeFile);
    },
    compare(options = {}) {
      checkOptions(options, "compare", { scenarios: undefined });
      const plans = planComparison(baseline, options, variants);
      return new Study(plans, options).runAll(options).toComparison(options.writeFile);
    },
  };
}
