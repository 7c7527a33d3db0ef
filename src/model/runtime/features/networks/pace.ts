// How long the segments of a trip take.
import { ticksPer } from "../../kernel/time.js";
import { ticksToCover } from "../measures/measures.js";
import type { Segment } from "./network.js";

export interface Pace {
  /** For each segment of the trip in turn. */
  ticksAlong(segment: Segment): number;
  /** A forced stop, which is instant. */
  halt(): void;
}

export class SteadyPace implements Pace {
  /** Per minute. */
  constructor(readonly speed: number) {}

  ticksAlong({ length, factor }: Segment): number {
    return ticksToCover(length, this.speed * factor);
  }

  halt(): void {}
}

/** From rest to rest, and as fast as each segment allows. In here, speeds are per second. */
export class RampedPace implements Pace {
  readonly #cruise: number;
  /** For the segments to come, last first: the highest speed at its end from which the rest can still be driven. */
  readonly #exitLimits: number[] = [];
  #speed = 0;

  /** An instant change of speed is an infinite rate. */
  constructor(
    segments: readonly Segment[],
    perMinute: number,
    readonly acceleration: number,
    readonly deceleration: number,
  ) {
    this.#cruise = perMinute / 60;
    let limit = 0;
    for (let index = segments.length - 1; index >= 0; index--) {
      const { length, factor } = segments[index] as Segment;
      this.#exitLimits.push(Math.min(limit, this.#cruise * factor));
      limit = Math.min(speedAfter(limit, deceleration, length), this.#cruise * factor);
    }
  }

  ticksAlong({ length, factor }: Segment): number {
    const { acceleration, deceleration } = this;
    const entry = this.#speed;
    const exit = Math.min(this.#exitLimits.pop() as number, speedAfter(entry, acceleration, length));
    this.#speed = exit;
    if (length === 0) return 0;
    // The speed at which speeding up from the entry meets slowing down for the exit.
    const meeting = Math.sqrt(
      (2 * length + (entry * entry) / acceleration + (exit * exit) / deceleration) /
        (1 / acceleration + 1 / deceleration),
    );
    const peak = Math.min(meeting, this.#cruise * factor);
    const lost =
      (((peak - entry) * (peak - entry)) / acceleration + ((peak - exit) * (peak - exit)) / deceleration) / 2;
    return ((length + lost) * ticksPer("sec")) / peak;
  }

  halt(): void {
    this.#speed = 0;
  }
}

function speedAfter(speed: number, rate: number, distance: number): number {
  return rate === Infinity ? Infinity : Math.sqrt(speed * speed + 2 * rate * distance);
}
