// A study is a list of jobs, each one replication of one scenario. Whoever runs them, on one thread or on many, hands
// in the outcomes in the order of the list, and so gets the same result.
import { withCommas } from "../kernel/fault.js";
import type { Host } from "../kernel/host.js";
import { maxCharacters } from "../kernel/limits.js";
import type { Timeline } from "../results/timeline.js";
import { SettingError } from "../run/errors.js";
import { type ReplicationOutcome, type ReplicationResult, runReplication, type Watch } from "../run/replication.js";
import type { RunOptions } from "./options.js";
import type { Comparison, EntityTimeline, RunResult, ScenarioResult } from "./results.js";
import { checkConfidence, type RunPlan } from "./settings.js";
import { Summarizer } from "./summary.js";

const maxTimelines = 20;

/** What has come in of one scenario. */
interface Findings {
  readonly replications: ReplicationResult[];
  readonly figures: Summarizer;
  readonly differences: Summarizer;
  readonly byReplication: EntityTimeline[];
  timeline?: Timeline;
}

export class Study {
  readonly jobCount: number;
  readonly plans: readonly RunPlan[];
  readonly #options: Pick<RunOptions, "timeline" | "confidence">;
  readonly #findings: Findings[];
  /** The latest outcome of each scenario. */
  readonly #latest: ReplicationOutcome[] = [];
  readonly #texts = new Map<string, string>();

  constructor(plans: readonly RunPlan[], options: Pick<RunOptions, "timeline" | "confidence">) {
    checkConfidence(options.confidence);
    this.plans = plans;
    this.#options = options;
    this.#findings = plans.map(() => ({
      replications: [],
      figures: new Summarizer(),
      differences: new Summarizer(),
      byReplication: [],
    }));
    this.jobCount = plans.length * this.#planOf(0).replications;
  }

  /** The scenarios take turns, so that a study that is cut short still has pairs. */
  describeJob(job: number): { scenario: string; replication: number } {
    return { scenario: this.#planOf(job).scenario, replication: Math.floor(job / this.plans.length) + 1 };
  }

  runJob(job: number, host: Host, onProgress?: Watch["onProgress"]): ReplicationOutcome {
    const { definition, settings } = this.#planOf(job);
    const { scenario, replication } = this.describeJob(job);
    return runReplication(definition, { ...settings, replication }, host, {
      timeline: this.#options.timeline === true && replication <= maxTimelines,
      comparedAs: this.plans.length > 1 ? scenario : undefined,
      onProgress,
    });
  }

  /**
   * Jobs may be missing, as after an interrupt. A replication counts once every scenario has had it, and then its
   * results are returned, one for each scenario.
   */
  add(job: number, outcome: ReplicationOutcome): ReplicationResult[] | undefined {
    for (const { path, text, wasReset } of outcome.written) {
      const whole = wasReset ? text : (this.#texts.get(path) ?? "") + text;
      if (whole.length > maxCharacters) {
        const limit = withCommas(maxCharacters);
        throw new SettingError("too-much-output", `With this many replications, ${path} exceeds ${limit} characters.`);
      }
      this.#texts.set(path, whole);
    }
    const latest = this.#latest;
    latest[job % this.plans.length] = outcome;
    if (this.plans.some((_, index) => latest[index]?.result.replication !== outcome.result.replication)) return;
    return latest.map(({ result, timeline }, index) => {
      const findings = this.#findings[index] as Findings;
      findings.replications.push(result);
      findings.figures.add(result);
      if (index > 0) findings.differences.add(result, latest[0]?.result);
      if (timeline) {
        findings.byReplication.push({ step: timeline.step, end: timeline.end, entities: timeline.entities });
        if (result.replication === 1) findings.timeline = timeline;
      }
      return result;
    });
  }

  runAll(host: Host): this {
    for (let job = 0; job < this.jobCount; job++) this.add(job, this.runJob(job, host));
    return this;
  }

  toRunResult(writeFile: RunOptions["writeFile"]): RunResult {
    return { ...this.#heading(), ...this.#scenarioResult(0), files: this.#deliverFiles(writeFile) };
  }

  toComparison(writeFile: RunOptions["writeFile"]): Comparison {
    const scenarios = this.#findings.map(({ differences }, index) => ({
      ...this.#scenarioResult(index),
      differences: index === 0 ? null : differences.summary(this.#options.confidence),
    }));
    return { ...this.#heading(), scenarios, files: this.#deliverFiles(writeFile) };
  }

  #planOf(job: number): RunPlan {
    return this.plans[job % this.plans.length] as RunPlan;
  }

  #heading(): Pick<RunResult, "timeUnit" | "seed" | "confidence"> {
    const { definition, settings } = this.#planOf(0);
    const { confidence } = this.#options;
    return { timeUnit: definition.timeUnit, seed: settings.seed, ...(confidence && { confidence }) };
  }

  #scenarioResult(index: number): ScenarioResult {
    const { scenario, parameters } = this.#planOf(index);
    const { replications, figures, timeline, byReplication } = this.#findings[index] as Findings;
    const summary = figures.summary(this.#options.confidence);
    return {
      scenario,
      parameters,
      replications,
      summary,
      ...(timeline && { timeline: { ...timeline, byReplication } }),
    };
  }

  #deliverFiles(writeFile: RunOptions["writeFile"]): Record<string, string> {
    if (writeFile) for (const [path, text] of this.#texts) writeFile(path, text);
    return Object.fromEntries(writeFile ? [] : this.#texts);
  }
}
