// The drivers: one for replications, which serves `run`, `compare` and `until`, and one for `optimize`.
import { CompileError } from "../../source/diagnostic.js";
import type { EventOptions } from "../events/interface.js";
import { checkEventOptions, eventOptions } from "../events/options.js";
import type { OpenModel } from "../open.js";
import type { Optimization, OptimizeOptions } from "../optimize/interface.js";
import { Optimizer } from "../optimize/optimizer.js";
import { type Observation, type Point, Question, type Trial } from "../optimize/question.js";
import { StoppingRule, type UntilOptions, type UntilResult } from "../run-length/until.js";
import { SimulationError } from "../runtime/run/errors.js";
import type { ReplicationResult } from "../runtime/run/replication.js";
import { Differences } from "../runtime/study/comparison.js";
import { FullSummarizer } from "../runtime/study/full-summary.js";
import type * as plain from "../runtime/study/options.js";
import { checkOptions, checkOptionTypes, type OptionTypes, sharedOptions } from "../runtime/study/options.js";
import type * as results from "../runtime/study/results.js";
import { planComparison, planRun, type RunPlan } from "../runtime/study/settings.js";
import { Study } from "../runtime/study/study.js";
import { WritingsAndExports } from "../runtime/study/writings.js";
import type { Driver, Job, Round, Setup } from "./jobs.js";

export interface RunOptions extends plain.RunOptions, UntilOptions, EventOptions {}
export interface CompareOptions extends plain.CompareOptions, UntilOptions, EventOptions {}
export interface RunResult extends results.RunResult, UntilResult {}
export interface Comparison extends results.Comparison, UntilResult {}

export interface Results {
  run: RunResult;
  compare: Comparison;
}

// An optimisation shows nothing of its runs, and writes no file.
const { timeline, onOutput, onPrompt, writeFile, ...inherited } = sharedOptions;

const optimizeTypes: OptionTypes<keyof OptimizeOptions> = {
  vary: undefined,
  minimize: "string",
  maximize: "string",
  subjectTo: undefined,
  budget: undefined,
  onProgress: "function",
  signal: "object",
  seed: undefined,
  scenario: undefined,
  ...inherited,
};

/** `more` are the options that an executor adds. */
export function checkStudyOptions(method: keyof Results | "optimize", options: object, more: OptionTypes = {}): void {
  const choice = method === "run" ? "scenario" : "scenarios";
  const own = { until: undefined, maxReplications: undefined, ...eventOptions, [choice]: undefined, ...more };
  if (method === "optimize") checkOptionTypes(options, method, optimizeTypes);
  else checkOptions(options, method, own);
}

export class ReplicationDriver<Method extends keyof Results = keyof Results> implements Driver<Results[Method]> {
  readonly study: Study;
  readonly rule: StoppingRule | undefined;
  readonly setups: readonly Setup[];
  /** How many replications every scenario has had. */
  finished = 0;
  /** Whether no more are needed. */
  isComplete = false;
  /** Sees each of those replications, with a result for each scenario, once it is in the summaries. */
  onReplication: ((results: readonly ReplicationResult[]) => void) | undefined;
  readonly #differences: Differences | undefined;
  readonly #options: RunOptions;

  constructor(model: OpenModel, method: Method, options: RunOptions & CompareOptions) {
    const { baseline, variants, tables } = model;
    const rule = StoppingRule.of(options);
    const planned = rule ? { ...options, replications: rule.maximum } : options;
    const plans =
      method === "run" ? [planRun(baseline, planned, variants)] : planComparison(baseline, planned, variants);
    checkEventOptions(options, (plans[0] as RunPlan).definition.timeUnit);
    const withTables = Object.create(options, { tables: { value: tables } });
    this.study = new Study(plans, withTables, { summarizer: FullSummarizer, writings: WritingsAndExports });
    this.#differences = method === "run" ? undefined : new Differences(this.study);
    this.#options = options;
    this.setups = plans.map((plan) => setupOf(model, plan, method === "run" ? undefined : plan.scenario));
    this.rule = rule;
    rule?.watch(plans);
  }

