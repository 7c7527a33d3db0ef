import { isLater } from "./time.js";

export const unscheduled = -1;
export const immediate = -2;

/** Something that happens at a time. It is in at most one queue, once, and carries the queue's bookkeeping. */
export interface Happening {
  /** In ticks, with what rounding has left out of it, so that errors do not add up along a chain of waits. */
  time: number;
  residue: number;
  order: number;
  /** Its index in a heap, or `unscheduled`, or `immediate`. */
  position: number;
  earlier: Happening | undefined;
  later: Happening | undefined;
  fire(): void;
}

/** An event that is no task, such as an arrival. */
export class Alarm implements Happening {
  time = 0;
  residue = 0;
  order = 0;
  position = unscheduled;
  earlier: Happening | undefined = undefined;
  later: Happening | undefined = undefined;

  constructor(readonly fire: () => void) {}

  get isScheduled(): boolean {
    return this.position !== unscheduled;
  }
}

function isSooner(left: Happening, right: Happening): boolean {
  return isLater(right.time, left.time) || (!isLater(left.time, right.time) && left.order < right.order);
}

/** A binary heap by time, then order. */
export class EventHeap {
  readonly #items: Happening[] = [];

  get first(): Happening | undefined {
    return this.#items.length > 0 ? this.#items[0] : undefined;
  }

  add(event: Happening): void {
    raise(this.#items, event, this.#items.length);
  }

  remove(event: Happening): void {
    const items = this.#items;
    const last = items.pop() as Happening;
    if (last !== event) raise(items, last, sink(items, last, event.position));
    event.position = unscheduled;
  }
}

/** Moves the hole at `start` down past whatever is sooner than `event`, and returns where it ends. */
function sink(items: Happening[], event: Happening, start: number): number {
  let hole = start;
  for (let child = 2 * hole + 1; child < items.length; child = 2 * hole + 1) {
    if (child + 1 < items.length && isSooner(items[child + 1] as Happening, items[child] as Happening)) child++;
    const sooner = items[child] as Happening;
    if (!isSooner(sooner, event)) break;
    items[hole] = sooner;
    sooner.position = hole;
    hole = child;
  }
  return hole;
}

function raise(items: Happening[], event: Happening, start: number): void {
  let hole = start;
  while (hole > 0) {
    const above = (hole - 1) >> 1;
    const parent = items[above] as Happening;
    if (!isSooner(event, parent)) break;
    items[hole] = parent;
    parent.position = hole;
    hole = above;
  }
  items[hole] = event;
  event.position = hole;
}

/**
 * The events to come. Simultaneous ones run in the order in which they were scheduled. Many are scheduled for the
 * present instant, and those go in a plain list, which costs the same however many events the heap holds.
 */
export class EventQueue {
  size = 0;
  readonly #future = new EventHeap();
  #head: Happening | undefined = undefined;
  #tail: Happening | undefined = undefined;
  #order = 0;

  /** Its time has been set. */
  addLater(event: Happening): void {
    this.size++;
    event.order = this.#order++;
    this.#future.add(event);
  }

  addNow(event: Happening): void {
    this.size++;
    event.position = immediate;
    event.earlier = this.#tail;
    if (this.#tail !== undefined) this.#tail.later = event;
    else this.#head = event;
    this.#tail = event;
  }

  peek(clock: number): Happening | undefined {
    const head = this.#head;
    const first = this.#future.first;
    // What the heap holds for this instant was scheduled before the instant began.
    return head !== undefined && (first === undefined || isLater(first.time, clock)) ? head : first;
  }

  cancel(event: Happening): void {
    if (event.position === unscheduled) return;
    this.size--;
    if (event.position !== immediate) {
      this.#future.remove(event);
      return;
    }
    const { earlier, later } = event;
    if (earlier !== undefined) earlier.later = later;
    else this.#head = later;
    if (later !== undefined) later.earlier = earlier;
    else this.#tail = earlier;
    event.earlier = undefined;
    event.later = undefined;
    event.position = unscheduled;
  }
}
