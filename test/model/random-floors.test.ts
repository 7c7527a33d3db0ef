// Random networks, on which entities and units contend with each other, with preemption, downtimes and shifts.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Networks } from "../../src/model/runtime/features/networks/network.js";
import { Fleets } from "../../src/model/runtime/features/vehicles/fleet.js";
import type { Simulation } from "../../src/model/runtime/plant/simulation.js";
import { search } from "../support/search.js";
import { expectLaws, runAudited } from "./support/audit.js";
import { field } from "./support/field.js";
import { randomFloor } from "./support/random-floors.js";

const cases = search(120);
function expectTrafficLaws(sim: Simulation) {
  const [network] = sim.part(Networks).all;
  const vehicles = sim.part(Fleets).byResource.flatMap((fleet) => fleet?.vehicles ?? []);
  for (const { occupants, limit, claims } of network.nodes) {
    if (field(claims, "first")) expect(occupants.size).toBeGreaterThanOrEqual(limit);
    for (const occupant of occupants) {
      if (!vehicles.includes(occupant)) expect(occupant.task.inMoveLogic).toBe(true);
    }
  }
  for (const { segment } of network.ways) {
    if (field(segment.oncoming, "first")) expect(segment.convoy).not.toEqual([]);
    for (const { way } of segment.convoy) expect(way.end).toBe(segment.heading);
  }
  for (const vehicle of vehicles) {
    const held = network.nodes.filter(({ occupants }) => occupants.has(vehicle)).map(({ name }) => name);
    const due = [vehicle.nextStop].filter((node) => field(node, "limit") < Infinity).map(({ name }) => name);
    expect(held).toEqual(vehicle.task.awaiting && !vehicle.isUnderWay ? expect.arrayContaining(due) : due);
    expect(sim.tasks.items.includes(vehicle.task)).toBe(vehicle.isDriving);
    if (vehicle.isDriving) expect(vehicle.task.isScheduled || !!vehicle.task.awaiting).toBe(true);
    if (field(vehicle.unit, "approach")) expect(vehicle.isDriving && !!vehicle.unit.holder).toBe(true);
  }
  // Whoever has its place and is frozen all the same is short of a unit.
  for (const task of sim.tasks.items.filter((own) => field(own, "frozen") > 0 && field(own, "entity", "place"))) {
    const holdings = [task, task.principal].flatMap((own) => own.holdings ?? []);
    expect(holdings.some(({ isOwned, unit }) => !isOwned || unit.approach)).toBe(true);
  }
}

test("random floors lose no entity and no unit, and account for all the time", () => {
  let emptied = 0;
  fc.assert(
    fc.property(randomFloor, fc.nat(), (source, seed) => {
      const audited = runAudited(source, seed);
      const { result, sim } = audited;
      const types = Object.values(result.entities);
      const remaining = types.reduce((sum, { inSystem }) => sum + inSystem, 0);
      expect(types.reduce((sum, { exits }) => sum + exits, 0) + remaining).toBe(result.variables.Arrived.value);
      for (const { states, scheduledTime } of Object.values(result.resources)) {
        if (scheduledTime !== 0) expect(Object.values(states).reduce((sum, share) => sum + share)).toBeCloseTo(1, 9);
      }
      expectTrafficLaws(sim);
      expectLaws(source, seed, audited);
      if (remaining === 0) emptied++;
    }),
    cases,
  );
  expect(emptied).toBeGreaterThan(cases.numRuns / 8);
});
