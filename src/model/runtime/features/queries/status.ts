// The system functions about states, figures so far and the run itself.

import type { Site } from "../../kernel/fault.js";
import type { Actor } from "../../plant/actor.js";
import { entityOf } from "../../plant/entity.js";
import { Location, LocationUnit } from "../../plant/location.js";
import type { Resource } from "../../plant/resource.js";
import { unitAt } from "../../plant/simulation.js";
import { states } from "../../plant/states.js";
import { placeFigures } from "../../results/collect.js";
import type { LocationUnitFigures } from "../../results/figures.js";
import { poolFigures } from "../../results/resources.js";
import type { Place } from "./queries.js";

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
