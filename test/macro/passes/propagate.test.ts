import { expect, test } from "vitest";
import { routine } from "../support/generated.js";

test("a line that is constant after `first` is a literal in the loop", () => {
  expect(routine("first : 2 + 3|*= _1")).toBe(
    "if (n <= 0) return 0; let state = 5; for (let k = 1; k < n; k++) { state *= 5; } return state;",
  );
});

test("a line that may not have run yet is not", () => {
  expect(routine("third : 5|+= _1|last : _2")).toContain("line1 = 5;");
});

test("a copy is replaced by its original while that is unchanged, and no longer", () => {
  expect(routine("$1 * &0|+= &0")).toContain("{ const back0 = state; state = x1 * state; state += back0; }");
});
