import { expect, test } from "vitest";
import { routine } from "../support/generated.js";

test.each([
  ["a clause whose state is overwritten", "sin : @0|$1 * &0 + 1", "sin"],
  ["history read only by a dead clause", "&05|$1 * &0 + 1", "back5"],
  ["a deep history read only by a dead clause", "&099|$1 * &0 + 1", "Ring"],
  ["a stack that nothing reads", "push : cos(@0)|$1 * &0 + 1", "cos"],
  ["a magnitude under a count", "+= 1|term : tan($0)", "tan"],
])("drops %s", (_what, clauses, trace) => {
  expect(routine(clauses, { optimize: false }).includes(trace)).toBe(true);
  expect(routine(clauses)).not.toContain(trace);
});

test("keeps a call whose result is not used, since it may fail", () => {
  expect(routine("mexec(Other, $1)|1")).toContain("macro2Nested(");
});
