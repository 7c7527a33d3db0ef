import { noTime } from "./time.js";

/** A quantity that holds its value between changes, with the figures of its history. */
export class Level {
  value = 0;
  /** The extremes since `closeWindow`, which lets a timeline see them at no cost to a run that has none. */
  low = 0;
  high = 0;
  #earlierLow = 0;
  #earlierHigh = 0;
  #area = noTime;
  #since = noTime;

  get minimum(): number {
    return Math.min(this.low, this.#earlierLow);
  }

  get maximum(): number {
    return Math.max(this.high, this.#earlierHigh);
  }

  set(value: number, clock: number): void {
    this.#area += this.value * (clock - this.#since);
    this.#since = clock;
    this.value = value;
    if (value > this.high) this.high = value;
    if (value < this.low) this.low = value;
  }

  add(change: number, clock: number): void {
    this.set(this.value + change, clock);
  }

  /** The integral of the value over time, since the last `restart`. */
  area(clock: number): number {
    return this.#area + this.value * (clock - this.#since);
  }

  closeWindow(): void {
    this.#earlierLow = this.minimum;
    this.#earlierHigh = this.maximum;
    this.low = this.value;
    this.high = this.value;
  }

  restart(clock: number): void {
    this.#area = 0;
    this.#since = clock;
    this.low = this.value;
    this.high = this.value;
    this.#earlierLow = this.value;
    this.#earlierHigh = this.value;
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
