import type { Site } from "../kernel/fault.js";
import { Histogram } from "../kernel/histogram.js";
import { Level } from "../kernel/level.js";
import { noTime } from "../kernel/time.js";
import type { Actor } from "./actor.js";
import type { Location, LocationUnit } from "./location.js";
import type { Simulation } from "./simulation.js";

/** Summed over the entities that have exited. */
export class ExitTotals {
  count = 0;
  timeInSystem = noTime;
  operatingTime = noTime;
  movingTime = noTime;
  blockedTime = noTime;
  waitingTime = noTime;
  readonly timesInSystem = new Histogram();
}

export class EntityType {
  exits = new ExitTotals();
  readonly inSystem = new Level();
  /** The locations at which it comes into the model, and so may be turned away. */
  readonly doors = new Set<Location>();

  constructor(
    readonly name: string,
    readonly index: number,
  ) {}
}

export function addEntityType(sim: Simulation, name: string): EntityType {
  const type = new EntityType(name, sim.entityTypes.length + 1);
  sim.entityTypes.push(type);
  return type;
}

/** What an entity is doing. */
export const waiting = 0;
export const operating = 1;
export const moving = 2;
export const blocked = 3;
export type Activity = typeof waiting | typeof operating | typeof moving | typeof blocked;

/** Places in a unit that are not held one each. */
export interface Tenancy {
  /** Returns how many places that frees. */
  leave(entity: Entity): number;
  /** Whether the entity is safe from preemption here. */
  protects(entity: Entity): boolean;
}

/** The entities inside an entity. */
export interface Contents {
  /** They leave the model, and may own resources only if there is an `heir` to take them. */
  dispose(carrier: Entity, site: Site, heir?: Actor): void;
}

export class Entity {
  id = 0;
  slot = 0;
  task: Actor | undefined = undefined;
  activity: Activity = waiting;
  createdAt = noTime;
  /** Up to when its times are counted. */
  countedUntil = noTime;
  operatingTime = noTime;
  movingTime = noTime;
  blockedTime = noTime;
  waitingTime = noTime;
  /** The unit in which it takes up a place, with the priority and the age of its claim on it. */
  place: LocationUnit | undefined = undefined;
  priority = 0;
  entryOrder = 0;
  /** From when it is told to give up its place until it does: the age of the claim that it yields to, or 0. */
  notice: number | undefined = undefined;
  /** A stand-in runs the logic that follows ROUTE, and counts in no figure. */
  isStandIn = false;
  /** The shell of a group made without AS only borrows a member's name, and counts in no figure of entities. */
  isNameless = false;
  berth: Tenancy | undefined = undefined;
  cargo: Contents | undefined = undefined;
  /** What tracks and costs keep. These outlast the entity's exit, and know by its `id` which life they are for. */
  passage: unknown = undefined;
  account: unknown = undefined;

  constructor(
    public type: EntityType,
    readonly attributes: number[],
  ) {}
}

/** The entity of an actor that the compiler has shown to have one. */
export function entityOf(task: Actor): Entity {
  return task.entity as Entity;
}

/** Comes before any change of `activity`. */
export function countTime(entity: Entity, clock: number): void {
  const elapsed = clock - entity.countedUntil;
  if (elapsed === 0) return;
  entity.countedUntil = clock;
  const { activity } = entity;
  if (activity === operating) entity.operatingTime += elapsed;
  else if (activity === waiting) entity.waitingTime += elapsed;
  else if (activity === blocked) entity.blockedTime += elapsed;
  else entity.movingTime += elapsed;
}

/** From now on it counts as a new entity. */
export function renewEntity(sim: Simulation, entity: Entity): void {
  entity.id = ++sim.entitiesCreated;
  entity.createdAt = sim.clock;
  entity.countedUntil = sim.clock;
  entity.operatingTime = 0;
  entity.movingTime = 0;
  entity.blockedTime = 0;
  entity.waitingTime = 0;
  sim.onChange?.("create", entity);
}

/** Every change of what an entity is doing passes through here. */
export function setActivity(task: Actor, activity: Activity): void {
  const { entity } = task;
  if (entity === undefined) return;
  const next = task.inMoveLogic ? moving : activity;
  if (next === entity.activity) return;
  entity.place?.occupantChanged(entity.activity, next);
  countTime(entity, task.sim.clock);
  entity.activity = next;
  task.sim.onChange?.("activity", entity);
}

export function changeType(task: Actor, type: EntityType): void {
  const entity = entityOf(task);
  const { clock } = task.sim;
  entity.place?.location.countType(entity.type, -1);
  entity.place?.location.countType(type, 1);
  if (!entity.isNameless) entity.type.inSystem.add(-1, clock);
  entity.isNameless = false;
  type.inSystem.add(1, clock);
  entity.type = type;
  task.sim.onChange?.("rename", entity);
}

export function recordExit(sim: Simulation, entity: Entity): void {
  sim.onChange?.("exit", entity);
  if (entity.isNameless) return;
  const { clock } = sim;
  const { exits } = entity.type;
  countTime(entity, clock);
  exits.count++;
  exits.timeInSystem += clock - entity.createdAt;
  exits.timesInSystem.record(clock - entity.createdAt);
  exits.operatingTime += entity.operatingTime;
  exits.movingTime += entity.movingTime;
  exits.blockedTime += entity.blockedTime;
  exits.waitingTime += entity.waitingTime;
}

export function removeEntity(sim: Simulation, entity: Entity): void {
  recordExit(sim, entity);
  if (!entity.isNameless) entity.type.inSystem.add(-1, sim.clock);
  sim.population--;
  sim.onChange?.("remove", entity);
}
