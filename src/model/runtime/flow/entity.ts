import { Fault, type Site } from "../kernel/fault.js";
import { Tally } from "../kernel/level.js";
import type { Simulation } from "../kernel/simulation.js";
import type { Task } from "../kernel/task.js";
import type { LocationUnit } from "./location.js";

export class EntityType {
  /** One observation for each exit. */
  timeInSystem = new Tally();
  inSystem = 0;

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

export type Activity = "operating" | "moving" | "blocked" | "waiting";

export class Entity {
  slot = 0;
  task: Task | undefined = undefined;
  activity: Activity = "waiting";
  /** The unit in which it takes up a place, with the priority and the age of its claim on it. */
  place: LocationUnit | undefined = undefined;
  priority = 0;
  entryOrder = 0;
  /** From the start of preemption logic until it gives up its place. */
  isYielding = false;
  /** A stand-in runs the logic that follows ROUTE, and counts in no figure. */
  isStandIn = false;

  constructor(
    public type: EntityType,
    public id: number,
    readonly attributes: number[],
    public createdAt: number,
  ) {}
}

/** The entity of a task that the compiler has shown to have one. */
export function entityOf(task: Task): Entity {
  return task.entity as Entity;
}

export function createEntity(sim: Simulation, type: EntityType, attributes: readonly number[]): Entity {
  sim.population++;
  type.inSystem++;
  return new Entity(type, ++sim.entitiesCreated, attributes.slice(), sim.clock);
}

/** Every change of what an entity is doing passes through here. */
export function setActivity(task: Task, activity: Activity): void {
  const { entity } = task;
  if (!entity) return;
  const next = task.inMoveLogic ? "moving" : activity;
  if (next === entity.activity) return;
  entity.place?.occupantChanged(entity.activity, next);
  entity.activity = next;
}

export function changeType(entity: Entity, type: EntityType): void {
  entity.place?.location.countType(entity.type, -1);
  entity.place?.location.countType(type, 1);
  entity.type.inSystem--;
  type.inSystem++;
  entity.type = type;
}

/** `event` completes "... while it still owns". */
export function assertOwnsNothing({ holdings }: Task, event: string, site: Site): void {
  if (!holdings || holdings.length === 0) return;
  const names = [...new Set(holdings.map(({ unit }) => unit.resource.name))].join(", ");
  throw new Fault("resource-not-freed", `${event} while it still owns ${names}.`, site);
}

export function recordExit(sim: Simulation, entity: Entity): void {
  entity.type.timeInSystem.record(sim.clock - entity.createdAt);
}
