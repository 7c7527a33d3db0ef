// A connection to the server, and all that mexec keeps there: BullMQ's queue, and for each study one hash, which holds
// its parcel and the outcomes of its batches. Every key expires, unless a living coordinator or worker renews it.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type * as bullmq from "bullmq";
import type { Redis } from "ioredis";
import { messageOf } from "../model/runtime/kernel/fault.js";
import type { Address } from "./address.js";
import type { Order, Receipt } from "./batch.js";
import { QueueError } from "./errors.js";
import release from "./server.js?release";

export { release };

const prefix = "mexec";
/** Each release has a queue of its own, so a worker never takes a job that it might run differently. */
const queueName = `jobs-${release}`;
const wantedKey = `${prefix}:wanted`;
const parcelField = "parcel";

const lifeSeconds = 24 * 60 * 60;
const connectMilliseconds = 5000;
const beatMilliseconds = 1000;
const beatsOfSilence = 3;
const partingMilliseconds = 2000;

const scripts = {
  renew: `for _, key in ipairs(KEYS) do redis.call("EXPIRE", key, ${lifeSeconds}) end`,
  post: `redis.call("HSET", KEYS[1], "${parcelField}", ARGV[1]) redis.call("EXPIRE", KEYS[1], ${lifeSeconds})`,
  // A study that is over must not come back, with no expiry, for the sake of a late batch.
  store: `if redis.call("HEXISTS", KEYS[1], "${parcelField}") == 1 then redis.call("HSET", KEYS[1], ARGV[1], ARGV[2]) end`,
};

export interface WorkerName {
  readonly host: string;
  readonly release: string;
  readonly threads: number;
}

/** The name of a worker's connection, by which coordinators know of it. */
export function nameWorker(host: string, threads: number): string {
  return [host.replace(/[^\w.-]/g, "_"), release, threads].join("/");
}

function readWorkerName(connectionName = ""): WorkerName[] {
  const [, host = "", release = "", threads] = /^mexec:\S+:w:(.*)\/(.*)\/(\d+)$/.exec(connectionName) ?? [];
  return threads ? [{ host, release, threads: Number(threads) }] : [];
}

/** Fails within seconds if the server does not answer. From then on, each command waits for it to come back. */
export async function connect(address: Address, signal?: AbortSignal): Promise<Server> {
  const [library, { Redis }] = await loadPeers();
  const client: Redis = new Redis({
    ...address.options,
    maxRetriesPerRequest: null,
    // BullMQ's copies of this client give up once it has ended.
    retryStrategy: (): number | null => (client.status === "end" ? null : 500),
    disconnectTimeout: 100,
  });
  client.on("error", () => {});
  const timeout = AbortSignal.timeout(connectMilliseconds);
  try {
    await once(client, "ready", { signal: AbortSignal.any(signal ? [timeout, signal] : [timeout]) });
    return new Server(address, client, library);
  } catch (error) {
    client.disconnect();
    if (error instanceof Error && error.name === "ReplyError") throw refusal(address, error);
    // An error for each of a host's addresses has no message of its own.
    const reason = timeout.aborted ? "it does not answer" : messageOf((error as AggregateError).errors?.[0] ?? error);
    throw new QueueError("no-server", `Cannot reach the server at ${address.name}: ${reason.trim()}.`);
  }
}

async function loadPeers() {
  try {
    return await Promise.all([import("bullmq"), import("ioredis")]);
  } catch (error) {
    if (!/MODULE_NOT_FOUND$/.test(Object(error).code)) throw error;
    const advice = "npm install bullmq ioredis (with --global if mexec was installed so)";
    throw new QueueError("missing-package", `A queue needs two more packages. Install them beside mexec: ${advice}.`);
  }
}

/** The client's own error is not passed on, since it lists the arguments of its command. */
export function refusal({ name }: Address, error: unknown): QueueError {
  return new QueueError("server-refused", `The server at ${name} refuses: ${messageOf(error)}`);
}

/** Waits for a last step, but not for a server that is gone. */
export async function briefly(step: Promise<unknown>): Promise<void> {
  await Promise.race([step.catch(() => {}), sleep(partingMilliseconds, undefined, { ref: false })]);
}

export class Server {
  readonly queue: bullmq.Queue<Order, Receipt>;
  readonly #client: Redis;
  #pulse: NodeJS.Timeout | undefined;

  constructor(
    readonly address: Address,
    client: Redis,
    readonly library: typeof bullmq,
  ) {
    this.#client = client;
    this.queue = new library.Queue<Order, Receipt>(queueName, this.queueOptions).on("error", () => {});
  }

