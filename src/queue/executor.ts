// The executor that runs jobs on the workers of a queue. Batches finish in any order, and some more than once, but each
// is taken once and in its turn, so the workers show in nothing but the time taken.
import { setImmediate } from "node:timers/promises";
import type { OpenModel } from "../model/open.js";
import { messageOf } from "../model/runtime/kernel/fault.js";
import { SettingError, SimulationError } from "../model/runtime/run/errors.js";
import type { Executor, Round, Setup } from "../model/studies/jobs.js";
import { Unpacker } from "../model/studies/packing.js";
import { type Arrival, handIn, type Recipient, unpackNotices } from "../model/studies/protocol.js";
import { TaskSizer } from "../parallel/crew/share.js";
import type { Address } from "./address.js";
import { batchId, type Outcomes, packJobs, type Span } from "./batch.js";
import { decode } from "./encoding.js";
import { QueueError } from "./errors.js";
import { digestOf, packStudy, type Shipment } from "./parcel.js";
import { type Batch, Posting, type Study } from "./posting.js";
import { connect, refusal } from "./server.js";

export interface QueueRun<Note> extends Shipment, Recipient<Note> {
  readonly address: Address;
  readonly signal?: AbortSignal | undefined;
  /** Is told why the study is waiting, and the like. */
  onNotice(text: string): void;
}

/** Long beside a few trips to the server, and little to lose with a worker. */
const batchMilliseconds = 500;
/** However quick they are, since the coordinator takes a batch without a pause. */
const maxJobsInBatch = 1000;
/** Of the outcomes that wait, compressed, behind a slow batch. Beyond that, no more are ordered. */
const maxHeldBytes = 64 * 2 ** 20;

/** Lends `use` an executor, and then withdraws whatever is left in the queue. */
export async function onQueue<Result, Note>(
  model: OpenModel,
  setups: readonly Setup[],
  run: QueueRun<Note>,
  use: (execute: Executor) => Promise<Result>,
): Promise<Result> {
  const coordinator = new Coordinator(packStudy(model, setups, run), run);
  let isOver = false;
  try {
    await coordinator.start();
    const result = await use((round) => coordinator.execute(round));
    isOver = !run.signal?.aborted;
    return result;
  } catch (error) {
    // Another run would only meet the same fault.
    const isDamaged = error instanceof QueueError && error.code === "damaged-result";
    isOver = isDamaged || error instanceof SimulationError || error instanceof SettingError;
    throw error;
  } finally {
    await coordinator.close(isOver);
  }
}

class Coordinator<Note> {
  readonly #study: Study;
  readonly #run: QueueRun<Note>;
  readonly #sizer = new TaskSizer(1, batchMilliseconds);
  #posting: Posting | undefined;
  #heldBytes = 0;
  #error: QueueError | undefined;
  #resume = (): void => {};
  readonly #wake = (): void => this.#resume();

  constructor(study: Study, run: QueueRun<Note>) {
    this.#study = study;
    this.#run = run;
  }

  /** Returns early if it is interrupted, and then `execute` does nothing. */
  async start(): Promise<void> {
    const { address, signal, onNotice } = this.#run;
    if (signal?.aborted) return;
    signal?.addEventListener("abort", this.#wake);
    const server = await connect(address, signal).catch((error: unknown) => {
      if (!signal?.aborted) throw error;
    });
    if (!server) return;
    const onError = (error: QueueError): void => {
      this.#error ??= error;
      this.#wake();
    };
    this.#posting = new Posting(server, this.#study, {
      ...{ onNotice, onError, onCensus: this.#wake },
      onSettled: ({ order, outcomes }, milliseconds) => {
        if (milliseconds) this.#sizer.record(order.length, milliseconds);
        this.#heldBytes += outcomes?.length ?? 0;
        this.#wake();
      },
    });
    let hasStarted = false;
    const onStarted = (): void => {
      hasStarted = true;
      this.#wake();
    };
    this.#posting.start().then(onStarted, (error: unknown) => onError(refusal(address, error)));
    while (!hasStarted && !signal?.aborted) await this.#change();
  }

