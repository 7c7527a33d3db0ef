// Decides who gets a location: entities that wait to enter, entities that were displaced, and due downtimes.
import { lowestPreemptivePriority, outranks, precedes } from "../kernel/priority.js";
import type { Simulation } from "../kernel/simulation.js";
import { type Task, wake } from "../kernel/task.js";
import { canLoseLocation, timeRemaining } from "../kernel/timer.js";
import type { Ticket } from "../kernel/waiting-line.js";
import { settleResources } from "../resources/allocation.js";
import { isImmune } from "./berth.js";
import { type Claim, tryToServe } from "./claims.js";
import { evict, interruptOutage, reinstate, restore } from "./displacement.js";
import { type Entity, entityOf } from "./entity.js";
import type { Location, LocationUnit, Outage } from "./location.js";

/** Hands out whatever has come free. It runs after each event, and wakes tasks but runs no logic. */
export function settle(sim: Simulation): void {
  while (sim.unsettledLocations.length > 0 || sim.unsettledResources.length > 0) {
    settleLocations(sim.unsettledLocations);
    settleResources(sim);
  }
}

function settleLocations(locations: Location[]): void {
  // Settling one location may add others.
  for (let index = 0; index < locations.length; index++) settleLocation(locations[index] as Location);
  while (locations.length > 0) locations.pop();
}

function settleLocation(location: Location): void {
  for (;;) {
    if (location.contenders > 0) location.units.forEach(settleUnit);
    const { front } = location;
    if (front === undefined) break;
    const mayGo = location.spareCapacity > 0 || !front.item.block.offersNoChoice;
    if (mayGo && tryToServe(front.item)) continue;
    if (front.priority < lowestPreemptivePriority || !preemptForEntity(location)) break;
  }
  location.isUnsettled = false;
}

function settleUnit(unit: LocationUnit): void {
  for (;;) {
    const entrant = unit.location.front;
    const due = unit.dueOutages.first;
    const victim = unit.displaced.first;
    const next = due && (unit.isDown || !precedes(victim, due.priority, due.order)) ? due : victim;
    if (!next || (unit.hasRoom && precedes(entrant, next.priority, next.order))) return;
    if (next === due) {
      if (unit.taken === 0) startOutage(unit, due);
      else if (!preemptForOutage(unit, due.item)) return;
    } else if (victim && unit.hasRoom) {
      restore(unit, victim);
    } else {
      return;
    }
  }
}

function startOutage(unit: LocationUnit, ticket: Ticket<Outage>): void {
  const { task } = ticket.item;
  unit.dueOutages.remove(ticket);
  unit.location.contenders--;
  unit.beginOutage(ticket.item);
  if (task.frozen > 0) reinstate(task);
  else wake(task);
}

function canDisplace(priority: number, entity: Entity): boolean {
  return outranks(priority, entity.priority) && !isImmune(entity) && canLoseLocation(entity.task as Task);
}

/** A downtime takes the whole unit, so it waits until every occupant can be interrupted. */
function preemptForOutage(unit: LocationUnit, { priority }: Outage): boolean {
  const occupants = unit.occupants.items;
  if (unit.working < unit.taken || !occupants.every((entity) => canDisplace(priority, entity))) return false;
  const timeLeft = occupants.reduce((most, { task }) => Math.max(most, timeRemaining(task as Task)), 0);
  for (const entity of occupants.toSorted((left, right) => left.entryOrder - right.entryOrder)) {
    evict(entity, 0, timeLeft);
  }
  return true;
}

/** Makes room for the first waiting entity that is not already waiting for a victim to leave. */
function preemptForEntity(location: Location): boolean {
  let ticket = location.front;
  while (ticket && ticket.item.evicted?.yieldsTo === ticket.item) ticket = ticket.behind;
  if (!ticket || ticket.priority < lowestPreemptivePriority) return false;
  const { priority, order, item: claim } = ticket;
  const units = location.units.filter((unit) => !unit.isPromised(priority, order));
  return evictWeakest(units, priority, claim) || interruptDownUnit(units, priority);
}

function evictWeakest(units: readonly LocationUnit[], priority: number, claim: Claim): boolean {
  let weakest: Entity | undefined;
  for (const unit of units) {
    if (unit.working === 0 || unit.hasRoom) continue;
    for (const entity of unit.occupants.items) {
      const isWeaker = !weakest || precedes(rankOf(weakest), entity.priority, entity.entryOrder);
      if (isWeaker && canDisplace(priority, entity)) weakest = entity;
    }
  }
  if (!weakest) return false;
  claim.evicted = weakest;
  weakest.yieldsTo = claim;
  evict(weakest, entityOf(claim.task).type.index, timeRemaining(weakest.task as Task));
  return true;
}

function rankOf({ priority, entryOrder }: Entity): { priority: number; order: number } {
  return { priority, order: entryOrder };
}

function interruptDownUnit(units: readonly LocationUnit[], priority: number): boolean {
  const canInterrupt = (outage: Outage): boolean =>
    outranks(priority, outage.priority, 2) && canLoseLocation(outage.task);
  const unit = units.find(({ isDown, outages }) => isDown && outages.every(canInterrupt));
  if (!unit) return false;
  for (const outage of [...unit.outages]) interruptOutage(unit, outage);
  return true;
}