  /** For the other classes of BullMQ, with `queue.name`. */
  get queueOptions(): { readonly connection: Redis; readonly prefix: string } {
    return { connection: this.#client, prefix };
  }

  /** Calls `beat` every second, but not while the last call is waiting. Says when the server is silent, and when no longer. */
  startPulse(beat: () => Promise<void>, onNotice: (text: string) => void, onError: (error: QueueError) => void): void {
    const { address } = this;
    let missed: number | undefined;
    this.#pulse = setInterval(async () => {
      if (missed !== undefined) {
        if (++missed === beatsOfSilence) onNotice(`the server at ${address.name} does not answer; waiting for it`);
        return;
      }
      missed = 0;
      await beat().catch((error: unknown) => onError(refusal(address, error)));
      if (missed >= beatsOfSilence && this.#pulse) onNotice(`the server at ${address.name} answers again`);
      missed = undefined;
    }, beatMilliseconds);
  }

  /** `part` tidies up. What it leaves undone expires. */
  async close(part: () => Promise<unknown>): Promise<void> {
    clearInterval(this.#pulse);
    this.#pulse = undefined;
    await briefly(part().then(() => this.renew()));
    this.#client.disconnect();
  }

  /** Puts off the expiry of the queue's own keys, and of these. */
  async renew(studies: readonly string[] = [], batches: readonly string[] = []): Promise<void> {
    const own = ["meta", "id", "events", "marker", "wait", "active", "stalled"];
    const keys = [...[...own, ...batches].map((name) => this.queue.toKey(name)), ...studies.map(studyKey)];
    await this.#client.eval(scripts.renew, keys.length, keys);
  }

  /** The id in BullMQ's stream of events that stands for this moment. */
  async presentEventId(): Promise<string> {
    const [seconds, microseconds] = await this.#client.time();
    return `${Number(seconds) * 1000 + Math.floor(Number(microseconds) / 1000) - 1}-0`;
  }

  /** The batches of all studies that are waiting or running. */
  queuedBatches(): Promise<string[]> {
    return this.queue.getRanges(["wait", "active"], 0, -1);
  }

  /** A server lists the clients of all its databases. */
  async workers(): Promise<WorkerName[]> {
    const clients = await this.queue.getWorkers();
    const own = clients.filter(({ db }) => Number(db) === this.address.options.db);
    return own.flatMap(({ rawname }) => readWorkerName(rawname));
  }

  async workersOfOtherReleases(): Promise<WorkerName[]> {
    const clients = String(await this.#client.client("LIST")).matchAll(/ name=(\S+) .* db=(\d+) /g);
    const own = [...clients].filter(([, , db]) => Number(db) === this.address.options.db);
    return own.flatMap(([, name]) => readWorkerName(name)).filter((worker) => worker.release !== release);
  }

  /** Lets the workers of other releases know, for a few seconds, that there are jobs which they are leaving. */
  async announceRelease(): Promise<void> {
    await this.#client.set(wantedKey, release, "PX", 3 * beatMilliseconds);
  }

  announcedRelease(): Promise<string | null> {
    return this.#client.get(wantedKey);
  }

  async post(study: string, parcel: Uint8Array): Promise<void> {
    await this.#client.eval(scripts.post, 1, studyKey(study), Buffer.from(parcel));
  }

  async isPosted(study: string): Promise<boolean> {
    return (await this.#client.hexists(studyKey(study), parcelField)) === 1;
  }

  parcelOf(study: string): Promise<Uint8Array | null> {
    return this.#client.hgetBuffer(studyKey(study), parcelField);
  }

  /** Workers drop its batches, even those that they have begun. Its outcomes stay. */
  async suspend(study: string): Promise<void> {
    await this.#client.hdel(studyKey(study), parcelField);
  }

  async forget(study: string): Promise<void> {
    await this.#client.unlink(studyKey(study));
  }

  async store(study: string, batch: string, outcomes: Uint8Array): Promise<void> {
    await this.#client.eval(scripts.store, 1, studyKey(study), batch, Buffer.from(outcomes));
  }

  async storedBatches(study: string): Promise<string[]> {
    return (await this.#client.hkeys(studyKey(study))).filter((field) => field !== parcelField);
  }

  outcomesOf(study: string, batch: string): Promise<Uint8Array | null> {
    return this.#client.hgetBuffer(studyKey(study), batch);
  }
}

function studyKey(study: string): string {
  return `${prefix}:study:${study}`;
}
