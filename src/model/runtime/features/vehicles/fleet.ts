// The units of a resource that moves, and where each goes when its holder changes.

import { Alarm } from "../../kernel/events.js";
import type { Site } from "../../kernel/fault.js";
import { type Actor, freeze, Note, thaw } from "../../plant/actor.js";
import { listenToWork, observe } from "../../plant/hooks.js";
import type { Holding, Resource, ResourceUnit } from "../../plant/resource.js";
import { type Simulation, unitAt } from "../../plant/simulation.js";
import { states } from "../../plant/states.js";
import { sumOf } from "../../results/collect.js";
import type { PathNode } from "../networks/network.js";
import type { Outage } from "../preemption/interruptions.js";
import { type NodeRules, type Specification, Vehicle } from "./vehicle.js";

export class Fleets {
  /** By the resource's name index. */
  readonly byResource: (Fleet | undefined)[] = [];

  constructor({ locations }: Simulation) {
    const observer = { entered: (task: Actor) => this.bringAlong(task) };
    for (const { units } of locations) for (const unit of units) observe(unit, observer);
  }

  vehicleOf({ resource, index }: ResourceUnit): Vehicle | undefined {
    return this.byResource[resource.index]?.vehicles[index];
  }

  /** The units that an entity owns appear wherever it has got to. */
  bringAlong(task: Actor): void {
    if (task.holdings === undefined) return;
    for (const { unit } of task.holdings) {
      const vehicle = this.vehicleOf(unit);
      if (vehicle !== undefined) catchUp(vehicle, task);
    }
  }
}

function catchUp(vehicle: Vehicle, { here }: Actor): void {
  const node = vehicle.network.interfaces.get(here?.location);
  if (node !== undefined && node !== vehicle.node && !vehicle.isDriving) vehicle.appearAt(node);
}

/** The units of one resource that share a piece of work, each from when it comes. */
interface SharedWork {
  /** Holdings that are older belong to other statements. */
  readonly since: number;
  /** The orders of the holdings whose units have come. */
  readonly present: Set<number>;
  readonly onArrival: () => void;
}

export const sharedWork = new Note<SharedWork>();

export class Fleet {
  readonly vehicles: readonly Vehicle[];
  readonly #parking: Parking | undefined;

  constructor(
    readonly fleets: Fleets,
    readonly specification: Specification,
  ) {
    const { resource, network, rules, returnsHome } = specification;
    const byNode = new Array<NodeRules | undefined>(network.nodes.length).fill(undefined);
    for (const row of rules) byNode[row.node] = row;
    this.vehicles = resource.units.map((unit) => new Vehicle(unit, specification, byNode));
    this.#parking = returnsHome || rules.some(({ parkSearch }) => parkSearch) ? resource.sim.part(Parking) : undefined;
    for (const vehicle of this.vehicles) this.#follow(vehicle);
  }

  /** Where an actor wants a unit: at its location, or at the unit that it keeps down. None if anywhere will do. */
  nodeFor(task: Actor): PathNode | undefined {
    const { network } = this.specification;
    if (task.here !== undefined) return network.nodeOf(task.here.location, task);
    const patient = task.principal.duty?.holding?.unit;
    const vehicle = patient && this.fleets.vehicleOf(patient);
    return vehicle?.network === network ? vehicle.nextStop : undefined;
  }

  #follow(vehicle: Vehicle): void {
    const { unit } = vehicle;
    let letGo: (() => void) | undefined;
    listenToWork(unit, (isWorking) => {
      if (unit.holder !== undefined) {
        this.#parking?.cancel(vehicle);
        letGo = isWorking ? this.#sendToWork(vehicle, unit.holder) : this.#sendAway(vehicle, unit.holder);
        return;
      }
      letGo?.();
      vehicle.stopAtNextNode();
      vehicle.log.enter("idle", unit.resource.sim.clock);
      this.#parking?.offer(vehicle);
    });
  }

  /** Like `sendAway`, it returns what to do when the holder lets go. */
  #sendToWork(vehicle: Vehicle, holding: Holding): () => void {
    const { task, unit } = holding;
    const work = sharedWork.of(task);
    // A unit that relieves another is about to take the place of its holding, which has stopped waiting.
    const { order } = (work && task.holdings?.find(({ isOwned, ticket }) => !isOwned && !ticket)) ?? holding;
    const joinsWork = work !== undefined && order > work.since && !work.present.has(order);
    if (!joinsWork) freeze(task);
    function endApproach(): void {
      unit.approach = undefined;
      if (!joinsWork) thaw(task);
      task.sim.onChange?.("await", task.principal.entity);
    }
    vehicle.log.enter("toUse", task.sim.clock);
    approach(vehicle, this.nodeFor(task), task, () => {
      vehicle.log.enter("inUse", task.sim.clock);
      endApproach();
      if (!joinsWork) return;
      work.present.add(order);
      work.onArrival();
    });
    return () => (unit.approach === undefined ? catchUp(vehicle, holding.task) : endApproach());
  }

  /** An outage begins once the unit is at its node. The time until then is the unit's own, and delays the outage. */
  #sendAway(vehicle: Vehicle, holding: Holding): (() => void) | undefined {
    const { task, unit, state } = holding;
    const { sim } = task;
    const outage = task.duty as Outage;
    const index = vehicle.nodeIndexOf(outage.venue);
    const node = index === undefined ? undefined : vehicle.network.nodeAt(index);
    if (node === undefined || vehicle.isAt(node)) {
      vehicle.stopAtNextNode();
      vehicle.log.enter("away", sim.clock);
      return undefined;
    }
    const setOutAt = sim.clock;
    function endApproach(): void {
      if (unit.approach === undefined) return;
      unit.approach = undefined;
      unit.times.advance(states.idle, sim.clock);
      holding.state = state;
      sim.onChange?.("occupy", holding);
      outage.delay += sim.clock - setOutAt;
      vehicle.log.enter("away", sim.clock);
      thaw(task);
    }
    freeze(task);
    holding.state = states.idle;
    vehicle.log.enter("toPark", sim.clock);
    approach(vehicle, node, task, endApproach);
    return endApproach;
  }
}

