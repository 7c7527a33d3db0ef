import { expect, test } from "vitest";
import { routine } from "../support/generated.js";

test.each([
  ["2 * 3 + sqrt(16) / 8", "return 6.5;"],
  ["true(below(1, 2), $1, $2)", "return x1;"],
  ["1 * $1 / 1 - 0", "return x1;"],
  ["0 * -1", "return -0;"],
  ["true(above($1, 0), 2, 3)", "x1 > 0 ? 2 : 3;"],
  // Each of these would change a result: at -0, at NaN, by rounding, or on another engine.
  ["$1 + 0", "x1 + 0;"],
  ["$1 * 0", "x1 * 0;"],
  ["$1 - $1", "x1 - x1;"],
  ["$1 + 0.1 + 0.2", "x1 + 0.1 + 0.2;"],
  ["sin(1)", "Math.sin(1);"],
])("%s is %s", (expression, expected) => {
  expect(routine(`last : ${expression}`)).toContain(expected);
});
