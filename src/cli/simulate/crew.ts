// The worker threads of a command. They run every replication, so that the command's own thread is free for Ctrl-C and
// PROMPT, and a model that uses up its memory ends with a message.
import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { messageOf } from "../../model/runtime/kernel/fault.js";
import type { ReplicationOutcome } from "../../model/runtime/run/replication.js";
import { Unpacker } from "./packing.js";
import { type Dispatch, isLast, type Notice, type Order, type Work } from "./protocol.js";
import { sharedInteger, startThread, type Thread } from "./thread.js";

/** Started by the executable, before it loaded this bundle. See `startBundle`. */
declare const FIRST_THREAD: Thread | undefined;

/** A notice with its outcome unpacked. */
export type Arrival =
  | Exclude<Notice, { kind: "done" }>
  | { readonly job: number; readonly kind: "done"; readonly outcome: ReplicationOutcome };

export interface Listener {
  receive(arrivals: readonly Arrival[]): void;
  /** A thread has died during `job`, and what it had yet to send is lost. */
  crash(job: number, reason: string): void;
}

/** A further thread must start, and make the model's code fast all over again. It is worth that only for this much work. */
const worthwhileMilliseconds = 1000;
const warmingMilliseconds = 400;
const reviewMilliseconds = 100;

export class Crew {
  readonly #workers: Worker[] = [];
  #size: number;
  readonly #isSizeChosen: boolean;
  readonly #review = setInterval(() => this.#considerHiring(), reviewMilliseconds).unref();
  #current: { readonly order: Order; readonly listener: Listener } | undefined;
  #startTime: number | undefined;
  #finishedJobs = 0;
  #isDismissed = false;

  constructor({ threads, externals }: { readonly threads?: number; readonly externals?: string }) {
    if (externals !== undefined && threads !== undefined && threads > 1) {
      console.error("note: one thread is used, since --externals may keep state from one replication to the next");
    }
    this.#size = externals === undefined ? (threads ?? availableParallelism()) : 1;
    this.#isSizeChosen = threads !== undefined;
    this.#hire(1);
  }

  /** For a model whose replications follow from each other. It comes before any work is assigned. */
  keepToOneThread(): void {
    if (this.#isSizeChosen && this.#size > 1) console.error("note: one thread is used, since an array has `keep`");
    this.#size = 1;
  }

  /** Sets the threads to the jobs from `first` up to `end`. Those of the order before must be over. */
  assign(work: Work, first: number, end: number, listener: Listener): Order {
    const order = { work, next: sharedInteger(first), end: sharedInteger(end) };
    this.#current = { order, listener };
    this.#startTime ??= performance.now();
    for (const worker of this.#workers) worker.postMessage(order);
    if (this.#isSizeChosen) this.#hire(Math.min(this.#size, end - first));
    return order;
  }

  /** Stops the threads, wherever they are. */
  dismiss(): void {
    this.#isDismissed = true;
    clearInterval(this.#review);
    for (const worker of this.#workers) void worker.terminate();
  }

  #considerHiring(): void {
    if (!this.#current || this.#startTime === undefined) return;
    const { next, end } = this.#current.order;
    const waiting = Atomics.load(end, 0) - Atomics.load(next, 0);
    const elapsed = performance.now() - this.#startTime;
    // Nothing can be told from a thread that is still warming up.
    if (waiting <= 0 || elapsed < warmingMilliseconds) return;
    // An optimisation gives many short orders, so the time already taken counts too.
    const remaining = (waiting * elapsed) / this.#finishedJobs;
    if (Math.max(remaining, elapsed) < worthwhileMilliseconds) return;
    this.#hire(Math.min(this.#size, this.#workers.length + waiting));
  }

  #hire(total: number): void {
    while (this.#workers.length < total) {
      const { worker, job } = (this.#workers.length === 0 && FIRST_THREAD) || startThread();
      worker.ref();
      const unpacker = new Unpacker();
      const crash = (reason: string): void => {
        if (!this.#isDismissed) this.#current?.listener.crash(Atomics.load(job, 0), reason);
      };
      worker.on("message", (dispatch: Dispatch) => this.#deliver(dispatch, unpacker));
      worker.on("error", (error) => crash(messageOf(error)));
      worker.on("exit", (status) => crash(`its thread exited with status ${status}`));
      if (this.#current) worker.postMessage(this.#current.order);
      this.#workers.push(worker);
    }
  }

  #deliver({ notices, numbers }: Dispatch, unpacker: Unpacker): void {
    if (this.#isDismissed) return;
    this.#finishedJobs += notices.filter(isLast).length;
    this.#current?.listener.receive(
      notices.map((notice) =>
        notice.kind === "done" ? { ...notice, outcome: unpacker.unpack(notice.outcome, numbers) } : notice,
      ),
    );
  }
}
