// `serve random` and `queue random`. Those who wait stand in a random order, which is kept so as each one joins: the
// newcomer changes places with one of its priority, or stays last, all equally likely. It is Fisher and Yates's shuffle.

import { streamOf } from "../../kernel/streams.js";
import { KeyedLine, type Ticket } from "../../kernel/waiting-line.js";
import type { Claim } from "../../plant/claims.js";
import { attach } from "../../plant/hooks.js";
import type { Location } from "../../plant/location.js";
import type { Resource, Waiter } from "../../plant/resource.js";
import type { Simulation } from "../../plant/simulation.js";

/** The tickets of the lines that share one order. */
class Lottery<Item> {
  /** The key of the ticket that is being put in a line. */
  key = 0;
  lastKey = 0;
  readonly #byPriority: (Ticket<Item>[] | undefined)[] = [];
  readonly #indexes = new Map<Ticket<Item>, number>();

  constructor(readonly sim: Simulation) {}

  /** Whose place a newcomer takes, if anybody's. */
  draw(priority: number): Ticket<Item> | undefined {
    const tickets = this.#byPriority[priority];
    return tickets?.length ? tickets[Math.floor(streamOf(this.sim, 1).next() * (tickets.length + 1))] : undefined;
  }

  add(ticket: Ticket<Item>): void {
    const tickets = this.#byPriority[ticket.priority] ?? [];
    this.#byPriority[ticket.priority] = tickets;
    this.#indexes.set(ticket, tickets.push(ticket) - 1);
  }

  remove(ticket: Ticket<Item>): void {
    const tickets = this.#byPriority[ticket.priority] as Ticket<Item>[];
    const [index, last] = [this.#indexes.get(ticket) as number, tickets.pop() as Ticket<Item>];
    if (last !== ticket) tickets[index] = last;
    this.#indexes.set(last, index);
    this.#indexes.delete(ticket);
  }
}

class ShuffledLine<Item> extends KeyedLine<Item> {
  constructor(
    readonly lottery: Lottery<Item>,
    readonly rivalFor: (priority: number) => Ticket<Item> | undefined,
  ) {
    super(() => lottery.key);
  }

  override insert(ticket: Ticket<Item>, priority: number, order: number): void {
    const { lottery } = this;
    const rival = this.rivalFor(priority);
    const last = ++lottery.lastKey;
    lottery.key = rival?.key ?? last;
    super.insert(ticket, priority, order);
    lottery.add(ticket);
    lottery.key = last;
    if (rival !== undefined) (rival.line as ShuffledLine<Item>).#rekey(rival);
  }

  override remove(ticket: Ticket<Item>): void {
    super.remove(ticket);
    this.lottery.remove(ticket);
  }

  #rekey(ticket: Ticket<Item>): void {
    super.remove(ticket);
    super.insert(ticket, ticket.priority, ticket.order);
  }
}

export function serveAtRandom(resource: Resource): void {
  const lottery = new Lottery<Waiter>(resource.sim);
  resource.newLine = () => new ShuffledLine(lottery, (priority) => lottery.draw(priority));
  resource.line = resource.newLine();
}

export function queueAtRandom({ sim, units }: Location): void {
  for (const unit of units) {
    const lottery = new Lottery<Claim>(sim);
    // The draw comes before an entity joins, since one that is to be the head may not have to wait at all.
    let rival: Ticket<Claim> | undefined;
    const line: ShuffledLine<Claim> = new ShuffledLine(lottery, () => (rival?.line === line ? rival : undefined));
    attach(unit, "discipline", {
      lineFor: () => line,
      overtakes(_, head) {
        rival = lottery.draw(0);
        return rival === head;
      },
      orderOf: (age) => age,
    });
  }
}
