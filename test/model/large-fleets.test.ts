// A large fleet keeps its free units in order. Each choice is held against a look at every unit.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Fleets } from "../../src/model/runtime/features/vehicles/fleet.js";
import { createModel } from "../../src/model/runtime/study/model.js";
import { search } from "../support/search.js";
import { definitionOf } from "./support/backends.js";
import { aisle } from "./support/floors.js";

const randomFleet = fc
  .record({
    kind: fc.constantFrom("passing", "nonpassing"),
    isTimed: fc.boolean(),
    motion: fc.constantFrom("", "speed U(100, 50)", "speed 50 + 25 * (RESOURCEUNIT() MOD 3)", "accelerate 0.1"),
    parking: fc.constantFrom("", "return_home"),
    serve: fc.constantFrom("", "serve nearest"),
    gap: fc.constantFrom("0.5", "0.25", "E(0.2)"),
    rule: fc.constantFrom("", "work_search R at E exclusive in AtB", "park_search R at E to C"),
  })
  .map(({ kind, isTimed, motion, parking, serve, gap, rule }) => {
    const trips = ["AE", "BE", "DA"].map(
      ([from, to]) => `entity From${from}\narrival From${from} at At${from} every ${gap}
        process From${from} at At${from}\nrouting 1\nLoad to At${to} do MOVE WITH R THEN FREE\nend_process`,
    );
    const exits = [..."AE"].map((at) => `process Load at At${at}\nrouting 1\nLoad to EXIT\nend_process`);
    const network = isTimed ? aisle("", kind).replaceAll("length 100", "time 0.5") : aisle("", kind);
    const fleet = `resource R units 160 on Net home B ${parking} ${serve} ${isTimed ? "" : motion}`;
    return ["run 15\nentity Load", network, fleet, rule, ...trips, ...exits].join("\n");
  });

test("the unit that is picked is the nearest of all, and of those the first", () => {
  const cases = search(15);
  let underWay = 0;
  fc.assert(
    fc.property(randomFleet, fc.nat(), (source, seed) => {
      const definition = definitionOf(source);
      const build: typeof definition.build = (sim, ...rest) => {
        const outline = definition.build(sim, ...rest);
        const [{ dispatcher }] = sim.resources;
        const fleet = sim.part(Fleets).byResource[1];
        const { pick } = dispatcher;
        dispatcher.pick = (task) => {
          const isKept = ({ isStanding, node }) =>
            source.includes("exclusive") && isStanding && node.name === "E" && task.here.name !== "AtB";
          const free = fleet.vehicles.filter((vehicle) => !vehicle.unit.holder && !isKept(vehicle));
          const reaches = free.map((vehicle) => vehicle.reachOf(fleet.nodeFor(task)));
          const nearest = free[reaches.findIndex((reach) => reach <= Math.min(...reaches) * (1 + 1e-12))];
          expect([pick(task).name, dispatcher.freeFor?.(task) ?? free.length]).toEqual([nearest.name, free.length]);
          if (nearest.isUnderWay) underWay++;
          return nearest.unit;
        };
        return outline;
      };
      createModel({ ...definition, build }).run({ seed });
    }),
    cases,
  );
  expect(underWay).toBeGreaterThan(cases.numRuns);
});

test.each(["least_used", "longest_idle"])("`pick %s` goes round many units in order", (rule) => {
  const definition = definitionOf(`entity A\nlocation Hall capacity inf\nresource R units 160 pick ${rule}
      arrival A at Hall first 1 every 0.7 occurrences 330
      process A at Hall\nGET R\nDISPLAY OWNEDRESOURCEUNIT()\nWAIT 1.1\nFREE R\nrouting 1\nA to EXIT\nend_process`);
  const { output } = createModel(definition).run().replications[0];
  expect(output.map(Number)).toEqual(Array.from({ length: 330 }, (_, index) => (index % 160) + 1));
});
