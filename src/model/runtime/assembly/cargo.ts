// Entities inside entities. One that is carried keeps its task, which sleeps and holds its resources.
import {
  assertOwnsNothing,
  type Entity,
  type EntityType,
  entityOf,
  removeEntity,
  setActivity,
} from "../flow/entity.js";
import type { ProcessRecord } from "../flow/records.js";
import { Fault, type Site } from "../kernel/fault.js";
import { describeTask, endTask, type Task } from "../kernel/task.js";
import type { Holding } from "../resources/resource.js";
import type { Gathering } from "./batches.js";

export class Cargo {
  /** Of a group, oldest first. */
  members: readonly Entity[] = [];
  load: Entity[] = [];
  /** For a group made without AS: the statement and the record in which its members still wait. */
  origin: { readonly gathering: Gathering; readonly record: ProcessRecord | undefined } | undefined = undefined;
}

export function cargoOf(entity: Entity): Cargo {
  entity.cargo ??= new Cargo();
  return entity.cargo;
}

/** The entity of a statement that cannot make do with the stand-in that ROUTE leaves behind. */
export function ownEntity(task: Task, statement: string, site: Site): Entity {
  const entity = entityOf(task);
  if (!entity.isStandIn) return entity;
  throw new Fault("already-routed", `${statement} cannot follow the ROUTE that has sent the entity away.`, site);
}

/** Takes an entity out of its location, and has it sleep inside another. */
export function stow(task: Task, carrier: Entity): void {
  const entity = entityOf(task);
  entity.place?.unseat(entity);
  setActivity(task, "waiting");
  task.here = undefined;
  task.awaiting = {
    describe: () => `${describeTask(carrier.task as Task)} to let it out`,
    obstacles: () => [carrier.task as Task],
    withdraw() {},
  };
}

export function putAboard(task: Task, carrier: Task): void {
  stow(task, entityOf(carrier));
  cargoOf(entityOf(carrier)).load.push(entityOf(task));
}

export function takeHoldings(task: Task): Holding[] {
  const { holdings = [] } = task;
  task.holdings = undefined;
  return holdings;
}

export function giveHoldings(task: Task, holdings: readonly Holding[]): void {
  for (const holding of holdings) {
    holding.task = task;
    task.holdings ??= [];
    task.holdings.push(holding);
  }
}

/** Ends an entity, whose resources go to `heir`. */
export function absorb(task: Task, heir: Task, site: Site): void {
  giveHoldings(heir, takeHoldings(task));
  dispose(task, site, heir);
}

/** An entity leaves the model, with all that it carries. */
export function dispose(task: Task, site: Site, heir?: Task): void {
  const entity = entityOf(task);
  entity.place?.unseat(entity);
  if (entity.cargo) disposeCargo(entity, site, heir);
  removeEntity(task.sim, entity);
  endTask(task);
}

/** What is carried may own resources only if there is an `heir` to take them. */
export function disposeCargo(carrier: Entity, site: Site, heir?: Task): void {
  // A work list, since groups may be nested more deeply than calls can be.
  const inside = [carrier];
  for (const entity of inside) {
    for (const carried of entity.cargo?.members ?? []) inside.push(carried);
    for (const carried of entity.cargo?.load ?? []) inside.push(carried);
    entity.cargo = undefined;
    if (entity === carrier) continue;
    const task = entity.task as Task;
    if (heir) giveHoldings(heir, takeHoldings(task));
    assertOwnsNothing(task, `${describeTask(task)} exits inside the entity`, site);
    removeEntity(task.sim, entity);
    endTask(task);
  }
}

/** The load if there is one, which is the outer layer, and else the members. */
function topLayer(task: Task): readonly Entity[] {
  const { cargo } = entityOf(task);
  return cargo?.load[0] ? cargo.load : (cargo?.members ?? []);
}

/** GROUPQTY(). */
export function carriedQuantity(task: Task, type?: EntityType): number {
  const layer = topLayer(task);
  return type ? layer.reduce((count, entity) => count + Number(entity.type === type), 0) : layer.length;
}

/** ENTITY(k). */
export function memberIndex(task: Task, site: Site, rank: number): number {
  const layer = topLayer(task);
  const member = layer[Math.trunc(rank) - 1];
  if (member) return member.type.index;
  throw new Fault("bad-index", `The entity has no member ${rank}; it carries ${layer.length}.`, site);
}
