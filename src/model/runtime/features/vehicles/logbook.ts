// What a unit that moves has done, beyond what every unit records.
import { Level } from "../../kernel/level.js";

const phases = ["idle", "toUse", "pickup", "inUse", "toPark", "away"] as const;
export type Phase = (typeof phases)[number];

export class Logbook {
  phase: Phase = "idle";
  /** 1 while it waits for a node or a segment. */
  readonly blocked = new Level();
  tripsToPark = 0;
  distance = 0;
  /** Since clock 0. */
  odometer = 0;
  readonly #times: Record<Phase, number> = { idle: 0, toUse: 0, pickup: 0, inUse: 0, toPark: 0, away: 0 };
  #since = 0;

  enter(phase: Phase, clock: number): void {
    this.#times[this.phase] += clock - this.#since;
    this.#since = clock;
    this.phase = phase;
    if (phase === "toPark") this.tripsToPark++;
  }

  timeIn(phase: Phase, clock: number): number {
    return this.#times[phase] + (phase === this.phase ? clock - this.#since : 0);
  }

  /** A trip in progress counts as one. */
  restart(clock: number): void {
    for (const phase of phases) this.#times[phase] = 0;
    this.#since = clock;
    this.blocked.restart(clock);
    this.tripsToPark = this.phase === "toPark" ? 1 : 0;
    this.distance = 0;
  }
}
