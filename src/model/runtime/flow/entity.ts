import type { Cargo } from "../assembly/cargo.js";
import { Fault, type Site } from "../kernel/fault.js";
import { Level } from "../kernel/level.js";
import type { Simulation } from "../kernel/simulation.js";
import type { Task } from "../kernel/task.js";
import type { Holding } from "../resources/resource.js";
import type { Berth } from "./berth.js";
import type { Claim } from "./claims.js";
import type { LocationUnit } from "./location.js";

/** Summed over the entities that have exited. */
export class ExitTotals {
  count = 0;
  timeInSystem = 0;
  operatingTime = 0;
  movingTime = 0;
  blockedTime = 0;
  waitingTime = 0;
}

export class EntityType {
  exits = new ExitTotals();
  readonly inSystem = new Level();

  constructor(
    readonly sim: Simulation,
    readonly name: string,
    readonly index: number,
  ) {}

  count(change: number): void {
    this.inSystem.add(change, this.sim.clock);
  }
}

export function addEntityType(sim: Simulation, name: string): EntityType {
  const type = new EntityType(sim, name, sim.entityTypes.length + 1);
  sim.entityTypes.push(type);
  return type;
}

export type Activity = "operating" | "moving" | "blocked" | "waiting";

/**
 * It has no base class, which would make it markedly slower to construct. Its times start as numbers, since V8 boxes
 * every value stored in a field that was once undefined, as one declared by a constructor's parameter is.
 */
export class Entity {
  slot = 0;
  task: Task | undefined = undefined;
  activity: Activity = "waiting";
  createdAt = 0;
  /** Up to when its times are counted. */
  countedUntil = 0;
  operatingTime = 0;
  movingTime = 0;
  blockedTime = 0;
  waitingTime = 0;
  /** The unit in which it takes up a place, with the priority and the age of its claim on it. */
  place: LocationUnit | undefined = undefined;
  priority = 0;
  entryOrder = 0;
  /** From the start of preemption logic until it gives up its place. */
  isYielding = false;
  /** The claim that it was last evicted for, until it gives up its place. */
  yieldsTo: Claim | undefined = undefined;
  /** A stand-in runs the logic that follows ROUTE, and counts in no figure. */
  isStandIn = false;
  /** The shell of a group made without AS only borrows a member's name, and counts in no figure of entities. */
  isNameless = false;
  berth: Berth | undefined = undefined;
  cargo: Cargo | undefined = undefined;

  constructor(
    public type: EntityType,
    public id: number,
    readonly attributes: number[],
    createdAt: number,
  ) {
    this.createdAt = createdAt;
    this.countedUntil = createdAt;
  }

  /** Comes before any change of `activity`. */
  countTime(clock: number): void {
    const elapsed = clock - this.countedUntil;
    if (elapsed === 0) return;
    this.countedUntil = clock;
    if (this.activity === "operating") this.operatingTime += elapsed;
    else if (this.activity === "waiting") this.waitingTime += elapsed;
    else if (this.activity === "blocked") this.blockedTime += elapsed;
    else this.movingTime += elapsed;
  }

  /** From now on it counts as a new entity. */
  restartTimes(clock: number): void {
    this.createdAt = clock;
    this.countedUntil = clock;
    this.operatingTime = 0;
    this.movingTime = 0;
    this.blockedTime = 0;
    this.waitingTime = 0;
  }
}

/** The entity of a task that the compiler has shown to have one. */
export function entityOf(task: Task): Entity {
  return task.entity as Entity;
}

/** Counts a new entity, and returns its number. */
export function admitToSystem(sim: Simulation, type: EntityType): number {
  sim.population++;
  type.count(1);
  return ++sim.entitiesCreated;
}

export function createEntity(sim: Simulation, type: EntityType, attributes: readonly number[]): Entity {
  // With no attributes there is nothing to tell copies apart.
  const own = attributes.length > 0 ? attributes.slice() : (attributes as number[]);
  return new Entity(type, admitToSystem(sim, type), own, sim.clock);
}

export function createShell(sim: Simulation, type: EntityType, attributes: readonly number[]): Entity {
  const shell = new Entity(type, ++sim.entitiesCreated, attributes.slice(), sim.clock);
  shell.isNameless = true;
  sim.population++;
  return shell;
}

export function blankAttributes({ definition }: Simulation): number[] {
  return Array.from(new Float64Array(definition.entityAttributes));
}

export function removeEntity(sim: Simulation, entity: Entity): void {
  recordExit(sim, entity);
  if (!entity.isNameless) entity.type.count(-1);
  sim.population--;
}

/** Every change of what an entity is doing passes through here. */
export function setActivity(task: Task, activity: Activity): void {
  const { entity } = task;
  if (entity === undefined) return;
  const next = task.inMoveLogic ? "moving" : activity;
  if (next === entity.activity) return;
  entity.place?.occupantChanged(entity.activity, next);
  entity.countTime(task.sim.clock);
  entity.activity = next;
}

export function changeType(entity: Entity, type: EntityType): void {
  entity.place?.location.countType(entity.type, -1);
  entity.place?.location.countType(type, 1);
  if (!entity.isNameless) entity.type.count(-1);
  entity.isNameless = false;
  type.count(1);
  entity.type = type;
}

/** `event` completes "... while it still owns". */
export function assertOwnsNothing({ holdings }: Pick<Task, "holdings">, event: string, site: Site): void {
  if (holdings !== undefined && holdings.length > 0) throw notFreed(holdings, event, site);
}

function notFreed(holdings: readonly Holding[], event: string, site: Site): Fault {
  const names = [...new Set(holdings.map(({ unit }) => unit.resource.name))].join(", ");
  return new Fault("resource-not-freed", `${event} while it still owns ${names}.`, site);
}

export function recordExit(sim: Simulation, entity: Entity): void {
  if (entity.isNameless) return;
  const { exits } = entity.type;
  entity.countTime(sim.clock);
  exits.count++;
  exits.timeInSystem += sim.clock - entity.createdAt;
  exits.operatingTime += entity.operatingTime;
  exits.movingTime += entity.movingTime;
  exits.blockedTime += entity.blockedTime;
  exits.waitingTime += entity.waitingTime;
}
