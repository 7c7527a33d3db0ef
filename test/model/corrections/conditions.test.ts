import { expect, test } from "vitest";
import { codes, jobs, output } from "../support/models.js";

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
