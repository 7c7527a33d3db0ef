// How the elements of a macro's `map` are best cut into tasks.
import type { Cost } from "../macro/origin.js";

interface Workload {
  readonly total: number;
  readonly threads: number;
  readonly cost: Cost;
  /** What the memory allows a task. */
  readonly most: number;
}

/** Some milliseconds at worst. */
const clausesInFirstTask = 2_000_000;

/** The size for tasks before any has been timed. */
export function firstTaskSize({ cost, most }: Workload): number {
  return Math.max(1, Math.min(most, Math.floor(clausesInFirstTask / (cost.clauses || 1))));
}

/** The nearest to `size` that suits the work. Where elements to come may cost more, no task takes a large share. */
export function taskSize(size: number, { total, threads, cost, most }: Workload): number {
  const fewestTasksForThread = cost.isEven ? 2 : 8;
  const bounded = Math.min(size, most, Math.ceil(total / (fewestTasksForThread * threads)));
  return Math.max(cost.width, bounded - (bounded % cost.width));
}
