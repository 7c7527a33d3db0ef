// CREATE, ORDER, SPLIT and RENAME: new entities, and new names.
import {
  assertOwnsNothing,
  blankAttributes,
  changeType,
  type EntityType,
  entityOf,
  recordExit,
} from "../flow/entity.js";
import { beginJourney, restartJourney } from "../flow/journey.js";
import { enter, type Location } from "../flow/location.js";
import { spawn } from "../flow/spares.js";
import { Fault, type Site } from "../kernel/fault.js";
import { maxInteger, stepsPerEvent } from "../kernel/limits.js";
import { type Steps, type Task, wake } from "../kernel/task.js";
import { toQuantity, wholeBetween } from "../logic/arithmetic.js";
import type { Holding, Resource } from "../resources/resource.js";
import { dispose, giveHoldings, ownEntity, takeHoldings } from "./cargo.js";

/** A new entity where its parent is, that will run the next record for its type. */
function beget(parent: Task, type: EntityType, site: Site): Task {
  const { sim, here, record } = parent;
  const child = spawn(sim, type, entityOf(parent).attributes, here);
  child.record = record;
  wake(beginJourney(child, site));
  return child;
}

/** Lets those just woken run, before this task goes on. */
export function* goAfter(task: Task): Steps {
  wake(task);
  yield;
}

/** Drops the rest of the logic and its routing, for the next record that matches the entity. It never returns. */
export function* leaveRecord(task: Task): Steps {
  restartJourney(task);
  yield "replaced";
}

type Takes = "all" | readonly { readonly resource: Resource; readonly quantity: number }[];

/** CREATE. The new entities take up no place. */
export function* createEntities(
  task: Task,
  site: Site,
  count: number,
  takes: Takes,
  type = entityOf(task).type,
): Steps {
  const quantity = toQuantity(count, site);
  if (quantity === 0) return;
  const taken =
    takes === "all"
      ? takeHoldings(task)
      : takes.flatMap((term) => takeUnits(task, term.resource, toQuantity(term.quantity, site), site));
  giveHoldings(beget(task, type, site), taken);
  for (let made = 1; made < quantity; made++) beget(task, type, site);
  yield* goAfter(task);
}

function takeUnits(task: Task, resource: Resource, quantity: number, site: Site): Holding[] {
  const taken = new Set(task.holdings?.filter(({ unit }) => unit.resource === resource).slice(0, quantity));
  if (taken.size < quantity) {
    const reason = `TAKE asks for ${quantity} of ${resource.name}, but the entity owns ${taken.size}.`;
    throw new Fault("resource-not-owned", reason, site);
  }
  task.holdings = task.holdings?.filter((holding) => !taken.has(holding));
  return [...taken];
}

/** SPLIT. The pieces share the place of the whole. It never returns. */
export function* splitEntity(task: Task, site: Site, count: number, type: EntityType): Steps {
  const whole = ownEntity(task, "SPLIT", site);
  const pieces = wholeBetween(count, 1, maxInteger, "The number of pieces", site);
  assertOwnsNothing(task, "The entity is split", site);
  for (let made = 0; made < pieces; made++) {
    const piece = entityOf(beget(task, type, site));
    whole.place?.share(whole, piece);
  }
  dispose(task, site);
  yield;
}

/** RENAME. It never returns. */
export function renameEntity(task: Task, site: Site, type: EntityType): Steps {
  const entity = ownEntity(task, "RENAME", site);
  recordExit(task.sim, entity);
  changeType(entity, type);
  return leaveRecord(task);
}

/** ORDER. Like an arrival, except that the attributes are those of the entity that orders. */
export function orderEntities(task: Task, site: Site, count: number, type: EntityType, to?: Location): void {
  const { sim } = task;
  const location = to ?? locationOf(task, site);
  const attributes = task.entity?.attributes ?? blankAttributes(sim);
  sim.countSteps(stepsPerEvent, site);
  let left = toQuantity(count, site);
  for (; left > 0; left--) {
    const unit = location.reserveUnit(0, Infinity);
    if (!unit) break;
    const ordered = spawn(sim, type, attributes, unit);
    enter(beginJourney(ordered, site), entityOf(ordered), unit, 0);
    wake(ordered);
  }
  if (left > 0) location.turnAway(type, left);
}

function locationOf({ here }: Task, site: Site): Location {
  if (here) return here.location;
  throw new Fault("no-location", "An entity on its way to EXIT has no location to ORDER to.", site);
}
