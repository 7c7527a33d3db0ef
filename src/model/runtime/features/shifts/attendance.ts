// The figures of a unit that works by a calendar.

import { zeros } from "../../kernel/numbers.js";
import { listenToWork } from "../../plant/hooks.js";
import { LocationUnit, loadOf } from "../../plant/location.js";
import type { Simulation } from "../../plant/simulation.js";
import { type State, StateTimes, stateCount, states } from "../../plant/states.js";
import { unitsOfGroup } from "../../results/collect.js";
import type { AbsenceFigures, Figures } from "../../results/figures.js";
import { Period } from "../../results/period.js";
import type { Unit } from "../downtimes/occurrence.js";

/** What a unit's absences make of its time. Of several, the highest counts. */
export const standings = {
  onShift: 0,
  /** From a break: work is overtime. */
  calledBack: 1,
  /** The pre-logic of an off-shift period is running. It counts as `afterHours` unless that ends in SKIP. */
  undecided: 2,
  /** Work is overtime, and all else off-shift time. */
  afterHours: 3,
  onBreak: 4,
  offShift: 5,
} as const;

export type Standing = (typeof standings)[keyof typeof standings];

/** Two more totals, after those of the states. Both are parts of `states.offSchedule`. */
const offShiftTime = stateCount;
const breakTime = stateCount + 1;

function add(totals: number[], index: number, time: number): void {
  (totals[index] as number) += time;
}

function addAll(totals: number[], times: readonly number[]): void {
  for (const [index, time] of times.entries()) add(totals, index, time);
}

/** Takes the place of the unit's own times. */
export class Attendance extends StateTimes {
  #standing: Standing = standings.onShift;
  readonly #totals = zeros(stateCount + 2);
  /** The time of a pre-logic so far, as it will be booked if that ends in SKIP, and if it does not. */
  readonly #ifSkipped = zeros(stateCount + 2);
  readonly #ifTaken = zeros(stateCount + 2);
  /** Whether a location works on an occupant, or is being set up. Holding one that waits or is blocked is no work. */
  #operates = false;

  constructor(
    readonly sim: Simulation,
    readonly unit: Unit,
  ) {
    super();
    if (unit instanceof LocationUnit)
      listenToWork(unit, () => this.#setOperating(unit.operating > (unit.track?.heldUp ?? 0)));
  }

  override noteSetup(isRunning: boolean): void {
    this.#setOperating(isRunning);
  }

  #setOperating(operates: boolean): void {
    if (operates !== this.#operates && this.#standing !== standings.onShift)
      this.advance(this.unit.state, this.sim.clock);
    this.#operates = operates;
  }

  setStanding(standing: Standing): void {
    if (standing === this.#standing) return;
    this.advance(this.unit.state, this.sim.clock);
    this.#standing = standing;
  }

  /** Books the time that the pre-logic of an off-shift period has taken. */
  decide(standing: Standing): void {
    this.advance(this.unit.state, this.sim.clock);
    addAll(this.#totals, standing === standings.onShift ? this.#ifSkipped : this.#ifTaken);
    this.#ifSkipped.fill(0);
    this.#ifTaken.fill(0);
  }

  override advance(state: State, clock: number): void {
    const time = clock - this.since;
    this.since = clock;
    if (this.#standing === standings.undecided) {
      this.#book(this.#ifSkipped, standings.onShift, state, time);
      this.#book(this.#ifTaken, standings.afterHours, state, time);
    } else {
      this.#book(this.#totals, this.#standing, state, time);
    }
  }

  override addTo(totals: number[], present: State, clock: number): void {
    const own = this.totalsAt(present, clock);
    for (let state = 0; state < stateCount; state++) add(totals, state, own[state] as number);
  }

  override restart(clock: number): void {
    for (const totals of [this.#totals, this.#ifSkipped, this.#ifTaken]) totals.fill(0);
    this.since = clock;
  }

  totalsAt(present: State, clock: number): number[] {
    const totals = [...this.#totals];
    addAll(totals, this.#ifTaken);
    this.#book(totals, this.#standing, present, clock - this.since);
    return totals;
  }

  #book(totals: number[], standing: Standing, state: State, time: number): void {
    const isInScheduledTime = standing === standings.onShift || (standing === standings.onBreak && this.#isOnItsWay);
    if (isInScheduledTime || (standing === standings.calledBack && !this.#isWork(state))) {
      add(totals, state, time);
      if (state === states.offSchedule) this.#bookLoad(totals, time);
    } else if (this.#isWork(state)) {
      add(totals, state, time);
      add(totals, states.overtime, time);
    } else {
      add(totals, states.offSchedule, time);
      add(totals, standing === standings.onBreak ? breakTime : offShiftTime, time);
      this.#bookLoad(totals, time);
    }
  }

  #bookLoad(totals: number[], time: number): void {
    if (this.unit instanceof LocationUnit) add(totals, states.unscheduledLoad, loadOf(this.unit) * time);
  }

  /** To the node of an outage. */
  get #isOnItsWay(): boolean {
    return !(this.unit instanceof LocationUnit) && this.unit.holder?.state === states.idle;
  }

  #isWork(state: State): boolean {
    if (this.unit instanceof LocationUnit) return this.#operates;
    return state === states.idle ? this.#isOnItsWay : state !== states.down && state !== states.offSchedule;
  }
}

/** Adds the figures of absences to each location, resource and group that has a unit on a calendar. */
export function reportAttendance(sim: Simulation): void {
  function report({ locations, resources, resourceGroups }: Figures): void {
    for (const [rows, elements] of [[locations, sim.locations] as const, [resources, sim.resources] as const]) {
      for (const { name, units } of elements) {
        const row = rows[name];
        if (!row || !units.some(isMember)) continue;
        Object.assign(row, absenceFigures(sim, units));
        if (units.length === 1) continue;
        for (const unit of units) Object.assign(row.byUnit[unit.name] as object, absenceFigures(sim, [unit]));
      }
    }
    for (const group of sim.definition.resourceGroups) {
      const units = unitsOfGroup(sim, group);
      if (units.some(isMember)) Object.assign(resourceGroups[group.name] as object, absenceFigures(sim, units));
    }
  }
  sim.part(Period).ledgers.push({ restart() {}, report });
}

function isMember({ times }: Unit): boolean {
  return times instanceof Attendance;
}

function absenceFigures(sim: Simulation, units: readonly Unit[]): AbsenceFigures {
  const rows = units.flatMap(({ times, state }) =>
    times instanceof Attendance ? [times.totalsAt(state, sim.clock)] : [],
  );
  const total = (index: number): number => sim.toTime(rows.reduce((sum, row) => sum + (row[index] as number), 0));
  return { offShiftTime: total(offShiftTime), breakTime: total(breakTime), overtime: total(states.overtime) };
}
