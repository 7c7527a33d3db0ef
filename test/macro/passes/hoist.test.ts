import { expect, test } from "vitest";
import { routine } from "../support/generated.js";

test("computes the largest invariant part before the loop", () => {
  expect(routine("+= sin($1) * 2 / @1")).toMatch(
    /const fixed = Math\.sin\(x1\) \* 2; for .* state \+= fixed \/ \(k \+ 1\);/,
  );
});

test("follows an invariant through line values and the state", () => {
  expect(routine("sin : $1|cos : _1|*= $2|+= &0")).toMatch(/Math\.cos.* for \((?!.*Math)/);
});

test("does not regroup operations to find one", () => {
  expect(routine("+= @0 * $1 * $2")).toContain("state += k * x1 * x2");
});

test("leaves a call in the loop, since it may fail and counts as work", () => {
  expect(routine("+= mexec(Other, $1)")).toMatch(/for .*macro2Nested/);
});
