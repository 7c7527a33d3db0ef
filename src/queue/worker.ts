// A worker: it takes batches from the queue, and runs each on a thread, so that its own is free to renew BullMQ's locks.
import { hostname } from "node:os";
import type { Job as QueuedJob, Worker } from "bullmq";
import type { Address } from "./address.js";
import type { Order, Receipt } from "./batch.js";
import { CutOff, GuardedThread, type ThreadOptions } from "./guarded-thread.js";
import type { BatchBrief } from "./serve.js";
import { connect, nameWorker, refusal, release, type Server } from "./server.js";

export interface WorkerOptions extends ThreadOptions {
  readonly threads: number;
  onNotice(text: string): void;
}

/** A batch whose lock has not been renewed for so long goes to another worker, but only so often. */
const stalling = { lockDuration: 15_000, stalledInterval: 1000, maxStalledCount: 3 };
const maxParcelsKept = 4;

/** Why a batch is stopped. */
const [withdrawn, leaving] = [Symbol(), Symbol()];

export async function startWorker(address: Address, options: WorkerOptions): Promise<QueueWorker> {
  const worker = new QueueWorker(await connect(address), options);
  await worker.ready;
  return worker;
}

class QueueWorker {
  readonly ready: Promise<unknown>;
  readonly #server: Server;
  readonly #options: WorkerOptions;
  readonly #taker: Worker<Order, Receipt>;
  readonly #idle: GuardedThread[] = [];
  readonly #running = new Map<AbortController, Order>();
  /** By study, the latest last. */
  readonly #briefs = new Map<string, Promise<BatchBrief | undefined>>();
  readonly #refused = new Set<string>([release]);
  #lastComplaint = "";
  #isLeaving = false;

  constructor(server: Server, options: WorkerOptions) {
    const { threads, onNotice } = options;
    this.#server = server;
    this.#options = options;
    this.#taker = new server.library.Worker(server.queue.name, (job) => this.#process(job), {
      ...{ ...server.queueOptions, ...stalling },
      name: nameWorker(hostname(), threads),
      concurrency: threads,
      runRetryDelay: 1000,
      removeOnComplete: { count: 0 },
      removeOnFail: { count: 0 },
    });
    // The pulse tells of a lost connection, and a lost lock means only that a batch is run twice.
    this.#taker.on("error", (error) => error.name === "ReplyError" && this.#complain(refusal(server.address, error)));
    server.startPulse(() => this.#beat(), onNotice, this.#complain);
    this.ready = this.#taker.waitUntilReady();
  }

  /** Hands back the batches that it has begun, so that others need not wait for their locks to run out. */
  async close(): Promise<void> {
    this.#isLeaving = true;
    const closing = this.#taker.close();
    for (const controller of this.#running.keys()) controller.abort(leaving);
    await this.#server.close(() => closing);
  }

  readonly #complain = ({ message }: Error): void => {
    if (message !== this.#lastComplaint && !this.#isLeaving) this.#options.onNotice(message);
    this.#lastComplaint = message;
  };

  async #beat(): Promise<void> {
    const server = this.#server;
    const studies = new Set([...this.#briefs.keys(), ...Array.from(this.#running.values(), ({ study }) => study)]);
    for (const study of studies) {
      if (await server.isPosted(study)) continue;
      this.#briefs.delete(study);
      for (const [controller, order] of this.#running) if (order.study === study) controller.abort(withdrawn);
    }
    await server.renew();
    const wanted = (await server.announcedRelease()) ?? release;
    if (!this.#refused.has(wanted)) this.#options.onNotice(`refusing the jobs of mexec ${wanted}: this is ${release}`);
    this.#refused.add(wanted);
  }

  async #process(job: QueuedJob<Order, Receipt>): Promise<Receipt> {
    const { data: order, id = "" } = job;
    const controller = new AbortController();
    const thread = this.#idle.pop() ?? new GuardedThread(this.#options);
    this.#running.set(controller, order);
    if (this.#isLeaving) controller.abort(leaving);
    try {
      const brief = await this.#briefFor(order.study, job.name);
      if (!brief) return {};
      const { outcomes, milliseconds } = await thread.run(brief, order, controller.signal);
      await this.#server.store(order.study, id, outcomes);
      return { milliseconds };
    } catch (thrown) {
      if (thrown === withdrawn) return {};
      if (thrown instanceof CutOff) {
        this.#options.onNotice(`a replication of ${job.name} was cut off: ${thrown.reason}`);
        return { cutOff: thrown };
      }
      if (thrown !== leaving) throw thrown;
      await job.moveToWait(job.token);
      throw new this.#server.library.WaitingError();
    } finally {
      this.#running.delete(controller);
      this.#idle.push(thread);
    }
  }

  /** Undefined if the study has been withdrawn. */
  async #briefFor(study: string, name: string): Promise<BatchBrief | undefined> {
    const fetch = async (): Promise<BatchBrief | undefined> => {
      const parcel = await this.#server.parcelOf(study);
      if (parcel) this.#options.onNotice(`working on ${name}`);
      return parcel ? { parcel } : undefined;
    };
    const pending = this.#briefs.get(study) ?? fetch();
    this.#briefs.delete(study);
    this.#briefs.set(study, pending);
    const [oldest = ""] = this.#briefs.keys();
    if (this.#briefs.size > maxParcelsKept) this.#briefs.delete(oldest);
    let brief: BatchBrief | undefined;
    try {
      brief = await pending;
      return brief;
    } finally {
      if (!brief) this.#briefs.delete(study);
    }
  }
}
