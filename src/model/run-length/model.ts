// `run` and `compare` with the options `until` and `onEvent`, which a precompiled model does not carry.
import type { EventOptions } from "../events/interface.js";
import { eventOptions, withEventLog } from "../events/plans.js";
import { checkOptions } from "../runtime/study/check-options.js";
import { Differences } from "../runtime/study/comparison.js";
import { keepEverything } from "../runtime/study/keeping.js";
import type * as plain from "../runtime/study/options.js";
import type * as results from "../runtime/study/results.js";
import { planComparison, planRun } from "../runtime/study/settings.js";
import { Study } from "../runtime/study/study.js";
import { type Opener, withTables } from "../tables/open.js";
import { StoppingRule, type UntilOptions, type UntilResult } from "./until.js";

export interface RunOptions extends plain.RunOptions, UntilOptions, EventOptions {}
export interface CompareOptions extends plain.CompareOptions, UntilOptions, EventOptions {}
export interface RunResult extends results.RunResult, UntilResult {}
export interface Comparison extends results.Comparison, UntilResult {}

export interface Studies {
  /** Runs to the end, synchronously. Throws a `SettingError` for a bad option, a `SimulationError` for a fault. */
  run(options?: RunOptions): RunResult;
  /** Runs several scenarios on the same random numbers, and sets each against the first. Throws as `run` does. */
  compare(options?: CompareOptions): Comparison;
}

const ownOptions = { until: undefined, maxReplications: undefined, ...eventOptions };

export function createStudies(open: Opener): Studies {
  return {
    run(options = {}) {
      checkOptions(options, "run", { ...ownOptions, scenario: undefined });
      const { baseline, variants, tables } = open(options);
      const host = withTables(options, tables);
      const rule = StoppingRule.of(options);
      const plans = [planRun(baseline, planned(options, rule), variants)];
      const study = new Study(withEventLog(plans, options), host, keepEverything);
      rule?.watch(study.plans);
      study.runAll(host, (round) => rule?.add(round));
      return { ...study.toRunResult(options.writeFile), ...(rule && { precision: rule.precision }) };
    },
    compare(options = {}) {
      checkOptions(options, "compare", { ...ownOptions, scenarios: undefined });
      const { baseline, variants, tables } = open(options);
      const host = withTables(options, tables);
      const rule = StoppingRule.of(options);
      const plans = planComparison(baseline, planned(options, rule), variants);
      const study = new Study(withEventLog(plans, options), host, keepEverything);
      const differences = new Differences(study);
      rule?.watch(study.plans);
      study.runAll(host, (round) => {
        differences.add(round);
        return rule?.add(round);
      });
      return { ...differences.toComparison(options.writeFile), ...(rule && { precision: rule.precision }) };
    },
  };
}

function planned<Options extends plain.RunOptions>(options: Options, rule: StoppingRule | undefined): Options {
  return rule ? { ...options, replications: rule.maximum } : options;
}
