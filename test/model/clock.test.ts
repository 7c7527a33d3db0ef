import fc from "fast-check";
import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { search } from "../support/search.js";
import { jobs, output, run } from "./support/models.js";
import { station, step } from "./support/plant.js";

const alone = (logic: string, declarations = "") => jobs(declarations, { A: [0, logic] });

test("a cycle of 0.3 minutes fits 1,600 times into 8 hours", () => {
  const source = `run 8 hr\nvariable Made integer\n${alone("WHILE 1 = 1 DO { WAIT 0.3 INC Made }")}`;
  expect(run(source).variables.Made.value).toBe(1600);
});

test("seven arrivals an hour stay seven, though 1/7 has no decimal numeral", () => {
  const source = `
    run 999.99 hr
    entity A
    array Hourly[1000] integer
    location Hall
    arrival A at Hall every 1 / 7 hr
    ${step("A at Hall", "INC Hourly[TRUNC(CLOCK(HR)) + 1]")}
    termination
      INT i WHILE i < 1000 DO { INC i IF Hourly[i] <> 7 THEN DISPLAY i }
      DISPLAY Hourly[1000]
    end_termination`;
  expect(output(source)).toEqual(["7"]);
});

test.each([
  ["min", "WAIT 0.1 WAIT 0.2", 0.3],
  ["hr", "WAIT 0.1 WAIT 0.7 WAIT 12 MIN", 1],
  ["sec", "WAIT 1e-9 WAIT 2e-9", 3e-9],
  ["sec", "INT i WHILE i < 100000 DO { INC i WAIT 1e-9 }", 1e-4],
  ["day", "INT i WHILE i < 10000 DO { INC i WAIT 365.25 }", 3652500],
  ["sec", "WAIT 36500 DAY WAIT 0.000001", 3153600000.000001],
  ["min", "WAIT E(100) WAIT 4800 - CLOCK()", 4800],
])("in %s, %s ends at exactly %d", (unit, logic, end) => {
  expect(run(alone(logic, `time_unit ${unit}`)).clock).toBe(end);
});

test("a random time keeps its digits", () => {
  const { variables, clock } = run(alone("X = E(1e-9) WAIT X", "variable X real"));
  expect(clock / variables.X.value).toBeCloseTo(1, 14);
});

test("times that are equal on paper tie after a random start, and go in the order scheduled", () => {
  const model = compileModel(`
    variable Wrong integer
    variable Turn integer
    subroutine Whole()\nWAIT 0.3 Turn = 1\nend_subroutine
    subroutine Parts()\nWAIT 0.1 WAIT 0.2 IF Turn <> 1 THEN INC Wrong Turn = 2\nend_subroutine
    subroutine Thirds()\nWAIT 0.25 WAIT 0.05 / 3 WAIT 0.1 / 3 IF Turn <> 2 THEN INC Wrong Turn = 0\nend_subroutine
    ${alone("INT i WHILE i < 20000 DO { INC i WAIT E(5) ACTIVATE Whole() ACTIVATE Parts() ACTIVATE Thirds() WAIT 1 }")}`);
  expect(model.run().replications[0].variables).toMatchObject({ Wrong: { value: 0 }, Turn: { changes: 60000 } });
});

test("a random model gives the same counts in every time unit", () => {
  const time = fc.oneof(
    fc
      .tuple(fc.integer({ min: 1, max: 30 }), fc.constantFrom(" SEC", "e-1 SEC", "e-2 MIN", "e-4 HR"))
      .map((parts) => parts.join("")),
    fc.constant("E(6) SEC"),
  );
  const times = fc.array(time, { minLength: 7, maxLength: 7 });
  fc.assert(
    fc.property(times, ([gap, other, first, second, third, wear, repair]) => {
      const counts = ["sec", "min", "hr", "day"].map((unit) => {
        const { locations, entities, resources } = compileModel(`
          time_unit ${unit}
          run 10 MIN
          macro Show =
          entity A, B
          resource Hand
          location Cell
          ${station("Bay", "capacity 2", third)}
          arrival A at Cell every ${gap}
          arrival B at Cell first ${wear} every ${other}
          ${step("ALL at Cell", `WAIT ${first} USE Hand FOR ${second}`, "ALL to Bay")}
          downtime Hand usage ${wear} priority 200\nWAIT ${repair}\nend_downtime`).run().replications[0];
        return [
          locations.Cell.failedArrivals,
          locations.Bay.entries,
          entities.A.exits,
          entities.B.exits,
          resources.Hand.timesUsed,
        ];
      });
      expect(counts).toEqual(counts.map(() => counts[0]));
    }),
    search(60),
  );
});
