import { describe, expect, test } from "vitest";
import { backends, macro, outcome } from "./support/backends.js";

// clauses, [stop, ...arguments], the result or the error's code. All are worked out on paper.
const cases = [
  // Counts and counters
  ["+= 1", [7], 7],
  ["+= 1", [7.99], 7],
  ["first : 9", [0], 0],
  ["", [3], 0],
  ["$0 * 10 + @1", [4], 1234],
  ["$0 * 10 + %0", [4], 4321],
  ["@03 * 100 + %2", [2], -197],
  ["@010 + @10 + %01", [1], 0],
  ["last : 1 / %0", [-0], Infinity],
  // Claims
  ["first : 1|second : 2|third : 3|$0 * 10", [5], 300],
  ["+= 1|third : *= 10|third : -= 4", [4], 17],
  ["nth : 2, 50|+= 1|nth : 5, *= 2", [6], 105],
  ["+= 1|nth : 1000000, *= 2", [1000003], 2000001],
  ["+= 1|nth : 1000000, *= 2", [10], 10],
  ["+= 1|nth:2,0|nth:4,*=2|nth:6,*=2|nth:8,*=2|nth:10,*=2", [11], 31],
  // Accumulators and line values
  ["8|-= 2|/= 3|^= 3|*= 2|+= 1", [1], 17],
  ["4|+= 5|_1 * 100 + _2 * 10 + $0", [1], 549],
  ["second : 7|+= _1", [3], 14],
  // History and stack
  ["first : 1|second : 2|third : 4|&02 * 100 + &01 * 10 + &0", [4], 124],
  ["first : 3|second : 10|&1", [3], 7],
  ["@1|last : &012", [20], 8],
  ["@1 + 0 * &0999|last : &0999", [5000], 4001],
  ["push : @1|last : _Z", [30], 5],
  ["push : @1|last : _z + _a", [25], 25],
  ["5|+= push : 2|$0 * 10 + _A", [1], 72],
  // Expressions
  ["2 + 3 * 4 ^ 2 / 8 - 1", [1], 7],
  ["10 - 3 - 2 + 16 / 4 / 2", [1], 7],
  ["2 ^ -1 ^ 3", [1], 0.5],
  ["3 - 1 ^ 2", [1], 2],
  ["(-2) ^ 2 + -(2 ^ 3) + - -1", [1], -3],
  [".5 + 2. + 1E1 + 25e-2", [1], 12.75],
  ["cos(PI) + log(e)", [1], 0],
  ["1 / 0", [1], Infinity],
  ["0 / 0", [1], NaN],
  ["-0", [1], -0],
  ["min(4, 2, 3) * max(1, 5)", [1], 10],
  ["round(2.5) * 10 + round(-0.5) + round(0.49999999999999994)", [1], 29],
  ["mod(-7, 3) * 10 + mod(7, -3)", [1], 18],
  ["mod(-7, 4) + mod(5.5, 2)", [1], 2.5],
  ["mod : -4, 2", [1], 0],
  ["inside($1, 0, 1) + outside($1, 0, 1)", [1, NaN], 0],
  ["inside(1, 1, 1) * 10 + outside(1, 1, 1)", [1], 10],
  ["true : $1, 1, 2", [1, NaN], 1],
  ["true : $1, 1, 2", [1, -0], 2],
  // Precision, term and last
  ["first : 1|/= 2", [0.1], 0.0625],
  ["+= @0 * below(@0, 3)", [0.5], 3],
  ["first : 1|second : 1|third : 1|+= below(@0, 5)", [0.5], 3],
  ["+= 1|term : above : $0, 2", [100], 3],
  ["+= 1|term : (above($0, 2))", [0.5], 3],
  ["+= 1|term : 1 * above($0, 2)", [5], 5],
  ["+= 1|term : 1 / &0", [0.3], 4],
  ["+= 1|term : above : @0, 1|last : @0 * 100 + %0", [10], 307],
  ["+= 3|term : &0 - &01|last : _1", [4], 3],
  ["first : 2|&0 ^ 2", [0.1], "diverged"],
  ["term : 0 / 0", [0.1], "diverged"],
  ["+= %0", [0.1], "precision-unsupported"],
  // Recursion
  ["last : 9|rexec|$0 * 10 + %0", [3], 9123],
  ["last : 9|rexec|$0 * 10 + @0", [3], 9210],
  ["last : 1|%0|+= rexec", [4], 11],
  ["last : $1 * 10 + $2|rexec : $2, $1", [3, 1, 2], 21],
  ["last : $1 + $2|rexec : 2 * $1", [3, 1, 100], 108],
  ["last : 1|rexec|&0 + &01", [10], 89],
  ["push : %0|last : 0|rexec|+= _B", [3], 6],
  ["last : 7|rexec|+= _2", [3], 28],
  ["term : $1|last : _1 + @0|rexec : $1 / 4", [0.1, 1], 2.0625],
  ["last : 1|rexec", [0.1], "precision-unsupported"],
  // Calls
  ["$2", [1, 1], "missing-argument"],
  ["$1", [1, 5, "ignored"], 5],
  ...["3", null, 3n, [3], true, Object(3)].map((value) => ["$1", [1, value], "invalid-argument"]),
  ...[-1, -0.5, NaN, Infinity, 2 ** 53, "3", "0.5", null, undefined, 3n].map((stop) => ["1", [stop], "invalid-stop"]),
];

