// CREATE, ORDER, SPLIT and RENAME: new entities, and new names.

import { Fault, type Site } from "../../kernel/fault.js";
import { maxInteger, stepsPerEvent } from "../../kernel/limits.js";
import { toQuantity, wholeBetween } from "../../kernel/numbers.js";
import type { Steps } from "../../kernel/task.js";
import { type Actor, wake } from "../../plant/actor.js";
import { changeType, type EntityType, entityOf, recordExit } from "../../plant/entity.js";
import { assertOwnsNothing, giveHoldings } from "../../plant/holdings.js";
import { beginJourney, dispose, findRecord, introduce, restartJourney } from "../../plant/journey.js";
import type { Location } from "../../plant/location.js";
import { enter, reservePlace } from "../../plant/occupancy.js";
import type { Holding, Resource } from "../../plant/resource.js";
import { spawn } from "../../plant/spares.js";
import { ownEntity, sharePlace } from "./cargo.js";

/** A new entity where its parent is, that will run the next record for its type. */
function beget(parent: Actor, type: EntityType, site: Site): Actor {
  const { sim, here, record } = parent;
  const child = spawn(sim, type, entityOf(parent).attributes);
  child.here = here;
  child.record = record;
  wake(beginJourney(child, findRecord, site));
  return child;
}

/** Drops the rest of the logic and its routing, for the next record that matches the entity. It never returns. */
export function* leaveRecord(task: Actor, site: Site): Steps {
  task.site = site;
  restartJourney(task);
  yield "replaced";
}

type Takes = "all" | readonly { readonly resource: Resource; readonly quantity: number }[];

/** CREATE. The new entities take up no place. Returns true if the caller must yield, to let them run first. */
export function createEntities(
  task: Actor,
  site: Site,
  count: number,
  takes: Takes,
  type = entityOf(task).type,
): boolean {
  const quantity = toQuantity(count, site);
  if (quantity === 0) return false;
  const taken =
    takes === "all"
      ? (task.holdings?.splice(0) ?? [])
      : takes.flatMap((term) => takeUnits(task, term.resource, toQuantity(term.quantity, site), site));
  for (let made = 0; made < quantity; made++) {
    const child = beget(task, type, site);
    if (made === 0) giveHoldings(child, taken);
    task.sim.onChange?.("originate", entityOf(child));
  }
  wake(task);
  return true;
}

function takeUnits(task: Actor, resource: Resource, quantity: number, site: Site): Holding[] {
  const taken = new Set(task.holdings?.filter(({ unit }) => unit.resource === resource).slice(0, quantity));
  if (taken.size < quantity) {
    const reason = `TAKE asks for ${quantity} of ${resource.name}, but the entity owns ${taken.size}.`;
    throw new Fault("resource-not-owned", reason, site);
  }
  task.holdings = task.holdings?.filter((holding) => !taken.has(holding));
  return [...taken];
}

/** SPLIT. The pieces share the place of the whole. The caller yields, and is never woken. */
export function splitEntity(task: Actor, site: Site, count: number, type: EntityType): void {
  const whole = ownEntity(task, "SPLIT", site);
  const pieces = wholeBetween(count, 1, maxInteger, "The number of pieces", site);
  assertOwnsNothing(task, "The entity is split", site);
  task.sim.onChange?.("divide", { task, pieces });
  for (let made = 0; made < pieces; made++) {
    const entity = entityOf(beget(task, type, site));
    sharePlace(whole, entity);
    task.sim.onChange?.("piece", { task, entity });
  }
  dispose(task, site);
}

/** RENAME. It never returns. */
export function renameEntity(task: Actor, site: Site, type: EntityType): Steps {
  recordExit(task.sim, ownEntity(task, "RENAME", site));
  changeType(task, type);
  return leaveRecord(task, site);
}

/** Gives what an ORDER may lose a figure in every replication, whether or not it loses any. */
export function expectOrders(types: readonly EntityType[], locations: readonly Location[]): void {
  for (const { doors } of types) for (const location of locations) doors.add(location);
}

/** ORDER. Like an arrival, except that the attributes are those of the entity that orders. */
export function orderEntities(task: Actor, site: Site, count: number, type: EntityType, to?: Location): void {
  const { sim } = task;
  const location = to ?? locationOf(task, site);
  const attributes = task.entity?.attributes ?? sim.blankAttributes;
  sim.countSteps(stepsPerEvent, site);
  let left = toQuantity(count, site);
  for (; left > 0; left--) {
    const unit = reservePlace(location, 0, sim.nextOrder(), type);
    if (unit === undefined) break;
    const ordered = spawn(sim, type, attributes);
    sim.onChange?.("originate", entityOf(ordered));
    introduce(ordered, unit, undefined, site);
    enter(ordered, unit, 0);
    wake(ordered);
  }
  if (left > 0) location.turnAway(type, left);
}

function locationOf({ here }: Actor, site: Site): Location {
  if (here) return here.location;
  throw new Fault("no-location", "An entity on its way to EXIT has no location to ORDER to.", site);
}