  async execute(round: Round): Promise<void> {
    const { signal } = this.#run;
    const posting = this.#posting;
    if (!posting) return;
    const batches = this.#cut(round, posting);
    /** Ordered and not yet taken, in the order of their jobs. */
    const line: Batch[] = [];
    while (!signal?.aborted) {
      const more: Batch[] = [];
      // Twice as many as threads, so that none waits for its next.
      while (posting.openCount + more.length < 2 * Math.max(posting.threads, 1) && this.#heldBytes < maxHeldBytes) {
        const { value: batch } = batches.next();
        if (!batch) break;
        more.push(batch);
        line.push(batch);
      }
      posting.order(more);

      const [first] = line;
      if (!first) return;
      if (first.failure) throw cutOff(round, first.order, first.failure);
      if (!first.outcomes) await this.#change();
      else if (this.#take(round, first.outcomes)) return;
      else await setImmediate(line.shift());
    }
    await posting.gather();
    for (const { outcomes } of line) if (outcomes && this.#take(round, outcomes)) return;
  }

  async close(isOver: boolean): Promise<void> {
    this.#run.signal?.removeEventListener("abort", this.#wake);
    await this.#posting?.close({ isOver });
  }

  async #change(): Promise<void> {
    if (this.#error) throw this.#error;
    await new Promise<void>((resolve) => (this.#resume = resolve));
  }

  /** Each is cut when it is wanted, by the latest measure of the jobs' cost, unless an earlier run has cut it. */
  *#cut(round: Round, posting: Posting): Generator<Batch, undefined> {
    const { length: total, areTrials } = round;
    const study = this.#study.id;
    const digest = digestOf(JSON.stringify([areTrials, packJobs(round, { start: 0, length: total })]));
    const inherited = posting.inheritedSpans(digest).reverse();
    for (let start = 0; start < total; ) {
      while ((inherited.at(-1)?.start ?? total) < start) inherited.pop();
      const next = inherited.at(-1) ?? { start: total, length: 0 };
      const fitting = Math.min(this.#sizeAt(start, total, posting.threads), next.start - start);
      const span = { start, length: fitting || next.length };
      yield { id: batchId(study, digest, span), order: { study, ...span, areTrials, jobs: packJobs(round, span) } };
      start += span.length;
    }
  }

  /** Towards the end of a round the batches shrink, to a tenth, so that the workers finish together. */
  #sizeAt(start: number, total: number, threads: number): number {
    const size = Math.min(this.#sizer.size, maxJobsInBatch);
    const shares = 2 * Math.max(threads, 1);
    return Math.ceil(Math.min(size, total / shares, Math.max((total - start) / shares, size / 10)));
  }

  /** Returns whether the rest of the round is not needed. */
  #take(round: Round, outcomes: Uint8Array): boolean {
    this.#heldBytes -= outcomes.length;
    const arrivals = unpack<Note>(outcomes, this.#study);
    const isEnough = arrivals.some((arrival) => handIn(arrival, round, this.#run.onNote));
    this.#run.onArrivals?.(arrivals);
    return isEnough;
  }
}

/** Whoever can reach the server can forge outcomes, but must not get to choose which files are written here. */
function unpack<Note>(outcomes: Uint8Array, { outputs }: Study): Arrival<Note>[] {
  try {
    const unpacker = new Unpacker();
    const arrivals = decode<Outcomes<Note>>(outcomes).flatMap(({ notices, numbers }) =>
      unpackNotices({ notices, numbers: new Float64Array(numbers) }, unpacker),
    );
    for (const { path } of arrivals.flatMap((arrival) => (arrival.kind === "done" ? arrival.outcome.written : []))) {
      if (!outputs.has(path)) throw new Error(`it writes ${path}, which the model does not declare`);
    }
    return arrivals;
  } catch (error) {
    throw new QueueError("damaged-result", `A result in the server is not one of mexec's: ${messageOf(error)}.`);
  }
}

function cutOff(round: Round, { start, length }: Span, { index, reason }: NonNullable<Batch["failure"]>): QueueError {
  const name = round.nameOf(index ?? start);
  const subject = index !== undefined || length === 1 ? name : `the batch of ${length} that begins with ${name}`;
  return new QueueError("cut-off", `${subject} was cut off: ${reason}`);
}
