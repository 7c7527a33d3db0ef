import { isAhead, type Ticket, WaitingLine } from "./waiting-line.js";

/** A line that breaks ties of priority by a key, read when an item joins. It is a heap, so only its head is known. */
export class KeyedLine<Item> extends WaitingLine<Item> {
  readonly #heap: Ticket<Item>[] = [];

  constructor(readonly keyFor: (item: Item, priority: number) => number) {
    super();
  }

  override insert(ticket: Ticket<Item>, priority: number, order: number): void {
    ticket.line = this;
    ticket.priority = priority;
    ticket.order = order;
    ticket.key = this.keyFor(ticket.item, priority);
    ticket.slot = this.#heap.push(ticket) - 1;
    this.#settle(ticket);
  }

  override remove(ticket: Ticket<Item>): void {
    const last = this.#heap.at(-1) as Ticket<Item>;
    this.#swap(last, ticket);
    ticket.key = 0;
    this.#heap.pop();
    if (last !== ticket) this.#settle(last);
    else this.first = this.#heap[0];
  }

  #settle(ticket: Ticket<Item>): void {
    const heap = this.#heap;
    while (ticket.slot > 0) {
      const parent = heap[(ticket.slot - 1) >> 1] as Ticket<Item>;
      if (!isAhead(ticket, parent)) break;
      this.#swap(ticket, parent);
    }
    while (2 * ticket.slot + 1 < heap.length) {
      const left = heap[2 * ticket.slot + 1] as Ticket<Item>;
      const right = heap[left.slot + 1];
      const child = right && isAhead(right, left) ? right : left;
      if (!isAhead(child, ticket)) break;
      this.#swap(ticket, child);
    }
    this.first = heap[0];
  }

  #swap(one: Ticket<Item>, other: Ticket<Item>): void {
    const { slot } = one;
    one.slot = other.slot;
    other.slot = slot;
    this.#heap[one.slot] = one;
    this.#heap[other.slot] = other;
  }
}
