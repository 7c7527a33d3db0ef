// Every place where a feature attaches to the plant. A model without the feature pays one comparison for each.
//
// An exclusive hook has one owner, who sets it with `attach`. A chained hook has any number of members, which are called
// in the order in which they were added. That follows from the order in which a model's tables are built:
//
//   data, locations and resources, tracks, networks, contests, fleets, processes, shifts, arrivals, downtimes, costs
import type { Ticket, WaitingLine } from "../kernel/waiting-line.js";
import type { Actor, Holders, Obstacle, Waits } from "./actor.js";
import type { Listener } from "./changes.js";
import type { Claim } from "./claims.js";
import type { Entity, EntityType } from "./entity.js";
import type { Location, LocationUnit } from "./location.js";
import type { ResourceUnit, Waiter } from "./resource.js";
import type { Simulation } from "./simulation.js";
import type { StateTimes } from "./states.js";

export interface SimulationHooks {
  /** Exclusive, to the first resource: serves the requests that can be served. */
  serveWaiters: ((sim: Simulation) => void) | undefined;
  /** Exclusive, to preemption: hears that an actor's time has begun to run, which is when it can be interrupted. */
  onTimerRunning: ((task: Actor) => void) | undefined;
  /** Exclusive, to assembly: takes out of a report of deadlock the waits that have a harmless explanation. */
  excuseWaits: ((waits: Waits, holders: Holders) => void) | undefined;
  /** Chained: the costs, the listeners from outside, such as the event log, and what `listenToChanges` adds. */
  onChange: Listener | undefined;
  /** Chained, and run after initialization: shifts, arrivals, downtimes, and then what those have added. */
  readonly starters: (() => void)[];
}

export interface LocationHooks {
  /** Exclusive, to an `admit` rule, or else to the first routing that may enter only on a condition. */
  door: Door | undefined;
  /** Exclusive, to a `pick` rule: chooses among the units that are open to a request. */
  pickUnit: ((priority: number, order: number, entrant: EntityType) => LocationUnit | undefined) | undefined;
  /** Exclusive, to preemption, through which downtimes and shifts go too. */
  contest: LocationContest | undefined;
  /** Exclusive, to a conveyor: the ticks for which some of its units have in effect been full. */
  spaceUsed: ((units: readonly LocationUnit[]) => number) | undefined;
  /** Chained, as BACKUP lines first wait: the locations to be looked at when the last unit of this one goes down. */
  backups: Location[] | undefined;
}

export interface UnitHooks {
  /** Exclusive, to a calendar, or else to a scheduled downtime: replaces the plain record of its states. */
  times: StateTimes;
  /**
   * Chained by `listenToWork`: `pick` rules, the fleet, the calendar, usage downtimes, and last the line of those who
   * wait for this very unit. A unit of a location works while an occupant operates, and one of a resource while in use.
   */
  onWork: WorkListener | undefined;
}

export interface LocationUnitHooks extends UnitHooks {
  /** Exclusive, to a `queue` rule. */
  discipline: Discipline | undefined;
  /** Exclusive, to a `length`. */
  track: UnitTrack | undefined;
  /** Chained by `observe`: `pick fewest`, the track, the fleets, and entry downtimes and setups as they are declared. */
  observers: UnitObserver[] | undefined;
}

export interface ResourceHooks {
  /** Exclusive, to preemption. */
  contest: ResourceContest | undefined;
  /** Exclusive, to the fleet, or to a `pick` rule of a resource that does not move. */
  dispatcher: Dispatcher | undefined;
  /** Chained, each wrapping the one before: a `serve` rule, then the fleet. Makes a line that does not go by age. */
  newLine: (() => WaitingLine<Waiter>) | undefined;
}

/** Sets an exclusive hook. Its owner may do so again, but a second owner would silently undo the first. */
export function attach<Host, Name extends keyof Host & string>(host: Host, name: Name, hook: Host[Name]): void {
  if (host[name] !== undefined && host[name] !== hook) throw new Error(`The hook ${name} is taken.`);
  host[name] = hook;
}

export function observe(unit: LocationUnitHooks, observer: UnitObserver): void {
  unit.observers = [...(unit.observers ?? []), observer];
}

/** Hears whether a unit works, whenever that may have changed. */
export type WorkListener = (isWorking: boolean) => void;

export function listenToWork(unit: UnitHooks, listener: WorkListener): void {
  const earlier = unit.onWork;
  function both(isWorking: boolean): void {
    earlier?.(isWorking);
    listener(isWorking);
  }
  unit.onWork = earlier === undefined ? listener : both;
}

