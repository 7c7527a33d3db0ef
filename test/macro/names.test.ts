// Parameters, variables, lists, comparisons and lines that go on. The values are worked out on paper.
import { describe, expect, test } from "vitest";
import { CompileError, check, compile } from "../../src/index.js";
import { evaluateConstant } from "../../src/macro/constant.js";
import { backends, macro, outcome, summary } from "./support/backends.js";

describe.each(backends)("%s", (_name, load) => {
  test.each([
    ["(a, b)", "a - b + $1", [1, 5, 3], 7],
    ["(a)", "a + $2", [1, 5, 3], 8],
    ["()", "1", [1], 1],
    ["(e, pi)", "e + pi + log(E)", [1, 5, 3], 9],
    ["(max)", "max(max, 2)", [1, 5], 5],
    ["(a)", "var x = a + 1, y|var z = 2 * x|x + y + z", [1, 5], 18],
    ["", "var x = 1, y = 2|x, y = y, x|10 * x + y", [1], 21],
    ["", "var x = 2, y = 3|x, y ^= y, x|10 * x + y", [1], 89],
    ["", "var x|+= 1|x = 9", [3], 3],
    ["", "var x = 1, y|x, y += 4, 7|_1", [2], 9],
    ["", "var x|second : x = 5|+= x", [4], 10],
    ["", "var x|x = max : 2, 3|last : x", [1], 3],
    ["", "var x = 4|last : x", [0], 4],
    ["(x)", "var term = 1, if, end|term *= x|if += 1|end = term + if|end|term : term > 20", [9, 3], 30],
    // Each level starts its own `x` from its own `a`, and finds it again on the way up.
    ["(a)", "var x = 10 * a|x += 1|rexec : a + 1|+= x|last : x", [2, 1], 11 + 21 + 30],
    ["", "1 + 1 < 3", [1], 1],
    ["", "(0 / 0 != 0 / 0) + (0 / 0 == 0 / 0) + (0 / 0 <= 1) + (-0 == 0)", [1], 2],
    ["", "+= 1|term : (&0 >= 3)", [9], 3],
    ["", "+= 1|term : &0 == 3", [0.5], 3],
    ["(x, c[])", "&0 * x + c[@0]", [3, 2, [1, 0, -1]], 3],
    ["(c[])", "$1[c[-0]] + length($1)", [1, Int8Array.of(1, 7)], 9],
    ["(c[], d[])", "rexec : d, c|10 * &0 + c[0]|last : c[0]", [3, [1], [2]], 2121],
    ["", "1 +|  # a comment||2 *|3", [1], 7],
    ["", "(1|+ 2|) * max(|3,|4)|+= _1", [1], 24],
    ["", "var x = 1,|y = 2|x, y =|y,|x|x", [1], 2],
    ["", "cbrt(27) + hypot(2, 3, 6) + log1p(0) + expm1(0) + asinh(0) + acosh(1) + atanh(0)", [1], 10],
    ["(a, b)", "a", [1, 5], "missing-argument"],
    ["(a)", "a", [1, [5]], "invalid-argument"],
    ["(c[])", "1", [1], "missing-argument"],
    ...[5, "12", { length: 1, 0: 1 }, new DataView(new ArrayBuffer(8))].map((c) => [
      "(c[])",
      "1",
      [1, c],
      "invalid-argument",
    ]),
    ...[["1"], [null], new Array(1), BigInt64Array.of(1n)].map((c) => ["(c[])", "c[0]", [1, c], "invalid-argument"]),
    ...[-1, 2, 0.5, NaN, Infinity].map((i) => ["(i, c[])", "c[i]|1", [1, i, [7, 8]], "bad-index"]),
    ["(c[])", "true(length(c), c[0], 5)", [1, []], 5],
    ["", "var x = 1|x = cos(x)|last : x", [1e-9], "precision-unsupported"],
  ])("M%s: %s (%#)", async (head, clauses, call, expected) => {
    const { M } = (await load(macro(clauses, `M${head}`))).macros;
    expect(outcome(() => M(...call))).toBe(expected);
  });

  test("statements hold lists, and pass them on", async () => {
    const source = `${macro("+= c[@0]", "Sum(c[])")}${macro("mexec(Sum, length(c), c)", "Total(c[])")}
      a = 2; c = [1, a,
        a ^ 3]
      d = c; c = c[2]; a = []
      total = mexec(Total, 1, d) + mexec(Total, 1, [100]) + length(a)`;
    const lists = [];
    const variables = (await load(source)).run({ onList: (label, list) => lists.push([label, ...list]) });
    expect(variables).toEqual({ c: 8, total: 111 });
    expect(lists).toEqual([["c", 1, 2, 8], ["d", 1, 2, 8], ["a"]]);
  });

  test("errors use the names, and point at the index", async () => {
    const { macros, run } = await load(`${macro("1 + flows[i]", "M(i, flows[])")}c = []\nc[0]`, { filename: "f" });
    expect(() => macros.M(1, 2, [5, 6])).toThrow(
      "f:2:5: M: there is no flows[2]: the list goes from flows[0] to flows[1]",
    );
    expect(() => macros.M(1, 2)).toThrow("f:1:7: M: argument $2 (flows) is missing");
    expect(run).toThrow("f:5:1: there is no c[0]: the list is empty");
  });
});

