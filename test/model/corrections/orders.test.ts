import { expect, test } from "vitest";
import { compileModel } from "../../../src/model/index.js";
import { run, startingWith } from "../support/models.js";
import { step } from "../support/plant.js";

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
