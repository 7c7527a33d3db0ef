// The random shops, plants and floors, with staffing plans, conditions on counts, shared drives and costs off shift.
import fc from "fast-check";
import { expect, test } from "vitest";
import { search } from "../support/search.js";
import { expectLaws, runAudited } from "./support/audit.js";
import { costInProgress } from "./support/belt-laws.js";
import { randomFloor } from "./support/random-floors.js";
import { lanes, priced, sumOf, withLanes, withOneDrive } from "./support/random-lanes.js";
import { randomPlant, randomShop } from "./support/random-models.js";
import { randomShifts } from "./support/random-shifts.js";
import { plannedTime, randomFollowers, randomPlans, withStaffing } from "./support/random-staffing.js";

const cases = search(15);
const onLanes = fc.tuple(fc.oneof(randomShop, randomPlant), lanes).map(([source, drawn]) => withLanes(source, drawn));
const anyModel = fc.oneof(onLanes, onLanes, randomFloor);
const option = fc.constantFrom("", "skip_off_shift_downtimes");

test("random plans keep every law, and the scheduled time is that of the plan", () => {
  let overtime = 0;
  fc.assert(
    fc.property(anyModel, randomPlans, option, fc.nat(), (plain, plans, skip, seed) => {
      const source = `${withStaffing(plain.replaceAll(" scheduled", ""), plans)}\n${skip}`;
      const audited = runAudited(source, seed);
      for (const [index, row] of Object.values(audited.result.resources).entries()) {
        const { counts, every } = plans[index];
        expect(row.scheduledTime).toBeCloseTo(plannedTime(plans[index], 150), 6);
        expect(row.scheduledTime + row.overtime + row.offShiftTime).toBeCloseTo(150 * Math.max(...counts), 6);
        // Nobody stays on idle while too many are on duty.
        const { freeUnits, units } = audited.sim.resources[index];
        const due = counts[Math.floor(150 / every) % counts.length];
        const onDuty = units.filter(({ holder }) => holder?.task.duty?.venue !== "offShift").length;
        expect(freeUnits).toBeLessThanOrEqual(due);
        expect(onDuty).toBeGreaterThanOrEqual(due);
        overtime += row.overtime;
      }
      expectLaws(source, seed, audited);
    }),
    cases,
  );
  expect(overtime).toBeGreaterThan(cases.numRuns);
});

test("a constant plan gives the figures of `units`, bit for bit", () => {
  const withoutAbsences = (result) =>
    JSON.stringify(result, (key, value) => (/^(overtime|offShiftTime|breakTime)$/.test(key) ? undefined : value));
  fc.assert(
    fc.property(anyModel, randomPlans, fc.nat(), (model, plans, seed) => {
      const plain = priced(model, 5).replace("shift Day for R1.1, R2", "shift Day for L1");
      const constant = plans.map((plan, index) => {
        const units = Number(new RegExp(`resource R${index + 1} .*units (\\d+)`).exec(plain)[1]);
        return { ...plan, counts: plan.counts.map(() => units) };
      });
      const [fixed, planned] = [plain, withStaffing(plain, constant)].map((source) => runAudited(source, seed).result);
      expect(withoutAbsences(planned)).toBe(withoutAbsences(fixed));
    }),
    cases,
  );
});

test("costs balance under plans, with shifts at the locations, and whether or not costs off shift are skipped", () => {
  const models = fc.tuple(
    fc.oneof(randomShop, randomPlant),
    lanes,
    randomPlans,
    fc.constantFrom("", "skip_off_shift_costs"),
    fc.constantFrom(99, 499),
  );
  let warnings = 0;
  fc.assert(
    fc.property(models, fc.nat(), ([plain, drawn, plans, skip, rank], seed) => {
      const source = `${withStaffing(withLanes(priced(plain, 0), drawn), plans)}\n${skip}
        calendar Hours\nwork Mon 00:00 to 00:06\nwork Mon 00:40 to 02:00\nbreak Mon 00:43 to 00:55\nend_calendar
        shift Hours for L0, L1 priorities ${rank}, 99, ${rank}, 99`;
      const { result, sim } = runAudited(source, seed);
      const { locations, resources, entities, variables } = result;
      const spent = 11 * (variables.Parts?.value ?? 0) + sumOf(locations, "operation") + sumOf(resources, "usage");
      expect(sumOf(entities, "total") + costInProgress(sim)).toBeCloseTo(spent, 6);
      const warning = result.warnings.find(({ code }) => code === "off-shift-cost");
      if (warning === undefined) return;
      // What it warns of is what the option saves.
      const skipped = runAudited(`${source}\nskip_off_shift_costs`, seed).result.locations;
      for (const [, name, part] of warning.message.matchAll(/^ +(\w+): ([\d.]+) of/gm))
        expect(locations[name].costs.total - skipped[name].costs.total).toBeCloseTo(Number(part), 1);
      warnings++;
    }),
    cases,
  );
  expect(warnings).toBeGreaterThan(0);
});

test("WAIT UNTIL misses no change of CONTENTS, FREECAP or FREEUNITS", () => {
  const onShifts = fc.tuple(onLanes, randomShifts).map(([source, withShifts]) => withShifts(source));
  const staffed = fc.tuple(anyModel, randomPlans).map(([source, plans]) => withStaffing(source, plans));
  let changes = 0;
  fc.assert(
    fc.property(fc.oneof(anyModel, onShifts, staffed), randomFollowers, fc.nat(), (plain, followers, seed) => {
      const { output, variables } = runAudited(plain + followers, seed).result;
      expect(output).toEqual([]);
      changes += variables.Changes.value;
    }),
    cases,
  );
  expect(changes).toBeGreaterThan(cases.numRuns * 10);
});

test("an entity that waits for a count is in no deadlock if it goes on later", () => {
  const test = fc.constantFrom("CONTENTS(L1) = 0", "FREECAP(L1) = 0", "FREEUNITS(R1) = 0", "FREEUNITS(R2) > 1");
  let deadlocks = 0;
  fc.assert(
    fc.property(anyModel, fc.option(randomPlans, { freq: 2 }), test, fc.nat(), (plain, plans, condition, seed) => {
      const source = withStaffing(plain, plans ?? []).replace("process ALL at Source", `$&\nWAIT UNTIL ${condition}`);
      const audited = runAudited(source, seed);
      expectLaws(source, seed, audited);
      if (audited.result.warnings.some(({ code }) => code === "deadlock")) deadlocks++;
    }),
    cases,
  );
  expect(deadlocks).toBeGreaterThan(0);
});

test("belts with one drive keep every law, and no deadlock is reported of those that go on", () => {
  const belt = { clauses: "conveyor length 7 speed 3 nonaccumulating" };
  let drives = 0;
  fc.assert(
    fc.property(fc.oneof(randomShop, randomPlant), lanes, fc.nat(), (plain, drawn, seed) => {
      const mostlyBelts = drawn.map((lane) => (lane.clauses === "" ? lane : { ...lane, ...belt }));
      const source = withOneDrive(withLanes(plain, mostlyBelts));
      expectLaws(source, seed, runAudited(source, seed));
      if (source.includes("driven_by")) drives++;
    }),
    cases,
  );
  expect(drives).toBeGreaterThan(cases.numRuns / 5);
});
