import { expect, test } from "vitest";
import { compile } from "../../../src/index.js";
import { macro } from "../support/backends.js";
import { routine } from "../support/generated.js";

test.each([
  ["$1 ^ 2", "x1 * x1"],
  ["-1 ^ @0", "1 - 2 * (k & 1)"],
  ["-1 ^ (@0 * %0 + 1)", "(k * (n - k) + 1 & 1)"],
  ["$0 / 8", "state * 0.125"],
  ["$0 / -0.5", "state * -2"],
  // These have no cheaper equal.
  ["$1 ^ 3", "x1 ** 3"],
  ["-1 ^ $1", "(-1) ** x1"],
  ["-1 ^ (@0 / 3)", "(-1) ** (k / 3)"],
  ["-1 ^ (@0 * 1e300)", "(-1) ** (k * 1e+300)"],
  ["$0 / 10", "state / 10"],
  ["$0 / 5e-324", "state / 5e-324"],
])("%s is %s", (expression, expected) => {
  expect(routine(`+= ${expression}`)).toContain(expected);
});

test.each([2 ** 31 - 1, 2 ** 31, 2 ** 32 + 1, 2 ** 53 - 1])("the parity of a counter is right at %i", (count) => {
  const { M } = compile(macro("first : -1 ^ %0|term : below : 0, 1")).macros;
  expect(M(count)).toBe(count % 2 === 0 ? 1 : -1);
});
