// The one way to run a study. A driver yields rounds of jobs, and runs none. An executor runs the jobs of a round,
// wherever it likes, and hands in their outcomes in order. So the result does not depend on the executor.
import { type Attach, listenTo } from "../events/listen.js";
import type { Host } from "../runtime/kernel/host.js";
import type { ReplicationSettings } from "../runtime/kernel/settings.js";
import type { ModelDefinition } from "../runtime/run/definition.js";
import { SimulationError } from "../runtime/run/errors.js";
import { type ReplicationOutcome, runReplication, type Watch } from "../runtime/run/replication.js";

/** Plain data: all that the replications of one scenario, or of one candidate, have in common. */
export interface Setup {
  /** Names the parameters that have to be compiled in, with their texts. `OpenModel.compile` takes it. */
  readonly variant: string;
  readonly settings: Omit<ReplicationSettings, "replication" | "kept">;
  /** The scenario's name, if there are others to tell it from. */
  readonly comparedAs: string | undefined;
}

/** Plain data: one replication. With the model's text and its files, it decides its outcome. */
export interface Job {
  readonly setup: Setup;
  readonly replication: number;
  readonly timeline: boolean;
}

/** Jobs that are all known before the first is run, and that need nothing from each other. */
export interface Round {
  readonly length: number;
  /** Whether they try out candidates. Then only their figures are wanted, and a fault ends nothing. */
  readonly areTrials: boolean;
  jobAt(index: number): Job;
  /** Such as "replication 3". */
  nameOf(index: number): string;
  /** In rising order, with gaps only after an interrupt. Returns whether the rest of the round is not needed. */
  take(index: number, outcome: ReplicationOutcome | SimulationError): boolean;
}

export interface Driver<Result> {
  /** Those that are known at the outset, so that an executor can send ahead what they need. */
  readonly setups: readonly Setup[];
  rounds(): Generator<Round, Result, void>;
}

/** Runs a round. If it is interrupted, it hands in what has finished, and returns. */
export type Executor<Done = Promise<void>> = (round: Round) => Done;

export async function drive<Result>(driver: Driver<Result>, execute: Executor): Promise<Result> {
  const rounds = driver.rounds();
  for (let step = rounds.next(); ; step = rounds.next()) {
    if (step.done) return step.value;
    await execute(step.value);
  }
}

/** The same on the calling thread, with no pause. `signal` is looked at before each job. */
export function driveHere<Result>(driver: Driver<Result>, runner: Runner, signal?: { aborted: boolean }): Result {
  const rounds = driver.rounds();
  for (let step = rounds.next(); ; step = rounds.next()) {
    if (step.done) return step.value;
    const round = step.value;
    for (let index = 0; index < round.length && !signal?.aborted; index++) {
      if (round.take(index, runner.run(round.jobAt(index)))) break;
    }
  }
}

/** What a program adds to the bare jobs, such as messages or an event log. */
export interface Equipment {
  readonly host: Host;
  /** Is called as each job begins. */
  readonly watchersOf?: ((job: Job) => Attach[]) | undefined;
  /** Is called as each job ends. It may drop from the outcome what nobody will read. */
  onEnd?(outcome: ReplicationOutcome | SimulationError): void;
}

/** The arrays of so many setups are held, beside those of the scenarios. One that is asked for again starts over. */
const maxHeld = 64;

/** Runs jobs on the thread that it is on. Every executor comes down to one. */
export class Runner {
  readonly #definitionOf: (variant: string) => ModelDefinition;
  readonly #equipment: Equipment;
  readonly #definitions = new WeakMap<Setup, ModelDefinition>();
  /** For a model with `keep`: the arrays that the latest replication of each setup has left. */
  readonly #held = new Map<string, { readonly replication: number; readonly kept: Map<string, unknown> }>();

  constructor(definitionOf: (variant: string) => ModelDefinition, equipment: Equipment) {
    this.#definitionOf = definitionOf;
    this.#equipment = equipment;
  }

  run(job: Job, onProgress?: Watch["onProgress"]): ReplicationOutcome | SimulationError {
    const outcome = this.#attempt(job, onProgress);
    this.#equipment.onEnd?.(outcome);
    return outcome;
  }

  #attempt(job: Job, onProgress: Watch["onProgress"]): ReplicationOutcome | SimulationError {
    const { host, watchersOf } = this.#equipment;
    const { setup, replication, timeline } = job;
    const { variant, settings, comparedAs } = setup;
    if (!this.#definitions.has(setup)) this.#definitions.set(setup, this.#definitionOf(variant));
    const definition = this.#definitions.get(setup) as ModelDefinition;
    const watched = watchersOf?.(job).reduce(listenTo, definition) ?? definition;
    const run = (kept?: Map<string, unknown>): ReplicationOutcome =>
      runReplication(watched, { ...settings, replication, kept }, host, { timeline, comparedAs, onProgress });
    try {
      return definition.keepsArrays ? this.#inSeries(job, definition, run) : run();
    } catch (error) {
      if (error instanceof SimulationError) return error;
      throw error;
    }
  }

  /** First runs, unseen, the replications before this one whose arrays are not at hand. */
  #inSeries(
    { setup, replication }: Job,
    definition: ModelDefinition,
    run: (kept: Map<string, unknown>) => ReplicationOutcome,
  ) {
    const key = JSON.stringify(setup);
    const held = this.#held.get(key);
    const { replication: done, kept } =
      held && held.replication < replication ? held : { replication: 0, kept: new Map() };
    this.#held.delete(key);
    const silent: Host = Object.create(this.#equipment.host, { onOutput: { value: undefined } });
    const watch = { timeline: false, comparedAs: setup.comparedAs, onProgress: undefined };
    for (let earlier = done + 1; earlier < replication; earlier++) {
      runReplication(definition, { ...setup.settings, replication: earlier, kept }, silent, watch);
    }
    const outcome = run(kept);
    this.#held.set(key, { replication, kept });
    const [oldest = ""] = this.#held.keys();
    if (this.#held.size > maxHeld + definition.scenarios.length) this.#held.delete(oldest);
    return outcome;
  }
}
