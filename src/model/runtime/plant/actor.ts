import type { Site } from "../kernel/fault.js";
import { noStage, runTask, type Steps, Task } from "../kernel/task.js";
import { noTime } from "../kernel/time.js";
import type { Claim } from "./claims.js";
import type { Demand } from "./demand.js";
import { type Entity, operating, setActivity, waiting } from "./entity.js";
import type { Location, LocationUnit } from "./location.js";
import type { Leg, Pickup, ProcessRecord } from "./records.js";
import type { Holding, Resource, ResourceUnit } from "./resource.js";
import type { Simulation } from "./simulation.js";

/** A compiled logic section. It is a generator function if it can wait. */
export type Logic = (task: Actor) => Steps<unknown> | undefined;

/** A compiled expression field. */
export type Field = (task: Actor) => number;

/** A stretch of an entity's journey. It returns true if the actor goes on at once. */
export type Stage = (task: Actor) => boolean;

/**
 * What has to move before a wait can end. A partner may be any entity that still moves, or is yet to come. So may the
 * one that makes an assignment, which is kept apart because spare stock is no reason for the lack of one.
 */
export type Obstacle = Location | Resource | ResourceUnit | Actor | "any entity" | "any assignment";

/** What an actor is queueing for. */
export interface Wait {
  /** Completes "waits for ...". */
  describe(): string;
  /** What has to move before the wait can end. Undefined if any running logic might end it. */
  obstacles(): readonly Obstacle[] | undefined;
  /** Where one obstacle that moves is not enough: whether it can end, given how many units of each resource may be had. */
  canEnd?(attainable: (resource: Resource) => number): boolean;
  /** Whether it is for others to come to the same place, so that a downtime must not wait for it to end. */
  readonly isForCompany?: boolean;
  /** Whether the entity is carried or is in a procession, so that it moves when its obstacles do. */
  readonly movesAlong?: boolean;
  /** When it last got a part of what it is for. */
  readonly progressedAt?: number;
  /** Leaves every queue, without being served. */
  withdraw?(): void;
}

/** Who is stuck, and who holds what they wait for. */
export type Waits = Map<Actor, Wait>;
export type Holders = ReadonlyMap<Obstacle, readonly Actor[]>;

/** Work that is done for the sake of a unit, such as a repair. Its time is no operation. */
export interface Duty {
  /** How many of the actor's holdings are from before, and out of its reach. */
  readonly kept: number;
  /** Its title to the unit of a resource that it keeps down. */
  readonly holding: Holding | undefined;
  /** Whether it now keeps its location down. */
  readonly closesLocation: boolean;
  /** Whether another may yet come and end it, however stuck it is. */
  readonly mayBeAbandoned: boolean;
  /** How often its logic has been told to drop the rest of a WAIT or a USE. */
  readonly cutOffs?: number;
  /** Hears that the time of its logic has begun to run, or has stopped. */
  onTimer?(isRunning: boolean): void;
}

/** The kind of statement whose time is being served, running or frozen. */
export const untimed = 0;
export const inWait = 1;
export const inUse = 2;
/** On a conveyor, which ends the time itself. */
export const inRide = 3;
export const inMove = 4;
type Timing = typeof untimed | typeof inWait | typeof inUse | typeof inRide | typeof inMove;

/**
 * A task in the plant: an entity's, a downtime's or an activated subroutine's. No class extends it, so that the code
 * which runs at every event sees one shape. A feature keeps what it needs in a `Note`.
 */
export class Actor extends Task {
  awaiting: Wait | undefined = undefined;
  /** The resource units captured, oldest first. One that was preempted stays in its place. */
  holdings: Holding[] | undefined = undefined;
  duty: Duty | undefined = undefined;

  timing: Timing = untimed;
  /** What is left of that time, while it is frozen. */
  remaining = noTime;
  /** When its logic last ran. */
  ranAt = noTime;
  /** How many things must come back, its location or resource units, before its time runs again. */
  frozen = 0;
  /** Times that run side by side are served by helpers of the actor that met the statement. */
  helpers: Actor[] | undefined = undefined;
  principal: Actor = this;
  /** Running timers, its helpers' included. */
  runningTimers = 0;

  record: ProcessRecord | undefined = undefined;
  /** The way that it has been given, and the unit where a place is claimed or else who will take it in. */
  leg: Leg | undefined = undefined;
  target: LocationUnit | undefined = undefined;
  pickup: Pickup | undefined = undefined;
  inMoveLogic = false;
  /** Where its latest move began. */
  source: LocationUnit | undefined = undefined;

