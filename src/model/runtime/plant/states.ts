import { zeros } from "../kernel/numbers.js";
import { noTime } from "../kernel/time.js";

/** What a unit of a location or a resource is doing. The first seven are the codes of LOCSTATE(). */
export const states = {
  /** No state, but a total beside theirs: the work that is done outside the scheduled time. */
  overtime: 0,
  idle: 1,
  setup: 2,
  working: 3,
  blocked: 4,
  waiting: 5,
  partlyFull: 6,
  down: 7,
  full: 8,
  /** In a scheduled downtime, which is no part of the scheduled time. */
  offSchedule: 9,
  /** Another total: what a location holds outside its scheduled time, which is no part of its utilization. */
  unscheduledLoad: 10,
  /** Down, with entities inside that wait for company. */
  downOccupied: 11,
} as const;

export type State = (typeof states)[keyof typeof states];

/** Codes are below this. */
export const stateCount = 12;

/** The time that a unit has spent in each state. Its owner calls `advance` before each change. */
export class StateTimes {
  readonly #times = zeros(stateCount);
  since = noTime;

  /** Hears whether the time of a setup is running, where that makes a difference. */
  noteSetup?(isRunning: boolean): void;

  /** `state` is the one that it has been in since the last call. */
  advance(state: State, clock: number): void {
    (this.#times[state] as number) += clock - this.since;
    this.since = clock;
  }

  /** Changes nothing, so that looking at the figures cannot alter how their sums are rounded. */
  addTo(totals: number[], present: State, clock: number): void {
    for (let state = 0; state < stateCount; state++) {
      (totals[state] as number) += (this.#times[state] as number) + (state === present ? clock - this.since : 0);
    }
  }

  restart(clock: number): void {
    this.#times.fill(0);
    this.since = clock;
  }
}
