import type { CompiledMacro } from "../macro/interface.js";
import type { MapOutcome } from "../macro/runtime/batch.js";
import type { Table } from "../macro/runtime/sequences.js";
import type {
  CompareOptions,
  Comparison,
  Model,
  Optimization,
  OptimizeOptions,
  RunOptions,
  RunResult,
} from "../model/index.js";
import type { Method, PoolRunOptions } from "../model/studies/methods.js";
import { checkOptionNames } from "../source/options.js";
import { Crew } from "./crew/crew.js";
import { coreCount, maxThreads } from "./crew/thread.js";
import { type CrewOutcome, type MapOptions, mapOnCrew } from "./map.js";
import type { MapMethod } from "./protocol.js";
// As text, the threads' code is wherever this module is: no bundler has to find a file, and no server to offer one.
import workerScript from "./worker.js?script";

export interface PoolOptions {
  /** From 1 to 256. Default: one for each core. */
  readonly threads?: number | undefined;
}

/** A replication cannot call a function on another thread. */
type Pooled<Options> = Omit<Options, "externals" | "onPrompt" | "signal">;

type Column = Parameters<CompiledMacro["map"]>[0];
type Arguments = Column[] | [...Column[], MapOptions];

/** Threads that run macros over arrays, and replications of models. The arrays are read as the work goes on, so they must not change meanwhile. */
export interface Pool {
  /** The most threads that it runs at once. */
  readonly threads: number;
  /** Gives the results or the error of `macro.map(stop, ...args)`. Options may follow the arguments. */
  map(macro: CompiledMacro, stop: Column, ...args: Arguments): Promise<Float64Array>;
  /** The same for `macro.tryMap`. */
  tryMap(macro: CompiledMacro, stop: Column, ...args: Arguments): Promise<MapOutcome>;
  /** The same for `macro.mapTable`. */
  mapTable(macro: CompiledMacro, stop: Column, ...args: Arguments): Promise<Table>;
  /** Gives the result or the error of `model.run(options)`. */
  run(model: Model, options?: Pooled<RunOptions> & PoolRunOptions): Promise<RunResult>;
  /** The same for `model.compare`. */
  compare(model: Model, options?: Pooled<CompareOptions> & PoolRunOptions): Promise<Comparison>;
  /** The same for `model.optimize`. Once the signal is aborted, it too gives what has been found. */
  optimize(model: Model, options: Pooled<OptimizeOptions> & Pick<PoolRunOptions, "signal">): Promise<Optimization>;
  /** Refuses new calls, waits for those in progress, and ends the threads. */
  close(): Promise<void>;
}

const macroScript = { text: workerScript };

/** The threads start when they are first needed. An idle pool does not keep Node alive. */
export function createPool(options: PoolOptions = {}): Pool {
  const crew = new Crew(resolveThreads(options));
  const calls = new Set<Promise<unknown>>();
  let closing: Promise<void> | undefined;

  async function admit<Result>(start: () => Promise<Result>): Promise<Result> {
    if (closing) throw Object.assign(new Error("The pool has been closed."), { code: "pool-closed" });
    const call = start();
    calls.add(call);
    return call.finally(() => calls.delete(call));
  }

  const map = (macro: CompiledMacro, stops: unknown, rest: unknown[], method: MapMethod): Promise<CrewOutcome> =>
    admit(() => mapOnCrew(crew, macroScript, { macro, stops, method, ...splitOptions(rest) }));

  // A model brings all the code that its studies need, so a program that has no model carries none.
  const study = <Result>(model: Model, method: Method, choice: object = {}): Promise<Result> =>
    admit(() => {
      const start = Object(model)[Symbol.for("mexec.study")];
      if (!start)
        throw new TypeError(
          "A pool needs a model from compileModel(). A precompiled one lacks the code that threads need.",
        );
      return start(method, choice, crew);
    });

  return Object.freeze({
    threads: crew.size,
    map: async (macro, stop, ...args) => (await map(macro, stop, args, "map")).results,
    async tryMap(macro, stop, ...args) {
      const { results, errors, failed } = await map(macro, stop, args, "tryMap");
      return { results, errors, failed };
    },
    async mapTable(macro, stop, ...args) {
      const { results, variables } = await map(macro, stop, args, "mapTable");
      return { state: results, variables };
    },
    run: (model, choice) => study(model, "run", choice),
    compare: (model, choice) => study(model, "compare", choice),
    optimize: (model, choice) => study(model, "optimize", choice),
    close() {
      closing ??= Promise.allSettled(calls).then(() => crew.close());
      return closing;
    },
  } satisfies Pool);
}

function resolveThreads(options: PoolOptions): number {
  checkOptionNames(options, ["threads"]);
  const { threads = Math.min(coreCount(), maxThreads) } = options;
  if (Number.isInteger(threads) && threads >= 1 && threads <= maxThreads) return threads;
  throw new RangeError(`The option threads must be a whole number from 1 to ${maxThreads}.`);
}

/** No argument of a macro is a plain object, so one at the end is the options. */
function splitOptions(given: readonly unknown[]): MapOptions & { readonly args: readonly unknown[] } {
  if (Object.prototype.toString.call(given.at(-1)) !== "[object Object]") return { args: given };
  const options = given.at(-1) as MapOptions;
  checkOptionNames(options, ["signal", "onProgress"]);
  const { signal, onProgress } = options;
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function") {
    throw new TypeError("The option signal must be an AbortSignal.");
  }
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new TypeError("The option onProgress must be a function.");
  }
  return { args: given.slice(0, -1), signal, onProgress };
}
