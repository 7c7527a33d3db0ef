import type { TaskKey } from "../flow/decisions.js";
import type { Site } from "../kernel/fault.js";
import { Level } from "../kernel/level.js";
import { maxUnits } from "../kernel/limits.js";
import { returningPriority } from "../kernel/priority.js";
import type { Simulation } from "../kernel/simulation.js";
import { type State, StateTimes, states } from "../kernel/states.js";
import type { Task } from "../kernel/task.js";
import { freeze } from "../kernel/timer.js";
import { setMeters, type UsageMeter } from "../kernel/usage.js";
import { type Ticket, WaitingLine } from "../kernel/waiting-line.js";
import { wholeBetween } from "../logic/arithmetic.js";
import type { Demand } from "./demand.js";

/** A task's title to one unit, which outlasts a preemption. A downtime holds the unit it keeps down in the same way. */
export class Holding {
  readonly order: number;
  /** Its place in the unit's line, while it waits for the unit. */
  ticket: Ticket<Holding> | undefined = undefined;

  constructor(
    public task: Task,
    readonly unit: ResourceUnit,
    readonly priority: number,
    readonly downtime?: { readonly isScheduled: boolean; readonly onAbandoned: (() => void) | undefined },
  ) {
    this.order = task.sim.nextOrder();
  }

  get isOwned(): boolean {
    return this.unit.holder === this;
  }
}

export class Resource {
  readonly units: ResourceUnit[] = [];
  /**
   * Requests for any unit. Those in one line ask for the same thing, so if the first cannot be served none can,
   * and no line is ever searched.
   */
  readonly lines = new Map<string, WaitingLine<Demand>>();
  /** Breaks ties of priority before age does. */
  serveKey: TaskKey | undefined = undefined;
  /** The units that a preempted owner or a downtime waits for. */
  readonly wantedUnits = new Set<ResourceUnit>();
  readonly inUse = new Level();
  freeUnits = 0;
  /** No unit before this index is free. */
  firstFree = 0;
  timesUsed = 0;
  /** Tickets in all its lines and those of its units. */
  waiters = 0;
  /** An upper bound on their priorities. */
  highestPriorityAsked = 0;
  isUnsettled = false;

  constructor(
    readonly sim: Simulation,
    readonly name: string,
    readonly index: number,
  ) {}

  /** The free unit with the lowest number. There must be one. */
  nextFreeUnit(): ResourceUnit {
    while (this.units[this.firstFree]?.holder) this.firstFree++;
    return this.units[this.firstFree] as ResourceUnit;
  }

  waiterJoined(priority: number): void {
    this.waiters++;
    if (priority > this.highestPriorityAsked) this.highestPriorityAsked = priority;
  }

  waiterLeft(): void {
    if (--this.waiters === 0) this.highestPriorityAsked = 0;
  }

  /** Has those who wait for this resource looked at. */
  unsettle(): void {
    if (this.isUnsettled || this.waiters === 0) return;
    this.isUnsettled = true;
    const { unsettledResources } = this.sim;
    unsettledResources[unsettledResources.length] = this;
  }
}

export class ResourceUnit {
  holder: Holding | undefined = undefined;
  /** Those who wait for this very unit. */
  readonly claimants = new WaitingLine<Holding>();
  readonly meters: UsageMeter[] = [];
  /** How many rows of the downtime table apply to it. */
  downtimeRows = 0;
  readonly times = new StateTimes();
  timesUsed = 0;

  constructor(
    readonly resource: Resource,
    readonly name: string,
    readonly index: number,
  ) {}

  get state(): State {
    const { holder } = this;
    if (!holder) return states.idle;
    if (!holder.downtime) return states.working;
    return holder.downtime.isScheduled ? states.offSchedule : states.down;
  }

  /** Every change of a unit's state passes through here, which is where figures are accumulated. */
  setHolder(holder: Holding | undefined): void {
    this.times.advance(this.state, this.resource.sim.clock);
    this.#count(-1);
    this.holder = holder;
    this.#count(1);
    if (this.meters.length > 0) setMeters(this.meters, holder !== undefined && !holder.downtime);
  }

  queue(holding: Holding, priority: number): void {
    holding.ticket = this.claimants.add(holding, priority, holding.order);
    this.resource.wantedUnits.add(this);
    this.resource.waiterJoined(priority);
    this.resource.unsettle();
  }

  unqueue(holding: Holding): void {
    if (!holding.ticket) return;
    this.claimants.remove(holding.ticket);
    holding.ticket = undefined;
    if (!this.claimants.first) this.resource.wantedUnits.delete(this);
    this.resource.waiterLeft();
  }

  #count(change: number): void {
    const { resource, holder } = this;
    if (!holder) {
      resource.freeUnits += change;
      if (this.index < resource.firstFree) resource.firstFree = this.index;
    } else if (!holder.downtime) {
      resource.inUse.add(change, resource.sim.clock);
    }
  }
}

export function addResource(sim: Simulation, name: string, units: number, site: Site): Resource {
  const resource = new Resource(sim, name, sim.resources.length + 1);
  resource.freeUnits = wholeBetween(units, 0, maxUnits, `The number of units of ${name}`, site);
  for (let index = 0; index < resource.freeUnits; index++) {
    resource.units.push(new ResourceUnit(resource, resource.freeUnits > 1 ? `${name}.${index + 1}` : name, index));
  }
  sim.resources.push(resource);
  return resource;
}

/** Gives a free unit to a task, as a new holding. */
export function capture(task: Task, unit: ResourceUnit, priority: number): void {
  const holding = new Holding(task, unit, priority);
  unit.setHolder(holding);
  unit.timesUsed++;
  unit.resource.timesUsed++;
  if (task.holdings) task.holdings.push(holding);
  else task.holdings = [holding];
}

/** Lets go of the unit, and keeps the title to it. */
export function surrender({ unit }: Holding): void {
  unit.setHolder(undefined);
  unit.resource.unsettle();
}

/** Freezes the task's time until the unit is back. */
export function reclaim(holding: Holding): void {
  freeze(holding.task);
  holding.unit.queue(holding, returningPriority(holding.priority));
}

/** Gives up the unit, or the wait for it. */
export function vacate(holding: Holding): void {
  if (holding.isOwned) surrender(holding);
  else holding.unit.unqueue(holding);
}
