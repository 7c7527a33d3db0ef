import { expect, test } from "vitest";
import { compile, transpile } from "../../src/index.js";
import { tryMapTable } from "../../src/macro/live-macro.js";
import { requireModule } from "./support/backends.js";

const source = `
macro Powers(x, c[])
    var power = 1, steps
    power, steps = power * x, steps + c[x]
    last : steps *= 10
end_macro
macro Levels(x)
    var own = x, below
    rexec : x + 1
    below = &0
    own + below
    last : own
end_macro
macro Plain(x)
    += x
end_macro`;

const plainly = ({ state, variables }) => ({
  state: [...state],
  ...Object.fromEntries(Object.entries(variables).map(([name, column]) => [name, [...column]])),
});

test.each([
  ["jit", compile(source)],
  ["jit, not optimised", compile(source, { optimize: false, maxIterations: 100 })],
  ["module", requireModule(transpile(source, { format: "cjs", batch: true }).code).default],
])("mapTable (%s) gives the values after `last`, and those of the outermost level", (_name, { macros }) => {
  const { Powers, Levels, Plain } = macros;
  expect(plainly(Powers.mapTable([3, 2, 0], [2, 1, 0], [5, 6, 7]))).toEqual({
    state: [0, 0, 0],
    power: [8, 1, 1],
    steps: [210, 120, 0],
  });
  expect(plainly(Levels.mapTable(2, [1, 10]))).toEqual({ state: [6, 33], own: [1, 10], below: [5, 23] });
  expect(plainly(Plain.mapTable(2, 4))).toEqual({ state: [8] });
  expect(() => Powers.mapTable(1, [0, 3], [1])).toThrow(expect.objectContaining({ code: "bad-index", element: 1 }));
  expect(() => Powers.mapTable(0.5, 0, [1])).toThrow(expect.objectContaining({ code: "precision-unsupported" }));
  expect(() => Levels.mapTable([1], [1, 2])).toThrow(expect.objectContaining({ code: "length-mismatch" }));
  expect(() => Levels.mapTable(1)).toThrow(expect.objectContaining({ code: "missing-argument" }));

  const many = Array.from({ length: 10_000 }, (_, index) => index);
  expect([...Levels.mapTable(1, many).variables.below]).toEqual(many.map((x) => x + 1));
});

test("an element that fails has NaN in every column", () => {
  const outcome = tryMapTable(compile(source).macros.Powers, 1, [0, 9, "x", 1], [4, 5]);
  expect(plainly(outcome)).toEqual({ state: [0, NaN, NaN, 0], power: [0, NaN, NaN, 1], steps: [40, NaN, NaN, 50] });
  expect([outcome.failed, outcome.errors.map(({ element }) => element)]).toEqual([2, [1, 2]]);
});
