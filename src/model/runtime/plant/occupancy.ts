// The operations on places: finding, reserving, taking and leaving one.
import { precedes } from "../kernel/priority.js";
import type { Actor } from "./actor.js";
import { blocked, type Entity, type EntityType, entityOf } from "./entity.js";
import type { UnitObserver } from "./hooks.js";
import type { Location, LocationUnit } from "./location.js";
import type { State } from "./states.js";

export function isOpenTo(unit: LocationUnit, priority: number, order: number, entrant: EntityType): boolean {
  const { contenders, contest } = unit.location;
  return (
    unit.hasRoom &&
    (contenders === 0 || !contest?.isPromised(unit, priority, order)) &&
    (unit.track === undefined || unit.track.admits(entrant))
  );
}

function firstOpenUnit(
  { firstUnit }: Location,
  priority: number,
  order: number,
  entrant: EntityType,
): LocationUnit | undefined {
  let unit = firstUnit;
  while (unit !== undefined && !isOpenTo(unit, priority, order, entrant)) unit = unit.next;
  return unit;
}

/** Whether a request of this rank could have a place, if some unit is open to it. */
function isTurnOf(location: Location, priority: number, order: number): boolean {
  if (location.taken === location.places) return false;
  const { door, waiting } = location;
  return !(door === undefined ? precedes(waiting.first, priority, order) : door.holdsBack(priority, order));
}

export function hasPlaceFor(location: Location, priority: number, order: number, entrant: EntityType): boolean {
  return isTurnOf(location, priority, order) && firstOpenUnit(location, priority, order, entrant) !== undefined;
}

/** Reserves a place in the unit that the location prefers, unless there is none or somebody is ahead. */
export function reservePlace(
  location: Location,
  priority: number,
  order: number,
  entrant: EntityType,
): LocationUnit | undefined {
  return isTurnOf(location, priority, order) ? reserveGranted(location, priority, order, entrant) : undefined;
}

/** For a request that a routing rule has found room for. The rule's own choice may since have changed who is ahead. */
export function reserveGranted(
  location: Location,
  priority: number,
  order: number,
  entrant: EntityType,
): LocationUnit | undefined {
  const unit =
    location.pickUnit === undefined
      ? firstOpenUnit(location, priority, order, entrant)
      : location.pickUnit(priority, order, entrant);
  if (unit !== undefined) reserveIn(unit, 1);
  return unit;
}

export function reserveIn(unit: LocationUnit, places: number): void {
  unit.taken += places;
  unit.location.taken += places;
}

/** The contents are the places in use, which differ from the entities present only where there is a berth. */
export function countPlaces(unit: LocationUnit, places: number): void {
  const { location, contents } = unit;
  const { clock } = location.sim;
  unit.advance();
  contents.add(places, clock);
  if (location.contents !== contents) location.contents.add(places, clock);
}

/** Puts an entity in a unit, where it fills this many of the places reserved. */
export function seat(entity: Entity, unit: LocationUnit, places: number): void {
  entity.place = unit;
  unit.occupants?.add(entity);
  countPlaces(unit, places);
  if (entity.activity === blocked) unit.blocked++;
  unit.location.countType(entity.type, 1);
  unit.location.sim.onChange?.("seat", entity);
}

/** Takes an entity out of its place, if it has one. */
export function unseat(entity: Entity): void {
  const unit = entity.place;
  if (unit === undefined) return;
  const { location } = unit;
  location.sim.onChange?.("unseat", entity);
  const freed = entity.berth === undefined ? 1 : entity.berth.leave(entity);
  entity.place = undefined;
  entity.notice = undefined;
  unit.occupants?.remove(entity);
  countPlaces(unit, 0 - freed);
  if (entity.activity === blocked) unit.blocked--;
  location.countType(entity.type, -1);
  reserveIn(unit, 0 - freed);
  unit.vacatedAt = location.sim.clock;
  location.vacatedAt = location.sim.clock;
  location.unsettle();
  unit.track?.left(entity);
  if (unit.observers !== undefined && unit.taken === 0) reportVacancy(unit.observers);
}

function reportVacancy(observers: readonly UnitObserver[]): void {
  for (const observer of observers) observer.vacated?.();
}

/** Brings an actor's entity into the place reserved for it, as a new entry. */
export function enter(task: Actor, unit: LocationUnit, priority: number): void {
  const entity = entityOf(task);
  task.here = unit;
  entity.priority = priority;
  entity.entryOrder = task.sim.nextOrder();
  unit.entries++;
  seat(entity, unit, 1);
  if (unit.observers !== undefined) reportEntry(task, unit.observers);
}

function reportEntry(task: Actor, observers: readonly UnitObserver[]): void {
  for (const observer of observers) observer.entered?.(task);
}

/** Takes a unit out of service, or with no state puts it back. */
export function setDownState(unit: LocationUnit, state: State | undefined): void {
  const { location } = unit;
  unit.advance();
  location.downUnits += Number(state !== undefined) - Number(unit.isDown);
  unit.downState = state;
  location.sim.onChange?.("service", unit);
}

export function setInSetup(unit: LocationUnit, isInSetup: boolean): void {
  unit.advance();
  unit.isInSetup = isInSetup;
  unit.location.sim.onChange?.("setup", unit);
}