function approach(vehicle: Vehicle, node: PathNode | undefined, task: Actor, onArrival: () => void): void {
  if (node === undefined || vehicle.isAt(node)) {
    vehicle.stopAtNextNode();
    onArrival();
  } else {
    vehicle.unit.approach = vehicle.trip;
    vehicle.sendTo(node, task, onArrival);
  }
}

/** DISTANCETRAVELED(). */
export function distanceTravelled({ sim }: Actor, site: Site, resource: Resource, unit?: number): number {
  const units = unit === undefined ? resource.units : [unitAt(resource, unit, site)];
  return sumOf(units, (each) => sim.part(Fleets).vehicleOf(each)?.log.odometer ?? 0);
}

/** Where a unit goes when it has no work. */
export class Parking {
  /** Those on their way to each node with a limit, whose room is spoken for. */
  readonly #expected = new Map<PathNode, Set<Vehicle>>();
  /** Those who have found no room, oldest first. */
  readonly #waiting = new Set<Vehicle>();
  /** Those who have yet to look, which they do once the running logic yields. */
  readonly #due = new Set<Vehicle>();
  readonly #alarm = new Alarm(() => {
    for (const vehicle of this.#due) {
      this.#due.delete(vehicle);
      this.#park(vehicle);
    }
  });

  constructor(readonly sim: Simulation) {}

  /** For a unit that has just been freed. It parks unless it is taken first. */
  offer(vehicle: Vehicle): void {
    vehicle.seeksParking = true;
    this.#due.add(vehicle);
    if (!this.#alarm.isScheduled) this.sim.schedule(this.#alarm, 0);
  }

  #park(vehicle: Vehicle): void {
    const { network, specification, nextStop, log, task } = vehicle;
    const search = vehicle.rules[nextStop.index]?.parkSearch?.map((index) => network.nodeAt(index));
    const spot = search
      ? search.find((node) => node === nextStop || this.#hasRoom(node))
      : network.nodeAt(specification.returnsHome ? specification.home : nextStop.index);
    if (spot === undefined) {
      this.#waiting.add(vehicle);
      for (const node of search ?? []) node.onRoom ??= () => this.#retry();
      return;
    }
    vehicle.seeksParking = false;
    this.#waiting.delete(vehicle);
    if (vehicle.isAt(spot)) return;
    if (spot.limit < Infinity) this.#expected.set(spot, (this.#expected.get(spot) ?? new Set<Vehicle>()).add(vehicle));
    log.enter("toPark", task.sim.clock);
    vehicle.sendTo(spot, task, () => {
      this.#expected.get(spot)?.delete(vehicle);
      log.enter("idle", task.sim.clock);
    });
  }

  /** For a unit that has just been taken, and has not turned yet. */
  cancel(vehicle: Vehicle): void {
    vehicle.seeksParking = false;
    this.#due.delete(vehicle);
    this.#waiting.delete(vehicle);
    if (this.#expected.get(vehicle.goal)?.delete(vehicle)) this.#retry();
  }

  #hasRoom(node: PathNode): boolean {
    let taken = node.occupants.size;
    for (const vehicle of this.#expected.get(node) ?? []) if (!node.occupants.has(vehicle)) taken++;
    return taken < node.limit;
  }

  #retry(): void {
    for (const vehicle of this.#waiting) this.offer(vehicle);
  }
}
