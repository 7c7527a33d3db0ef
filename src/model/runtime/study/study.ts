// A study is a list of jobs, each one replication of one scenario. Whoever runs them, on one thread or on many, hands
// in the outcomes in the order of the list, and so gets the same result.
import type { Host } from "../kernel/host.js";
import { type ReplicationOutcome, type ReplicationResult, runReplication } from "../run/replication.js";
import { checkConfidence } from "./option-values.js";
import type { RunOptions } from "./options.js";
import type { RunResult, ScenarioResult, StudyResult } from "./results.js";
import type { RunPlan } from "./settings.js";
import { Summarizer, type Summarizing } from "./summary.js";
import type { Delivery, Writings } from "./writings.js";

const maxTimelines = 20;

/** What a study needs only for some models: those with LOG or REPORT, and those that write files. */
export interface Keeping {
  readonly summarizer?: new () => Summarizing;
  readonly writings?: new (options: RunOptions) => Writings;
}

/** What has come in of one scenario. */
interface Findings extends Pick<ScenarioResult, "replications" | "timeline"> {
  readonly figures: Summarizing;
}

export class Study {
  readonly jobCount: number;
  readonly heading: Omit<StudyResult, keyof Delivery>;
  readonly createSummarizer: () => Summarizing;
  readonly #wantsTimeline: boolean;
  readonly #findings: Findings[];
  /** The latest outcome of each scenario. */
  readonly #latest: ReplicationOutcome[] = [];
  readonly #writings: Writings | undefined;

  constructor(
    readonly plans: readonly RunPlan[],
    options: Pick<RunOptions, "timeline" | "confidence" | "tables">,
    { summarizer = Summarizer, writings }: Keeping,
  ) {
    const { timeline = false, confidence } = options;
    checkConfidence(confidence);
    const { definition, settings, replications } = this.#planOf(0);
    this.jobCount = plans.length * replications;
    this.heading = { timeUnit: definition.timeUnit, seed: settings.seed, ...(confidence && { confidence }) };
    this.createSummarizer = () => new summarizer();
    this.#wantsTimeline = timeline;
    this.#findings = plans.map(() => ({ replications: [], figures: new summarizer() }));
    this.#writings = writings && new writings(options);
  }

  /** The scenarios take turns, so that a study that is cut short still has pairs. */
  describeJob(job: number): { scenario: string; replication: number; timeline: boolean } {
    const { scenario, firstReplication } = this.#planOf(job);
    const earlier = Math.floor(job / this.plans.length);
    return {
      scenario,
      replication: firstReplication + earlier,
      timeline: this.#wantsTimeline && earlier < maxTimelines,
    };
  }

  /**
   * Jobs may be missing, as after an interrupt. A replication counts once every scenario has had it, and then its
   * results are returned, one for each scenario.
   */
  add(job: number, outcome: ReplicationOutcome): ReplicationResult[] | undefined {
    const latest = this.#latest;
    this.#writings?.add(outcome);
    latest[job % this.plans.length] = outcome;
    if (this.plans.some((_, index) => latest[index]?.result.replication !== outcome.result.replication)) return;
    return latest.map(({ result, timeline }, index) => {
      const findings = this.#findings[index] as Findings;
      findings.replications.push(result);
      findings.figures.add(result);
      if (timeline) {
        const { step, end, entities, histograms } = timeline;
        if (result.replication === this.#planOf(0).firstReplication)
          findings.timeline = { ...timeline, byReplication: [] };
        findings.timeline?.byReplication?.push({ step, end, entities, histograms });
      }
      return result;
    });
  }

  /** The small loop of a precompiled model. `onRound` sees what `add` returns. */
  runAll(host: Host, onRound?: (results: ReplicationResult[]) => void): this {
    for (let job = 0; job < this.jobCount; job++) {
      const { definition, settings } = this.#planOf(job);
      const { scenario, replication, timeline } = this.describeJob(job);
      const watch = { timeline, comparedAs: this.plans.length > 1 ? scenario : undefined, onProgress: undefined };
      const round = this.add(job, runReplication(definition, { ...settings, replication }, host, watch));
      if (round) onRound?.(round);
    }
    return this;
  }

  toRunResult(writeFile: RunOptions["writeFile"]): RunResult {
    return { ...this.heading, ...this.scenarioResult(0), ...this.deliverFiles(writeFile) };
  }

  scenarioResult(index: number): ScenarioResult {
    const { scenario, parameters } = this.#planOf(index);
    const { replications, figures, ...rest } = this.#findings[index] as Findings;
    return { scenario, parameters, replications, summary: figures.summary(this.heading.confidence), ...rest };
  }

  deliverFiles(writeFile: RunOptions["writeFile"]): Delivery {
    return this.#writings?.deliver(writeFile) ?? { files: {} };
  }

  #planOf(job: number): RunPlan {
    return this.plans[job % this.plans.length] as RunPlan;
  }
}
