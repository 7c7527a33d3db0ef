import type { Site } from "../kernel/fault.js";
import { Level } from "../kernel/level.js";
import { maxCapacity } from "../kernel/limits.js";
import { wholeBetween, zeros } from "../kernel/numbers.js";
import { lowestPreemptivePriority } from "../kernel/priority.js";
import { Bag } from "../kernel/scheduler.js";
import { noTime } from "../kernel/time.js";
import { type Ticket, WaitingLine } from "../kernel/waiting-line.js";
import type { Claim } from "./claims.js";
import { type Activity, blocked, type Entity, type EntityType, operating } from "./entity.js";
import type {
  Discipline,
  Door,
  LocationContest,
  LocationHooks,
  LocationUnitHooks,
  UnitObserver,
  UnitTrack,
  WorkListener,
} from "./hooks.js";
import type { ProcessRecord } from "./records.js";
import { allotUnits, type Simulation } from "./simulation.js";
import { type State, StateTimes, states } from "./states.js";

export class Location implements LocationHooks {
  readonly units: LocationUnit[] = [];
  firstUnit: LocationUnit | undefined = undefined;
  /** Entities elsewhere that wait for a place here. */
  readonly waiting = new WaitingLine<Claim>();
  readonly records: ProcessRecord[] = [];
  /** The same object as its unit's, if it has only one. A model with periods replaces it before the run. */
  contents = new Level();
  /** In all its units. */
  places = 0;
  /** Places that are occupied, or claimed by entities on their way. */
  taken = 0;
  downUnits = 0;
  /** When a place was last given up. */
  vacatedAt = noTime;
  failedArrivals: Map<EntityType, number> | undefined = undefined;
  isUnsettled = false;
  nextUnsettled: Location | undefined = undefined;

  door: Door | undefined = undefined;
  pickUnit: LocationHooks["pickUnit"] = undefined;
  contest: LocationContest | undefined = undefined;
  /** How many wait in the contest. */
  contenders = 0;
  backups: Location[] | undefined = undefined;
  spaceUsed: LocationHooks["spaceUsed"] = undefined;
  /** By the type's name index. */
  contentsByType: number[] | undefined = undefined;

  constructor(
    readonly sim: Simulation,
    readonly name: string,
    readonly index: number,
    /** Of one unit. */
    readonly capacity: number,
  ) {}

  get spareCapacity(): number {
    return this.places - this.taken;
  }

  get isDown(): boolean {
    return this.downUnits === this.units.length;
  }

  /** Who is next to enter. */
  get front(): Ticket<Claim> | undefined {
    return this.door === undefined ? this.waiting.first : this.door.front;
  }

  countType(type: EntityType, change: number): void {
    if (this.contentsByType !== undefined) (this.contentsByType[type.index] as number) += change;
  }

  turnAway(type: EntityType, count: number): void {
    this.sim.onChange?.("refuse", { location: this, type, count });
    this.failedArrivals ??= new Map();
    this.failedArrivals.set(type, (this.failedArrivals.get(type) ?? 0) + count);
  }

  /** Has those who wait for this location looked at, once the running actor yields. */
  unsettle(): void {
    if (this.isUnsettled || (this.waiting.first === undefined && this.contenders === 0 && this.door === undefined)) {
      return;
    }
    const { sim } = this;
    this.isUnsettled = true;
    if (sim.lastUnsettled === undefined) sim.firstUnsettled = this;
    else sim.lastUnsettled.nextUnsettled = this;
    sim.lastUnsettled = this;
  }

  reconsiderPreemption(): void {
    if (this.contest === undefined) return;
    if (this.contenders > 0 || (this.front?.priority ?? 0) >= lowestPreemptivePriority) this.unsettle();
  }
}

/** One copy of a location. Its figures are accumulated where its state changes: here, and in `occupancy.ts`. */
export class LocationUnit implements LocationUnitHooks {
  next: LocationUnit | undefined = undefined;
  times = new StateTimes();
  taken = 0;
  operating = 0;
  blocked = 0;
  entries = 0;
  vacatedAt = noTime;
  /** Its state while it is out of service. Only entities that wait for company may be inside then. */
  downState: State | undefined = undefined;
  /** While this holds, the time for which it is occupied counts as setup. */
  isInSetup = false;
  readonly attributes: number[];

  discipline: Discipline | undefined = undefined;
  track: UnitTrack | undefined = undefined;
  occupants: Bag<Entity> | undefined = undefined;
  observers: UnitObserver[] | undefined = undefined;
  onWork: WorkListener | undefined = undefined;

  constructor(
    readonly location: Location,
    readonly name: string,
    readonly index: number,
    public contents: Level,
  ) {
    this.attributes = zeros(location.sim.definition.locationAttributes);
  }

  get isDown(): boolean {
    return this.downState !== undefined;
  }

  get hasRoom(): boolean {
    return this.taken < this.location.capacity && this.downState === undefined;
  }

  get state(): State {
    const { value } = this.contents;
    if (value === 0) return this.downState ?? states.idle;
    const { capacity } = this.location;
    if (capacity > 1) {
      if (this.downState !== undefined) return this.downState === states.down ? states.downOccupied : this.downState;
      return value < capacity ? states.partlyFull : states.full;
    }
    if (this.isInSetup) return states.setup;
    if (this.operating > 0) return states.working;
    return this.blocked > 0 ? states.blocked : states.waiting;
  }

  /** Comes before any change to what `state` reads. */
  advance(): void {
    const { clock } = this.location.sim;
    if (clock > this.times.since) this.times.advance(this.state, clock);
  }

  occupantChanged(from: Activity, to: Activity): void {
    if (this.location.capacity === 1) this.advance();
    if (from === blocked) this.blocked--;
    else if (to === blocked) this.blocked++;
    if (from === operating) this.operating--;
    else if (to === operating) this.operating++;
    else return;
    this.onWork?.(this.operating > 0);
  }
}

/** What the utilization of a unit is made of. */
export function loadOf({ track, contents }: LocationUnit): number {
  return track?.coverage ?? contents.value;
}

export interface LocationRow {
  readonly name: string;
  readonly capacity: number;
  readonly units: number;
  readonly site: Site;
}

export function addLocation(sim: Simulation, row: LocationRow): Location {
  const { name, site } = row;
  const capacity = wholeBetween(row.capacity, 1, maxCapacity, `The capacity of ${name}`, site);
  const units = allotUnits(sim, name, row.units, 1, site);
  const location = new Location(sim, name, sim.locations.length + 1, capacity);
  location.places = capacity * units;
  for (let index = 0; index < units; index++) {
    const contents = units > 1 ? new Level() : location.contents;
    location.units.push(new LocationUnit(location, units > 1 ? `${name}.${index + 1}` : name, index, contents));
  }
  location.firstUnit = location.units[0];
  for (const unit of location.units) unit.next = location.units[unit.index + 1];
  sim.locations.push(location);
  return location;
}

/** Has each unit keep a list of who is in it. */
export function listOccupants({ units }: Location): void {
  for (const unit of units) unit.occupants ??= new Bag();
}