test("a macro tells its parameters and variables", () => {
  const { M } = compile(macro("var y, x|$3", "M(rate, c[])")).macros;
  expect(M.parameters).toEqual([
    { name: "rate", isList: false },
    { name: "c", isList: true },
    { name: undefined, isList: false },
  ]);
  expect(M.variables).toEqual(["y", "x"]);
});

test.each([
  ["(a, a)", "1", "duplicate-name 1:12"],
  ["(a)", "var a", "duplicate-name 2:5"],
  ["", "var x|x, x = 1, 2", "duplicate-name 3:4"],
  ["(_A)", "1", "unusable-name 1:9"],
  ["", "var rexec", "unusable-name 2:5"],
  ["", "1|var x|x", "misplaced-var 3:1"],
  ["", "var x = y, y = y", "read-before-declaration 2:9, read-before-declaration 2:16"],
  ["", "var x = &0", "symbol-in-declaration 2:9"],
  ["", "var x = push(1)|x = push : 1", "misplaced-push 2:9, misplaced-push 3:5"],
  ["", "var x|x = rexec|last : 1", "misplaced-rexec 3:5"],
  ["(a)", "a = 1", "assignment-in-macro 2:1"],
  ["", "var x, y|x, y = 1|x = 1, 2", "uneven-assignment 3:1, uneven-assignment 4:1"],
  ["", "var x|term : x = 1", "assigning-term 3:1"],
  ["", "var x = 0,5", "decimal-comma 2:9"],
  ["", "var x|x = 0,5", "decimal-comma 3:5"],
  ["", "round(2,5)", "warning decimal-comma 2:7"],
  ["", "round(1, 2, 3)", "wrong-arity 2:1"],
  ["", "0 < $1 < 1", "chained-comparison 2:8"],
  ["(c[])", "c|+= 1 + $1", "list-as-number 2:1, list-as-number 3:8"],
  ["(a)", "a[0]|+= length(1)|+= &0[0]", "number-as-list 2:1, number-as-list 3:11, number-as-list 4:4"],
  ["(a, c[])", "rexec : c, a|last : 1", "list-as-number 2:9, number-as-list 2:12"],
  ["(c[])", "c[0] = 1", "unsupported 2:1"],
  ["", "length([1])", "list-in-macro 2:8"],
  ["", "var c[]", "list-in-macro 2:6"],
  // One mistake, one error.
  ["(a b, c[])", "b + c[0]", "unexpected-token 1:11"],
  ["", "var x = *, y|y = x", "unexpected-token 2:9"],
  ["", "var x|(1 + 2|x = (3)|last : 1", "unexpected-token 3:7"],
])("M%s: %s: %s", (head, clauses, expected) => {
  expect(summary(macro(clauses, `M${head}`))).toBe(expected);
});

