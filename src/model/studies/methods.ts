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
import { type Driver, drive, driveHere, type Job, type Round, Runner } from "./jobs.js";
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

const script = { text: workerScript };

export async function studyOnCrew(file: SourceFile, method: Method, given: object, crew: Crew): Promise<unknown> {
  checkStudyOptions(method, given, { signal: "object", onProgress: "function" });
  const options = given as Options;
  const { onEvent, events = {}, signal } = options;
  for (const name of ["externals", "onPrompt"] as const) {
    if (options[name] === undefined) continue;
    const reason = "a replication would have to wait for a function on another thread";
    throw new SettingError("invalid-option", `A pool cannot take ${name}, since ${reason}. Use model.${method}.`);
  }
  if (signal !== undefined && typeof signal.throwIfAborted !== "function") {
    throw new SettingError("invalid-option", "signal must be an AbortSignal.");
  }
  const model = openModel(file, options);
  const driver = driverFor(model, method, options);
  const execute = onThreads<Relayed>(crew, model, driver.setups, {
    script,
    extra: { output: options.onOutput !== undefined, events: onEvent && { ...events } } satisfies Wanted,
    readFile: options.readFile?.bind(options),
    signal,
    // The events of jobs that are not yet in turn would fill the memory.
    isLockstep: onEvent !== undefined,
    onNote: (note) => ("event" in note ? onEvent?.(note.event) : options.onOutput?.(note.text, note.details)),
  });
  // An optimisation that is stopped gives the best so far, and tells of its progress by itself.
  if (method === "optimize") return drive(driver, execute);

  const { onProgress } = options as PoolRunOptions;
  return drive(driver, async (round) => {
    const take: Round["take"] = (index, outcome) => {
      signal?.throwIfAborted();
      const isEnough = round.take(index, outcome);
      onProgress?.(index + 1, round.length);
      return isEnough;
    };
    await execute({ ...round, take });
    signal?.throwIfAborted();
  });
}
