// A run to a precision that repeats itself is given up at once, and no other run is.
import { expect, test } from "vitest";
import { compile, transpile } from "../../src/index.js";
import { streamOf } from "../../src/macro/live-macro.js";
import { backends, macro, outcome, requireModule } from "./support/backends.js";

const cycle = expect.objectContaining({ code: "iteration-limit", reason: expect.stringContaining("into a cycle") });
const kepler = "first : pi|&0 - (&0 - $2 * sin(&0) - $1) / (1 - $2 * cos(&0))";

const cycling = [
  "1 - &0",
  "mod(&0 + 1, 1009)",
  "var steps|steps += 1|1 - &0|last : steps + @0",
  "0 / 0|term : &0 > 1",
  "push : 1 - _A|term : 1",
  "first : 1|second : 2|-&01",
  "first : 1|nth : 3, 1|nth : 5, 2|nth : 7, 3|nth : 900, 4|nth : 2000, 5|-&0",
  "true(&0 < 5000, &0 + 1, 4990)",
  "last : @0|rexec : $2, $1|+= $1|term : $1 == $2",
];

test.each(backends)("%s gives up a cycle", async (_name, load) => {
  for (const options of [{}, { maxIterations: 1e12 }]) {
    for (const clauses of cycling) {
      const { M } = (await load(macro(clauses), options)).macros;
      expect(() => M(1e-3, 1, 2), clauses).toThrow(cycle);
    }
  }
});

test("so do the sequence, the table, the stream and the trace", () => {
  for (const clauses of cycling) {
    const { M } = compile(macro(clauses)).macros;
    for (const run of [M.sequence, M.table, M.mapTable, streamOf(M), M.trace]) {
      expect(() => Array.from(run(1e-3, 1, 2)), clauses).toThrow(cycle);
    }
  }
});

test("a state that hops between neighbouring doubles is explained", () => {
  expect(() => compile(macro(kepler)).macros.M(1e-15, 5.95, 0.9)).toThrow(/cycle: the state has settled at 5\.12583/);
});

test.each([
  // Each is in the same state again and again, until something else ends it.
  ["the counter", "true(@0 < 5000, 1 - &0, 7)", 7],
  ["a variable", "var n|n += 1|true(n < 5000, 1 - &0, 7)", 7],
  ["a late claim", "nth : 5000, 7|true(&0 == 7, 7, 1 - &0)", 7],
  ["the last of many claims", "nth : 3, 1|nth : 5, 1|nth : 7, 1|nth : 9, 1|nth : 5000, 7|true(&0 == 7, 7, 1 - &0)", 7],
  [
    "the deep history",
    "first : 7|true(&04999, 7, true(&0 == 7, true(&01, 7, 0), 0))|term : (&0 == 7) * (&01 == 0) > 0",
    7,
  ],
  ["the stack", "push : _A + 1|0|term : _A == 5000", 0],
  ["the level", "last : 7|rexec|term : @0 == 5000", 7],
  ["a list that runs out", "1 - &0 + 0 * $1[@0]", "bad-index"],
])("a run that %s ends is left alone", (_name, clauses, result) => {
  const source = macro(clauses, clauses.includes("$1[") ? "M(c[])" : "M");
  for (const optimize of [true, false]) {
    expect(outcome(() => compile(source, { optimize }).macros.M(0.5, new Float64Array(5000)))).toBe(result);
  }
});

test("-0 is not taken for 0", () => {
  // `x` is 0 at the first sample, and -0 from before the second, when all else is as it was.
  const clauses =
    "var x, n|n = mod(n + 1, 256)|term : (1 / x < 0) * (n == 5) > 0|x = true(n == 10, true(&0, -0, x), x)|true(n == 200, 1, &0)";
  expect(compile(macro(clauses)).macros.M(0.5)).toBe(1);
});

test.each([
  ["jit", (source) => compile(source)],
  ["lanes", (source) => compile(source, { vectorize: false })],
  ["module", (source) => requireModule(transpile(source, { format: "cjs", vectorize: true }).code).default],
])("map (%s) fails the elements that cycle, and no others", (_name, load) => {
  // The logistic map settles slowly just below a rate of 3, and has a period of two above it.
  const { M } = load(macro("first : 0.5|$1 * &0 * (1 - &0)")).macros;
  const rates = Float64Array.from({ length: 40_000 }, (_, index) => (index % 1000 === 999 ? 3.2 : 2.99));
  const { results, errors, failed } = M.tryMap(1e-12, rates);
  expect([failed, errors]).toEqual([40, Array(40).fill(cycle)]);
  expect(results.filter((result) => Math.abs(result - (1 - 1 / 2.99)) < 1e-11)).toHaveLength(40_000 - 40);
});
