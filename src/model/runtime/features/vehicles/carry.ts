// MOVE WITH, for resources that move or that take time to pick up and deposit.
import { Fault, type Site } from "../../kernel/fault.js";
import type { Steps } from "../../kernel/task.js";
import { type Actor, type Field, wait, wake } from "../../plant/actor.js";
import type { Holding, Resource } from "../../plant/resource.js";
import { carrierOf, freeCarrier, getCarrier, leaveSource, moveFor, noteMove } from "../moves/moves.js";
import { destinationOf, returnToSource } from "../networks/walk.js";
import { awaitUnits } from "../requests/use.js";
import type { Want } from "../requests/wants.js";
import { Fleets } from "./fleet.js";
import type { Vehicle } from "./vehicle.js";

interface Handling {
  readonly pickup?: Field;
  readonly deposit?: Field;
}

class Handlings {
  readonly byResource = new Map<Resource, Handling>();
}

export function addHandling(resource: Resource, handling: Handling): void {
  resource.sim.part(Handlings).byResource.set(resource, handling);
}

/** `time` is that of FOR. */
export function* carry(task: Actor, choices: Want, frees: boolean, site: Site, time?: () => number): Steps {
  const { sim } = task;
  const fleets = sim.part(Fleets);
  task.site = site;
  noteMove(task, site);
  returnToSource(task);
  fleets.bringAlong(task);
  if (getCarrier(task, choices, site)) yield;
  if (awaitUnits(task)) yield;

  const { unit } = carrierOf(task, choices) as Holding;
  const vehicle = fleets.vehicleOf(unit);
  const { pickup, deposit } = sim.part(Handlings).byResource.get(unit.resource) ?? {};
  if (vehicle !== undefined && time !== undefined) {
    const reason = `${unit.resource.name} moves on ${vehicle.network.name}, which decides the time, so FOR cannot.`;
    throw new Fault("timed-vehicle", reason, site);
  }
  if (pickup !== undefined) {
    vehicle?.log.enter("pickup", sim.clock);
    wait(task, pickup(task), site);
    yield;
    vehicle?.log.enter("inUse", sim.clock);
  }
  if (vehicle === undefined) moveFor(task, time?.() ?? 0, site);
  else ride(task, vehicle);
  yield;
  fleets.bringAlong(task);
  if (deposit !== undefined) {
    wait(task, deposit(task), site);
    yield;
  }
  if (frees) freeCarrier(task, choices);
}

function ride(task: Actor, vehicle: Vehicle): void {
  const { network } = vehicle;
  // A unit that was owned already has not been asked to come to the source.
  network.nodeOf(task.here?.location, task);
  const goal = network.nodeOf(destinationOf(task), task);
  leaveSource(task);
  vehicle.load = task;
  task.awaiting = vehicle.ride;
  vehicle.sendTo(goal, task, () => {
    vehicle.load = undefined;
    wake(task);
  });
}

/** Follows a move by other means. */
export function bringUnits(task: Actor): void {
  task.sim.part(Fleets).bringAlong(task);
}
