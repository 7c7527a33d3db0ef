// What makes downtimes fall due: the clock, usage, entries, and DOWN.
import { Alarm } from "../../kernel/events.js";
import { Fault, type Site } from "../../kernel/fault.js";
import { maxInteger, maxPriority } from "../../kernel/limits.js";
import { toPriority, wholeBetween } from "../../kernel/numbers.js";
import type { Field, Logic } from "../../plant/actor.js";
import { listenToWork, observe } from "../../plant/hooks.js";
import { type Location, type LocationUnit, loadOf } from "../../plant/location.js";
import type { Resource, ResourceUnit } from "../../plant/resource.js";
import { type Simulation, unitAt } from "../../plant/simulation.js";
import { type State, StateTimes, states } from "../../plant/states.js";
import { contestLocation, contestOver } from "../preemption/contest.js";
import { DowntimeRows, Occurrence, type OccurrenceRow, type Unit } from "./occurrence.js";

export interface DowntimeTarget {
  readonly target: Location | Resource;
  /** The one unit that it applies to; else each unit has its own. */
  readonly unit?: number;
  readonly logic: Logic;
  readonly site: Site;
}

interface DowntimeRow extends DowntimeTarget, OccurrenceRow {
  /** A time, or a number of entries. None for a downtime that happens once, or when it is called. */
  readonly frequency?: Field;
  readonly first?: Field;
}

/** A sampled frequency may be 0 now and then; one that stays 0 would never let the unit work. */
const maxZeroFrequencies = 1000;

/** The units that a row applies to. `singleKind` names a kind of downtime that needs a capacity of 1. */
export function unitsUnder({ target, unit, site }: DowntimeTarget, singleKind?: string): readonly Unit[] {
  if (singleKind && "capacity" in target && target.capacity > 1) {
    const reason = `${singleKind} needs a location of capacity 1, but ${target.name} holds ${target.capacity}.`;
    throw new Fault("invalid-downtime", reason, site);
  }
  return unit === undefined ? target.units : [unitAt<Unit>(target, unit, site)];
}

/** The times of a unit that may be in a scheduled downtime with a part of a batch inside. */
class TimesWithLoad extends StateTimes {
  #unscheduledLoad = 0;

  constructor(readonly unit: LocationUnit) {
    super();
  }

  override advance(state: State, clock: number): void {
    this.#unscheduledLoad += this.#loadSince(state, clock);
    super.advance(state, clock);
  }

  override addTo(totals: number[], present: State, clock: number): void {
    super.addTo(totals, present, clock);
    (totals[states.unscheduledLoad] as number) += this.#unscheduledLoad + this.#loadSince(present, clock);
  }

  override restart(clock: number): void {
    super.restart(clock);
    this.#unscheduledLoad = 0;
  }

  #loadSince(state: State, clock: number): number {
    return state === states.offSchedule ? loadOf(this.unit) * (clock - this.since) : 0;
  }
}

/** Like `unitsUnder`, with their location or resource made ready to lose them. */
function contestedUnits(row: DowntimeRow, singleKind?: string): readonly Unit[] {
  const { target } = row;
  const units = unitsUnder(row, singleKind);
  if (!("capacity" in target)) return units;
  contestLocation(target);
  if (row.isScheduled && target.capacity > 1) {
    // A unit on a calendar already has times of its own, which do the same.
    for (const unit of units as LocationUnit[])
      if (unit.times.constructor === StateTimes) unit.times = new TimesWithLoad(unit);
  }
  return units;
}

/** Gives the time, or the number of entries, to each next occurrence in turn, and undefined when there is none. */
function intervals(
  row: DowntimeRow,
  unit: Unit,
  check: (value: number, site: Site) => number,
): () => number | undefined {
  const { sim } = row.target;
  const fields = new Occurrence(sim, row, unit).task;
  let field = row.first ?? row.frequency;
  let zerosInRow = 0;
  return () => {
    if (!field) return undefined;
    const running = sim.current;
    sim.current = fields;
    const interval = check(field(fields), row.site);
    zerosInRow = interval === 0 ? zerosInRow + 1 : 0;
    if (zerosInRow > maxZeroFrequencies) {
      throw new Fault("zero-frequency", "The frequency of this downtime stays 0, so it would never stop.", row.site);
    }
    field = row.frequency;
    sim.current = running;
    return interval;
  };
}

