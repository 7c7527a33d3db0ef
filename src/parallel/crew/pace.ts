/** Long beside the cost of a message, and short enough for smooth progress and an even finish. */
const taskMilliseconds = 20;
const fastestGrowth = 16;

/** How many elements the next task should have, going by how long the last one took. */
export class Pace {
  #size: number;

  constructor(firstSize: number) {
    this.#size = firstSize;
  }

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
