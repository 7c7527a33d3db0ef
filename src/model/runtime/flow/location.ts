import type { Dock } from "../assembly/docks.js";
import { Bag } from "../kernel/bag.js";
import type { Site } from "../kernel/fault.js";
import { Level } from "../kernel/level.js";
import { maxCapacity, maxUnits } from "../kernel/limits.js";
import { lowestPreemptivePriority, precedes } from "../kernel/priority.js";
import type { Simulation } from "../kernel/simulation.js";
import { type State, StateTimes, states } from "../kernel/states.js";
import type { Task } from "../kernel/task.js";
import { setMeters, type UsageMeter } from "../kernel/usage.js";
import { type Ticket, WaitingLine } from "../kernel/waiting-line.js";
import { wholeBetween } from "../logic/arithmetic.js";
import { Berth } from "./berth.js";
import type { Claim } from "./claims.js";
import type { Departures, UnitPicker } from "./decisions.js";
import type { Activity, Entity, EntityType } from "./entity.js";
import type { Entrance } from "./entrance.js";
import type { Handover, ProcessRecord } from "./records.js";

/** Follows who comes to a unit and goes, for a downtime that depends on it. */
export interface UnitObserver {
  entered(task: Task): void;
  /** A displaced entity has its place back. */
  restored?(task: Task): void;
  /** The last place in use has been given up. */
  vacated(): void;
}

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
  /** Keeps further lines, if they are needed. */
  entrance: Entrance | undefined = undefined;
  pickUnit: UnitPicker | undefined = undefined;
  readonly docks: Partial<Record<Handover, Dock>> = {};
  /** Where entities may go while this location is down. */
  readonly backups: Location[] = [];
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
  downUnits = 0;
  /** When a place was last given up. */
  vacatedAt = 0;
  readonly failedArrivals = new Map<EntityType, number>();
  isUnsettled = false;

  constructor(
    readonly sim: Simulation,
    readonly name: string,
    readonly index: number,
    /** Of one unit. */
    readonly capacity: number,
  ) {
    this.contentsByType = new Int32Array(sim.entityTypes.length + 1);
  }

  get spareCapacity(): number {
    return this.capacity * this.units.length - this.taken;
  }

  get isDown(): boolean {
    return this.downUnits === this.units.length;
  }

  /** Who is next to enter. */
  get front(): Ticket<Claim> | undefined {
    return this.entrance === undefined ? this.waiting.first : this.entrance.front;
  }

  /** The first unit that has a place for a request of this rank, unless somebody is ahead of it. */
  unitFor(priority: number, order: number): LocationUnit | undefined {
    if (this.spareCapacity === 0) return undefined;
    if (this.entrance?.holdsBack(priority, order) ?? precedes(this.waiting.first, priority, order)) return undefined;
    return this.#firstOpenUnit(priority, order);
  }

  /** Reserves a place in the unit that the location's rule prefers, if there is one for a request of this rank. */
  reserveUnit(priority: number, order: number): LocationUnit | undefined {
    return this.#reserve(this.unitFor(priority, order), priority, order);
  }

  /** For a request that a routing rule has found room for. The rule's own choice may since have changed who is ahead. */
  reserveGranted(priority: number, order: number): LocationUnit | undefined {
    return this.#reserve(this.#firstOpenUnit(priority, order), priority, order);
  }

  #reserve(first: LocationUnit | undefined, priority: number, order: number): LocationUnit | undefined {
    const unit = this.pickUnit && first ? this.pickUnit(this.#openUnits(priority, order)) : first;
    unit?.reserve();
    return unit;
  }

  #firstOpenUnit(priority: number, order: number): LocationUnit | undefined {
    for (let index = 0; index < this.units.length; index++) {
      const unit = this.units[index] as LocationUnit;
      if (unit.hasRoom && !unit.isPromised(priority, order)) return unit;
    }
    return undefined;
  }

  #openUnits(priority: number, order: number): LocationUnit[] {
    return this.units.filter((unit) => unit.hasRoom && !unit.isPromised(priority, order));
  }

  countType(type: EntityType, change: number): void {
    (this.contentsByType[type.index] as number) += change;
  }

  turnAway(type: EntityType, count: number): void {
    this.failedArrivals.set(type, (this.failedArrivals.get(type) ?? 0) + count);
  }

  /** Has those who wait for this location looked at, once the running task yields. */
  unsettle(): void {
    const isWanted = this.waiting.first !== undefined || this.contenders > 0 || this.entrance !== undefined;
    if (this.isUnsettled || !isWanted) return;
    this.isUnsettled = true;
    const { unsettledLocations } = this.sim;
    unsettledLocations[unsettledLocations.length] = this;
  }

  reconsiderPreemption(): void {
    if (this.contenders > 0 || (this.front?.priority ?? 0) >= lowestPreemptivePriority) this.unsettle();
  }
}

