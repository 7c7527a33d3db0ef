import fc from "fast-check";
import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { search } from "../support/search.js";
import { expectLaws, runAudited } from "./support/audit.js";
import { randomPlant, randomShop } from "./support/random-models.js";
import { randomShifts, timeOfDay } from "./support/random-shifts.js";

const cases = search(30);
const days = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/** Whole hours from the start of a week, which begins anywhere. Each block is followed by a gap, which may be 0. */
const randomWeek = fc
  .record({
    offset: fc.nat(23),
    blocks: fc.array(
      fc.record({
        length: fc.integer({ min: 3, max: 24 }),
        gap: fc.constantFrom(0, 0, 1, 16, 40),
        rests: fc.boolean(),
      }),
      { minLength: 1, maxLength: 14, size: "max" },
    ),
  })
  .map(({ offset, blocks }) => {
    let next = offset;
    return blocks
      .map(({ length, gap, rests }) => {
        const begin = next;
        next += length + gap;
        return { begin, end: begin + length, pause: rests ? begin + length - 2 : undefined };
      })
      .filter(({ end }) => end <= offset + 168);
  });

test("an idle unit is absent in just the hours that its calendar says", () => {
  const holidays = fc.array(fc.tuple(fc.nat(22), fc.nat(3)), { maxLength: 3 });
  fc.assert(
    fc.property(randomWeek, holidays, fc.nat(167), (week, closed, start) => {
      // 1 March 2027 is a Monday.
      const date = (day) => `2027-03-${day + 1}`;
      const row = (word, begin, end) =>
        `${word} ${days[Math.floor(begin / 24) % 7]} ${timeOfDay(60 * begin)} to ${timeOfDay(60 * end)}`;
      const source = `
        time_unit hr
        start "${date(Math.floor(start / 24))} ${timeOfDay(60 * start)}"
        run 500
        resource Hand
        calendar Week
          ${week.map(({ begin, end }) => row("work", begin, end)).join("\n")}
          ${week.flatMap(({ pause }) => (pause === undefined ? [] : row("break", pause, pause + 1))).join("\n")}
          ${closed.map(([first, more]) => `holiday "${date(first)}" to "${date(first + more)}"`).join("\n")}
        end_calendar
        shift Week for Hand
        subroutine Watch()
          WHILE CLOCK() < 500 DO BEGIN DISPLAY DOWNQTY(Hand) WAIT 1 END
        end_subroutine
        initialization ACTIVATE Watch() end_initialization`;
      const hours = new Array(start + 500).fill("off");
      for (let monday = -336; monday < start + 500; monday += 168) {
        for (const { begin, end, pause } of week) {
          const day = Math.floor((monday + begin) / 24);
          if (closed.some(([first, more]) => day >= first && day <= first + more)) continue;
          for (let hour = begin; hour < end; hour++) hours[monday + hour] = hour === pause ? "break" : "work";
        }
      }
      const expected = hours.slice(start, start + 500);
      const count = (kind) => expected.filter((hour) => hour === kind).length;
      const [{ output, resources }] = compileModel(source).run().replications;
      expect(output.join("")).toBe(expected.map((hour) => Number(hour !== "work")).join(""));
      expect(resources.Hand).toMatchObject({
        scheduledTime: count("work"),
        breakTime: count("break"),
        offShiftTime: count("off"),
      });
    }),
    cases,
  );
});

test("random plants on shifts keep their laws, and each unit's times add up", () => {
  let overtime = 0;
  fc.assert(
    fc.property(fc.oneof(randomShop, randomPlant), randomShifts, fc.nat(), (plant, withShifts, seed) => {
      const source = withShifts(plant.replaceAll(" scheduled", ""));
      const audited = runAudited(source, seed);
      const { locations, resources, measuredTime } = audited.result;
      expectLaws(source, seed, audited);
      const rows = [...Object.values(locations), ...Object.values(resources)].filter((row) => "overtime" in row);
      for (const row of rows.flatMap((whole) =>
        "byUnit" in whole && Object.keys(whole.byUnit).length > 0 ? Object.values(whole.byUnit) : whole,
      )) {
        expect(row.scheduledTime + row.overtime + row.breakTime + row.offShiftTime).toBeCloseTo(measuredTime, 6);
        const shares = Object.entries(row.states).filter(([name]) => name !== "down" || !("empty" in row.states));
        if (row.scheduledTime > 0) expect(shares.reduce((sum, [, share]) => sum + share, 0)).toBeCloseTo(1, 9);
        overtime += row.overtime;
      }
    }),
    cases,
  );
  expect(overtime).toBeGreaterThan(cases.numRuns);
});
