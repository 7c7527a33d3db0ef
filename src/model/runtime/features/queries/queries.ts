// The functions by which logic asks about the model: names, contents, states and figures.

import { Fault, type Site } from "../../kernel/fault.js";
import type { Bag } from "../../kernel/scheduler.js";
import type { TimeUnit } from "../../kernel/time.js";
import type { Actor } from "../../plant/actor.js";
import { type Entity, type EntityType, entityOf } from "../../plant/entity.js";
import { Location, LocationUnit, listOccupants } from "../../plant/location.js";
import type { Resource } from "../../plant/resource.js";
import { type Simulation, unitAt } from "../../plant/simulation.js";
import { states } from "../../plant/states.js";
import { placeFigures, poolFigures } from "../../results/collect.js";
import type { LocationUnitFigures } from "../../results/figures.js";

export function elementAt<Element>(table: readonly Element[], index: number, noun: string, site: Site): Element {
  const element = table[Math.trunc(index) - 1];
  if (element) return element;
  throw new Fault("bad-index", `No ${noun} has the index ${index}; the model has ${table.length}.`, site);
}

export function entityTypeAt({ sim }: Actor, index: number, site: Site): EntityType {
  return elementAt(sim.entityTypes, index, "entity", site);
}

export function locationAt({ sim }: Actor, index: number, site: Site): Location {
  return elementAt(sim.locations, index, "location", site);
}

export function resourceAt({ sim }: Actor, index: number, site: Site): Resource {
  return elementAt(sim.resources, index, "resource", site);
}

/** For FREE, where the 0 of OWNEDRESOURCE() means that there is nothing to free. */
export function resourceOrNone(task: Actor, index: number, site: Site): Resource | undefined {
  return index === 0 ? undefined : resourceAt(task, index, site);
}

export function readClock({ sim }: Actor, unit?: TimeUnit): number {
  return sim.toTime(sim.clock, unit);
}

export function entityIndex(task: Actor): number {
  return entityOf(task).type.index;
}

export function locationIndex({ here }: Actor): number {
  return here ? here.location.index : 0;
}

export type Place = Location | LocationUnit;

/** Has every location keep the counts that CONTENTS() needs for a type or a unit. */
export function countContents({ locations, entityTypes }: Simulation): void {
  for (const location of locations) {
    location.contentsByType = new Array<number>(entityTypes.length + 1).fill(0);
    listOccupants(location);
  }
}

export function contentsOf(place: Place, type?: EntityType): number {
  if (place instanceof Location) return type ? (place.contentsByType?.[type.index] as number) : place.contents.value;
  const { items } = place.occupants as Bag<Entity>;
  const listed = type ? items.filter((entity) => entity.type === type).length : items.length;
  return listed + (place.track?.countUnlisted(type) ?? 0);
}

export function capacityOf(place: Place): number {
  return place instanceof LocationUnit ? place.location.capacity : place.places;
}

export function freeCapacityOf(place: Place): number {
  return capacityOf(place) - place.taken;
}

export function entriesOf(place: Place): number {
  return place instanceof LocationUnit ? place.entries : place.units.reduce((sum, unit) => sum + unit.entries, 0);
}

export function unitsOf({ units }: Location | Resource): number {
  return units.length;
}

export function freeUnitsOf(element: Location | Resource): number {
  if (!(element instanceof Location)) return element.freeUnits;
  return element.units.filter((unit) => unit.taken === 0 && !unit.isDown).length;
}

/** OBJECTID(). */
export function entitySerial(task: Actor): number {
  return entityOf(task).id;
}

/** DOWNQTY(). */
export function downUnitsOf(element: Location | Resource): number {
  if (element instanceof Location) return element.downUnits;
  // One on its way to the node of an outage is held, but still counts as idle.
  return element.units.filter(({ state }) => state !== states.idle && state !== states.working).length;
}

export function timesUsedOf({ timesUsed }: Resource): number {
  return timesUsed;
}

/** LOCSTATE(). Several units together are like one unit with several places. */
export function stateCodeOf(place: Place): number {
  if (place.isDown) return states.down;
  const unit = place instanceof LocationUnit ? place : place.units.length === 1 && place.units[0];
  if (unit && unit.location.capacity === 1) return unit.state;
  return place.contents.value === 0 ? states.idle : states.partlyFull;
}

function figuresOf(place: Place): LocationUnitFigures {
  return place instanceof Location
    ? placeFigures(place, place.units, place.contents)
    : placeFigures(place.location, [place], place.contents);
}

/** PERCENTUTIL(). */
export function percentUtilized({ sim }: Actor, site: Site, element: Location | Resource, unit?: number): number {
  if (element instanceof Location) {
    return 100 * figuresOf(unit === undefined ? element : unitAt(element, unit, site)).utilization;
  }
  return 100 * poolFigures(sim, unit === undefined ? element.units : [unitAt(element, unit, site)]).utilization;
}

/** PERCENTOP(). */
export function percentOperating(place: Place): number {
  const shares = figuresOf(place).states;
  return "operation" in shares ? 100 * shares.operation : 0;
}

export function replicationNumber({ sim }: Actor): number {
  return sim.settings.replication;
}

export function scenarioName({ sim }: Actor): string {
  return sim.settings.scenario ?? "Baseline";
}

/** SYSCLOCK(). It is text, so that it cannot make one run's figures differ from the next one's. */
export function systemTime(): string {
  return `${new Date().toISOString().slice(0, 19)}Z`;
}
