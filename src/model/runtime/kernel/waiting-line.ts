import { precedes, type Rank } from "./priority.js";

export class Ticket<Item> implements Rank {
  ahead: Ticket<Item> | undefined = undefined;
  behind: Ticket<Item> | undefined = undefined;

  constructor(
    readonly line: WaitingLine<Item>,
    readonly item: Item,
    readonly priority: number,
    readonly order: number,
  ) {}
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
  /** The last ticket of each priority present, highest first: where a newcomer is linked in. */
  readonly #lasts: Ticket<Item>[] = [];

  add(item: Item, priority: number, order: number): Ticket<Item> {
    const ticket = new Ticket(this, item, priority, order);
    const lasts = this.#lasts;
    const group = this.#groupOf(priority);
    const last = group < lasts.length ? lasts[group] : undefined;
    const higher = group > 0 ? lasts[group - 1] : undefined;
    let ahead = higher;
    if (last?.priority !== priority) {
      if (last) lasts.splice(group, 0, ticket);
      else lasts.push(ticket);
    } else if (last.order <= order) {
      ahead = last;
      lasts[group] = ticket;
    } else if (precedes(higher ? higher.behind : this.first, priority, order)) {
      ahead = lastBefore(order, (higher ? higher.behind : this.first) as Ticket<Item>, last);
    }
    ticket.ahead = ahead;
    ticket.behind = ahead ? ahead.behind : this.first;
    if (ticket.behind) ticket.behind.ahead = ticket;
    if (ahead) ahead.behind = ticket;
    else this.first = ticket;
    return ticket;
  }

  remove(ticket: Ticket<Item>): void {
    const { ahead, behind, priority } = ticket;
    if (ahead) ahead.behind = behind;
    else this.first = behind;
    if (behind) behind.ahead = ahead;
    // A dead ticket in the old generation would otherwise keep every later one from being collected young.
    ticket.ahead = undefined;
    ticket.behind = undefined;
    if (behind?.priority === priority) return;
    const group = this.#groupOf(priority);
    if (ahead?.priority === priority) this.#lasts[group] = ahead;
    else if (behind) this.#lasts.splice(group, 1);
    else this.#lasts.pop();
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