/** A model that calls it keeps the plant's calls of `onChange` when it is emitted: see `transpile.ts`. */
export function listenToChanges(sim: SimulationHooks, listener: Listener): void {
  const earlier = sim.onChange;
  const both = (kind: never, subject: never): void => {
    earlier?.(kind, subject);
    listener(kind, subject);
  };
  sim.onChange = earlier === undefined ? listener : (both as Listener);
}

/** Follows what happens in a unit, for a feature that depends on it. */
export interface UnitObserver {
  entered?(task: Actor): void;
  /** A displaced entity has its place back. */
  restored?(task: Actor): void;
  /** The last place in use has been given up. */
  vacated?(): void;
}

/** A unit that has a length, along which its occupants travel. */
export interface UnitTrack {
  /** Whether there is room at its start. */
  admits(entrant: EntityType): boolean;
  left(entity: Entity): void;
  /** Whether the time that the actor serves is that of its travel. */
  carries(task: Actor): boolean;
  /** How many are present, of one type or of all, that the unit's list of occupants leaves out. */
  countUnlisted(type: EntityType | undefined): number;
  /** On a conveyor: the share of its length that is covered. */
  readonly coverage: number | undefined;
  /** How many count as in operation, but only ride behind a load that has stopped. */
  readonly heldUp: number;
  /** Since when its occupants are displaced, if they are. Most riders of a conveyor are so without a mark of their own. */
  readonly stoppedAt: number | undefined;
}

/** Decides who is next to enter, where that is not simply the head of `waiting`. */
export interface Door {
  readonly front: Ticket<Claim> | undefined;
  insert(ticket: Ticket<Claim>, priority: number): void;
  /** Whether somebody goes before a request of this rank. */
  holdsBack(priority: number, order: number): boolean;
  /** A routed entity is about to be given a place. */
  admit(task: Actor): void;
}

/** Lines up the occupants of a unit that are done and cannot leave yet. Only the head of a line competes for a place. */
export interface Discipline {
  lineFor(task: Actor): WaitingLine<Claim>;
  /** Whether one that has just finished goes before the head of its line. */
  overtakes(task: Actor, head: Ticket<Claim>): boolean;
  /** Its rank in the line, given the age of its claim. */
  orderOf(age: number): number;
}

/** What wants a location's units besides the entities that wait to enter, and what may be taken from its occupants. */
export interface LocationContest {
  /** Serves the `contenders` that can be served. */
  settle(): void;
  /** Whether a contender for the unit comes before a request of this rank. */
  isPromised(unit: LocationUnit, priority: number, order: number): boolean;
  /** Makes room for an entity that waits to enter, if it can. */
  preempt(): boolean;
  /** Hears that an occupant has begun to wait for company. */
  noteGathering(): void;
  /** Wakes an occupant of a unit that is down, once that is back. */
  wakeWhenUp(task: Actor, unit: LocationUnit): void;
}

/** What may be taken from the holders of a resource's units, and who waits for a particular unit. */
export interface ResourceContest {
  /** Whether a request may preempt, and not only a downtime or an absence. */
  readonly expectsPreemptors: boolean;
  countSeizable(task: Actor, priority: number): number;
  /** Frees the unit whose holder is weakest. There must be one. */
  seize(task: Actor, priority: number): ResourceUnit;
  /** The units that an outage will take from their holders, however stuck those are, and that others may then get. */
  unitsToLose?(): ResourceUnit[];
  /** The best of `best` and those who can have their own unit now. */
  bestClaimant(best: Ticket<Waiter> | undefined): Ticket<Waiter> | undefined;
}

/** Matches units with requests, where the units are not all alike. What it leaves out is done as usual. */
export interface Dispatcher {
  /** Chooses among the free units that the actor may have. */
  pick(task: Actor): ResourceUnit;
  freeFor?(task: Actor): number;
  /** What may put more of the free units within reach. Undefined for what needs nobody to move. */
  movers?(): (Obstacle | undefined)[];
  /** Why each free unit that the actor cannot have is refused to it. */
  refusals?(task: Actor): string[];
  /** The request to serve next. */
  favourite?(): Ticket<Waiter> | undefined;
  /** Has `onArrival` hear of each unit that reaches the actor, who then does not wait for them. */
  gather?(task: Actor, onArrival: (() => void) | undefined): void;
}