/** One copy of a location. Its state changes only through its methods, which is where figures are accumulated. */
export class LocationUnit {
  readonly occupants = new Bag<Entity>();
  /** None if the location has no queuing. */
  departures: Departures | undefined = undefined;
  /** Preempted entities that wait to get their place back. */
  readonly displaced = new WaitingLine<Task>();
  readonly dueOutages = new WaitingLine<Outage>();
  readonly outages: Outage[] = [];
  readonly meters: UsageMeter[] = [];
  readonly observers: UnitObserver[] = [];
  readonly attributes: Float64Array;
  readonly times = new StateTimes();
  taken = 0;
  operating = 0;
  entries = 0;
  vacatedAt = 0;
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

  /** No more occupants than this can be interrupted. */
  get working(): number {
    return this.#isInSetup ? 1 : this.operating;
  }

  /** A unit is empty while it is down, so no state hides another. */
  get state(): State {
    if (this.outages.length > 0) return stateDuring(this.outages);
    const { capacity } = this.location;
    if (this.contents.value === 0) return states.idle;
    if (capacity > 1) return this.contents.value < capacity ? states.partlyFull : states.full;
    if (this.#isInSetup) return states.setup;
    if (this.operating > 0) return states.working;
    return this.#blocked > 0 ? states.blocked : states.waiting;
  }

  /** Whether a due downtime or a displaced entity comes before a request of this rank. */
  isPromised(priority: number, order: number): boolean {
    if (this.location.contenders === 0) return false;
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
    this.#count(entity, 1, 1);
  }

  /** Puts an entity that was produced here in the places of an occupant. */
  share(occupant: Entity, entity: Entity): void {
    occupant.berth ??= new Berth(occupant);
    occupant.berth.sharers++;
    entity.berth = occupant.berth;
    entity.place = this;
    entity.priority = occupant.priority;
    entity.entryOrder = occupant.entryOrder;
    this.occupants.add(entity);
    this.#count(entity, 1, 0);
  }

  /** Gives a batch the places that its members have just left. */
  widen(batch: Entity, places: number): void {
    (batch.berth as Berth).places += places;
    this.taken += places;
    this.location.taken += places;
    this.#count(batch, 0, places);
  }

  unseat(entity: Entity): void {
    const { location } = this;
    const freed = entity.berth ? entity.berth.leave(entity) : 1;
    entity.place = undefined;
    entity.isYielding = false;
    entity.yieldsTo = undefined;
    this.occupants.remove(entity);
    this.#count(entity, -1, -freed);
    this.taken -= freed;
    this.vacatedAt = location.sim.clock;
    location.taken -= freed;
    location.vacatedAt = location.sim.clock;
    location.unsettle();
    if (this.observers.length > 0 && this.taken === 0) this.#reportVacancy();
  }

  #reportVacancy(): void {
    for (const observer of this.observers) observer.vacated();
  }

  occupantChanged(from: Activity, to: Activity): void {
    if (this.location.capacity === 1) this.#advance();
    if (from === "blocked") this.#blocked--;
    else if (to === "blocked") this.#blocked++;
    if (from === "operating") this.operating--;
    else if (to === "operating") this.operating++;
    else return;
    if (this.meters.length > 0) setMeters(this.meters, this.operating > 0);
  }

  /** While this holds, the time for which the unit is occupied counts as setup. */
  setInSetup(isInSetup: boolean): void {
    this.#advance();
    this.#isInSetup = isInSetup;
  }

  beginOutage(outage: Outage): void {
    this.#advance();
    const { location } = this;
    if (this.outages.push(outage) === 1) location.downUnits++;
    if (location.isDown) for (const backup of location.backups) backup.unsettle();
  }

  endOutage(outage: Outage): void {
    this.#advance();
    this.outages.splice(this.outages.indexOf(outage), 1);
    if (!this.isDown) this.location.downUnits--;
    this.location.unsettle();
  }

  /** The contents are the places in use, which differ from the entities present only where there is a berth. */
  #count(entity: Entity, change: number, places: number): void {
    const { location, contents } = this;
    this.#advance();
    contents.add(places, location.sim.clock);
    if (location.contents !== contents) location.contents.add(places, location.sim.clock);
    if (entity.activity === "blocked") this.#blocked += change;
    location.countType(entity.type, change);
  }

  /** Comes before any change to what `state` reads. */
  #advance(): void {
    const { clock } = this.location.sim;
    if (clock > this.times.since) this.times.advance(this.state, clock);
  }
}

function stateDuring(outages: readonly Outage[]): State {
  return outages.some(({ isScheduled }) => isScheduled) ? states.offSchedule : states.down;
}

export interface LocationRow {
  readonly name: string;
  readonly capacity: number;
  readonly units: number;
  readonly site: Site;
}

export function addLocation(sim: Simulation, { name, site, ...row }: LocationRow): Location {
  const capacity = wholeBetween(row.capacity, 1, maxCapacity, `The capacity of ${name}`, site);
  const units = wholeBetween(row.units, 1, maxUnits, `The number of units of ${name}`, site);
  const location = new Location(sim, name, sim.locations.length + 1, capacity);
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
  if (unit.observers.length > 0) reportEntry(task, unit);
}

function reportEntry(task: Task, { observers }: LocationUnit): void {
  for (const observer of observers) observer.entered(task);
}
