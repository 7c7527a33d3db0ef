// A study for as long as it is in the server: its coordinator orders batches here, and they come back settled.
// BullMQ's events make that quick, but nothing depends on them. Each second, whatever the server lacks is put back, be it
// because the server was restarted, or because a second coordinator of the same study has finished and tidied up.
import type { QueueEvents } from "bullmq";
import { type Order, type Receipt, readBatchId, type Span } from "./batch.js";
import type { QueueError } from "./errors.js";
import { briefly, refusal, release, type Server } from "./server.js";

export interface Study {
  /** A digest of all that decides its result. */
  readonly id: string;
  /** For the workers' logs. */
  readonly name: string;
  readonly parcel: Uint8Array;
  /** The files that the model declares for writing. */
  readonly outputs: ReadonlySet<string>;
}

export interface Batch {
  readonly id: string;
  readonly order: Order;
  /** Once it is settled, it has one of these. The outcomes are still compressed. */
  outcomes?: Uint8Array;
  failure?: Receipt["cutOff"] | { readonly index?: undefined; readonly reason: string };
}

export interface PostingListener {
  /** `milliseconds` is what its jobs took, if that is known. */
  onSettled(batch: Batch, milliseconds: number | undefined): void;
  /** `threads` may have changed. */
  onCensus(): void;
  onNotice(text: string): void;
  onError(error: QueueError): void;
}

/** Workers take a moment to come back after the server has. */
const beatsWithoutWorkers = 2;

export class Posting {
  /** Of all the workers that can take its jobs. */
  threads = 0;
  readonly #server: Server;
  readonly #study: Study;
  readonly #listener: PostingListener;
  /** Ordered and not yet settled. */
  readonly #open = new Map<string, Batch>();
  /** What other coordinators of this study had ordered when this one began. */
  #inherited = new Set<string>();
  readonly #strangers = new Set<string>();
  #lonelyBeats = 0;
  #events: QueueEvents | undefined;
  #isClosed = false;

  constructor(server: Server, study: Study, listener: PostingListener) {
    this.#server = server;
    this.#study = study;
    this.#listener = listener;
  }

  get openCount(): number {
    return this.#open.size;
  }

