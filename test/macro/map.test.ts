import { describe, expect, test } from "vitest";
import { compile, transpile } from "../../src/index.js";
import { mapBatch, tryMapBatch } from "../../src/macro/runtime/batch.js";
import { macro, requireModule } from "./support/backends.js";

describe.each([
  ["jit", (clauses) => compile(macro(clauses)).macros.M],
  ["module", (clauses) => requireModule(transpile(macro(clauses), { format: "cjs", batch: true }).code).M],
])("%s", (_name, load) => {
  const Sum = load("+= $1");
  const Root = load("first : $1|(&0 + $1 / &0) / 2");
  const briefly = ({ errors }) => errors.map(({ element, code }) => `${element} ${code}`);

  test("each element may have its own stop, a count or a precision", () => {
    expect([...Sum.map([0, 1, 2.9, 5], 3)]).toEqual([0, 3, 6, 15]);
    expect([...Root.map(Float32Array.of(1, 2, 2 ** -30), [9, 9, 16])]).toEqual([9, 5, 4]);
    expect(Sum.map([], 3)).toEqual(new Float64Array(0));
  });

  test("mapInto fills the array that it is given, which may be an argument or overlap one", () => {
    const results = new Float64Array(3);
    expect(Sum.mapInto(results, 2, [1, 2, 3])).toBe(results);
    expect([...results]).toEqual([2, 4, 6]);
    expect([...Sum.mapInto(results, results, results)]).toEqual([4, 16, 36]);
    const all = Float64Array.from({ length: 10_001 }, (_, index) => index);
    Sum.mapInto(all.subarray(1), 3, all.subarray(0, -1));
    expect(all.every((value, index) => value === 3 * Math.max(0, index - 1))).toBe(true);
  });

  test.each([
    [[[0, 0], 1, [1, 2]], { code: "invalid-argument", reason: expect.stringContaining("must be a Float64Array") }],
    [[new Float32Array(2), 1, [1, 2]], { code: "invalid-argument" }],
    [[new Float64Array(3), 1, [1, 2]], { code: "length-mismatch" }],
    [[new Float64Array(2), [1, -1], 1], { code: "invalid-stop", element: 1 }],
  ])("mapInto(...%j) fails", (call, error) => {
    expect(() => Sum.mapInto(...call)).toThrow(expect.objectContaining(error));
  });

  test("runs of one stop, long and short, across chunks", () => {
    const stops = Array.from({ length: 9000 }, (_, index) => Math.floor(Math.sqrt(index)) % 7);
    const inputs = stops.map((_, index) => index);
    expect([...Sum.map(stops, inputs)]).toEqual(stops.map((stop, index) => stop * index));
  });

  test.each([
    [[[1, -1], 3], { code: "invalid-stop", element: 1 }],
    [[[1, 1, "1"], 3], { code: "invalid-stop", element: 2 }],
    [[[1, 2], [3]], { code: "length-mismatch", reason: "M: argument $1 has 1 elements, but the stop has 2" }],
  ])("map(...%j) fails", (call, error) => {
    expect(() => Sum.map(...call)).toThrow(expect.objectContaining(error));
  });

  test("tryMap goes on, and gives the errors that map would", () => {
    const inputs = Array.from({ length: 8000 }, (_, index) => (index % 3359 === 1 ? 0 : 4));
    const outcome = Root.tryMap(1e-9, inputs);
    expect([...outcome.results]).toEqual(inputs.map((input) => (input ? 2 : NaN)));
    expect(briefly(outcome)).toEqual(["1 diverged", "3360 diverged", "6719 diverged"]);
    expect(outcome.failed).toBe(3);
    expect(() => Root.map(1e-9, inputs)).toThrow(outcome.errors[0]);
    expect(outcome.errors[1].message).toMatch(/iteration 2 \(element 3360\)$/);
  });

  test("a bad stop or argument in an array fails only its element", () => {
    const outcome = load("+= $1 * $2 + 0 * %0").tryMap(
      [2, -1, 0.5, 2, 2, 2],
      [1, 1, 1, null, 1, 4],
      [1, 1, 1, 1, "", 1],
    );
    expect([...outcome.results]).toEqual([2, NaN, NaN, NaN, NaN, 8]);
    expect(briefly(outcome)).toEqual([
      "1 invalid-stop",
      "2 precision-unsupported",
      "3 invalid-argument",
      "4 invalid-argument",
    ]);
  });

  test("what is wrong with the whole call is thrown", () => {
    expect(() => Sum.tryMap(-1, [])).toThrow(expect.objectContaining({ code: "invalid-stop" }));
    expect(() => Sum.tryMap(1)).toThrow(expect.objectContaining({ code: "missing-argument" }));
  });

  test("10,000 errors are kept, and all are counted", () => {
    const { results, errors, failed } = Root.tryMap(0.1, new Float64Array(10_002));
    expect([errors.length, errors.at(-1).element, failed, results.at(-1)]).toEqual([10_000, 9999, 10_002, NaN]);
  });
});

test.each(["each", "lanes"])("an error of the engine's in %s is blamed on no element", (kernel) => {
  const broken = () => {
    throw new RangeError("broken");
  };
  const batch = { site: {}, parameters: [{}], count: () => ({ each() {}, [kernel]: broken }) };
  for (const run of [mapBatch, tryMapBatch]) expect(() => run(batch, 1, [[1]])).toThrow(new RangeError("broken"));
});
