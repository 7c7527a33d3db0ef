// One thread of a worker, under the worker's limits on time and memory.
import { hostname } from "node:os";
import type { ResourceLimits, Worker } from "node:worker_threads";
import { messageOf } from "../model/runtime/kernel/fault.js";
import { Crew } from "../parallel/crew/crew.js";
import { share, TaskSizer } from "../parallel/crew/share.js";
import type { Order } from "./batch.js";
import type { BatchAnswer, BatchBrief } from "./serve.js";

export interface ThreadOptions {
  /** For one replication. */
  readonly maxSeconds: number;
  /** For the heap of one thread. */
  readonly maxMegabytes: number;
  /** The thread calls `serveBatches` with this `currentJob`. */
  startThread(currentJob: Int32Array, resourceLimits: ResourceLimits): Worker;
}

const watchMilliseconds = 250;

export class CutOff {
  constructor(
    readonly index: number,
    readonly reason: string,
  ) {}
}

/** A new thread takes its place when it dies or has to be stopped. */
export class GuardedThread {
  readonly #options: ThreadOptions;
  readonly #crew = new Crew(1);
  readonly #currentJob = new Int32Array(new SharedArrayBuffer(4));
  readonly #script = {
    start: () => this.#options.startThread(this.#currentJob, { maxOldGenerationSizeMb: this.#options.maxMegabytes }),
  };

  constructor(options: ThreadOptions) {
    this.#options = options;
  }

  /** Rejects with the signal's reason, or with a `CutOff`. */
  async run(brief: BatchBrief, order: Order, withdrawal: AbortSignal): Promise<BatchAnswer> {
    const { maxSeconds, maxMegabytes } = this.#options;
    const worker = `the worker on ${hostname()}`;
    const overtime = new AbortController();
    let [index, since] = [Atomics.store(this.#currentJob, 0, order.start), performance.now()];
    const watch = setInterval(() => {
      const latest = Atomics.load(this.#currentJob, 0);
      if (latest !== index) [index, since] = [latest, performance.now()];
      else if (performance.now() - since > maxSeconds * 1000) overtime.abort();
    }, watchMilliseconds);

    const tasks = [order];
    const answers: BatchAnswer[] = [];
    try {
      await share<Order, BatchAnswer>(this.#crew, {
        ...{ script: this.#script, brief, sizer: new TaskSizer(1), maxAhead: 1 },
        signal: AbortSignal.any([withdrawal, overtime.signal]),
        cut: () => tasks.pop(),
        take: (answer) => void answers.push(answer),
      });
      return answers[0] as BatchAnswer;
    } catch (error) {
      await this.#crew.close();
      withdrawal.throwIfAborted();
      const { cause = error } = error as Error;
      const reason = overtime.signal.aborted
        ? `it took more than the ${maxSeconds} s that ${worker} allows; see \`mexec worker --max-seconds\``
        : Object(cause).code === "ERR_WORKER_OUT_OF_MEMORY"
          ? `it needed more than the ${maxMegabytes} MB that ${worker} allows; see \`mexec worker --max-memory\``
          : `a thread of ${worker} failed: ${messageOf(cause)}`;
      throw new CutOff(Atomics.load(this.#currentJob, 0), reason);
    } finally {
      clearInterval(watch);
    }
  }
}
