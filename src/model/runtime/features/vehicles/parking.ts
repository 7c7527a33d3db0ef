// Where a unit goes when it has no work.
import { Alarm } from "../../kernel/events.js";
import type { Simulation } from "../../plant/simulation.js";
import type { PathNode } from "../networks/network.js";
import type { Vehicle } from "./vehicle.js";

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
