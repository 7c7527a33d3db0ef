import { expect, test } from "vitest";
import { occurrences, routine } from "../support/generated.js";

test("a shallow history is variables", () => {
  expect(routine("&0 + &03 + 1")).not.toContain("[");
});

test.each(["&0 + &050 + 1", "push : &0 + 1|_Z"])("%s uses a ring buffer, made before the loop", (clauses) => {
  const [before, loop] = routine(clauses).split("for (");
  expect([occurrences(before, "new "), occurrences(loop, "new ")]).toEqual([1, 0]);
  expect(occurrences(loop, " = ")).toBeLessThanOrEqual(6);
});