export function addClockDowntime(row: DowntimeRow): void {
  const { sim } = row.target;
  for (const unit of contestedUnits(row)) {
    const nextInterval = intervals(row, unit, (time, site) => sim.toTicks(time, site));
    const alarm = new Alarm(() => {
      sim.idleAlarms--;
      fallDue();
    });
    function fallDue(): void {
      new Occurrence(sim, row, unit).fallDue();
      scheduleAfter(nextInterval());
    }
    function scheduleAfter(interval: number | undefined): void {
      if (interval === undefined) return;
      sim.idleAlarms++;
      sim.schedule(alarm, interval);
    }
    const priority = typeof row.priority === "number" ? row.priority : maxPriority;
    sim.part(DowntimeRows).expect(unit, { priority, venue: row.venue, mayComeAgain: () => alarm.isScheduled });
    sim.starters.push(() => {
      const first = nextInterval();
      if (first === 0) fallDue();
      else scheduleAfter(first);
    });
  }
}

export function addUsageDowntime(row: DowntimeRow): void {
  const { sim } = row.target;
  for (const unit of contestedUnits(row, "A usage downtime")) {
    const nextInterval = intervals(row, unit, (time, site) => sim.toTicks(time, site));
    const meter = new UsageMeter(sim, unit, () => new Occurrence(sim, row, unit, arm).fallDue());
    function arm(): void {
      const usage = nextInterval();
      if (usage !== undefined) meter.arm(usage);
    }
    sim.starters.push(arm);
  }
}

function toEntries(value: number, site: Site): number {
  return wholeBetween(value, 1, maxInteger, "A number of entries", site);
}

/** The count stands still from when it is reached until the downtime is over, so occurrences cannot pile up. */
export function addEntryDowntime(row: DowntimeRow): void {
  const { sim } = row.target;
  for (const unit of contestedUnits(row, "An entry downtime") as LocationUnit[]) {
    const nextCount = intervals(row, unit, toEntries);
    let entries = 0;
    let count = Infinity;
    function arm(): void {
      count = nextCount() ?? Infinity;
    }
    function rearm(): void {
      entries = 0;
      arm();
    }
    // Entities that initialization logic orders count too, although the first count is read after it.
    sim.starters.push(arm);
    observe(unit, {
      entered: () => entries++,
      vacated() {
        if (entries < count || contestOver(unit).displaced.first) return;
        count = Infinity;
        new Occurrence(sim, row, unit, rearm).fallDue();
      },
    });
  }
}

interface CalledDowntime {
  readonly row: DowntimeRow;
  readonly units: readonly Unit[];
}

export function addCalledDowntime(row: DowntimeRow): CalledDowntime {
  const units = contestedUnits(row);
  const recurrence = { priority: maxPriority, venue: row.venue, mayComeAgain: () => true };
  for (const unit of units) row.target.sim.part(DowntimeRows).expect(unit, recurrence);
  return { row, units };
}

/** DOWN. */
export function callDowntime({ row, units }: CalledDowntime, site: Site, priority?: number): void {
  const override = priority === undefined ? undefined : toPriority(priority, site);
  const called = override === undefined ? row : { ...row, priority: override };
  for (const unit of units) new Occurrence(row.target.sim, called, unit).fallDue();
}

/** Counts down the time for which a unit works, and calls `onDue` when none is left. */
class UsageMeter {
  readonly #sim: Simulation;
  readonly #alarm: Alarm;
  #remaining: number | undefined = undefined;
  #isWorking = false;

  constructor(sim: Simulation, unit: LocationUnit | ResourceUnit, onDue: () => void) {
    listenToWork(unit, (isWorking) => this.setWorking(isWorking));
    this.#sim = sim;
    this.#alarm = new Alarm(() => {
      this.#remaining = undefined;
      onDue();
    });
  }

  arm(usage: number): void {
    this.#remaining = usage;
    if (usage === 0) this.#alarm.fire();
    else if (this.#isWorking) this.#sim.schedule(this.#alarm, usage);
  }

  setWorking(isWorking: boolean): void {
    if (isWorking === this.#isWorking) return;
    this.#isWorking = isWorking;
    if (this.#remaining === undefined) return;
    if (isWorking) {
      this.#sim.schedule(this.#alarm, this.#remaining);
      return;
    }
    this.#remaining = this.#sim.delayOf(this.#alarm);
    this.#sim.events.cancel(this.#alarm);
    if (this.#remaining === 0) this.#alarm.fire();
  }
}
