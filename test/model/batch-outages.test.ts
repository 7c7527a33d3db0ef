// A location whose occupants only wait for more to come goes down with them inside.
import { describe, expect, test } from "vitest";
import { run } from "./support/models.js";
import { arrive, plant, step, timeline } from "./support/plant.js";

/** A part comes at 5, 15, 25 and so on, and four bake in 5. At 60 two are waiting. */
function bakery(logic: string, outage: string, clauses = "capacity 4") {
  return run(
    plant(
      `run 480\nlocation Oven ${clauses}\narrival A at Hall first 5 every 10\n${outage}`,
      step("A at Hall", "", "A to Oven"),
      step("ALL at Oven", logic),
    ),
  );
}
const group = "GROUP 4\nWAIT 5\nUNGROUP";
const repair = (head: string) => `downtime Oven first 60 ${head}\nWAIT 10\nend_downtime`;
const pause = (ranks: string) => `calendar Days\nwork Mon-Fri 00:00 to 09:00\nbreak Mon 01:00 to 01:10\nend_calendar
  shift Days for Oven ${ranks}`;

describe.each([repair(""), repair("priority 999"), pause(""), pause("priorities 999, 999, 999, 999")])(
  "%j",
  (outage) => {
    test.each([
      [group, 48],
      ["ACCUM 4\nWAIT 5", 48],
      ["COMBINE 4\nWAIT 5", 48 + 12],
      ["WAIT 1\nMATCH Serial\nWAIT 4", 48],
    ])("does not stop %j", (logic, exits) => {
      const { entities, warnings } = bakery(logic, outage);
      expect([entities.A.exits, warnings]).toEqual([exits, []]);
    });

    test.each(["length 1", "conveyor length 6 speed 60"])("nor a batch at the end of '%s'", (clauses) => {
      expect(bakery("MOVE\nACCUM 4\nWAIT 4", outage, clauses).entities.A.exits).toBe(48);
    });
  },
);

// Each batch takes 35 + 25 + 15 + 5 place-minutes. The part that comes at 65 is kept out until 70.
const occupancy = 12 * 80 - 5;

test("the time down with parts inside is partly full, and not empty", () => {
  const { states, utilization } = bakery(group, repair("")).locations.Oven;
  expect(states).toEqual({
    empty: 60 / 480,
    partlyFull: expect.closeTo(360 / 480, 12),
    full: 60 / 480,
    down: 10 / 480,
  });
  expect(utilization).toBeCloseTo(occupancy / (4 * 480), 12);
});

test.each([repair("scheduled"), pause("")])("what is inside during %j is no utilization", (outage) => {
  const oven = bakery(group, outage).locations.Oven;
  expect(oven.scheduledTime).toBe(470);
  expect(oven.utilization).toBeCloseTo((occupancy - 2 * 10) / (4 * 470), 12);
  expect(oven.averageContents).toBeCloseTo(occupancy / 480, 12);
});

test.each([
  ["", "68 down"],
  ["priority 100", "60 down"],
])("a downtime '%s' deals with those at work as ever", (head, expected) => {
  const messages = timeline(
    `location Oven capacity 4\ndowntime Oven first 60 ${head}\nDISPLAY CLOCK() $ " down"\nWAIT 10\nend_downtime`,
    arrive("A at Hall first 0 every 48 occurrences 2"),
    step("A at Hall", "", "A to Oven"),
    step("A at Oven", "WAIT 20\nACCUM 3\nShow"),
    arrive("A at Hall first 80"),
  );
  expect(messages).toBe(`${expected}, 100 A1@Oven, 100 A2@Oven, 100 A3@Oven`);
});

test("one that is matched from elsewhere goes on when its location is back", () => {
  const messages = timeline(
    `location Oven capacity 4\n${repair("")}\narrival A at Oven\narrival B at Hall first 65`,
    step("ALL at Oven", "MATCH Serial\nShow"),
    step("ALL at Hall", "MATCH Serial\nShow"),
  );
  expect(messages).toBe("65 B0@Hall, 70 A0@Oven");
});
