import { buffersIn, type Reply, type Request } from "./serve.js";
import { type Script, startThread, type Thread } from "./thread.js";

/** Whoever hands in tasks. A thread works for one client at a time, so its end concerns no other. */
export interface Client {
  readonly brief: object;
  /** A thread died, or could not start. Some of the client's tasks will get no reply. */
  onLoss(error: Error): void;
}

export interface Order {
  readonly client: Client;
  readonly task: object;
  /** Whether it may wait at a busy thread, which then goes on without a pause. A slow task is better kept for a free one. */
  readonly isQuick: boolean;
  onReply(reply: Reply<unknown>): void;
}

interface Member {
  readonly thread: Thread;
  /** Those that it has been sent and has not answered. */
  readonly orders: Order[];
  /** Whose brief it has. */
  briefed?: WeakRef<Client>;
}

/** How long a thread may take to finish work that nobody wants, before it is cheaper to replace it. */
const graceMilliseconds = 100;

/** Threads that take tasks in turn. They start when there is work for them, and an idle one keeps no process alive. */
export class Crew {
  readonly #script: Script;
  readonly #members = new Set<Member>();
  readonly #leaving = new Set<Promise<unknown>>();
  #waiting: Order[] = [];

  constructor(
    script: Script,
    readonly size: number,
  ) {
    this.#script = script;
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
      if (isStuck()) setTimeout(() => isStuck() && this.#dismiss(member), graceMilliseconds);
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
    const idle = members.find(({ orders }) => orders.length === 0);
    if (idle || members.length < this.size) return idle ?? this.#hire();
    return isQuick ? members.find(({ orders }) => orders.length === 1 && orders[0]?.client === client) : undefined;
  }

  #send(order: Order, member: Member): void {
    const { client, task } = order;
    const isBriefed = member.briefed?.deref() === client;
    const request: Request<object, object> = { brief: isBriefed ? undefined : client.brief, task };
    member.thread.send(request, buffersIn(task));
    if (!isBriefed) member.briefed = new WeakRef(client);
    if (member.orders.push(order) === 1) member.thread.hold(true);
  }

  #hire(): Member {
    const orders: Order[] = [];
    const thread = startThread(this.#script, {
      onMessage: (reply) => {
        if (!this.#members.has(member)) return;
        orders.shift()?.onReply(reply as Reply<unknown>);
        this.#dispatch();
        if (orders.length === 0) thread.hold(false);
      },
      onDeath: (cause) => {
        orders[0]?.client.onLoss(threadLost(cause));
        this.#dismiss(member);
      },
    });
    const member: Member = { thread, orders };
    thread.hold(false);
    this.#members.add(member);
    return member;
  }

  #dismiss(member: Member): void {
    if (!this.#members.delete(member)) return;
    member.orders.length = 0;
    const ended = member.thread.end().finally(() => this.#leaving.delete(ended));
    this.#leaving.add(ended);
    this.#dispatch();
  }
}

function threadLost(cause: unknown): Error {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return Object.assign(new Error(`A worker thread failed: ${reason}`, { cause }), { code: "thread-failed" });
}
