import { expect, test } from "vitest";
import { codes, fault, jobs, output, run, startingWith } from "./support/models.js";

const tell =
  'DISPLAY CALYEAR() $ "-" $ CALMONTH() $ "-" $ CALDOM() $ " " $ CALDAY() $ " " $ CALHOUR() $ ":" $ CALMIN()';

test.each([
  ["2024-02-28 23:59", "1", "2024-2-29 4 0:0"],
  ["2100-02-28 12:00", "1 DAY", "2100-3-1 1 12:0"],
  ["1969-12-28", "4 DAY", "1970-1-1 4 0:0"],
  ["2027-03-06 24:00", "0", "2027-3-7 7 0:0"],
  ["2027-03-01 06:00", "59.9994 SEC", "2027-3-1 1 6:0"],
  ["2027-03-01 06:00", "59.9996 SEC", "2027-3-1 1 6:1"],
])("%s and %s is %s", (start, time, expected) => {
  expect(output(jobs(`start "${start}"`, { Job: [0, `WAIT ${time}\n${tell}`] }))).toEqual([expected]);
});

test("the weekday and the time of day need no date, and the rest do", () => {
  const logic = 'DISPLAY CALDAY() $ " " $ CALHOUR() $ ":" $ CALMIN()';
  expect(output(startingWith(logic))).toEqual(["1 0:0"]);
  expect(output(startingWith(logic, 'start "Sun 18:45"'))).toEqual(["7 18:45"]);
  for (const name of ["CALYEAR", "CALMONTH", "CALDOM"]) {
    expect(codes(startingWith(`DISPLAY ${name}()`, 'start "Sun 18:45"'))).toEqual(["invalid-moment"]);
  }
});

test("a declared name hides a function of the calendar", () => {
  const own = "subroutine CalYear() returns integer\nRETURN 77\nend_subroutine";
  expect(output(startingWith("DISPLAY CALYEAR()", own))).toEqual(["77"]);
});

test.each([
  ["Wed 06:00", "Wed 06:00", 0],
  ["Wed 06:00", "Wed 05:59", 7 * 1440 - 1],
  ["Wed 06:00", "Mon", 5 * 1440 - 360],
  ["Mon", "Sun 24:00", 0],
  ["2027-03-03 06:00", "Thu 06:00:30", 1440.5],
  ["1960-01-01 06:00", "Sat 06:00", 1440],
  ["2027-03-03 06:00", "2027-04-01", 29 * 1440 - 360],
])("from %s, an arrival at %s comes after %d minutes", (start, first, minutes) => {
  expect(output(jobs(`start "${start}"`, { Job: [`"${first}"`, "DISPLAY CLOCK()"] }))).toEqual([String(minutes)]);
});

test.each([
  ['start "Mon"\nrun until "2027-03-01"', "invalid-moment"],
  ['start "2027-03-01 06:00"\nrun until "2027-03-01 05:00"', "invalid-moment"],
  ['start "Mon"\nstart "Tue"', "repeated-declaration"],
  ['run 5\nrun until "Tue"', "repeated-declaration"],
])("%j is %s", (source, code) => {
  expect(codes(source)).toEqual([code]);
});

test("`run until` ends at its moment, however the warm-up ends", () => {
  const model = (more, logic = "") => jobs(`start "Mon 06:00"\nrun until "Mon 08:00"\n${more}`, { Job: [50, logic] });
  expect(run(model(""))).toMatchObject({ clock: 120, measuredTime: 120 });
  expect(run(model("warmup 30"))).toMatchObject({ clock: 120, measuredTime: 90 });
  expect(run(model("", "WARMUP"))).toMatchObject({ clock: 120, measuredTime: 70 });
  expect(run(model("warmup 30"), { runLength: 500 })).toMatchObject({ clock: 530 });
  expect(fault(model("warmup 121")).code).toBe("invalid-moment");
});
