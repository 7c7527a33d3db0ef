import { expect, test } from "vitest";
import { occurrences, routine } from "../support/generated.js";

test.each([
  ["in one clause", "sin(&0) * sin(&0) + 1", 1],
  ["across clauses", "sin(&0) + 1|*= sin(&0)", 1],
  ["in a branch, once it is known", "sin(&0)|true : $1, sin(&0), $0 + 1", 1],
  ["not once its operand has changed", "+= sin($0)|+= sin($0)", 2],
  ["not out of branches that may not run", "true($1, sin(&0), 1) + true($2, sin(&0), 1)", 2],
])("shares %s", (_where, clauses, sines) => {
  expect(occurrences(routine(clauses), "Math.sin")).toBe(sines);
});

test("tells 0 from -0", () => {
  expect(occurrences(routine("atan2(0, &0) + atan2(-0, &0)"), "atan2")).toBe(2);
});
