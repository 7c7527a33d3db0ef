// The system functions that look at the state of the model.
import { type EntityType, entityOf } from "../flow/entity.js";
import { Location, LocationUnit } from "../flow/location.js";
import { Fault, type Site } from "../kernel/fault.js";
import type { Task } from "../kernel/task.js";
import { convertTime, type TimeUnit } from "../kernel/time.js";
import type { Resource } from "../resources/resource.js";
import { wholeBetween } from "./arithmetic.js";

export function elementAt<Element>(table: readonly Element[], index: number, noun: string, site: Site): Element {
  const element = table[Math.trunc(index) - 1];
  if (element) return element;
  throw new Fault("bad-index", `No ${noun} has the index ${index}; the model has ${table.length}.`, site);
}

export function entityTypeAt({ sim }: Task, index: number, site: Site): EntityType {
  return elementAt(sim.entityTypes, index, "entity", site);
}

export function locationAt({ sim }: Task, index: number, site: Site): Location {
  return elementAt(sim.locations, index, "location", site);
}

export function resourceAt({ sim }: Task, index: number, site: Site): Resource {
  return elementAt(sim.resources, index, "resource", site);
}

/** For FREE, where the 0 of OWNEDRESOURCE() means that there is nothing to free. */
export function resourceOrNone(task: Task, index: number, site: Site): Resource | undefined {
  return index === 0 ? undefined : resourceAt(task, index, site);
}

export function locationUnitAt({ name, units }: Location, number: number, site: Site): LocationUnit {
  return units[wholeBetween(number, 1, units.length, `A unit of ${name}`, site) - 1] as LocationUnit;
}

export function readClock({ sim }: Task, unit?: TimeUnit): number {
  return unit ? convertTime(sim.clock, sim.definition.timeUnit, unit) : sim.clock;
}

export function entityIndex(task: Task): number {
  return entityOf(task).type.index;
}

export function locationIndex({ here }: Task): number {
  return here ? here.location.index : 0;
}

export function preemptorIndex({ preemption }: Task): number {
  return preemption?.preemptor ?? 0;
}

export function preemptedTimeLeft({ preemption }: Task): number {
  return preemption?.timeLeft ?? 0;
}

export type Place = Location | LocationUnit;

export function contentsOf(place: Place, type?: EntityType): number {
  if (place instanceof Location) return type ? (place.contentsByType[type.index] as number) : place.contents.value;
  const { items } = place.occupants;
  return type ? items.filter((entity) => entity.type === type).length : items.length;
}

export function capacityOf(place: Place): number {
  return place instanceof LocationUnit ? place.location.capacity : place.capacity * place.units.length;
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
