import { expect, test } from "vitest";
import { occurrences, routine } from "../support/generated.js";

test.each([
  ["work on the way up", "last : 1|rexec|*= %0", 1],
  ["work on the way down", "last : $1|rexec : $1 / 3", 1],
  ["work both ways", "last : 0|rexec : $1 / 3|+= $1", 2],
  ["no work", "last : @0|rexec", 0],
])("a recursion with %s", (_what, clauses, loops) => {
  const code = routine(clauses);
  expect(occurrences(code, "for (") + occurrences(code, "while (")).toBe(loops);
});
