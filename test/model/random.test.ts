import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { output, startingWith } from "./support/models.js";

function samples(call: string, count: number, options = {}) {
  const values: number[] = [];
  const logic = `INT k\nWHILE k < ${count} DO { INC k\nXSUB(Lib, "keep", ${call}) }`;
  const externals = { keep: (value: number) => void values.push(value) };
  compileModel(startingWith(logic, 'file Lib library "lib"')).run({ externals, ...options });
  return values;
}

const average = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

// The moments are the textbook ones. Each estimate must lie within four of its own standard errors.
test.each([
  ["RAND(6)", 3, 3],
  ["U(10, 3)", 10, 3],
  ["N(-5, 2)", -5, 4],
  ["E(4)", 4, 16],
  ["E(4, 2, 10)", 14, 16],
  ["T(1, 2, 6)", 3, 21 / 18],
  ["T(1, 1, 4)", 2, 0.5],
  ["L(10, 3)", 10, 9],
  ["ER(6, 3)", 6, 12],
  ["G(2.5, 2)", 5, 10],
  ["G(0.3, 2)", 0.6, 1.2],
  ["W(2, 3)", 1.5 * Math.sqrt(Math.PI), 9 * (1 - Math.PI / 4)],
  ["W(0.5, 1)", 2, 20],
  ["B(2, 3, 10, 20)", 14, 4],
  ["B(0.001, 0.001, 0, 1)", 0.5, 0.25 / 1.002],
  ["BI(10, 0.3)", 3, 2.1],
  ["BI(1000000, 0.25)", 250_000, 187_500],
  ["P(3.5)", 3.5, 3.5],
  ["P(40)", 40, 40],
  ["P(5000)", 5000, 5000],
  ["GEO(0.2)", 5, 20],
  ["IG(4, 2)", 2, 2],
  ["P5(10, 18)", 2, 0.5],
  ["P6(3, 11, 10)", 3, 13 / 3],
])("%s has mean %d and variance %d", (call, mean, variance) => {
  const count = 60_000;
  const values = samples(call, count);
  const squares = values.map((value) => (value - mean) ** 2);
  const spread = average(squares.map((square) => (square - variance) ** 2));
  expect(Math.abs(average(values) - mean)).toBeLessThan(4 * Math.sqrt(variance / count));
  expect(Math.abs(average(squares) - variance)).toBeLessThan(4 * Math.sqrt(spread / count));
});

test("degenerate parameters give their one value", () => {
  const logic = "DISPLAY U(2, 0) $ N(3, 0) $ E(0) $ T(4, 4, 4) $ L(5, 0) $ BI(6, 1) $ BI(99, 0) $ P(0) $ GEO(1)";
  expect(output(startingWith(logic))).toEqual(["230456001"]);
});

test("draws depend on the seed, and not on what other streams are used for", () => {
  const first = samples("U(0, 1, 2)", 5);
  expect(samples("U(0, 1, 2) + 0 * E(1) + 0 * N(0, 1, 3)", 5)).toEqual(first);
  expect(samples("U(0, 1, 2)", 5, { seed: 1 })).toEqual(first);
  expect(samples("U(0, 1, 2)", 5, { seed: 2 })).not.toEqual(first);
  expect(samples("U(0, 1, 2)", 5, { seed: 2 ** 32 + 1 })).not.toEqual(first);
});

test("streams, replications and seeds are uncorrelated, from the first draw", () => {
  const count = 4000;
  const normals = samples("N(0, 1, 1) * N(0, 1, 2)", 1, { replications: count });
  const firsts = samples("N(0, 1)", 1, { replications: count });
  const ofNextSeed = samples("N(0, 1)", 1, { replications: count, seed: 2 });
  const products = [
    normals,
    firsts.slice(1).map((value, i) => value * firsts[i]),
    firsts.map((value, i) => value * ofNextSeed[i]),
  ];
  for (const values of products) expect(Math.abs(average(values))).toBeLessThan(4 / Math.sqrt(count));
});

test("streams with equal starting numbers give equal draws", () => {
  expect(output(startingWith("DISPLAY (E(1, 7) = E(1, 3)) $ (E(1, 8) = E(1, 4))", "stream 7 seed 3"))).toEqual(["10"]);
});