  *rounds(): Generator<Round, Results[Method], void> {
    const { study, setups, rule } = this;
    yield {
      length: study.jobCount,
      areTrials: false,
      jobAt(index) {
        const { replication, timeline } = study.describeJob(index);
        return { setup: setups[index % setups.length] as Setup, replication, timeline };
      },
      nameOf: (index) => `replication ${study.describeJob(index).replication}`,
      take: (index, outcome) => {
        if (outcome instanceof SimulationError) throw outcome;
        const results = study.add(index, outcome);
        if (!results) return false;
        this.#differences?.add(results);
        this.finished++;
        this.isComplete = rule?.add(results) || this.finished * setups.length === study.jobCount;
        this.onReplication?.(results);
        return this.isComplete;
      },
    };
    const { writeFile } = this.#options;
    const result = this.#differences?.toComparison(writeFile) ?? study.toRunResult(writeFile);
    return { ...result, ...(rule && { precision: rule.precision }) } as Results[Method];
  }
}

export class OptimizationDriver implements Driver<Optimization> {
  readonly optimizer: Optimizer;
  readonly setups: readonly Setup[];
  readonly #model: OpenModel;
  readonly #onProgress: OptimizeOptions["onProgress"];

  constructor(model: OpenModel, options: OptimizeOptions) {
    this.optimizer = new Optimizer(new Question(model.baseline, model.variants, options));
    this.setups = [setupOf(model, this.optimizer.question.plan)];
    this.#model = model;
    this.#onProgress = options.onProgress;
  }

  *rounds(): Generator<Round, Optimization, void> {
    const steps = this.optimizer.steps();
    let step = steps.next();
    while (!step.done) {
      step = steps.next(yield* this.#observe(step.value));
      this.#onProgress?.(this.optimizer.progress);
    }
    return step.value;
  }

  /** After an interrupt, the observations up to the first that is missing. */
  *#observe(trials: readonly Trial[]): Generator<Round, Observation[], void> {
    const { question } = this.optimizer;
    const observations: (Observation | undefined)[] = trials.map(() => undefined);
    const candidates = new Map<Point, Candidate>();
    const entries = trials.flatMap(({ point, seed, replication }, place) => {
      const candidate = candidates.get(point) ?? this.#prepare(point, seed);
      candidates.set(point, candidate);
      if ("setup" in candidate) return { ...candidate, point, replication, place };
      observations[place] = candidate;
      return [];
    });
    const entryAt = (index: number) => entries[index] as (typeof entries)[number];
    yield {
      length: entries.length,
      areTrials: true,
      jobAt: (index): Job => ({
        setup: entryAt(index).setup,
        replication: entryAt(index).replication,
        timeline: false,
      }),
      nameOf(index) {
        const values = Object.entries(question.parametersAt(entryAt(index).point));
        return `a replication with ${values.map((value) => value.join(" = ")).join(", ")}`;
      },
      take(index, outcome) {
        const { place, parameters } = entryAt(index);
        observations[place] =
          outcome instanceof SimulationError
            ? { fault: outcome.message }
            : question.observe(parameters, outcome.result);
        return false;
      },
    };
    const gap = observations.indexOf(undefined);
    return (gap < 0 ? observations : observations.slice(0, gap)) as Observation[];
  }

  #prepare(point: Point, seed: number): Candidate {
    try {
      const plan = this.optimizer.question.planFor(point, seed);
      return { setup: setupOf(this.#model, plan), parameters: plan.parameters };
    } catch (error) {
      if (error instanceof CompileError) return { fault: error.message.split("\n")[0] as string };
      throw error;
    }
  }
}

/** One that does not compile has a fault like any other. */
type Candidate = { readonly setup: Setup; readonly parameters: RunPlan["parameters"] } | { readonly fault: string };

function setupOf({ baseline }: OpenModel, plan: RunPlan, comparedAs?: string): Setup {
  const { kept, ...settings } = plan.settings;
  const changed = plan.definition.parameters.filter(({ text }, index) => text !== baseline.parameters[index]?.text);
  return { variant: JSON.stringify(changed.map(({ name, text }) => [name, text])), settings, comparedAs };
}
