import { expect, test } from "vitest";
import * as ir from "../../../src/macro/ir/build.js";
import { skipCountingLoops } from "../../../src/macro/ir/passes/counting-loops.js";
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

const k = ir.variable("k", "counter");
const n = ir.variable("n", "counter");

test.each([
  ["goes one past its end", ir.apply("lessOrEqual", k, n), 1],
  ["steps by two", ir.apply("less", k, n), 2],
  ["moves away from its end", ir.apply("less", k, n), -1],
  ["may end at a fraction", ir.apply("less", k, ir.variable("x")), 1],
  ["moves its end", ir.apply("less", k, ir.apply("min", n, k)), 1],
])("a loop that %s stays", (_what, condition, step) => {
  const body = [ir.loop(condition, [ir.advance(k, step)])];
  expect(skipCountingLoops(body)).toBe(body);
});