  async start(): Promise<void> {
    const server = this.#server;
    const { onNotice, onError } = this.#listener;
    server.startPulse(() => this.#beat(), onNotice, onError);
    const lastEventId = await server.presentEventId();
    // In this order, a batch that finishes in between is still found.
    const queued = (await server.queuedBatches()).filter((id) => readBatchId(id).study === this.#study.id);
    const stored = await server.storedBatches(this.#study.id);
    if (this.#isClosed) return;
    this.#inherited = new Set([...stored, ...queued]);
    if (stored.length > 0) onNotice("going on from what an earlier run of this study has finished");

    const options = { ...server.queueOptions, lastEventId, blockingTimeout: 1000 };
    this.#events = new server.library.QueueEvents(server.queue.name, options)
      .on("error", () => {})
      .on("completed", ({ jobId, returnvalue }) => this.#attempt(this.#receive(jobId, Object(returnvalue))))
      .on("failed", ({ jobId, failedReason }) => this.#settle(jobId, { failure: { reason: explain(failedReason) } }));
    await Promise.all([this.#beat(), this.#noteStrangers()]);
  }

  /** In rising order. Batches that are cut the same way need not be run again. */
  inheritedSpans(round: string): Span[] {
    const spans = [...this.#inherited].map(readBatchId).filter((batch) => batch.round === round);
    return spans.sort((left, right) => left.start - right.start || right.length - left.length);
  }

  order(batches: readonly Batch[]): void {
    for (const batch of batches) this.#open.set(batch.id, batch);
    const isInherited = ({ id }: Batch): boolean => this.#inherited.has(id);
    this.#attempt(this.#recover(batches.filter(isInherited)));
    this.#attempt(this.#add(batches.filter((batch) => !isInherited(batch))));
  }

  /** After an interrupt: settles those that have finished, and of which no word has come yet. */
  async gather(): Promise<void> {
    await briefly(Promise.all(Array.from(this.#open.keys(), (id) => this.#receive(id, {}))));
  }

  /** Withdraws what is left. Unless the study `isOver`, its outcomes stay for the next run of it. */
  async close({ isOver }: { readonly isOver: boolean }): Promise<void> {
    const server = this.#server;
    const ids = new Set([...this.#open.keys(), ...this.#inherited]);
    this.#isClosed = true;
    this.#open.clear();
    this.#events?.close().catch(() => {});
    await server.close(async () => {
      await (isOver ? server.forget(this.#study.id) : server.suspend(this.#study.id));
      const left = (await server.queuedBatches()).filter((id) => ids.has(id));
      await Promise.all(left.map((id) => server.queue.remove(id)));
    });
  }

  #attempt(step: Promise<unknown>): void {
    step.catch((error: unknown) => this.#listener.onError(refusal(this.#server.address, error)));
  }

  /** BullMQ passes over a job whose id is in the queue already. */
  async #add(batches: readonly Batch[]): Promise<void> {
    if (batches.length === 0) return;
    const { queue } = this.#server;
    // Not by `addBulk`, whose pipeline fails if the server is restarted in the middle of it.
    await Promise.all(batches.map(({ id, order }) => queue.add(this.#study.name, order, { jobId: id })));
    const ids = batches.map(({ id }) => id);
    await this.#server.renew([], ids);
  }

  async #receive(id: string, { milliseconds, cutOff }: Receipt): Promise<void> {
    if (!this.#open.has(id)) return;
    if (cutOff) return this.#settle(id, { failure: cutOff });
    const outcomes = await this.#server.outcomesOf(this.#study.id, id);
    if (outcomes) this.#settle(id, { outcomes }, milliseconds);
  }

  /** Only the first word of a batch counts, however often it was run. */
  #settle(id: string, fate: Pick<Batch, "outcomes" | "failure">, milliseconds?: number): void {
    const batch = this.#open.get(id);
    if (!batch) return;
    this.#open.delete(id);
    this.#listener.onSettled(Object.assign(batch, fate), milliseconds);
  }

  /** Takes the outcomes of those that have some, and orders the others again. */
  async #recover(batches: readonly Batch[]): Promise<void> {
    await Promise.all(batches.map(({ id }) => this.#receive(id, {})));
    await this.#add(batches.filter(({ id }) => this.#open.has(id)));
  }

  async #beat(): Promise<void> {
    const server = this.#server;
    const { id, parcel } = this.#study;
    const open = [...this.#open.values()];
    const [isPosted, queued, workers] = await Promise.all([
      server.isPosted(id),
      server.queuedBatches().then((ids) => new Set(ids)),
      server.workers(),
      server.announceRelease(),
      server.renew([id], [...this.#open.keys()]),
    ]);
    if (this.#isClosed) return;
    if (!isPosted) await server.post(id, parcel);
    await this.#recover(open.filter(({ id }) => !queued.has(id)));

    this.threads = workers.reduce((sum, { threads }) => sum + threads, 0);
    this.#listener.onCensus();
    await this.#noteWorkers(workers.length);
  }

  async #noteWorkers(count: number): Promise<void> {
    const { onNotice } = this.#listener;
    const { name } = this.#server.address;
    if (count > 0 && this.#lonelyBeats >= beatsWithoutWorkers) onNotice("a worker has come");
    this.#lonelyBeats = count > 0 ? 0 : this.#lonelyBeats + 1;
    if (count === 0) await this.#noteStrangers();
    if (this.#lonelyBeats !== beatsWithoutWorkers) return;
    onNotice(`no worker takes jobs from ${name}; waiting for one, which \`mexec worker\` starts`);
  }

  async #noteStrangers(): Promise<void> {
    for (const worker of await this.#server.workersOfOtherReleases()) {
      const text = `the worker on ${worker.host} refuses these jobs: it has mexec ${worker.release}, and this is ${release}`;
      if (!this.#strangers.has(text)) this.#listener.onNotice(text);
      this.#strangers.add(text);
    }
  }
}

function explain(failedReason: string): string {
  return failedReason.includes("stalled") ? "one worker after another was lost while running it" : failedReason;
}