describe.each(backends)("%s", (_name, load) => {
  test.each(cases)("%s with %o gives %s", async (clauses, call, expected) => {
    const { M } = (await load(macro(clauses))).macros;
    expect(outcome(() => M(...call))).toBe(expected);
  });

  test.each([
    ["carries nothing", "last : 0|rexec|+= 1", 5e6],
    ["carries an argument and a line", "last : 0|2 * $1|rexec : $1 + 1|+= _2 - $1", (5e6 * (5e6 + 1)) / 2],
    ["is ended by a term", "term : above : $1, 5e6 - 1|last : $1|rexec : $1 + 1|+= $1", (5e6 * (5e6 + 1)) / 2],
  ])("a recursion that %s goes five million deep", async (_what, clauses, expected) => {
    expect((await load(macro(clauses))).macros.M(5e6, 1)).toBe(expected);
  });

  test("recursions that call each other keep their stacks apart", async () => {
    const inner = macro("last : 0|rexec : $1 + 1|+= $1", "Inner");
    const { M } = (await load(inner + macro("last : 0|rexec : $1 + 1|+= mexec(Inner, 3, 10) * $1"))).macros;
    expect(M(3000, 1)).toBe((33 * 3000 * 3001) / 2);
  });

  test("only the chosen branch of `true` is evaluated, but every operand of `inside` is", async () => {
    const { M, N } = (
      await load(macro("1", "One") + macro("true : 1, 5, mexec(One, -1)") + macro("inside : 0, 1, mexec(One, -1)", "N"))
    ).macros;
    expect([M(1), outcome(() => N(1))]).toEqual([5, "invalid-stop"]);
  });

  test("statements see earlier variables, and macros defined later", async () => {
    const source = `a = 2; b = mexec(M, a + 1, a)\na = a * b\nb + 1\ne = pi - pi; c = e + 1\n${macro("+= $1")}`;
    const program = await load(source);
    const seen = [];
    expect(program.run({ onResult: (label, value) => seen.push(`${label} is ${value}`) })).toEqual({
      a: 12,
      b: 6,
      e: 0,
      c: 1,
    });
    expect(seen).toEqual(["a is 2", "b is 6", "a is 12", "b + 1 is 7", "e is 0", "c is 1"]);
  });

  const names =
    "constructor __proto__ class Math toString default then run macro1 site1 exports sin first macro end_macro mexec if _A _1 Größe 变量";
  test.each(names.split(" "))("%s is an ordinary name", async (name) => {
    const program = await load(`${macro("+= sqrt(4)", name)}${name} = mexec(${name}, 3)\n${name} + 1\nother = ${name}`);
    expect(Object.keys(program.macros)).toEqual([name]);
    expect(program.macros[name](2)).toBe(4);
    expect(Object.entries(program.run())).toEqual([
      [name, 6],
      ["other", 6],
    ]);
  });

  test("a run-time error names the macro and points into the file", async () => {
    const program = await load(`${macro("first : 2|&0 * &0", "Square")}\nx = 1 + mexec(Square, 0.1)`, {
      filename: "a.hmd",
    });
    const error = { name: "MacroError", code: "diverged", macro: "Square", filename: "a.hmd", state: Infinity };
    expect(() => program.macros.Square(0.1)).toThrow(expect.objectContaining({ ...error, line: 1, column: 7 }));
    expect(() => program.run()).toThrow(expect.objectContaining({ ...error, line: 6, column: 9 }));
    expect(() => program.run()).toThrow(/^a\.hmd:6:9: Square: diverged/);
  });

  describe("the work limit", () => {
    test("by default ends a run to a precision, with the last state", async () => {
      const { M } = (await load(macro("+= 1"))).macros;
      expect(() => M(0.5)).toThrow(expect.objectContaining({ code: "iteration-limit", state: 1e8 }));
      expect(M(1e8 + 1)).toBe(1e8 + 1);
    });

    test.each([
      ["a count that is charged up front", "+= 1", 9, "iteration-limit"],
      ["a recursion to a count", "last : 1|rexec|term : below : 1, 0", 9, "iteration-limit"],
      ["a recursion to a precision", "last : 1|rexec|term : 1", 0.5, "iteration-limit"],
      ["a recursion that diverges", "last : 1|rexec|term : 0 / 0", 0.5, "diverged"],
    ])("reports no state for %s", async (_what, clauses, stop, code) => {
      const { M } = (await load(macro(clauses), { maxIterations: 3 })).macros;
      expect(() => M(stop)).toThrow(expect.objectContaining({ code, message: expect.not.stringContaining("state") }));
      expect(() => M(stop)).toThrow(expect.toSatisfy((error) => !("state" in error)));
    });

    test("reports the state of a loop that runs out of it", async () => {
      const { M } = (await load(macro("+= 2|term : below : 1, 0"), { maxIterations: 3 })).macros;
      expect(() => M(9)).toThrow(expect.objectContaining({ state: 6, message: expect.stringMatching(/state was 6$/) }));
    });

    test("when set counts nested calls, and starts afresh with each outermost call", async () => {
      const source = macro("+= 1", "Inner") + macro("+= mexec(Inner, $1)");
      const { M } = (await load(source, { maxIterations: 110 })).macros;
      expect([M(10, 10), M(10, 10), outcome(() => M(10, 11)), outcome(() => M(1e15, 0))]).toEqual([
        100,
        100,
        "iteration-limit",
        "iteration-limit",
      ]);
    });

    test("bounds calls that run no iteration", async () => {
      const doubling = Array.from({ length: 60 }, (_, n) =>
        macro(`last : mexec(M${n + 1}, 0) + mexec(M${n + 1}, 0)`, `M${n}`),
      );
      const { M0 } = (await load(doubling.join("") + macro("last : 1", "M60"), { maxIterations: 1000 })).macros;
      expect(outcome(() => M0(0))).toBe("iteration-limit");
    });
  });
});
