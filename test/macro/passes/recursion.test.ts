import { expect, test } from "vitest";
import { occurrences, routine } from "../support/generated.js";

test("without `optimize`, a recursion is a function that calls itself", () => {
  expect(routine("last : 1|rexec|*= %0", { optimize: false })).toMatch(/function level\(k\) .* level\(k \+ 1\)/);
});

test.each([
  ["only its counters", "last : 1|rexec|*= %0", 0],
  ["an argument that does not change", "last : 1|rexec : $1|1 + $1 * &0", 0],
  ["a constant", "last : 1|5|rexec|+= _2", 0],
  ["values that are dead below", "last : $1|sin : $1|rexec : _1|$1 + _2|&0 + 1", 0],
  ["one live value of three", "last : $2|sin : $1|rexec : _1, $2 + 1|+= $1", 1],
  ["two live values", "last : 0|sin : $1|rexec : _1|+= $1 * _2", 2],
])("a level that carries %s", (_what, clauses, slots) => {
  const code = routine(clauses);
  expect(code).not.toContain("level");
  expect(occurrences(code, "] = ")).toBe(slots);
});
