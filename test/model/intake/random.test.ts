// The random shops, with cycles, deadlines and random orders put into them.

import fc from "fast-check";
import { expect, test } from "vitest";
import { search } from "../../support/search.js";
import { expectLaws, runAudited } from "../support/audit.js";
import { randomPlant, randomShop } from "../support/random-models.js";

const cases = search(40);
const changes = fc.record({
  limits: fc.array(fc.constantFrom("", "0", "1", "2", "E(3)"), { minLength: 5, maxLength: 5 }),
  way: fc.constantFrom("EXIT", "Annex", "Annex, 200"),
  isRandom: fc.boolean(),
  hasShifts: fc.boolean(),
});

const shifts = `calendar Short\nwork Mon 00:00 to 00:09\nwork Mon 00:13 to 24:00\nbreak Mon 00:20 to 00:23\nend_calendar
  shift Short for R1, L1 priorities 100, 99, 99, 99`;

function impatient(source: string, { limits, way, isRandom, hasShifts }) {
  let turn = 0;
  const limit = (word: string) => limits[turn++ % limits.length].replace(/.+/, `${word} $&`);
  const withLines = (block: string) => `${block}${limit(`\nALL to ${way} AFTER`)}`;
  const changed = source
    .replace(/(GET [^\n]*?)(?= Timed\()/g, (request) => (/GROUP/.test(request) ? request : `${request} ${limit("IN")}`))
    .replace(/(\nALL to L\d, Rank [^\n]*)+(?=\s*end_process)/g, withLines)
    .replace("arrival E0 at Source every", "arrival E0 at Source cycle Rush every")
    .replace(/queue lifo/g, isRandom ? "queue random" : "$&")
    .replace(/resource R2 units \d+/, isRandom ? "$& serve random" : "$&");
  return `${changed}
    cycle Rush quantity\n0, 0\n2, 0\n5, 1\nend_cycle
    location Annex
    process ALL at Annex\nTimed(2) Probe()\nrouting 1\nALL to EXIT\nend_process
    ${hasShifts ? shifts : ""}`;
}

test("shops in which entities give up lose no entity and no unit", () => {
  let diverted = 0;
  fc.assert(
    fc.property(randomShop, changes, fc.nat(), (shop, change, seed) => {
      const source = impatient(shop, change);
      const audited = runAudited(source, seed);
      const { entities, variables, locations } = audited.result;
      const total = Object.values(entities).reduce((sum, { exits, inSystem }) => sum + exits + inSystem, 0);
      expect([total, total + locations.Source.failedArrivals]).toEqual([variables.Arrived.value, 18]);
      const deadlines = audited.sim.tasks.items.filter(({ entity, awaiting }) => entity && awaiting?.expire);
      expect(audited.sim.sources.open).toBe(deadlines.length);
      if (!change.hasShifts) expectLaws(source, seed, audited);
      if (locations.Annex.entries > 0) diverted++;
    }),
    cases,
  );
  expect(diverted).toBeGreaterThan(cases.numRuns / 5);
});

test("nor do plants in which parts give up waiting to be called for", () => {
  fc.assert(
    fc.property(randomPlant, changes, fc.nat(), (plant, change, seed) => {
      const source = impatient(plant, { ...change, hasShifts: false });
      const audited = runAudited(source, seed);
      const { entities, variables } = audited.result;
      expect(entities.Part.exits + entities.Part.inSystem).toBe(variables.Parts.value);
      expectLaws(source, seed, audited);
    }),
    cases,
  );
});
