import { expect, test } from "vitest";
import { lanes, occurrences } from "../support/generated.js";

test.each([
  ["one live value", "first : $1|&0 * &0 - 1", 8],
  ["two", "first : 0.5|$1 * &0 * (1 - &0)", 6],
  ["four", "first : 1|$1 * &0 + $2 * &01", 3],
])("lanes in lockstep: %s", (_what, clauses, count) => {
  expect(lanes(clauses)).toContain(`first += ${count}`);
  expect(occurrences(lanes(clauses), "k++")).toBe(1);
});

test("runs that end apart refill their lanes", () => {
  expect(occurrences(lanes("first : $1|(&0 + $1 / &0) / 2", "Precision"), "next++")).toBe(4);
});

test.each([
  ["a library function in the loop", "first : $1|sin : &0"],
  ["a nested call", "+= mexec(Other, $1)"],
  ["too many live values", "first : $1|&0 + &06 + $1"],
])("there are no lanes with %s", (_what, clauses) => {
  expect(lanes(clauses)).toBeUndefined();
});
