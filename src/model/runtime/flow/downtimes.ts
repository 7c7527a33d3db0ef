import { Alarm } from "../kernel/events.js";
import { Fault, type Site } from "../kernel/fault.js";
import { maxInteger } from "../kernel/limits.js";
import type { Simulation } from "../kernel/simulation.js";
import {
  beginTask,
  type DowntimeRun,
  endTask,
  type Field,
  type Logic,
  runLogic,
  type Steps,
  Task,
} from "../kernel/task.js";
import { toDuration } from "../kernel/timer.js";
import { UsageMeter } from "../kernel/usage.js";
import { toPriority, wholeBetween } from "../logic/arithmetic.js";
import { Holding, type Resource, type ResourceUnit, vacate } from "../resources/resource.js";
import { queueOutage } from "./displacement.js";
import { assertOwnsNothing } from "./entity.js";
import { type Location, LocationUnit } from "./location.js";

export interface DowntimeTarget {
  readonly target: Location | Resource;
  /** The one unit that it applies to; else each unit has its own. */
  readonly unit?: number;
  readonly logic: Logic;
  readonly site: Site;
}

interface DowntimeRow extends DowntimeTarget {
  readonly trigger: "clock" | "usage" | "entries" | "called";
  /** A time, or a number of entries. None for a downtime that happens once, or when it is called. */
  readonly frequency?: Field;
  readonly first?: Field;
  readonly priority: Field;
  readonly isScheduled: boolean;
}

type Unit = LocationUnit | ResourceUnit;

/** A sampled frequency may be 0 now and then; one that stays 0 would never let the unit work. */
const maxZeroFrequencies = 1000;

/** The units that a row applies to. `singleKind` names a kind of downtime that needs a capacity of 1. */
export function unitsUnder({ target, unit, site }: DowntimeTarget, singleKind?: string): readonly Unit[] {
  if (singleKind && "capacity" in target && target.capacity > 1) {
    const reason = `${singleKind} needs a location of capacity 1, but ${target.name} holds ${target.capacity}.`;
    throw new Fault("invalid-downtime", reason, site);
  }
  if (unit === undefined) return target.units;
  return target.units.slice(wholeBetween(unit, 1, target.units.length, `A unit of ${target.name}`, site) - 1, unit);
}

export function addDowntime(sim: Simulation, row: DowntimeRow): void {
  if (row.trigger === "entries") {
    for (const unit of unitsUnder(row, "An entry downtime")) countEntries(sim, row, unit as LocationUnit);
    return;
  }
  for (const unit of unitsUnder(row, row.trigger === "usage" ? "A usage downtime" : undefined)) {
    if (!(unit instanceof LocationUnit)) unit.downtimeRows++;
    sim.downtimeStarters.push(() => (row.trigger === "clock" ? startByClock : startByUsage)(sim, row, unit));
  }
}

interface CalledDowntime {
  readonly row: DowntimeRow;
  readonly units: readonly Unit[];
}

export function addCalledDowntime(row: DowntimeRow): CalledDowntime {
  return { row, units: unitsUnder(row) };
}

/** DOWN. */
export function callDowntime({ row, units }: CalledDowntime, site: Site, priority?: number): void {
  const override = priority === undefined ? undefined : toPriority(priority, site);
  const called = override === undefined ? row : { ...row, priority: () => override };
  for (const unit of units) fallDue(row.target.sim, called, unit);
}

function downtimeTask(sim: Simulation, unit: Unit, site: Site): Task {
  const task = new Task(
    sim,
    undefined,
    unit instanceof LocationUnit ? unit : undefined,
    `the downtime of ${unit.name}`,
  );
  const resourceUnit = unit instanceof LocationUnit ? undefined : unit;
  task.downtime = { dueAt: sim.clock, beganAt: sim.clock, resourceUnit, setup: undefined, kept: 0 };
  task.site = site;
  return task;
}

/** Gives the time, or the number of entries, to each next occurrence in turn, and undefined when there is none. */
function intervals(sim: Simulation, row: DowntimeRow, unit: Unit): () => number | undefined {
  const fields = downtimeTask(sim, unit, row.site);
  let field = row.first ?? row.frequency;
  let zeros = 0;
  return () => {
    if (!field) return undefined;
    const running = sim.current;
    sim.current = fields;
    const value = field(fields);
    const isCount = row.trigger === "entries";
    const interval = isCount
      ? wholeBetween(value, 1, maxInteger, "A number of entries", row.site)
      : toDuration(value, row.site);
    zeros = interval === 0 ? zeros + 1 : 0;
    if (zeros > maxZeroFrequencies) {
      throw new Fault("zero-frequency", "The frequency of this downtime stays 0, so it would never stop.", row.site);
    }
    field = row.frequency;
    sim.current = running;
    return interval;
  };
}

function startByClock(sim: Simulation, row: DowntimeRow, unit: Unit): void {
  const nextInterval = intervals(sim, row, unit);
  const alarm = new Alarm(() => {
    sim.idleAlarms--;
    fallDue(sim, row, unit);
    scheduleNext();
  });
  function scheduleNext(): void {
    const interval = nextInterval();
    if (interval === undefined) return;
    sim.idleAlarms++;
    sim.schedule(alarm, interval);
  }
  scheduleNext();
}

function startByUsage(sim: Simulation, row: DowntimeRow, unit: Unit): void {
  const nextInterval = intervals(sim, row, unit);
  const meter = new UsageMeter(sim, () => fallDue(sim, row, unit, arm));
  function arm(): void {
    const usage = nextInterval();
    if (usage !== undefined) meter.arm(usage);
  }
  unit.meters.push(meter);
  arm();
}

/** The count stands still from when it is reached until the downtime is over, so occurrences cannot pile up. */
function countEntries(sim: Simulation, row: DowntimeRow, unit: LocationUnit): void {
  const nextCount = intervals(sim, row, unit);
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
  sim.downtimeStarters.push(arm);
  unit.observers.push({
    entered: () => entries++,
    vacated() {
      if (entries < count || unit.displaced.first) return;
      count = Infinity;
      fallDue(sim, row, unit, rearm);
    },
  });
}

/** Queues one occurrence for its unit. `onOver` is called when it has ended, or has been abandoned. */
function fallDue(sim: Simulation, row: DowntimeRow, unit: Unit, onOver?: () => void): void {
  const { isScheduled, site } = row;
  const task = downtimeTask(sim, unit, site);
  const priority = toPriority(row.priority(task), site);
  let giveBack: () => void;
  if (unit instanceof LocationUnit) {
    const outage = { task, priority, order: sim.nextOrder(), isScheduled };
    queueOutage(unit, outage, priority);
    giveBack = () => unit.endOutage(outage);
  } else {
    const holding = new Holding(task, unit, priority, { isScheduled, onAbandoned: onOver });
    task.downtimeHolding = holding;
    unit.queue(holding, priority);
    giveBack = () => vacate(holding);
  }
  function* downtime(): Steps {
    (task.downtime as DowntimeRun).beganAt = sim.clock;
    task.waitsOnResults = true;
    yield* runLogic(task, row.logic);
    assertOwnsNothing(task, "The downtime ends", site);
    giveBack();
    endTask(task);
    onOver?.();
  }
  beginTask(task, downtime(), site);
}
