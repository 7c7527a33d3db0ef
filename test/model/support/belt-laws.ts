// The laws of conveyors and of costs, checked from inside a run.

import { Costs } from "../../../src/model/runtime/features/costs/costs.js";
import type { LocationUnit } from "../../../src/model/runtime/plant/location.js";
import type { Simulation } from "../../../src/model/runtime/plant/simulation.js";
import { field } from "./field.js";

/** In ticks of travel. */
const tolerance = 1e-3;

const beltOf = (unit: LocationUnit) => field(unit, "track", "conveyor", "belt");

export function brokenLawOfBelts({ locations, tasks }: Simulation) {
  for (const unit of locations.flatMap(({ units }) => units)) {
    const belt = beltOf(unit);
    if (!belt) continue;
    const loads = [...belt.layout()];
    let limit = field(belt, "length");
    for (const load of loads) {
      const [front, size] = [field(load, "front"), field(load, "size")];
      if (front > limit + tolerance) return "loads never overlap";
      limit = front - size;
    }
    // On belts with one drive, the last may not yet be on whole.
    const overhang = belt.sharedDrive ? (loads.at(-1)?.size ?? 0) : 0;
    if (limit + overhang < -tolerance) return "loads lie within their belt";
    const present = tasks.items.filter(
      (task) => field(task, "entity", "place") === unit && field(task.entity, "task") === field(task, "principal"),
    );
    if (!present.every((task) => loads.some(({ entity }) => entity === task.entity))) return "all on a belt are loads";
    if (!loads.every(({ entity }) => entity.place === unit || entity.task.frozen > 0)) return "loads are on their belt";
  }
  return undefined;
}

export function followersOn(unit: LocationUnit) {
  const loads = [...(beltOf(unit)?.layout() ?? [])];
  return new Set(loads.flatMap(({ entity }) => field(entity, "passage", "load", "follower", "entity") ?? []));
}

/** What the entities that are still in the model have cost. */
export function costInProgress(sim: Simulation) {
  const entities = new Set(sim.tasks.items.flatMap(({ entity }) => (entity && !entity.isStandIn ? entity : [])));
  return [...entities].reduce((sum, entity) => sum + sim.part(Costs).open(entity).cost, 0);
}
