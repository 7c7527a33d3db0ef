// Diagnostics are worked out on a thread of their own. A check takes longer than any request, once more for each
// scenario, and starts at every key: on the main thread, completion would always be waiting for one.
import { once } from "node:events";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { diagnose, type Source } from "../service/diagnostics.js";
import type { Diagnostic } from "../source/diagnostic.js";

export interface CheckOptions {
  readonly strict: boolean;
}

/** All that a check of a large model allocates then dies young, and is never copied. */
const resourceLimits = { maxYoungGenerationSizeMb: 192 };

export class Checker {
  readonly #start: () => Worker;
  #worker: Worker | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  /** `entry` is a script that calls `answerChecks`. */
  constructor(entry: string, options: CheckOptions) {
    this.#start = () => new Worker(entry, { workerData: options, resourceLimits });
    this.#worker = this.#start();
  }

  /** Checks go one at a time. One that is no longer wanted when its turn comes gives undefined. */
  check(source: Source, isWanted: () => boolean): Promise<Diagnostic[] | undefined> {
    const result = this.#queue.then(() => (isWanted() ? this.#ask(source) : undefined));
    this.#queue = result.catch(() => {});
    return result;
  }

  async #ask(source: Source): Promise<Diagnostic[]> {
    const worker = this.#worker ?? this.#start();
    // A thread that fails is not used again.
    this.#worker = undefined;
    worker.postMessage(source);
    const [diagnostics] = await once(worker, "message");
    this.#worker = worker;
    return diagnostics;
  }
}

export function answerChecks(): void {
  parentPort?.on("message", (source: Source) => parentPort?.postMessage(diagnose(source, workerData as CheckOptions)));
}
