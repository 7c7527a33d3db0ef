import { describe, expect, test } from "vitest";
import { compile, transpile } from "../../src/index.js";
import { streamOf } from "../../src/macro/live-macro.js";
import { macro, outcome, requireModule } from "./support/backends.js";

describe.each([
  ["jit", (clauses) => compile(macro(clauses)).macros.M],
  ["module", (clauses) => requireModule(transpile(macro(clauses), { format: "cjs", batch: true }).code).M],
])("%s", (_name, load) => {
  test.each([
    ["first : 1|*= 2|last : -1", 4, [1, 2, 4, 8]],
    ["+= 1", 0, []],
    ["+= 1|term : &0 > 2", 1e15, [1, 2, 3]],
    ["first : 1|/= 2", 0.2, [1, 0.5, 0.25, 0.125]],
    ["last : 1|rexec|*= %0", 4, [1, 1, 2, 6, 24]],
  ])("the sequence of %s", (clauses, stop, expected) => {
    expect(load(clauses).sequence(stop)).toEqual(Float64Array.from(expected));
  });

  test("a table of unknown length grows, and holds no more than its rows", () => {
    const { state, variables } = load("var x|x -= 1|+= 1|term : &0 == 5000").table(0.5);
    expect(state).toEqual(Float64Array.from({ length: 5000 }, (_, row) => row + 1));
    expect(variables.x).toEqual(state.map((value) => -value));
    expect(state.buffer.byteLength).toBe(8 * 5000);
  });

  test("a recursion's table has each level's own variables, under any name", () => {
    const { variables } = load("var __proto__ = $1|last : 0|rexec : $1 + 1").table(2, 5);
    expect(Object.entries(variables)).toEqual([["__proto__", Float64Array.of(7, 6, 5)]]);
    expect(load("1").table(1)).toEqual({ state: Float64Array.of(1), variables: {} });
  });

  test("more than 1 GiB is refused before the run starts", () => {
    const M = load("var x, y, z|1");
    expect([outcome(() => M.sequence(2 ** 27 + 1)), outcome(() => M.table(2 ** 25 + 1))]).toEqual(
      Array(2).fill("sequence-too-long"),
    );
  });
});

test("a stream runs only as far as it is read, and gives the rows before a failure", () => {
  const rows = streamOf(compile(macro("var x|x = c[@0]|+= x", "M(c[])")).macros.M)(1e15, [3, 4]);
  expect([rows.next().value, rows.next().value, outcome(() => rows.next())]).toEqual([[3, 3], [7, 4], "bad-index"]);
});
