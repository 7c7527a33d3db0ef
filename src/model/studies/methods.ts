// `run`, `compare` and `optimize` as a program calls them: on its own thread, or on a pool.
import type { Crew } from "../../parallel/crew/crew.js";
import type { SourceFile } from "../../source/source-file.js";
import { eventWatcher } from "../events/options.js";
import { type OpenModel, openModel } from "../open.js";
import type { OptimizeOptions } from "../optimize/interface.js";
import { SettingError } from "../runtime/run/errors.js";
import {
  type CompareOptions,
  checkStudyOptions,
  OptimizationDriver,
  ReplicationDriver,
  type RunOptions,
} from "./driver.js";
import { type Driver, drive, driveHere, type Executor, type Job, type Round, Runner, type Setup } from "./jobs.js";
import { onThreads } from "./threads.js";
import type { Relayed, Wanted } from "./worker.js";
// As text, the threads' code is wherever a model is, and a pool that runs only macros has none of it.
import workerScript from "./worker.js?script";

export type Method = "run" | "compare" | "optimize";

/** What a pool adds to the options of `run` and `compare`. */
export interface PoolRunOptions {
  /** Rejects the call with the signal's reason, and stops its work. */
  readonly signal?: AbortSignal | undefined;
  /** Called after each replication of each scenario, in their order. With `until`, the total is the cap. */
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

/** The options have been checked against those of the method. */
type Options = RunOptions & CompareOptions & OptimizeOptions & PoolRunOptions;

function driverFor(model: OpenModel, method: Method, options: Options): Driver<unknown> {
  return method === "optimize" ? new OptimizationDriver(model, options) : new ReplicationDriver(model, method, options);
}

export function studyHere<Result>(file: SourceFile, method: Method, given: object): Result {
  checkStudyOptions(method, given);
  const options = given as Options;
  const { onEvent, events = {}, signal } = options;
  const model = openModel(file, options);
  // The caller's options may inherit their functions.
  const host = Object.create(options, { tables: { value: model.tables } });
  const watchersOf = onEvent && (({ setup }: Job) => [eventWatcher(events, setup.comparedAs, onEvent)]);
  const runner = new Runner(model.definitionOf, { host, watchersOf });
  return driveHere(driverFor(model, method, options), runner, signal) as Result;
}

/** Where a study is run, if not on the calling thread. */
interface Venue {
  /** Such as "A pool". */
  readonly name: string;
  /** The options that it cannot take, each with the reason. */
  readonly refusals: Readonly<Record<string, string>>;
}

interface PreparedStudy {
  readonly options: Options;
  readonly model: OpenModel;
  readonly setups: readonly Setup[];
  /** The executor must heed `options.signal`. */
  drive(execute: Executor): Promise<unknown>;
}

/** Checks the options and compiles the model, for an executor that is yet to be chosen. */
export function prepareStudy(file: SourceFile, method: Method, given: object, venue: Venue): PreparedStudy {
  checkStudyOptions(method, given, { signal: "object", onProgress: "function" });
  const options = given as Options;
  const { signal, onProgress } = options as PoolRunOptions;
  for (const [name, reason] of Object.entries(venue.refusals)) {
    if (options[name as keyof Options] === undefined) continue;
    throw new SettingError(
      "invalid-option",
      `${venue.name} cannot take ${name}, since ${reason}. Use model.${method}.`,
    );
  }
  if (signal !== undefined && typeof signal.throwIfAborted !== "function") {
    throw new SettingError("invalid-option", "signal must be an AbortSignal.");
  }
  const model = openModel(file, options);
  const driver = driverFor(model, method, options);

  async function follow(round: Round, execute: Executor): Promise<void> {
    const take: Round["take"] = (index, outcome) => {
      signal?.throwIfAborted();
      const isEnough = round.take(index, outcome);
      onProgress?.(index + 1, round.length);
      return isEnough;
    };
    await execute({ ...round, take });
    signal?.throwIfAborted();
  }

  return {
    ...{ options, model, setups: driver.setups },
    // An optimisation that is stopped gives the best so far, and tells of its progress by itself.
    drive: (execute) => drive(driver, method === "optimize" ? execute : (round) => follow(round, execute)),
  };
}

const script = { text: workerScript };
const unreachable = "a replication would have to wait for a function on another thread";

export async function studyOnCrew(file: SourceFile, method: Method, given: object, crew: Crew): Promise<unknown> {
  const refusals = { externals: unreachable, onPrompt: unreachable };
  const { options, model, setups, drive } = prepareStudy(file, method, given, { name: "A pool", refusals });
  const { onEvent, events = {}, signal } = options;
  const execute = onThreads<Relayed>(crew, model, setups, {
    script,
    extra: { output: options.onOutput !== undefined, events: onEvent && { ...events } } satisfies Wanted,
    readFile: options.readFile?.bind(options),
    signal,
    // The events of jobs that are not yet in turn would fill the memory.
    isLockstep: onEvent !== undefined,
    onNote: (note) => ("event" in note ? onEvent?.(note.event) : options.onOutput?.(note.text, note.details)),
  });
  return drive(execute);
}
