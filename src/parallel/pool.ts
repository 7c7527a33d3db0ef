import type { CompiledMacro } from "../macro/interface.js";
import type { MapOutcome } from "../macro/runtime/batch.js";
import { Crew } from "./crew/crew.js";
import { mapOnCrew } from "./map.js";
import { type MapOptions, type PoolOptions, resolveThreads, splitOptions } from "./options.js";
// As text, the threads' code is wherever this module is: no bundler has to find a file, and no server to offer one.
import workerScript from "./worker.js?script";

type Column = Parameters<CompiledMacro["map"]>[0];
type Arguments = Column[] | [...Column[], MapOptions];

/** Threads that run macros over arrays. The arrays are read as the work goes on, so they must not change meanwhile. */
export interface Pool {
  /** The most threads that it runs at once. */
  readonly threads: number;
  /** Gives the results or the error of `macro.map(stop, ...args)`. Options may follow the arguments. */
  map(macro: CompiledMacro, stop: Column, ...args: Arguments): Promise<Float64Array>;
  /** The same for `macro.tryMap`. */
  tryMap(macro: CompiledMacro, stop: Column, ...args: Arguments): Promise<MapOutcome>;
  /** Refuses new calls, waits for those in progress, and ends the threads. */
  close(): Promise<void>;
}

/** The threads start when they are first needed. An idle pool does not keep Node alive. */
export function createPool(options: PoolOptions = {}): Pool {
  const crew = new Crew({ text: workerScript }, resolveThreads(options));
  const calls = new Set<Promise<unknown>>();
  let closing: Promise<void> | undefined;

  async function run(
    method: "map" | "tryMap",
    macro: CompiledMacro,
    stops: unknown,
    rest: unknown[],
  ): Promise<MapOutcome> {
    if (closing) throw Object.assign(new Error("The pool has been closed."), { code: "pool-closed" });
    const call = mapOnCrew(crew, { macro, stops, keepsGoing: method === "tryMap", ...splitOptions(rest) });
    calls.add(call);
    return call.finally(() => calls.delete(call));
  }

  return Object.freeze({
    threads: crew.size,
    map: async (macro, stop, ...args) => (await run("map", macro, stop, args)).results,
    tryMap: (macro, stop, ...args) => run("tryMap", macro, stop, args),
    close() {
      closing ??= Promise.allSettled(calls).then(() => crew.close());
      return closing;
    },
  } satisfies Pool);
}
