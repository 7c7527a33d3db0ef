import { expect, test } from "vitest";
import { run } from "../support/models.js";

test("a second move statement reads the attributes of the unit that the entity has left", () => {
  const { output } = run(`
    entity Tray
    location Oven units 2
    location Shelf capacity 2
    attribute Cooling integer on location
    resource Baker units 2 pickup Cooling
    variable Trays integer
    arrival Tray at Oven quantity 2
    process Tray at Oven
      INC Trays
      Cooling = 10 * Trays
      WAIT 1
    routing 1
      Tray to Shelf do MOVE FOR 1 MOVE WITH Baker THEN FREE
    end_process
    process Tray at Shelf
      DISPLAY CLOCK()
    routing 1
      Tray to EXIT
    end_process`);
  expect(output).toEqual(["12", "22"]);
});
