import type { Rank } from "./priority.js";

/** A place in a line. It can be used again once it has left. */
export class Ticket<Item> implements Rank {
  line: WaitingLine<Item> | undefined = undefined;
  priority = 0;
  order = 0;
  ahead: Ticket<Item> | undefined = undefined;
  behind: Ticket<Item> | undefined = undefined;
  /** In a `KeyedLine`: what breaks ties of priority, and its index in the heap. */
  key = 0;
  slot = 0;

  constructor(public item: Item) {}

  /** Does nothing if it is in no line. */
  leave(): void {
    this.line?.remove(this);
    this.line = undefined;
  }
}

/** By priority, then the lower key, then age. */
export function isAhead<Item>(left: Ticket<Item>, right: Ticket<Item>): boolean {
  return (right.priority - left.priority || left.key - right.key || left.order - right.order) < 0;
}

/** The last ticket older than `order`, between `first`, which is, and `last`, which is not. It is usually near one end. */
function lastBefore<Item>(order: number, first: Ticket<Item>, last: Ticket<Item>): Ticket<Item> {
  let [early, late] = [first, last];
  for (;;) {
    const next = early.behind as Ticket<Item>;
    if (next.order >= order) return early;
    early = next;
    late = late.ahead as Ticket<Item>;
    if (late.order < order) return late;
  }
}

/** A queue by priority, then age. Joining and leaving cost the same however long it is. */
export class WaitingLine<Item> {
  first: Ticket<Item> | undefined = undefined;
  #last: Ticket<Item> | undefined = undefined;
  /** The last ticket of each priority present but the lowest, highest first: where a newcomer is linked in. */
  readonly #lasts: Ticket<Item>[] = [];

  add(item: Item, priority: number, order: number): Ticket<Item> {
    const ticket = new Ticket(item);
    this.insert(ticket, priority, order);
    return ticket;
  }

  insert(ticket: Ticket<Item>, priority: number, order: number): void {
    ticket.line = this;
    ticket.priority = priority;
    ticket.order = order;
    const last = this.#last;
    const simplyFollows = last === undefined || (last.priority === priority && last.order <= order);
    const ahead = simplyFollows ? last : this.#findPlace(ticket, last);
    const behind = ahead === undefined ? this.first : ahead.behind;
    ticket.ahead = ahead;
    ticket.behind = behind;
    if (ahead === undefined) this.first = ticket;
    else ahead.behind = ticket;
    if (behind === undefined) this.#last = ticket;
    else behind.ahead = ticket;
  }

  /** For `Ticket.leave`. */
  remove(ticket: Ticket<Item>): void {
    const { ahead, behind } = ticket;
    if (this.#lasts.length > 0) this.#leaveGroup(ticket);
    if (ahead === undefined) this.first = behind;
    else ahead.behind = behind;
    if (behind === undefined) this.#last = ahead;
    else behind.ahead = ahead;
    // A dead ticket in the old generation would otherwise keep every later one from being collected young.
    ticket.ahead = undefined;
    ticket.behind = undefined;
  }

  /** Returns the ticket that a newcomer follows, and notes the newcomer if it will end a group. */
  #findPlace(ticket: Ticket<Item>, lastOfAll: Ticket<Item>): Ticket<Item> | undefined {
    const { priority, order } = ticket;
    const lasts = this.#lasts;
    if (priority < lastOfAll.priority) {
      lasts.push(lastOfAll);
      return lastOfAll;
    }
    const group = this.#groupOf(priority);
    const last = group < lasts.length ? (lasts[group] as Ticket<Item>) : lastOfAll;
    const higher = group > 0 ? lasts[group - 1] : undefined;
    if (last.priority !== priority) {
      if (last === lastOfAll) lasts.push(ticket);
      else lasts.splice(group, 0, ticket);
      return higher;
    }
    if (last.order <= order) {
      lasts[group] = ticket;
      return last;
    }
    const first = (higher ? higher.behind : this.first) as Ticket<Item>;
    return first.order < order ? lastBefore(order, first, last) : higher;
  }

  #leaveGroup({ ahead, behind, priority }: Ticket<Item>): void {
    if (behind?.priority === priority) return;
    const lasts = this.#lasts;
    const group = this.#groupOf(priority);
    if (ahead?.priority === priority) {
      if (behind) lasts[group] = ahead;
    } else if (group >= lasts.length - 1) {
      lasts.pop();
    } else {
      lasts.splice(group, 1);
    }
  }

  /** The index of the first group whose priority is not above `priority`. */
  #groupOf(priority: number): number {
    let low = 0;
    let high = this.#lasts.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#lasts[middle] as Ticket<Item>).priority > priority) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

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
