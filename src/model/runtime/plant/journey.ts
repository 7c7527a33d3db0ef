// The steps that compiled journeys are made of. Each that returns a boolean ends a stage, with true to go on at once.
import { Fault, type Site } from "../kernel/fault.js";
import { stepsPerEvent } from "../kernel/limits.js";
import { type Actor, beginTask, Note, type Stage } from "./actor.js";
import { changeType, type EntityType, entityOf, moving, removeEntity, setActivity, waiting } from "./entity.js";
import { assertOwnsNothing } from "./holdings.js";
import type { LocationUnit } from "./location.js";
import { enter, unseat } from "./occupancy.js";
import { type Leg, nextRecord, type Pickup, type ProcessRecord } from "./records.js";
import { retire } from "./spares.js";

/** Gives an entity's actor its first stage. The caller starts it. */
export function beginJourney(task: Actor, stage: Stage, site: Site): Actor {
  task.stage = stage;
  task.step = 0;
  return beginTask(task, undefined, site);
}

/** Drops whatever logic the actor was in, for the next record that matches its entity. */
export function restartJourney(task: Actor): void {
  task.steps = undefined;
  task.stage = findRecord;
  firstUnrouted.set(task, undefined);
}

/** Brings a new entity to a place that is reserved for it. `record` is the first that it meets, if that is known. */
export function introduce(task: Actor, unit: LocationUnit, record: ProcessRecord | undefined, site: Site): void {
  task.here = unit;
  task.record = record;
  beginJourney(task, record === undefined ? findRecord : record.journey, site);
}

/** Comes first in a record's journey. */
export function countRecord(task: Actor): void {
  task.sim.countSteps(stepsPerEvent, (task.record as ProcessRecord).site);
}

function runRecord(task: Actor, record: ProcessRecord): void {
  task.record = record;
  task.stage = record.journey;
  task.step = 0;
}

/** Moves on to the next record that matches, where only the run can tell which that is. */
export function findRecord(task: Actor): boolean {
  const record = nextRecord((task.here as LocationUnit).location.records, entityOf(task).type, task.record);
  if (record === undefined) throw missingProcess(task, "exists", task.site);
  runRecord(task, record);
  return true;
}

/** While an entity runs records without a routing: the first of them. */
const firstUnrouted = new Note<ProcessRecord>();

/** Ends a record without a routing, which is followed by the next that matches. */
export function passOn(task: Actor): boolean {
  const first = firstUnrouted.of(task) ?? (task.record as ProcessRecord);
  findRecord(task);
  if (task.record === first) throw missingProcess(task, "has a routing", first.site);
  firstUnrouted.set(task, task.record?.hasRouting ? undefined : first);
  return true;
}

function missingProcess(task: Actor, problem: string, site: Site): Fault {
  const reason = `No process for ${entityOf(task).type.name} at ${task.here?.location.name} ${problem}.`;
  return new Fault("no-process", reason, site);
}

/** Goes on with the journey of the line that the actor has been given. */
export function setOut(task: Actor): boolean {
  task.stage = (task.leg as Leg).line.journey;
  task.step = 0;
  return true;
}

/** Gives an entity the name that its routing line has for it. */
export function becomeOutput(task: Actor, type: EntityType): void {
  if (type !== entityOf(task).type) changeType(task, type);
}

export function beginMove(task: Actor): void {
  task.sim.onChange?.("depart", entityOf(task));
  task.inMoveLogic = true;
  task.source = task.here;
  setActivity(task, moving);
}

/** Leaves the place behind, if a move has not done so. */
function endLeg(task: Actor): Leg {
  const entity = entityOf(task);
  task.sim.onChange?.("land", entity);
  const leg = task.leg as Leg;
  task.leg = undefined;
  task.site = leg.line.site;
  if (entity.place !== undefined) unseat(entity);
  if (task.inMoveLogic) {
    task.inMoveLogic = false;
    setActivity(task, waiting);
  }
  return leg;
}

/** Ends a leg that leads to a location. */
export function arrive(task: Actor): boolean {
  const unit = task.target as LocationUnit;
  const { line, priority } = endLeg(task);
  task.target = undefined;
  if (line.next === undefined) task.stage = findRecord;
  else runRecord(task, line.next);
  enter(task, unit, priority);
  return true;
}

/** Ends a leg that leads to EXIT. */
export function exitModel(task: Actor): boolean {
  const { site } = endLeg(task).line;
  if (task.holdings !== undefined) assertOwnsNothing(task, "The entity exits", site);
  vanish(task, site, undefined);
  return false;
}

/** Ends a leg that leads to whoever has called for the entity. */
export function deliver(task: Actor): boolean {
  const pickup = task.pickup as Pickup;
  const { site } = endLeg(task).line;
  task.pickup = undefined;
  pickup.receive(task, site);
  return false;
}

/** Ends a leg under CONT, which leads nowhere. */
export function stay(task: Actor, setsPriority: boolean): boolean {
  const { line, priority } = task.leg as Leg;
  task.leg = undefined;
  task.site = line.site;
  if (setsPriority) entityOf(task).priority = priority;
  return findRecord(task);
}

/** An entity leaves the model, with all that it carries. */
export function dispose(task: Actor, site: Site, heir?: Actor): void {
  unseat(entityOf(task));
  vanish(task, site, heir);
}

/** The same, for one that is in no place. */
function vanish(task: Actor, site: Site, heir: Actor | undefined): void {
  const entity = entityOf(task);
  entity.cargo?.dispose(entity, site, heir);
  removeEntity(task.sim, entity);
  retire(task);
}
