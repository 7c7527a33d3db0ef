import { Bag } from "../kernel/bag.js";
import type { Site } from "../kernel/fault.js";
import { Level } from "../kernel/level.js";
import { maxCapacity, maxUnits } from "../kernel/limits.js";
import { lowestPreemptivePriority, precedes } from "../kernel/priority.js";
import type { Simulation } from "../kernel/simulation.js";
import { type State, StateTimes, states } from "../kernel/states.js";
import type { Task } from "../kernel/task.js";
import type { UsageMeter } from "../kernel/usage.js";
import { WaitingLine } from "../kernel/waiting-line.js";
import { wholeBetween } from "../logic/arithmetic.js";
import type { Claim } from "./claims.js";
import type { Activity, Entity, EntityType } from "./entity.js";
import type { ProcessRecord } from "./records.js";

/** Which blocked entity may leave next. With "none", all of them compete. */
export type Discipline = "none" | "fifo" | "lifo";

/** One occurrence of a location's downtime. */
export interface Outage {
  readonly task: Task;
  readonly priority: number;
  readonly order: number;
  readonly isScheduled: boolean;
}

export class Location {
  readonly units: LocationUnit[] = [];
  /** Entities elsewhere that wait for a place here. */
  readonly waiting = new WaitingLine<Claim>();
  readonly records: ProcessRecord[] = [];
  readonly preemptionRecords: ProcessRecord[] = [];
  /** The same object as its unit's, if it has only one. */
  readonly contents = new Level();
  /** By the type's name index. */
  readonly contentsByType: Int32Array;
  /** Places in all units that are occupied, or claimed by entities on their way. */
  taken = 0;
  /** Due downtimes and displaced entities, in all units. */
  contenders = 0;
  readonly failedArrivals = new Map<EntityType, number>();
  isUnsettled = false;

  constructor(
    readonly sim: Simulation,
    readonly name: string,
    readonly index: number,
    /** Of one unit. */
    readonly capacity: number,
    readonly discipline: Discipline,
  ) {
    this.contentsByType = new Int32Array(sim.entityTypes.length + 1);
  }

  get spareCapacity(): number {
    return this.capacity * this.units.length - this.taken;
  }

  /** The first unit that has a place for a request of this rank, unless somebody is ahead of it. */
  unitFor(priority: number, order: number): LocationUnit | undefined {
    if (this.spareCapacity === 0 || precedes(this.waiting.first, priority, order)) return undefined;
    for (const unit of this.units) {
      if (unit.hasRoom && !unit.isPromised(priority, order)) return unit;
    }
    return undefined;
  }

  countType(type: EntityType, change: number): void {
    (this.contentsByType[type.index] as number) += change;
  }

  turnAway(type: EntityType, count: number): void {
    this.failedArrivals.set(type, (this.failedArrivals.get(type) ?? 0) + count);
  }

  /** Has those who wait for this location looked at, once the running task yields. */
  unsettle(): void {
    if (this.isUnsettled || (!this.waiting.first && this.contenders === 0)) return;
    this.isUnsettled = true;
    this.sim.unsettledLocations.push(this);
  }

  reconsiderPreemption(): void {
    if (this.contenders > 0 || (this.waiting.first?.priority ?? 0) >= lowestPreemptivePriority) this.unsettle();
  }
}

/** One copy of a location. Its state changes only through its methods, which is where figures are accumulated. */
export class LocationUnit {
  readonly occupants = new Bag<Entity>();
  /** Occupants that are done and cannot leave yet, when the location has a discipline. */
  readonly departures = new WaitingLine<Claim>();
  /** Preempted entities that wait to get their place back. */
  readonly displaced = new WaitingLine<Task>();
  readonly dueOutages = new WaitingLine<Outage>();
  readonly outages: Outage[] = [];
  readonly meters: UsageMeter[] = [];
  readonly attributes: Float64Array;
  readonly times = new StateTimes();
  taken = 0;
  operating = 0;
  entries = 0;
  #blocked = 0;
  #isInSetup = false;

