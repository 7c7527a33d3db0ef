// Overtime is work. A location that only holds an entity after hours is off shift.
import { expect, test } from "vitest";
import { run } from "./support/models.js";
import { plant, step } from "./support/plant.js";

/** The shift ends at 480, and the driver with it. The run ends at 1440, before the next. */
function millOf(clauses: string, logic: string, rest = "arrival A at Mill first 450", shift = "") {
  const source = plant(
    `run 1439\nlocation Mill ${clauses}\nresource Driver\n${rest}`,
    `calendar Days\nwork Mon-Fri 00:00 to 08:00\nend_calendar\nshift Days for Driver\nshift Days for Mill ${shift}`,
    step("ALL at Mill", logic, "ALL to Hall do MOVE WITH Driver FOR 1 THEN FREE"),
    step("ALL at Hall", ""),
  );
  return run(source).locations.Mill;
}

test.each([
  ["", "WAIT 35", 1],
  ["", "WAIT 35\nUSE Driver FOR 9", 1],
  ["capacity 2", "WAIT 35", 2],
])("a mill of '%s' that is held up after %j has worked 5 minutes late", (clauses, logic, capacity) => {
  const mill = millOf(clauses, logic);
  expect(mill).toMatchObject({ scheduledTime: 480, overtime: 5, offShiftTime: 954, averageTimePerEntry: 989 });
  expect(mill.utilization).toBeCloseTo(35 / 480 / capacity, 12);
});

test("the same holds while the logic before the end of the shift runs", () => {
  const mill = millOf("", "WAIT 35", undefined, "do\npre_off_shift\nWAIT 60\nend_shift");
  expect(mill).toMatchObject({ scheduledTime: 480, overtime: 5, offShiftTime: 954 });
});

test("work that is taken up again after hours is overtime again", () => {
  const alarm =
    "subroutine Ring()\nWAIT 600\nCount = 1\nend_subroutine\ninitialization\nACTIVATE Ring()\nend_initialization";
  const mill = millOf("capacity 2", "WAIT 35\nWAIT UNTIL Count = 1\nWAIT 7", `arrival A at Mill first 450\n${alarm}`);
  expect(mill.overtime).toBe(12);
});

test("a setup is work only while its time runs", () => {
  const setup = `arrival A at Mill\narrival B at Mill first 450
    downtime Mill setup B\nWAIT 40\nUSE Driver FOR 5\nend_downtime`;
  expect(millOf("", "", setup)).toMatchObject({ scheduledTime: 480, overtime: 10 });
});

test("a conveyor works until its leading load stops", () => {
  // Each load covers a tenth of it, and rides for 9 minutes.
  const mill = millOf("conveyor length 10 speed 1", "", "arrival A at Mill first 475 every 2 occurrences 2");
  expect(mill.overtime).toBe(4);
  expect(mill.utilization).toBeCloseTo((0.1 * (9 + 7)) / 480, 12);
});
