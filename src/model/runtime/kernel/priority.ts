/** A place in a queue: the higher priority goes first, then the lower `order`, which is the older request. */
export interface Rank {
  readonly priority: number;
  readonly order: number;
}

export const lowestPreemptivePriority = 100;

/** Whether `rank` is served before a request of the given priority and order. */
export function precedes(rank: Rank | undefined, priority: number, order: number): boolean {
  return rank !== undefined && (rank.priority > priority || (rank.priority === priority && rank.order < order));
}

export function levelOf(priority: number): number {
  return Math.floor(priority / 100);
}

/** Preemption takes one level more than the holder's, but two for an entity against a downtime. */
export function outranks(priority: number, held: number, levels: 1 | 2 = 1): boolean {
  return levelOf(priority) >= levelOf(held) + levels;
}

/** A victim waits at the very front of its level: only what could have preempted it may pass it. */
export function returningPriority(priority: number): number {
  return levelOf(priority) * 100 + 99.5;
}
