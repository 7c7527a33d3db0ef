import { buffersIn, type Message, type Reply, type Request } from "./serve.js";
import { type Script, startThread, type Thread } from "./thread.js";

/** Whoever hands in tasks. A thread works for one client at a time, so its end concerns no other. */
export interface Client {
  readonly script: Script;
  /** What all its tasks share. A thread is sent it once. */
  readonly brief: object;
  /** `sender` is the same for all notes of one thread. */
  onNote(note: unknown, sender: object): void;
  /** A thread died, or could not start. Some of the client's tasks will get no reply. */
  onLoss(error: Error): void;
}

interface Order {
  readonly client: Client;
  readonly task: object;
  /** Whether it may wait at a busy thread, which then goes on without a pause. A slow task is better kept for a free one. */
  readonly isQuick: boolean;
  onReply(reply: Reply<unknown>): void;
}

interface Member {
  readonly script: Script;
  readonly thread: Thread;
  /** Those that it has been sent and has not answered. */
  readonly orders: Order[];
  brief?: WeakRef<object>;
}

/** How long a thread may take to finish work that nobody wants, before it is cheaper to replace it. */
const graceMilliseconds = 100;

/** Threads that take tasks in turn. They start when there is work for them, and an idle one keeps no process alive. */
export class Crew {
  readonly #members = new Set<Member>();
  readonly #leaving = new Set<Promise<unknown>>();
  #waiting: Order[] = [];

  #allowed: number;

  /** With fewer `allowed` than its size, the others wait for `allowAll`. */
  constructor(
    readonly size: number,
    allowed = size,
  ) {
    this.#allowed = allowed;
  }

  get allowed(): number {
    return this.#allowed;
  }

  allowAll(): void {
    this.#allowed = this.size;
    this.#dispatch();
  }

  submit(order: Order): void {
    this.#waiting.push(order);
    this.#dispatch();
  }

  /** Drops what is left of a client's tasks. */
  withdraw(client: Client): void {
    this.#waiting = this.#waiting.filter((order) => order.client !== client);
    for (const member of this.#members) {
      const isStuck = (): boolean => member.orders[0]?.client === client;
      if (!isStuck()) continue;
      const timer = setTimeout(() => isStuck() && this.#dismiss(member), graceMilliseconds);
      // In Node, the busy thread keeps the process alive for as long as there is a need.
      timer.unref?.();
    }
    this.#dispatch();
  }

  async close(): Promise<void> {
    this.#waiting = [];
    for (const member of this.#members) this.#dismiss(member);
    await Promise.all(this.#leaving);
  }

  #dispatch(): void {
    for (let order = this.#waiting[0]; order; order = this.#waiting[0]) {
      try {
        const member = this.#memberFor(order);
        if (!member) return;
        this.#send(order, member);
      } catch (cause) {
        order.client.onLoss(threadLost(cause));
      }
      this.#waiting.shift();
    }
  }

  #memberFor({ client, isQuick }: Order): Member | undefined {
    const members = [...this.#members];
    const idle = members.filter(({ orders }) => orders.length === 0);
    const fitting =
      idle.find(({ brief }) => brief?.deref() === client.brief) ?? idle.find(({ script }) => script === client.script);
    if (fitting) return fitting;
    // A thread with another script makes room.
    if (idle[0] && members.length >= this.#allowed) this.#end(idle[0]);
    if (this.#members.size < this.#allowed) return this.#hire(client.script);
    return isQuick ? members.find(({ orders }) => orders.length === 1 && orders[0]?.client === client) : undefined;
  }

  #send(order: Order, member: Member): void {
    const { client, task } = order;
    const isBriefed = member.brief?.deref() === client.brief;
    const request: Request<object, object> = { brief: isBriefed ? undefined : client.brief, task };
    member.thread.send(request, buffersIn(task));
    if (!isBriefed) member.brief = new WeakRef(client.brief);
    if (member.orders.push(order) === 1) member.thread.hold(true);
  }

  #hire(script: Script): Member {
    const orders: Order[] = [];
    const thread = startThread(script, {
      onMessage: (data) => {
        const message = data as Message<unknown, unknown>;
        if (!this.#members.has(member)) return;
        if ("note" in message) return orders[0]?.client.onNote(message.note, member);
        orders.shift()?.onReply(message);
        this.#dispatch();
        if (orders.length === 0) thread.hold(false);
      },
      onDeath: (cause) => {
        orders[0]?.client.onLoss(threadLost(cause));
        this.#dismiss(member);
      },
    });
    const member: Member = { script, thread, orders };
    thread.hold(false);
    this.#members.add(member);
    return member;
  }

  #dismiss(member: Member): void {
    this.#end(member);
    this.#dispatch();
  }

  #end(member: Member): void {
    if (!this.#members.delete(member)) return;
    member.orders.length = 0;
    const ended = member.thread.end().finally(() => this.#leaving.delete(ended));
    this.#leaving.add(ended);
  }
}

function threadLost(cause: unknown): Error {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return Object.assign(new Error(`A worker thread failed: ${reason}`, { cause }), { code: "thread-failed" });
}
