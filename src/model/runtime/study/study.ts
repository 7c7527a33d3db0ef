// A study is a list of jobs, each one replication of one scenario. Whoever runs them, on one thread or on many, hands
// in the outcomes in the order of the list, and so gets the same result.
import { withCommas } from "../kernel/fault.js";
import type { Host } from "../kernel/host.js";
import { maxCharacters } from "../kernel/limits.js";
import type { Timeline } from "../results/timeline.js";
import { SettingError } from "../run/errors.js";
import { type ReplicationOutcome, type ReplicationResult, runReplication, type Watch } from "../run/replication.js";
import type { RunOptions } from "./options.js";
import type { Comparison, RunResult, ScenarioResult } from "./results.js";
import type { RunPlan } from "./settings.js";
import { summarize, summarizeDifferences } from "./summary.js";

export class Study {
  readonly jobCount: number;
  readonly #plans: readonly RunPlan[];
  readonly #wantsTimeline: boolean;
  /** By job. Those of an interrupted study may be missing. */
  readonly #results = new Map<number, ReplicationResult>();
  readonly #timelines = new Map<number, Timeline>();
  readonly #texts = new Map<string, string>();

  constructor(plans: readonly RunPlan[], { timeline = false }: Pick<RunOptions, "timeline">) {
    this.#plans = plans;
    this.#wantsTimeline = timeline;
    this.jobCount = plans.length * this.#planOf(0).replications;
  }

  /** The scenarios take turns, so that a study that is cut short still has pairs. */
  describeJob(job: number): { scenario: string; replication: number } {
    return { scenario: this.#planOf(job).scenario, replication: Math.floor(job / this.#plans.length) + 1 };
  }

  runJob(job: number, host: Host, onProgress?: Watch["onProgress"]): ReplicationOutcome {
    const { definition, settings } = this.#planOf(job);
    const { scenario, replication } = this.describeJob(job);
    return runReplication(definition, { ...settings, replication }, host, {
      timeline: this.#wantsTimeline && replication === 1,
      comparedAs: this.#plans.length > 1 ? scenario : undefined,
      onProgress,
    });
  }

  add(job: number, { result, written, timeline }: ReplicationOutcome): void {
    this.#results.set(job, result);
    if (timeline) this.#timelines.set(job, timeline);
    for (const { path, text, wasReset } of written) {
      const whole = wasReset ? text : (this.#texts.get(path) ?? "") + text;
      if (whole.length > maxCharacters) {
        const limit = withCommas(maxCharacters);
        throw new SettingError("too-much-output", `With this many replications, ${path} exceeds ${limit} characters.`);
      }
      this.#texts.set(path, whole);
    }
  }

  runAll(host: Host): this {
    for (let job = 0; job < this.jobCount; job++) this.add(job, this.runJob(job, host));
    return this;
  }

  /** The first job of each replication that every scenario has finished. */
  get finishedRounds(): number[] {
    const isWhole = (first: number): boolean => this.#plans.every((_, offset) => this.#results.has(first + offset));
    return [...this.#results.keys()].filter((job) => job % this.#plans.length === 0 && isWhole(job));
  }

  toRunResult(writeFile: RunOptions["writeFile"]): RunResult {
    return { ...this.#heading(), ...this.#scenarioResult(0), files: this.#deliverFiles(writeFile) };
  }

  toComparison(writeFile: RunOptions["writeFile"]): Comparison {
    const results = this.#plans.map((_, index) => this.#scenarioResult(index));
    const reference = (results[0] as ScenarioResult).replications;
    const scenarios = results.map((result, index) => ({
      ...result,
      differences: index === 0 ? null : summarizeDifferences(result.replications, reference),
    }));
    return { ...this.#heading(), scenarios, files: this.#deliverFiles(writeFile) };
  }

  #planOf(job: number): RunPlan {
    return this.#plans[job % this.#plans.length] as RunPlan;
  }

  #heading(): Pick<RunResult, "timeUnit" | "seed"> {
    const { definition, settings } = this.#planOf(0);
    return { timeUnit: definition.timeUnit, seed: settings.seed };
  }

  #scenarioResult(index: number): ScenarioResult {
    const { scenario, parameters } = this.#planOf(index);
    const rounds = this.finishedRounds;
    const replications = rounds.map((first) => this.#results.get(first + index) as ReplicationResult);
    const timeline = rounds[0] === 0 ? this.#timelines.get(index) : undefined;
    return { scenario, parameters, replications, summary: summarize(replications), ...(timeline && { timeline }) };
  }

  #deliverFiles(writeFile: RunOptions["writeFile"]): Record<string, string> {
    if (writeFile) for (const [path, text] of this.#texts) writeFile(path, text);
    return Object.fromEntries(writeFile ? [] : this.#texts);
  }
}
