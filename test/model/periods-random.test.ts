// Periods and OBSERVE in models that also have batches, preemption, downtimes and shifts.
import fc from "fast-check";
import { expect, test } from "vitest";
import { search } from "../support/search.js";
import { runAudited } from "./support/audit.js";
import { expectPeriodsAddUp, randomPeriods, withObservations } from "./support/period-laws.js";
import { randomPlant, randomShop } from "./support/random-models.js";
import { randomShifts } from "./support/random-shifts.js";

const plain = fc.oneof(randomShop, randomPlant);
const plants = fc.oneof(
  plain,
  fc.tuple(plain, randomShifts).map(([plant, withShifts]) => withShifts(plant)),
);

test("periods add up to the totals, and change nothing else", () => {
  const frame = fc.constantFrom("", "warmup 7", "warmup 12", "initialization\nACTIVATE Again()\nend_initialization");
  const again = "subroutine Again()\nWAIT 9\nRESET STATS\nend_subroutine";
  fc.assert(
    fc.property(plants, frame, randomPeriods, fc.nat(99), (plant, start, period, seed) => {
      const source = [withObservations(plant), start, again].join("\n");
      const { result } = runAudited(`${source}\n${period}`, seed);
      expectPeriodsAddUp(source, result);
      const { periods, periodGrid, ...totals } = result;
      expect(totals).toEqual(runAudited(source, seed).result);
    }),
    search(20),
  );
});
