// The random shops and plants, with conveyors and queues in place of their stations, and with prices.

import fc from "fast-check";
import { expect, test } from "vitest";
import { search } from "../support/search.js";
import { expectLaws, runAudited } from "./support/audit.js";
import { costInProgress } from "./support/belt-laws.js";
import { lanes, priced, sumOf, withLanes } from "./support/random-lanes.js";
import { randomPlant, randomShop } from "./support/random-models.js";

const cases = search(30);

test.each([
  ["shops", randomShop],
  ["plants", randomPlant],
])("random %s with lanes keep every law, and their loads never overlap", (_, models) => {
  let rides = 0;
  fc.assert(
    fc.property(models, lanes, fc.nat(), (plain, drawn, seed) => {
      const source = withLanes(plain, drawn);
      const audited = runAudited(source, seed);
      expectLaws(source, seed, audited);
      for (const { name, spaceUsed } of audited.sim.locations)
        if (spaceUsed) rides += audited.result.locations[name].entries;
    }),
    cases,
  );
  expect(rides).toBeGreaterThan(cases.numRuns * 2);
});

const withoutPreemption = (source: string) => source.replace(/\b[1-4]00\b(?! AS)/g, "0");

test.each([
  ["shops", "with", randomShop],
  ["shops", "without", randomShop],
  ["plants", "with", randomPlant],
  ["plants", "without", randomPlant],
])("the costs of random %s balance, %s preemption", (_, preemption, models) => {
  let spentInAll = 0;
  fc.assert(
    fc.property(models, lanes, fc.nat(), (plain, drawn, seed) => {
      // An entity that awaits a preempted unit does not pay for its others.
      const source = preemption === "with" ? priced(plain, 0) : priced(withoutPreemption(plain), 5);
      const { result, sim } = runAudited(withLanes(source, drawn), seed);
      const { locations, resources, entities, variables } = result;
      const spent = 11 * (variables.Parts?.value ?? 0) + sumOf(locations, "operation") + sumOf(resources, "usage");
      expect(sumOf(entities, "total") + costInProgress(sim)).toBeCloseTo(spent, 6);
      expect(sumOf(locations, "resource")).toBeLessThanOrEqual(sumOf(resources, "usage") + 1e-6);
      for (const { costs, scheduledTime, timesUsed } of preemption === "with" ? [] : Object.values(resources)) {
        expect(costs.total).toBeCloseTo(5 * scheduledTime + 3 * timesUsed, 6);
      }
      spentInAll += spent;
    }),
    cases,
  );
  expect(spentInAll).toBeGreaterThan(cases.numRuns * 100);
});

/** R1 drives between the locations, and two stations and both resources keep hours. */
function withShiftsAndTravel(source: string, priority: number, handover: string) {
  const names = Array.from(source.matchAll(/^\s*location (\w+)/gm), ([, name]) => name);
  const network = names.map((name, index) => `path Hub to N${index} length 75\ninterface ${name} at N${index}`);
  return `${source.replace("resource R1 ", `$&on Floor ${handover} `).replaceAll("OR R2 FOR 1", "OR R2")}
    network Floor\n${network.join("\n")}\nend_network
    calendar Hours
      work Mon 00:00 to 00:12\nwork Mon 00:20 to 02:00\nbreak Mon 00:05 to 00:08\nbreak Mon 00:31 to 00:35
    end_calendar
    shift Hours for L0, L1, R1, R2 priorities ${priority}, 99, ${priority}, 99`;
}

test("so they do with shifts and moving resources, which keep the laws of lanes too", () => {
  let overtime = 0;
  const hours = fc.tuple(fc.constantFrom(99, 199, 499), fc.constantFrom("", "handover"));
  fc.assert(
    fc.property(randomShop, lanes, hours, fc.nat(), (plain, drawn, [priority, handover], seed) => {
      const isCalm = priority === 99;
      const moving = plain.replace(/(ALL to EXIT \w+) do MOVE WITH.*/g, "$1");
      const source = isCalm ? priced(withoutPreemption(moving), 5) : priced(moving, 0);
      const { result, sim } = runAudited(withShiftsAndTravel(withLanes(source, drawn), priority, handover), seed);
      const { locations, resources, entities } = result;
      const spent = sumOf(locations, "operation") + sumOf(resources, "usage");
      expect(sumOf(entities, "total") + costInProgress(sim)).toBeCloseTo(spent, 6);
      for (const row of isCalm ? Object.values(resources) : []) {
        expect(row.costs.usage).toBeCloseTo(5 * row.workTime + 3 * row.timesUsed, 6);
        expect(row.costs.nonUse).toBeCloseTo(5 * (row.scheduledTime + row.overtime - row.workTime), 6);
        overtime += row.overtime;
      }
    }),
    cases,
  );
  expect(overtime).toBeGreaterThan(0);
});
