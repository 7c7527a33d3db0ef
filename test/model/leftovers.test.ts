import { expect, test } from "vitest";
import { codes, run } from "./support/models.js";
import { plant, step } from "./support/plant.js";

const warningsOf = (...parts: string[]) => run(plant(...parts)).warnings;
const codesOf = (...parts: string[]) => warningsOf(...parts).map(({ code }) => code);
const bench = `location Bench\narrival A at Bench every 10 occurrences 3\n${step("A at Bench", "JOIN 1 B")}`;
const screws = `location Bin capacity 5 queue fifo\narrival B at Hall quantity 50
  ${step("B at Hall", "", "B to Bin")}\n${step("B at Bin", "", "B to Bench JOIN")}`;

test.each(["", "run 100"])("spare stock, and more of it queued behind, is left over (%s)", (length) => {
  const [warning, other] = warningsOf(length, bench, screws);
  expect([warning.code, other]).toEqual(["leftovers", undefined]);
  expect(warning.message).toMatch(
    /^47 entities are left over.*\n.* at Bin waits for a JOIN from Bench .* 4 more.*\n.* at Hall .* 41 more/,
  );
});

test.each(["GROUP 4", "COMBINE 4", "ACCUM 4", "MATCH Serial"])("so is the last batch of %s", (statement) => {
  expect(codesOf("arrival A at Hall quantity 7", step("A at Hall", statement))).toEqual(["leftovers"]);
});

test("a batch that cannot fill, since it keeps the rest out, is a deadlock", () => {
  const oven = `location Oven capacity 3\n${step("A at Oven", "GROUP 2 + 2")}`;
  expect(codesOf(oven, "arrival A at Hall quantity 4", step("A at Hall", "", "A to Oven"))).toEqual(["deadlock"]);
});

test("so is stock that keeps other work out", () => {
  expect(codesOf(bench, screws, "arrival C at Hall first 50", step("C at Hall", "", "C to Bin"))).toEqual(["deadlock"]);
});

test("a deadlock elsewhere is reported without the stock", () => {
  const warnings = warningsOf(bench, screws, "resource R\narrival C at Hall", step("C at Hall", "GET 2 R"));
  expect(warnings.map(({ code }) => code).sort()).toEqual(["deadlock", "leftovers"]);
  expect(warnings.find(({ code }) => code === "deadlock").message).toMatch(/^Deadlock: 1 entity is/);
});

test.each([
  ["", "", 1],
  ["", "new", 0],
  ["ROUTE 1 ROUTE 2", "", 1],
  ["ROUTE 1 ROUTE 2", "new", 0],
  ["IF Count = 0 THEN ROUTE 1 ELSE ROUTE 2", "", 0],
  ["ROUTE 1 IF Count = 0 THEN RETURN\nROUTE 2", "", 0],
])("after the logic '%s', a second block marked '%s' gets %d warnings", (logic, mark, count) => {
  const source = plant(step("A at Hall", logic, "A to EXIT", `routing 2 ${mark}`, "B to EXIT"));
  expect(codes(source)).toEqual(Array(count).fill("suspicious-logic"));
});