test.each([
  ["mexec(M, 1, 1, 2)", "number-as-list 4:16"],
  ["c = [1]; mexec(M, c, c, c)", "list-as-number 4:19, list-as-number 4:22"],
  ["c = [[1]]", "list-as-number 4:6"],
  ["c = [1,5, 2,5]", "warning decimal-comma 4:6"],
  ["c = [1,2,3]", ""],
  ["c = [1 2]\nmexec(M, 1, 1, c)", "unexpected-token 4:8"],
  ["mexec(M, 1, 1)", "missing-argument 4:1"],
])("the statement %j: %s", (statement, expected) => {
  expect(summary(macro("1", "M(x, c[])") + statement)).toBe(expected);
});

test("a misspelt name is told the declared one", () => {
  expect(check(macro("sigm", "M(sigma)"))[0].suggestion).toBe("did you mean `sigma`?");
});

test.each([
  macro("1", "M()"),
  macro("$1", "M(x)"),
  macro("var x"),
  macro("$1 < 1"),
  macro("1 +|2"),
  macro("cbrt : 8"),
  macro("round : 1, 2"),
  "c = [1]",
])("strict refuses %j", (source) => {
  expect([summary(source), summary(source, { strict: true })]).toEqual([
    "",
    expect.stringMatching(/^strict-extension [\d:]+$/),
  ]);
});

test.each([
  [2.5, 0, 3],
  [0.125, 2, 0.13],
  [-0.125, 2, -0.13],
  // As doubles these are a little less, and a little more, than they look.
  [1.005, 2, 1],
  [8.345, 2, 8.35],
  [1250, -2, 1300],
  [-0.004, 2, -0],
  [1.234e-300, 302, 1.23e-300],
  [0.1, 30, 0.1],
  [1e308, 5, 1e308],
  [1e308, -1e9, 0],
  [Infinity, 2, Infinity],
  [1, 0.5, NaN],
])("round(%d, %d) is %d", (x, digits, expected) => {
  expect(compile(macro("round($1, $2)")).macros.M(1, x, digits)).toBe(expected);
});

test("a constant is one expression, and nothing that could be misread", () => {
  expect(["pi / 4", "[1, 2 ^ 3]"].map((text) => evaluateConstant(text))).toEqual([Math.PI / 4, [1, 8]]);
  for (const text of ["", "x", "x = 1", "1; 2", "1\n2", "[1,5, 2]"])
    expect(() => evaluateConstant(text), text).toThrow(CompileError);
});

test.each([
  ["c(0)", "`c[0]`"],
  ["x = a(1 + a)", "product"],
  ["x := 1", "`x = 1`"],
  ["x++", "`x += 1`"],
  ["a => 1", "`>=`"],
  ["a =< 1", "`<=`"],
  ["a > 0 and a < 1", "`and(a, b)`"],
  ["a < 0 or a > 1", "`or(a, b)`"],
  ["a mod 2", "`mod(a, b)`"],
  ["a > 0 ? 1 : 2", "`if(condition, a, b)`"],
  ["1 if a > 0 else 2", "`if(condition, a, b)`"],
  ["c.length", "`length(c)`"],
  ["sum(c)", "`sum(i ^ 2 for i = 1 to n)`"],
])("%s, as other languages write it, suggests %s", (clause, hint) => {
  const diagnostics = check(`macro M(a, c[])\nvar x\n${clause}\nend_macro`);
  expect(diagnostics).toMatchObject([{ suggestion: expect.stringContaining(hint) }]);
});

test("a default value is refused by name", () => {
  expect(check("macro M(a = 1)\na\nend_macro")).toMatchObject([{ message: "Default values are not supported." }]);
});