  /** These are kept from one wait to the next, so that waiting allocates nothing. */
  claim: Claim | undefined = undefined;
  demand: Demand | undefined = undefined;
  notes: Map<unknown, unknown> | undefined = undefined;
  nextSpare: Actor | undefined = undefined;

  /** `here` is the location that LOCATION() and location attributes refer to. `role` names an actor with no entity. */
  constructor(
    readonly sim: Simulation,
    public entity: Entity | undefined,
    public here: LocationUnit | undefined,
    readonly role = "",
  ) {
    super();
  }

  fire(): void {
    resume(this);
  }
}

/** Runs an actor until it waits or ends. */
export function resume(task: Actor): void {
  if (task.timing !== untimed) {
    task.timing = untimed;
    timerStopped(task);
  }
  task.sim.current = task;
  task.ranAt = task.sim.clock;
  runTask(task);
}

/** Something that a feature keeps about some actors. */
export class Note<Value> {
  of({ notes }: Actor): Value | undefined {
    return notes?.get(this) as Value | undefined;
  }

  set(task: Actor, value: Value | undefined): void {
    if (value !== undefined) task.notes ??= new Map();
    task.notes?.set(this, value);
  }
}

function timerStopped({ principal }: Actor): void {
  if (--principal.runningTimers > 0) return;
  setActivity(principal, waiting);
  principal.duty?.onTimer?.(false);
}

/** Counts an actor among those alive until `endTask`. */
export function beginTask(task: Actor, steps: Steps | undefined, site: Site): Actor {
  task.sim.enrol(task, site);
  task.steps = steps;
  task.site = site;
  return task;
}

export function endTask(task: Actor): void {
  task.sim.tasks.remove(task);
  task.steps = undefined;
  task.stage = noStage;
}

/** Lets an actor go on at this instant, after all that is already due. */
export function wake(task: Actor): void {
  task.awaiting = undefined;
  task.sim.events.addNow(task);
}

/** Runs logic to its end, as a part of other steps. */
export function* runLogic(task: Actor, logic: Logic | undefined): Steps {
  const steps = logic?.(task);
  if (steps) yield* steps;
}

export function describeTask({ entity, here, role }: Actor): string {
  if (!entity) return role;
  return `${entity.type.name} #${entity.id}${here ? ` at ${here.name}` : ""}`;
}

/** As `describeTask`, but an entity that has left its source is not yet said to be at its destination. */
export function describeWhereabouts(task: Actor): string {
  const { entity, here, inMoveLogic, target, pickup } = task;
  if (!entity || !here || !inMoveLogic || entity.place || here !== (target ?? pickup?.here)) return describeTask(task);
  return `${entity.type.name} #${entity.id} on its way to ${here.name}`;
}

// The time of a WAIT or a USE can be frozen and thawed from outside, so compiled logic never sees an interruption.

/** WAIT. The caller yields. */
export function wait(task: Actor, time: number, site: Site): void {
  task.site = site;
  startTimer(task, task.sim.toTicks(time, site), inWait);
}

export function startTimer(task: Actor, duration: number, kind: Timing): void {
  task.timing = kind;
  if (task.frozen === 0) runTimer(task, duration);
  else task.remaining = duration;
}

function runTimer(task: Actor, duration: number): void {
  const { sim, principal } = task;
  if (task.timing !== inRide) sim.schedule(task, duration);
  if (principal.runningTimers++ === 0) {
    const { duty } = principal;
    setActivity(principal, duty === undefined ? operating : waiting);
    duty?.onTimer?.(true);
  }
  sim.onTimerRunning?.(task);
}

export function timeRemaining(task: Actor): number {
  if (task.timing === untimed) return 0;
  return task.frozen > 0 ? task.remaining : task.sim.delayOf(task);
}

/** Takes the timer away from an actor whose time is running, and returns what was left. */
export function stopTimer(task: Actor): number {
  const remaining = timeRemaining(task);
  task.sim.events.cancel(task);
  task.timing = untimed;
  timerStopped(task);
  return remaining;
}

/** When it was last preempted, or got back only a part. If it was waiting already, its activity does not tell that. */
export const disturbedAt = new Note<number>();

export function freezeVictim(task: Actor): void {
  disturbedAt.set(task, task.sim.clock);
  freeze(task);
}

export function freeze(task: Actor): void {
  if (task.timing !== untimed && task.frozen === 0) {
    task.remaining = timeRemaining(task);
    task.sim.events.cancel(task);
    timerStopped(task);
  }
  task.frozen++;
  task.helpers?.forEach(freeze);
}

export function thaw(task: Actor): void {
  if (--task.frozen === 0 && task.timing !== untimed) runTimer(task, task.remaining);
  else if (task.frozen > 0) disturbedAt.set(task, task.sim.clock);
  task.helpers?.forEach(thaw);
}
