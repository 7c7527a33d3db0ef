// The executor that runs jobs on the threads of a crew. They finish in any order, but all that they say is acted on in
// the order of the round, so the number of threads shows in nothing but the time taken.
import type { Crew } from "../../parallel/crew/crew.js";
import { share, TaskSizer } from "../../parallel/crew/share.js";
import type { Script } from "../../parallel/crew/thread.js";
import { listenTo } from "../events/listen.js";
import type { OpenModel } from "../open.js";
import type { Host } from "../runtime/kernel/host.js";
import type { Tables } from "../runtime/kernel/tables.js";
import { runReplication } from "../runtime/run/replication.js";
import type { Executor, Round, Setup } from "./jobs.js";
import { Unpacker } from "./packing.js";
import {
  type Arrival,
  asContent,
  attempt,
  type Dispatch,
  handIn,
  keyOf,
  type Recipient,
  redeem,
  type StudyBrief,
  type StudyTask,
  type Supplies,
  unpackNotices,
} from "./protocol.js";

export interface ThreadOptions<Note> extends Recipient<Note> {
  /** It calls `serveJobs`, whose `equip` gets `extra`. */
  readonly script: Script;
  readonly extra: unknown;
  /** Without it, the threads must be equipped to read files themselves. */
  readonly readFile?: Host["readFile"];
  readonly signal?: AbortSignal | undefined;
  /** Starts no job until the one before has been taken. */
  readonly isLockstep?: boolean;
}

/** How many tasks a thread may run ahead of a slow job. Their outcomes wait in memory. */
const tasksAhead = 256;

/** Is thrown to end a round whose other jobs are not needed. */
const enough = Symbol();

export function onThreads<Note>(
  crew: Crew,
  model: OpenModel,
  setups: readonly Setup[],
  options: ThreadOptions<Note>,
): Executor {
  const { script, extra, signal, isLockstep } = options;
  const suppliesFor = supplier(model, options.readFile);
  const supplies = new Map(setups.flatMap((setup) => [...suppliesFor(setup)]));
  const brief: StudyBrief<unknown> = { supplies, hasWorkbooks: model.tables.hasWorkbooks, extra };
  // A whole round is then one task, so that each job finds the arrays of the one before on its thread.
  const keepsArrays = setups.some(({ variant }) => model.definitionOf(variant).keepsArrays);
  const sizer = new TaskSizer(1);
  const unpackers = new WeakMap<object, Unpacker>();

  function cut(round: Round, start: number, size: number): StudyTask {
    const fitting = keepsArrays ? round.length : Math.min(size, Math.ceil(round.length / (2 * crew.allowed)));
    const length = isLockstep ? 1 : Math.min(fitting, round.length - start);
    const jobs = Array.from({ length }, (_, place) => round.jobAt(start + place));
    const needed = [...new Set(jobs.map(({ setup }) => setup))].flatMap((setup) => [...suppliesFor(setup)]);
    const more = new Map(needed.filter(([key]) => !supplies.has(key)));
    return { start, length, jobs, areTrials: round.areTrials, supplies: more };
  }

  return async (round) => {
    const inbox = new Inbox(round, options.onNote);
    let next = 0;
    try {
      await share<StudyTask, object, Dispatch<Note>>(crew, {
        ...{ script, brief, sizer, signal },
        maxAhead: isLockstep ? 1 : tasksAhead * crew.size,
        fewestInQuickTask: 2,
        cut(size) {
          const task = next < round.length ? cut(round, next, size) : undefined;
          next += task?.length ?? 0;
          return task;
        },
        onNote(dispatch, sender) {
          const unpacker = unpackers.get(sender) ?? new Unpacker();
          unpackers.set(sender, unpacker);
          const arrivals = unpackNotices(dispatch, unpacker);
          for (const arrival of arrivals) inbox.add(arrival);
          options.onArrivals?.(arrivals);
        },
      }).catch((error: unknown) => {
        if (!signal?.aborted || error !== signal.reason) throw error;
        inbox.takeFinished();
      });
    } catch (thrown) {
      if (thrown !== enough) throw thrown;
    }
  };
}

/** Holds the notices of each job until it is that job's turn. */
class Inbox<Note> {
  readonly #waiting = new Map<number, Arrival<Note>[]>();
  #turn = 0;

  constructor(
    readonly round: Round,
    readonly onNote: ThreadOptions<Note>["onNote"],
  ) {}

  add(arrival: Arrival<Note>): void {
    if (arrival.kind === "progress") return;
    if (arrival.index !== this.#turn) {
      if (!this.#waiting.get(arrival.index)?.push(arrival)) this.#waiting.set(arrival.index, [arrival]);
      return;
    }
    this.#act(arrival);
    while (this.#waiting.has(this.#turn)) this.#release(this.#turn);
  }

  /** After an interrupt: the jobs that have overtaken an unfinished one. */
  takeFinished(): void {
    const ended = [...this.#waiting].filter(([, arrivals]) => arrivals.at(-1)?.kind !== "note");
    for (const [index] of ended.sort(([left], [right]) => left - right)) this.#release(index);
  }

  #release(index: number): void {
    const arrivals = this.#waiting.get(index) ?? [];
    this.#waiting.delete(index);
    for (const arrival of arrivals) this.#act(arrival);
  }

  #act(arrival: Arrival<Note>): void {
    if (handIn(arrival, this.round, this.onNote)) throw enough;
    if (arrival.kind !== "note") this.#turn++;
  }
}

/** What a thread needs for the jobs of a setup. Each file and table is read once, here. */
function supplier(model: OpenModel, readFile: Host["readFile"]): (setup: Setup) => Supplies {
  const known: Supplies = new Map();
  const bySetup = new WeakMap<Setup, Supplies>();

  function gather({ variant, settings }: Setup): Supplies {
    const { code, definition } = model.compile(variant);
    const supplies: Supplies = new Map([[keyOf.code(variant), { value: code }]]);
    const paths = definition.files.filter(({ mode }) => mode === "read").map(({ path }) => path);
    if (!readFile || paths.length === 0) return supplies;

    function fetch<Value>(key: string, read: () => Value): Value {
      const supply = known.get(key) ?? attempt(read);
      known.set(key, supply);
      supplies.set(key, supply);
      return redeem(supply);
    }
    const fetchFile = (path: string) => fetch(keyOf.file(path), () => asContent(readFile(path)));
    const read: Tables["read"] = (content, source) =>
      fetch(keyOf.table(source), () => model.tables.read(content, source));
    for (const path of paths) attempt(() => fetchFile(path));
    // How a table is read can depend on a parameter, so the model is built, and stopped before anything happens in it.
    // The jobs will meet any fault again.
    const stopped = listenTo(definition, () => {
      throw enough;
    });
    const host = { readFile: fetchFile, tables: { ...model.tables, read } };
    const watch = { timeline: false, comparedAs: undefined, onProgress: undefined };
    attempt(() => runReplication(stopped, { ...settings, replication: 1 }, host, watch));
    return supplies;
  }

  return (setup) => {
    const supplies = bySetup.get(setup) ?? gather(setup);
    bySetup.set(setup, supplies);
    return supplies;
  };
}
