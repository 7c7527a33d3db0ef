import { expect, test } from "vitest";
import { firstDifference, outcome } from "../scripts/compare/difference.js";

const pathOf = (released, now, options = {}) => firstDifference(released, now, options)?.split("\n")[0];

test.each([
  [{ a: [1, NaN] }, { a: [1, NaN], added: 2 }, {}, undefined],
  [{ a: [1, 0] }, { a: [1, -0] }, {}, "a[1]"],
  [{ a: { b: 1 } }, { a: {} }, {}, "a.b"],
  [{ a: [1] }, { a: [1, 2] }, {}, "a[1]"],
  [{ a: Float64Array.of(1, 2) }, { a: Float64Array.of(1, 3) }, {}, "a[1]"],
  [{ a: 0.3, b: "at 0.3 min" }, { a: 0.1 + 0.2, b: `at ${0.1 + 0.2} min` }, { tolerance: 1e-9 }, undefined],
  [{ b: "at 0.3 min" }, { b: "at 0.3 hr" }, { tolerance: 1e-9 }, "b"],
  [{ a: 1 }, { a: Infinity }, { tolerance: 1e-9 }, "a"],
  [{ message: "old", code: 1 }, { message: "new", code: 2 }, { ignore: /message$/ }, "code"],
  [{ run: outcome(() => {}) }, { run: outcome(() => JSON.parse("{")) }, {}, "run"],
])("the comparison with the release, of %j and %j", (released, now, options, path) => {
  expect(pathOf(released, now, options)).toBe(path);
});
