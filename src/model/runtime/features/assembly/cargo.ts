// Entities inside entities, and entities that share places. One that is carried keeps its task, which sleeps and holds
// its resources.
import { Fault, type Site } from "../../kernel/fault.js";
import { type Actor, describeTask, type Obstacle, type Wait } from "../../plant/actor.js";
import {
  type Contents,
  countTime,
  type Entity,
  type EntityType,
  entityOf,
  removeEntity,
  setActivity,
  type Tenancy,
  waiting,
} from "../../plant/entity.js";
import { assertOwnsNothing, passHoldings } from "../../plant/holdings.js";
import { dispose } from "../../plant/journey.js";
import { countPlaces, reserveIn, seat, unseat } from "../../plant/occupancy.js";
import type { ProcessRecord } from "../../plant/records.js";
import { retire } from "../../plant/spares.js";

export class Cargo implements Contents {
  /** Of a group, oldest first. */
  members: readonly Entity[] = [];
  load: Entity[] = [];
  /** For a group made without AS: the statement and the record in which its members still wait. */
  origin: { readonly gathering: unknown; readonly record: ProcessRecord | undefined } | undefined = undefined;

  dispose(carrier: Entity, site: Site, heir?: Actor): void {
    // A work list, since groups may be nested more deeply than calls can be.
    const inside = [carrier];
    for (const entity of inside) {
      const cargo = cargoIn(entity);
      if (cargo !== undefined) {
        for (const carried of cargo.members) inside.push(alight(carried));
        for (const carried of cargo.load) inside.push(alight(carried));
        entity.cargo = undefined;
      }
      if (entity === carrier) continue;
      const task = entity.task as Actor;
      if (heir) passHoldings(task, heir);
      if (task.holdings?.length) assertOwnsNothing(task, `${describeTask(task)} exits inside the entity`, site);
      removeEntity(task.sim, entity);
      retire(task);
    }
  }
}

export function cargoIn({ cargo }: Entity): Cargo | undefined {
  return cargo as Cargo | undefined;
}

export function cargoOf(entity: Entity): Cargo {
  entity.cargo ??= new Cargo();
  return entity.cargo as Cargo;
}

/** The entity of a statement that cannot make do with the stand-in that ROUTE leaves behind. */
export function ownEntity(task: Actor, statement: string, site: Site): Entity {
  task.sim.onChange?.("reach", site);
  const entity = entityOf(task);
  if (!entity.isStandIn) return entity;
  throw new Fault("already-routed", `${statement} cannot follow the ROUTE that has sent the entity away.`, site);
}

/** The stay of an entity inside another, with the carrier's times as they were at its start. */
class Ride implements Wait {
  readonly movesAlong = true;
  operatingTime = 0;
  movingTime = 0;
  blockedTime = 0;
  waitingTime = 0;

  constructor(readonly carrier: Entity) {
    addTimes(this, carrier, 1);
  }

  describe(): string {
    return `${describeTask(this.carrier.task as Actor)} to let it out`;
  }

  obstacles(): Obstacle[] {
    return [this.carrier.task as Actor];
  }
}

type Times = Pick<Entity, "operatingTime" | "movingTime" | "blockedTime" | "waitingTime">;

function addTimes(sum: Times, term: Times, sign: 1 | -1): void {
  sum.operatingTime += sign * term.operatingTime;
  sum.movingTime += sign * term.movingTime;
  sum.blockedTime += sign * term.blockedTime;
  sum.waitingTime += sign * term.waitingTime;
}

/** Ends a ride: whatever the carrier has done meanwhile, the entity has done. An outer ride must be ended first. */
export function alight(entity: Entity): Entity {
  const { sim, awaiting } = entity.task as Actor;
  const ride = awaiting as Ride;
  countTime(ride.carrier, sim.clock);
  addTimes(ride, ride.carrier, -1);
  addTimes(entity, ride, -1);
  entity.countedUntil = sim.clock;
  return entity;
}

/** Takes an entity out of its location, and has it sleep inside another. */
export function stow(task: Actor, carrier: Entity): void {
  unseat(entityOf(task));
  setActivity(task, waiting);
  countTime(entityOf(task), task.sim.clock);
  countTime(carrier, task.sim.clock);
  task.here = undefined;
  task.awaiting = new Ride(carrier);
  task.sim.onChange?.("activity", entityOf(task));
}

/** The entity that this one is inside. */
export function containerOf({ task }: Entity): Entity | undefined {
  return task?.awaiting instanceof Ride && task.here === undefined ? task.awaiting.carrier : undefined;
}

export function putAboard(task: Actor, carrier: Actor): void {
  stow(task, entityOf(carrier));
  cargoOf(entityOf(carrier)).load.push(entityOf(task));
  task.sim.onChange?.("board", { entity: entityOf(task), other: entityOf(carrier) });
}

/** Ends an entity, whose resources go to `heir`. */
export function absorb(task: Actor, heir: Actor, site: Site): void {
  task.sim.onChange?.("absorb", { entity: entityOf(task), other: entityOf(heir) });
  passHoldings(task, heir);
  dispose(task, site, heir);
}

/** The load if there is one, which is the outer layer, and else the members. */
function topLayer(task: Actor): readonly Entity[] {
  const cargo = cargoIn(entityOf(task));
  return cargo?.load[0] ? cargo.load : (cargo?.members ?? []);
}

/** GROUPQTY(). */
export function carriedQuantity(task: Actor, type?: EntityType): number {
  const layer = topLayer(task);
  return type ? layer.reduce((count, entity) => count + Number(entity.type === type), 0) : layer.length;
}

/** ENTITY(k). */
export function memberIndex(task: Actor, site: Site, rank: number): number {
  const layer = topLayer(task);
  const member = layer[Math.trunc(rank) - 1];
  if (member) return member.type.index;
  throw new Fault("bad-index", `The entity has no member ${rank}; it carries ${layer.length}.`, site);
}

/**
 * Places in a unit that are not held one each: the several that a batch was formed in, or the one that pieces share.
 * A place is given up once there is no sharer left to need it.
 */
class Berth implements Tenancy {
  places = 1;
  sharers = 1;

  /** `entrant` came in by itself. The others were produced here, and cannot be preempted here. */
  constructor(public entrant: Entity | undefined) {}

  leave(entity: Entity): number {
    entity.berth = undefined;
    if (entity === this.entrant) this.entrant = undefined;
    const freed = Math.max(0, this.places - --this.sharers);
    this.places -= freed;
    return freed;
  }

  protects(entity: Entity): boolean {
    return this.entrant !== entity || this.sharers > 1;
  }
}

/** Puts an entity that was produced here in the places of an occupant, if that has any. */
export function sharePlace(occupant: Entity, entity: Entity): void {
  if (occupant.place === undefined) return;
  occupant.berth ??= new Berth(occupant);
  (occupant.berth as Berth).sharers++;
  entity.berth = occupant.berth;
  entity.priority = occupant.priority;
  entity.entryOrder = occupant.entryOrder;
  seat(entity, occupant.place, 0);
}

/** Gives a batch the places that its members have just left. */
export function widenBerth({ place, berth }: Entity, places: number): void {
  if (place === undefined) return;
  (berth as Berth).places += places;
  reserveIn(place, places);
  countPlaces(place, places);
}
