import { expect, test } from "vitest";
import { checkModel, compileModel } from "../../src/model/index.js";
import { codes, fault, run, startingWith } from "./support/models.js";
import { plant, step } from "./support/plant.js";

const locations = (count: number, units: string) =>
  Array.from({ length: count }, (_, index) => `location L${index} units ${units}`).join("\n");

test("too many units in all are refused at the location that passes the limit", () => {
  expect(checkModel(locations(50, "10000"))).toMatchObject([{ code: "too-many-units", line: 11 }]);
  expect(fault(`variable N integer = 10000\n${locations(50, "N")}`)).toMatchObject({
    code: "too-many-units",
    line: 12,
  });
});

test("a section has a limit of statements, wherever they are nested", () => {
  expect(codes(startingWith(`IF 1 THEN {\n${"INC X\n".repeat(50_000)}}`, "variable X integer"))).toEqual(["too-many"]);
});

test.each([
  ["A to EXIT", false],
  ["A to Yard", false],
  ["A to Hall", true],
  ["A to LOC(1)", true],
])("with the routing %s, the search for deadlocks is carried: %s", (line, isCarried) => {
  const source = plant(
    "location Desk\nlocation Yard",
    step("A at Hall", "", "A to Desk"),
    step("A at Desk", "WAIT 1", line),
  );
  expect(compileModel(source).code.includes("deadlock")).toBe(isCarried);
});

test("two locations that feed each other still deadlock", () => {
  const parts = ["location East\nlocation West\narrival A at East\narrival A at West"];
  const { warnings } = run(
    plant(...parts, step("A at East", "WAIT 1", "A to West"), step("A at West", "WAIT 1", "A to East")),
  );
  expect(warnings).toMatchObject([{ code: "deadlock" }]);
});
