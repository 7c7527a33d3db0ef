import { checkOptionNames } from "../source/options.js";
import { coreCount, maxThreads } from "./crew/thread.js";

export interface PoolOptions {
  /** From 1 to 256. Default: one for each core. */
  readonly threads?: number | undefined;
}

export interface MapOptions {
  /** Rejects the call with the signal's reason, and stops its work. */
  readonly signal?: AbortSignal | undefined;
  /** Called as the work goes on, with how many elements from the first on are done. An exception rejects the call. */
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

export function resolveThreads(options: PoolOptions): number {
  checkOptionNames(options, ["threads"]);
  const { threads = Math.min(coreCount(), maxThreads) } = options;
  if (Number.isInteger(threads) && threads >= 1 && threads <= maxThreads) return threads;
  throw new RangeError(`The option threads must be a whole number from 1 to ${maxThreads}.`);
}

/** No argument of a macro is a plain object, so one at the end is the options. */
export function splitOptions(given: readonly unknown[]): MapOptions & { readonly args: readonly unknown[] } {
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