  constructor(
    readonly location: Location,
    readonly name: string,
    readonly contents: Level,
  ) {
    this.attributes = new Float64Array(location.sim.definition.locationAttributes);
  }

  get isDown(): boolean {
    return this.outages.length > 0;
  }

  get hasRoom(): boolean {
    return this.taken < this.location.capacity && this.outages.length === 0;
  }

  /** A unit is empty while it is down, so no state hides another. */
  get state(): State {
    if (this.outages.length > 0) {
      return this.outages.some(({ isScheduled }) => isScheduled) ? states.offSchedule : states.down;
    }
    const { capacity } = this.location;
    if (this.contents.value === 0) return states.idle;
    if (capacity > 1) return this.contents.value < capacity ? states.partlyFull : states.full;
    if (this.#isInSetup) return states.setup;
    if (this.operating > 0) return states.working;
    return this.#blocked > 0 ? states.blocked : states.waiting;
  }

  /** Whether a due downtime or a displaced entity comes before a request of this rank. */
  isPromised(priority: number, order: number): boolean {
    return precedes(this.dueOutages.first, priority, order) || precedes(this.displaced.first, priority, order);
  }

  reserve(): void {
    this.taken++;
    this.location.taken++;
  }

  /** Puts an entity in the place reserved for it. */
  seat(entity: Entity): void {
    entity.place = this;
    this.occupants.add(entity);
    this.#count(entity, 1);
  }

  unseat(entity: Entity): void {
    entity.place = undefined;
    entity.isYielding = false;
    this.occupants.remove(entity);
    this.#count(entity, -1);
    this.taken--;
    this.location.taken--;
    this.location.unsettle();
  }

  occupantChanged(from: Activity, to: Activity): void {
    if (this.location.capacity === 1) this.#advance();
    if (from === "blocked") this.#blocked--;
    else if (to === "blocked") this.#blocked++;
    if (from === "operating") this.operating--;
    else if (to === "operating") this.operating++;
    else return;
    for (const meter of this.meters) meter.setWorking(this.operating > 0);
  }

  /** While this holds, the time for which the unit is occupied counts as setup. */
  setInSetup(isInSetup: boolean): void {
    this.#advance();
    this.#isInSetup = isInSetup;
  }

  beginOutage(outage: Outage): void {
    this.#advance();
    this.outages.push(outage);
  }

  endOutage(outage: Outage): void {
    this.#advance();
    this.outages.splice(this.outages.indexOf(outage), 1);
    this.location.unsettle();
  }

  #count(entity: Entity, change: number): void {
    const { location, contents } = this;
    this.#advance();
    contents.add(change, location.sim.clock);
    if (location.contents !== contents) location.contents.add(change, location.sim.clock);
    if (entity.activity === "blocked") this.#blocked += change;
    location.countType(entity.type, change);
  }

  /** Comes before any change to what `state` reads. */
  #advance(): void {
    const { clock } = this.location.sim;
    if (clock > this.times.since) this.times.advance(this.state, clock);
  }
}

export interface LocationRow {
  readonly name: string;
  readonly capacity: number;
  readonly units: number;
  readonly discipline: Discipline;
  readonly site: Site;
}

export function addLocation(sim: Simulation, { name, discipline, site, ...row }: LocationRow): Location {
  const capacity = wholeBetween(row.capacity, 1, maxCapacity, `The capacity of ${name}`, site);
  const units = wholeBetween(row.units, 1, maxUnits, `The number of units of ${name}`, site);
  const location = new Location(sim, name, sim.locations.length + 1, capacity, discipline);
  for (let unit = 1; unit <= units; unit++) {
    const contents = units > 1 ? new Level() : location.contents;
    location.units.push(new LocationUnit(location, units > 1 ? `${name}.${unit}` : name, contents));
  }
  sim.locations.push(location);
  return location;
}

/** Brings a task's entity into the place reserved for it, as a new entry. */
export function enter(task: Task, entity: Entity, unit: LocationUnit, priority: number): void {
  task.here = unit;
  entity.priority = priority;
  entity.entryOrder = task.sim.nextOrder();
  unit.entries++;
  unit.seat(entity);
}
