import { describe, expect, test } from "vitest";
import { codes, jobs, output, run } from "./support/models.js";
import { plant, step } from "./support/plant.js";

const doors = `array Open[2, 3] integer
  subroutine Watch(integer door)\nWAIT UNTIL Open[1, door] = 1 DISPLAY CLOCK() $ " " $ door\nend_subroutine`;

test("each waiter is held by the cell that its own local names", () => {
  const logic = `ACTIVATE Watch(1) ACTIVATE Watch(3) ACTIVATE Watch(2) ACTIVATE Watch(3)
    WAIT 1 Open[1, 3] = 1 WAIT 1 Open[1, 1] = 1 WAIT 1 Open[2, 2] = 1 WAIT 1`;
  const inJourney = 'INT row = 2, column = 1 WAIT UNTIL Open[row, column + 1] = 1 Say "through"';
  expect(output(jobs(doors, { A: [0, logic], B: [0, inJourney] }))).toEqual(["1 3", "1 3", "2 1", "3 B through"]);
});

test("a local outside a subscript is still refused, since nothing could change it", () => {
  expect(codes(jobs(doors, { A: [0, "INT i WAIT UNTIL Open[1, 1] = i"] }))).toHaveLength(1);
});

describe("a gate that is open for a WAIT 0 lets all five through", () => {
  const lights = `run 20\nvariable Green integer\narray Lamps[5] integer\nresource R\nresource Never units 0
    subroutine Lights()
      WAIT 10
      Green = 1 Lamps[1] = 1 Lamps[2] = 1
      WAIT 0
      Green = 0 Lamps[1] = 0 Lamps[2] = 0
    end_subroutine
    initialization\nACTIVATE Lights()\nend_initialization
    arrival A at Hall quantity 5`;
  const exits = (...parts: string[]) => run(plant(lights, ...parts)).entities.A.exits;

  test.each([
    "WAIT UNTIL Green = 1",
    "INC Count\nINT lamp = 1 + Count MOD 2\nWAIT UNTIL Lamps[lamp] = 1",
    "WAIT UNTIL Green = 1\nINC Count\nWAIT UNTIL Count = 5 AND Green = 1",
    "GET R\nWAIT UNTIL Green = 1\nFREE R",
    "WAIT UNTIL Green = 1\nWAIT 0\nGreen = 0",
  ])("%j", (logic) => expect(exits(step("A at Hall", logic))).toBe(5));

  test("also when each makes room for the next", () => {
    const kerb = `location Kerb\n${step("A at Kerb", "WAIT UNTIL Green = 1")}`;
    expect(exits(kerb, step("A at Hall", "", "A to Kerb do MOVE FOR 0"))).toBe(5);
  });

  test("also beside a wait that is given up at that instant", () => {
    const impatient = `arrival B at Hall\n${step("B at Hall", "GET Never IN 10")}`;
    expect(exits(impatient, step("A at Hall", "WAIT UNTIL Green = 1"))).toBe(5);
  });
});
