// The side of a study that runs in each thread.
import { CompilationCache } from "../../js/cache.js";
import { load } from "../../js/load.js";
import { serve } from "../../parallel/crew/serve.js";
import * as runtime from "../runtime/index.js";
import type { Host } from "../runtime/kernel/host.js";
import type { Tables } from "../runtime/kernel/tables.js";
import type { ModelDefinition } from "../runtime/run/definition.js";
import { SettingError, SimulationError } from "../runtime/run/errors.js";
import type { ReplicationOutcome } from "../runtime/run/replication.js";
import { type Equipment, type Job, Runner } from "./jobs.js";
import { Packer } from "./packing.js";
import {
  type Dispatch,
  keyOf,
  type Notice,
  packError,
  redeem,
  type StudyBrief,
  type StudyTask,
  type Supplies,
} from "./protocol.js";

const batchMilliseconds = 40;

/** Carries what a thread has to tell. It goes in batches, since a message costs as much as hundreds of events. */
export class Courier<Note> {
  /** Of the job that is running. */
  index = 0;
  readonly #post: (dispatch: Dispatch<Note>) => void;
  readonly #packer = new Packer();
  #notices: Notice<Note>[] = [];
  #nextBatch = 0;

  constructor(post: (dispatch: Dispatch<Note>) => void) {
    this.#post = post;
  }

  /** The latest note, if it is still unsent and nothing has followed it, so that more can be added to it. */
  get openNote(): Note | undefined {
    const latest = this.#notices.at(-1);
    return latest?.kind === "note" ? latest.note : undefined;
  }

  tell(note: Note): void {
    this.#notices.push({ index: this.index, kind: "note", note });
    this.sendIfDue();
  }

  readonly advance = (clock: number, end: number): void => {
    if (performance.now() < this.#nextBatch) return;
    this.#notices.push({ index: this.index, kind: "progress", clock, end });
    this.send();
  };

  finish({ setup }: Job, outcome: ReplicationOutcome | SimulationError | SettingError): void {
    const { index } = this;
    if (outcome instanceof Error) this.#notices.push({ index, kind: "failed", fault: packError(outcome) });
    else this.#notices.push({ index, kind: "done", outcome: this.#packer.pack(setup.comparedAs ?? "", outcome) });
    this.sendIfDue();
  }

  sendIfDue(): void {
    if (performance.now() >= this.#nextBatch) this.send();
  }

  send(): void {
    if (this.#notices.length === 0) return;
    this.#post({ notices: this.#notices, numbers: this.#packer.takeNumbers() });
    this.#notices = [];
    this.#nextBatch = performance.now() + batchMilliseconds;
  }
}

/** Gives a function that runs a job, and tells the courier how it ended. `start` is called for the first. */
export function jobRunner<Note>(
  courier: Courier<Note>,
  start: () => Runner,
): (job: Job, index: number, isTrial: boolean) => void {
  let runner: Runner | undefined;
  let hasFailed = false;

  function run(job: Job, isTrial: boolean): ReplicationOutcome | SimulationError | SettingError {
    try {
      runner ??= start();
      const outcome = runner.run(job, courier.advance);
      if (outcome instanceof SimulationError) hasFailed = !isTrial;
      else if (isTrial) return { ...outcome, written: [], result: { ...outcome.result, output: [] } };
      return outcome;
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      hasFailed = true;
      return error;
    }
  }

  return (job, index, isTrial) => {
    // No job after a failure matters, and its external functions must not be called.
    if (hasFailed) return;
    courier.index = index;
    courier.finish(job, run(job, isTrial));
  };
}

/** Runs the jobs that `onThreads` sends, until the thread is ended. `equip` is called once for each study. */
export function serveJobs<Extra, Note>(equip: (extra: Extra, courier: Courier<Note>) => Equipment): void {
  // A model that comes again finds its code still fast.
  const definitions = new CompilationCache<ModelDefinition>();

  serve<StudyBrief<Extra>, StudyTask, Dispatch<Note>>(({ supplies, hasWorkbooks, extra }, tell) => {
    const courier = new Courier(tell);
    let more: Supplies = new Map();
    const fetch = <Value>(key: string): Value => redeem(supplies.get(key) ?? more.get(key));

    function start(): Runner {
      const equipment = equip(extra, courier);
      const tables = { hasWorkbooks, read: (_, source) => fetch(keyOf.table(source)) } as Tables;
      const host: Host = { readFile: (path) => fetch(keyOf.file(path)), tables, ...equipment.host };
      const definitionOf = (variant: string): ModelDefinition => {
        const code = fetch<string>(keyOf.code(variant));
        return definitions.getOrCreate(code, () => load(code, runtime));
      };
      return new Runner(definitionOf, { ...equipment, host });
    }

    const run = jobRunner(courier, start);
    return (task) => {
      more = task.supplies;
      for (const [place, job] of task.jobs.entries()) run(job, task.start + place, task.areTrials);
      courier.send();
      return {};
    };
  });
}
