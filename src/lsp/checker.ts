// Diagnostics are worked out on a thread of their own. A check takes longer than any request, once more for each
// scenario, and starts at every key: on the main thread, completion would always be waiting for one.
import { once } from "node:events";
import { parentPort, Worker, workerData } from "node:worker_threads";
import type { Scenario } from "../model/analyse.js";
import { diagnoseStep, type Source, type Verdict } from "../service/diagnostics.js";

interface Question {
  readonly source: Source;
  readonly scenario: Scenario | undefined;
}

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
  check(question: Question, isWanted: () => boolean): Promise<Verdict | undefined> {
    const result = this.#queue.then(() => (isWanted() ? this.#ask(question) : undefined));
    this.#queue = result.catch(() => {});
    return result;
  }

  async #ask(question: Question): Promise<Verdict> {
    const worker = this.#worker ?? this.#start();
    // A thread that fails is not used again.
    this.#worker = undefined;
    worker.postMessage(question);
    const [verdict] = await once(worker, "message");
    this.#worker = worker;
    return verdict;
  }
}

export function answerChecks(): void {
  parentPort?.on("message", ({ source, scenario }: Question) =>
    parentPort?.postMessage(diagnoseStep(source, scenario, workerData as CheckOptions)),
  );
}
