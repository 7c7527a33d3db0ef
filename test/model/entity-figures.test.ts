// The figures of entities that are carried, or ordered and turned away.
import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { run, startingWith } from "./support/models.js";
import { plant, step } from "./support/plant.js";

const timesOf = (figures) => [
  figures.averageTimeInOperation,
  figures.averageTimeInMoveLogic,
  figures.averageTimeWaiting,
];
const places = "location Dock capacity 3\nlocation Yard capacity 3";

test.each([
  ["is unloaded", "UNLOAD 1"],
  ["exits aboard", ""],
])("a load that %s has done what its carrier did", (_, atYard) => {
  const { entities } = run(
    plant(
      places,
      "arrival B at Hall\narrival A at Dock first 1",
      step("B at Hall", "", "B to Dock LOAD"),
      step("A at Dock", "WAIT 2 LOAD 1 WAIT 10", "A to Yard do MOVE FOR 4"),
      step("A at Yard", atYard),
      step("B at Yard", ""),
    ),
  );
  expect(timesOf(entities.B)).toEqual([10, 4, 3]);
});

test("so has the load of a member of a group, through both", () => {
  const { entities } = run(
    plant(
      places,
      "arrival B at Hall quantity 2\narrival A at Dock every 6 occurrences 2",
      step("B at Hall", "", "B to Dock LOAD"),
      step("A at Dock", "LOAD 1 WAIT 1", "A to Yard"),
      step("A at Yard", "GROUP 2 WAIT 5 UNGROUP WAIT 2"),
    ),
  );
  // The first A waits 6 for the second, and the second B waits 6 for that A.
  expect(timesOf(entities.A)).toEqual([8, 0, 3]);
  expect(timesOf(entities.B)).toEqual([8, 0, 6]);
});

const shelf = `entity Box\nlocation Shelf capacity 2\n${step("Box at Shelf", "WAIT 1")}`;

test.each(["Box TO Shelf", "ENT(1) TO LOC(1)"])(
  "what ORDER 5 %s loses is among the entity's failed arrivals",
  (what) => {
    expect(run(startingWith(`ORDER 5 ${what}`, shelf)).entities.Box.failedArrivals).toEqual({ Shelf: 3 });
  },
);

test("replications that lose none count in the mean", () => {
  const model = compileModel(startingWith("IF GETREPLICATIONNUM() = 2 THEN ORDER 6 Box TO Shelf", shelf));
  expect(model.run({ replications: 4 }).summary.entities.Box.failedArrivals.Shelf.mean).toBe(1);
});
