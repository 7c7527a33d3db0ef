/** A quantity that holds its value between changes, with the figures of its history. */
export class Level {
  value = 0;
  minimum = 0;
  maximum = 0;
  #area = 0;
  #since = 0;

  set(value: number, clock: number): void {
    this.#area += this.value * (clock - this.#since);
    this.#since = clock;
    this.value = value;
    if (value > this.maximum) this.maximum = value;
    if (value < this.minimum) this.minimum = value;
  }

  add(change: number, clock: number): void {
    this.set(this.value + change, clock);
  }

  /** The integral of the value over time, since the last `restart`. */
  area(clock: number): number {
    return this.#area + this.value * (clock - this.#since);
  }

  restart(clock: number): void {
    this.#area = 0;
    this.#since = clock;
    this.minimum = this.value;
    this.maximum = this.value;
  }
}

/** The running figures of a series of observations. */
export class Tally {
  count = 0;
  sum = 0;
  minimum = Infinity;
  maximum = -Infinity;

  record(value: number): void {
    this.count++;
    this.sum += value;
    if (value < this.minimum) this.minimum = value;
    if (value > this.maximum) this.maximum = value;
  }
}
