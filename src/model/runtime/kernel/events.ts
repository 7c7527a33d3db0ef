import { endOfInstant, isLater, noTime } from "./time.js";

/** The `position` of an event that is not in a heap. */
export const unscheduled = -1;
export const immediate = -2;
const near = -3;

/** What an `EventHeap` holds. */
export interface Timed {
  /** In ticks. */
  time: number;
  order: number;
  position: number;
}

/** Something that happens at a time. It is in at most one queue, once, and carries the queue's bookkeeping. */
export interface Happening extends Timed {
  /** What rounding has left out of its time, so that errors do not add up along a chain of waits. */
  residue: number;
  later: Happening | undefined;
  fire(): void;
}

/** An event that is no task, such as an arrival. */
export class Alarm implements Happening {
  time = noTime;
  residue = noTime;
  order = 0;
  position = unscheduled;
  later: Happening | undefined = undefined;

  constructor(readonly fire: () => void) {}

  get isScheduled(): boolean {
    return this.position !== unscheduled;
  }
}

function isSooner(left: Timed, right: Timed): boolean {
  return isLater(right.time, left.time) || (!isLater(left.time, right.time) && left.order < right.order);
}

/** A binary heap by time, then order. */
export class EventHeap<Item extends Timed = Happening> {
  readonly items: Item[] = [];

  add(event: Item): void {
    raise(this.items, event, this.items.length);
  }

  remove(event: Item): void {
    const { items } = this;
    const last = items.pop() as Timed;
    if (last !== event) raise(items, last, sink(items, last, event.position));
    event.position = unscheduled;
  }
}

/** Moves the hole at `start` down past whatever is sooner than `event`, and returns where it ends. */
function sink(items: Timed[], event: Timed, start: number): number {
  let hole = start;
  for (let child = 2 * hole + 1; child < items.length; child = 2 * hole + 1) {
    if (child + 1 < items.length && isSooner(items[child + 1] as Timed, items[child] as Timed)) child++;
    const sooner = items[child] as Timed;
    if (!isSooner(sooner, event)) break;
    items[hole] = sooner;
    sooner.position = hole;
    hole = child;
  }
  return hole;
}

function raise(items: Timed[], event: Timed, start: number): void {
  let hole = start;
  while (hole > 0) {
    const above = (hole - 1) >> 1;
    const parent = items[above] as Timed;
    if (!isSooner(event, parent)) break;
    items[hole] = parent;
    parent.position = hole;
    hole = above;
  }
  items[hole] = event;
  event.position = hole;
}

/** Up to this many, a sorted list is quicker than a heap. */
const mostNear = 24;

/**
 * The events to come. Simultaneous ones run in the order in which they were scheduled. Those for the present instant
 * are in a plain list. The others are in a sorted list while they are few; when they become many, in a heap.
 */
export class EventQueue {
  /** The first of those for the present instant, and of the others. */
  now: Happening | undefined = undefined;
  soonest: Happening | undefined = undefined;
  #lastNow: Happening | undefined = undefined;
  laterCount = 0;
  heap: EventHeap | undefined = undefined;
  #order = 0;

  get isEmpty(): boolean {
    return this.now === undefined && this.soonest === undefined;
  }

  addNow(event: Happening): void {
    event.position = immediate;
    if (this.now === undefined) this.now = event;
    else (this.#lastNow as Happening).later = event;
    this.#lastNow = event;
  }

  takeNow(event: Happening): void {
    this.now = event.later;
    event.later = undefined;
    event.position = unscheduled;
  }

  /** Its time has been set. */
  addLater(event: Happening): void {
    event.order = this.#order++;
    if (++this.laterCount > mostNear || this.heap !== undefined) {
      this.addToHeap(event);
      return;
    }
    const end = endOfInstant(event.time);
    let ahead: Happening | undefined;
    let behind = this.soonest;
    for (; behind !== undefined && behind.time <= end; behind = behind.later) ahead = behind;
    event.later = behind;
    event.position = near;
    if (ahead === undefined) this.soonest = event;
    else ahead.later = event;
  }

  takeSoonest(event: Happening): void {
    if (this.heap !== undefined) {
      this.cancel(event);
      return;
    }
    this.laterCount--;
    this.soonest = event.later;
    event.later = undefined;
    event.position = unscheduled;
  }

  addToHeap(event: Happening): void {
    if (this.heap === undefined) {
      this.heap = new EventHeap();
      for (let moved = this.soonest; moved !== undefined; moved = moved.later) this.heap.add(moved);
      for (const moved of this.heap.items) moved.later = undefined;
    }
    this.heap.add(event);
    this.soonest = this.heap.items[0];
  }

  cancel(event: Happening): void {
    const { position } = event;
    if (position >= 0) {
      const heap = this.heap as EventHeap;
      this.laterCount--;
      heap.remove(event);
      if (heap.items.length > 0) {
        this.soonest = heap.items[0];
      } else {
        this.soonest = undefined;
        this.heap = undefined;
      }
    } else if (event === this.now) {
      this.takeNow(event);
    } else if (event === this.soonest) {
      this.takeSoonest(event);
    } else if (position !== unscheduled) {
      let ahead = (position === near ? this.soonest : this.now) as Happening;
      while (ahead.later !== event) ahead = ahead.later as Happening;
      ahead.later = event.later;
      if (position === near) this.laterCount--;
      else if (event === this.#lastNow) this.#lastNow = ahead;
      event.later = undefined;
      event.position = unscheduled;
    }
  }
}

export function hasMoreEvents({ now, laterCount }: EventQueue, count: number): boolean {
  let seen = laterCount;
  for (let event = now; event !== undefined && seen <= count; event = event.later) seen++;
  return seen > count;
}

/** Like `addNow`, but ahead of the first event that `givesWay`, if there is one. */
export function addNowAhead(queue: EventQueue, event: Happening, givesWay: (other: Happening) => boolean): void {
  let ahead: Happening | undefined;
  let behind = queue.now;
  for (; behind !== undefined && !givesWay(behind); behind = behind.later) ahead = behind;
  if (behind === undefined) {
    queue.addNow(event);
    return;
  }
  event.position = immediate;
  event.later = behind;
  if (ahead === undefined) queue.now = event;
  else ahead.later = event;
}

/** Like `addLater`, for the one event that goes before all others of its instant. */
export function addFirst(queue: EventQueue, event: Happening): void {
  queue.addLater(event);
  event.order = -1;
  if (queue.heap !== undefined) {
    raise(queue.heap.items, event, event.position);
    queue.soonest = queue.heap.items[0];
    return;
  }
  let ahead: Happening | undefined;
  let tied = queue.soonest as Happening;
  for (; isLater(event.time, tied.time); tied = tied.later as Happening) ahead = tied;
  if (tied === event) return;
  let lastTied = tied;
  while (lastTied.later !== event) lastTied = lastTied.later as Happening;
  lastTied.later = event.later;
  event.later = tied;
  if (ahead === undefined) queue.soonest = event;
  else ahead.later = event;
}
