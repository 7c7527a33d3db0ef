/** Long beside the cost of a message, and short enough for smooth progress and an even finish. */
const taskMilliseconds = 20;
const fastestGrowth = 16;

/** How many elements the next task should have, going by how long the last one took. */
export class Pace {
  #size = 1;

  get size(): number {
    return this.#size;
  }

  record(size: number, milliseconds: number): void {
    const fitting = (size * taskMilliseconds) / milliseconds;
    // A small task that was quick says nothing against a larger size.
    const allowed = Math.max(size * fastestGrowth, this.#size);
    this.#size = Math.max(1, Math.floor(Math.min(fitting, allowed)));
  }
}

export interface Workload {
  readonly total: number;
  readonly threads: number;
  /** How many elements are run together, so that a task should have a multiple. */
  readonly width: number;
  /** What the memory allows a task. */
  readonly most: number;
}

/** The cost of elements that are still to come is unknown, so no task takes a large share of them. */
const fewestTasksForThread = 8;

/** The nearest to `size` that suits the work. */
export function taskSize(size: number, { total, threads, width, most }: Workload): number {
  const bounded = Math.min(size, most, Math.ceil(total / (fewestTasksForThread * threads)));
  return Math.max(width, bounded - (bounded % width));
}
