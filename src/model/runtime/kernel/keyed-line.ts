import { Ticket, WaitingLine } from "./waiting-line.js";

class KeyedTicket<Item> extends Ticket<Item> {
  key = 0;
  /** Its index in the heap. */
  slot = 0;
}

export function keyOf<Item>(ticket: Ticket<Item>): number {
  return ticket instanceof KeyedTicket ? ticket.key : 0;
}

/** By priority, then the lower key, then age. */
export function isAhead<Item>(
  left: Ticket<Item>,
  right: Ticket<Item>,
  key: (ticket: Ticket<Item>) => number = keyOf,
): boolean {
  return (right.priority - left.priority || key(left) - key(right) || left.order - right.order) < 0;
}

/** A line that breaks ties of priority by a key, read when an item joins. It is a heap, so only its head is known. */
export class KeyedLine<Item> extends WaitingLine<Item> {
  readonly #heap: KeyedTicket<Item>[] = [];

  constructor(readonly keyFor: (item: Item, priority: number) => number) {
    super();
  }

  override add(item: Item, priority: number, order: number): Ticket<Item> {
    const ticket = new KeyedTicket(this, item, priority, order);
    ticket.key = this.keyFor(item, priority);
    ticket.slot = this.#heap.push(ticket) - 1;
    this.#settle(ticket);
    return ticket;
  }

  override remove(ticket: Ticket<Item>): void {
    const last = this.#heap.at(-1) as KeyedTicket<Item>;
    this.#swap(last, ticket as KeyedTicket<Item>);
    this.#heap.pop();
    if (last !== ticket) this.#settle(last);
    else this.first = this.#heap[0];
  }

  #settle(ticket: KeyedTicket<Item>): void {
    const heap = this.#heap;
    while (ticket.slot > 0) {
      const parent = heap[(ticket.slot - 1) >> 1] as KeyedTicket<Item>;
      if (!isAhead(ticket, parent)) break;
      this.#swap(ticket, parent);
    }
    while (2 * ticket.slot + 1 < heap.length) {
      const left = heap[2 * ticket.slot + 1] as KeyedTicket<Item>;
      const right = heap[left.slot + 1];
      const child = right && isAhead(right, left) ? right : left;
      if (!isAhead(child, ticket)) break;
      this.#swap(ticket, child);
    }
    this.first = heap[0];
  }

  #swap(one: KeyedTicket<Item>, other: KeyedTicket<Item>): void {
    const { slot } = one;
    one.slot = other.slot;
    other.slot = slot;
    this.#heap[one.slot] = one;
    this.#heap[other.slot] = other;
  }
}
