// `run` and `compare` with the option `until`, which a precompiled model does not carry.
import type { ModelDefinition } from "../runtime/run/definition.js";
import { checkOptions } from "../runtime/study/check-options.js";
import type * as plain from "../runtime/study/options.js";
import type * as results from "../runtime/study/results.js";
import { planComparison, planRun, type RunPlan, type Variants } from "../runtime/study/settings.js";
import { Study } from "../runtime/study/study.js";
import { StoppingRule, type UntilOptions, type UntilResult } from "./until.js";

export interface RunOptions extends plain.RunOptions, UntilOptions {}
export interface CompareOptions extends plain.CompareOptions, UntilOptions {}
export interface RunResult extends results.RunResult, UntilResult {}
export interface Comparison extends results.Comparison, UntilResult {}

export interface Studies {
  /** Runs to the end, synchronously. Throws a `SettingError` for a bad option, a `SimulationError` for a fault. */
  run(options?: RunOptions): RunResult;
  /** Runs several scenarios on the same random numbers, and sets each against the first. Throws as `run` does. */
  compare(options?: CompareOptions): Comparison;
}

const ownOptions = { until: undefined, maxReplications: undefined };

export function createStudies(baseline: ModelDefinition, variants: Variants): Studies {
  return {
    run(options = {}) {
      checkOptions(options, "run", { ...ownOptions, scenario: undefined });
      const { study, outcome } = conduct(options, (planned) => [planRun(baseline, planned, variants)]);
      return { ...study.toRunResult(options.writeFile), ...outcome };
    },
    compare(options = {}) {
      checkOptions(options, "compare", { scenarios: undefined, ...ownOptions });
      const { study, outcome } = conduct(options, (planned) => planComparison(baseline, planned, variants));
      return { ...study.toComparison(options.writeFile), ...outcome };
    },
  };
}

function conduct(
  options: RunOptions & CompareOptions,
  plan: (options: RunOptions & CompareOptions) => RunPlan[],
): { study: Study; outcome: UntilResult } {
  const rule = StoppingRule.of(options);
  const study = new Study(plan(rule ? { ...options, replications: rule.maximum } : options), options);
  if (!rule) return { study: study.runAll(options), outcome: {} };
  rule.watch(study.plans);
  for (let job = 0; job < study.jobCount; job++) {
    const round = study.add(job, study.runJob(job, options));
    if (round && rule.add(round)) break;
  }
  return { study, outcome: { precision: rule.precision } };
}
