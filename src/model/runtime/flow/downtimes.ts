import { Alarm } from "../kernel/events.js";
import { Fault, type Site } from "../kernel/fault.js";
import type { Simulation } from "../kernel/simulation.js";
import { beginTask, endTask, type Field, type Logic, type Steps, Task } from "../kernel/task.js";
import { toDuration } from "../kernel/timer.js";
import { UsageMeter } from "../kernel/usage.js";
import { toPriority, wholeBetween } from "../logic/arithmetic.js";
import { Holding, type Resource, type ResourceUnit, vacate } from "../resources/resource.js";
import { queueOutage } from "./displacement.js";
import { assertOwnsNothing } from "./entity.js";
import { type Location, LocationUnit } from "./location.js";

export interface DowntimeRow {
  readonly target: Location | Resource;
  /** The one unit that it applies to; else each unit has its own. */
  readonly unit?: number;
  readonly trigger: "clock" | "usage";
  /** None for a downtime that happens once. */
  readonly frequency?: Field;
  readonly first?: Field;
  readonly priority: Field;
  readonly isScheduled: boolean;
  readonly logic: Logic;
  readonly site: Site;
}

type Unit = LocationUnit | ResourceUnit;

/** A sampled frequency may be 0 now and then; one that stays 0 would never let the unit work. */
const maxZeroFrequencies = 1000;

export function addDowntime(sim: Simulation, row: DowntimeRow): void {
  const { target, unit: number, site } = row;
  if (row.trigger === "usage" && "capacity" in target && target.capacity > 1) {
    const reason = `A usage downtime needs a location of capacity 1, but ${target.name} holds ${target.capacity}.`;
    throw new Fault("invalid-downtime", reason, site);
  }
  if (number !== undefined) wholeBetween(number, 1, target.units.length, `A unit of ${target.name}`, site);
  for (const unit of number === undefined ? target.units : target.units.slice(number - 1, number)) {
    if (!(unit instanceof LocationUnit)) unit.downtimeRows++;
    sim.downtimeStarters.push(() => (row.trigger === "clock" ? startByClock : startByUsage)(sim, row, unit));
  }
}

function downtimeTask(sim: Simulation, unit: Unit, site: Site): Task {
  const task = new Task(
    sim,
    undefined,
    unit instanceof LocationUnit ? unit : undefined,
    `the downtime of ${unit.name}`,
  );
  task.site = site;
  return task;
}

/** Gives the time to each next occurrence in turn, and undefined when there is none. */
function intervals(sim: Simulation, row: DowntimeRow, unit: Unit): () => number | undefined {
  const fields = downtimeTask(sim, unit, row.site);
  let field = row.first ?? row.frequency;
  let zeros = 0;
  return () => {
    if (!field) return undefined;
    const running = sim.current;
    sim.current = fields;
    const interval = toDuration(field(fields), row.site);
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
    task.waitsOnResults = true;
    const steps = row.logic(task);
    if (steps) yield* steps;
    assertOwnsNothing(task, "The downtime ends", site);
    giveBack();
    endTask(task);
    onOver?.();
  }
  beginTask(task, downtime(), site);
}
