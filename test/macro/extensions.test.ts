// Functions, constants, contracts, ranges and arrays. The random macros cover how they combine.
import { describe, expect, test } from "vitest";
import { check, compile, transpile } from "../../src/index.js";
import { explain } from "../../src/macro/explain.js";
import { backends, importModule, macro, outcome, summary } from "./support/backends.js";

const lines = (text: string) => `${text.replaceAll("|", "\n")}\n`;
const catalan = macro(
  "var c[n + 1]|first : c[0] = 1|c[@0] = sum(c[i] * c[@0 - 1 - i] for i = 0 to @0 - 1)|last : c[n]",
  "M(n)",
);

describe.each(backends)("%s", (_name, load) => {
  test.each([
    [`${catalan}x = mexec(M, 11, 10)`, 16796],
    [lines("x = f(3)|f(a) = g(a) + k|g(a) = a * a|const k = 1"), 10],
    [lines("sin(a) = 7|const pi = 3|x = sin(1) + pi + 0 * SIN(1)"), 10],
    [`const first = 2\nconst to = 3\nterm(a) = a\n${macro("first + term(to)")}x = mexec(M, 1)`, 5],
    [
      lines(
        "const c = [3, 4]|const d = c|norm(v[]) = sqrt(sum(v[i] ^ 2 for i = 0 to length(v) - 1))|x = norm(d) + norm([1])",
      ),
      6,
    ],
    [`const six = mexec(M, 3)\nf(n) = mexec(M, n)\n${macro("+= @1")}${macro("six + f(2)", "N")}x = mexec(N, 1)`, 9],
    [lines("i = 3|x = sum(sum(i for i = 1 to i) for i = 1 to i) + product(i for i = 0.5 to 2)"), 10.75],
    ["x = sum(1 for i = 1 to 0) + product(5 for i = 1 to 0)", 1],
    ["x = min(1 for i = 1 to 0) - max(1 for i = 1 to 0)", Infinity],
    [
      lines(
        "c = [1]|f(a) = a + a|x = if(0, f(c[5]), 1) + and(0, sum(c[i] for i = 0 to 0/0)) + or(2, f(c[9])) + not(0)",
      ),
      3,
    ],
    [lines("c = [1]|f(a) = 0|x = f(c[5])"), "bad-index"],
    [`${macro("var v[2], i|v[0], v[1] = 1, 2|i, v[i], v[1] = 1, v[1], v[0]|10 * v[0] + v[1]")}x = mexec(M, 1)`, 21],
    [`${macro("var n = 3|n += 1 for i = 1 to n|n")}x = mexec(M, 1)`, 6],
    [`${macro("var v[1]|v[0] += 1|rexec : v|last : c[0]", "M(c[])")}x = mexec(M, 4, [9])`, 4],
    [`${macro("var v[1]|v[0] += 1|v[0]")}x = mexec(M, 2) + mexec(M, 2)`, 4],
    [`${macro("require : n > 2|ensure : $0 == n|last : 0|rexec : n - 1|+= 1", "M(n)")}x = mexec(M, 3, 3)`, 3],
    [`${macro("require : $1")}x = mexec(M, 0, 0/0)`, "contract"],
    [`${macro("+= 1|last : *= 2|ensure : $0 < 4")}x = mexec(M, 2)`, "contract"],
    [`far(a) = a > 2\n${macro("+= 1|term : far($0)")}x = mexec(M, 9)`, 3],
    [`${macro("var v[2]|v[2] = 1")}x = mexec(M, 1)`, "bad-index"],
    ...["-1", "0.5", "0/0", "2 ^ 27 + 1", "1/0"].map((size) => [
      `${macro(`var v[${size}]|1`)}x = mexec(M, 1)`,
      "bad-size",
    ]),
    ...["0/0", "1/0", "2 ^ 53"].map((end) => [`x = sum(1 for i = 1 to ${end})`, "bad-range"]),
  ])("%j gives %s", async (source, expected) => {
    const { run } = await load(source);
    expect(outcome(() => run().x)).toBe(expected);
  });

  test("each step of a range counts towards maxIterations", async () => {
    const total = "sum(sum(1 for j = 1 to n) for i = 1 to n)";
    const { macros, functions, run } = await load(`${macro(total, "M(n)")}f(n) = ${total}\nn = 4\nx = ${total}`, {
      maxIterations: 13,
    });
    const calls = [() => macros.M(1, 3), () => macros.M(2, 3), () => functions.f(3), () => functions.f(4), run];
    expect(calls.map(outcome)).toEqual([9, "iteration-limit", 9, "iteration-limit", "iteration-limit"]);
  });
});

test("a broken contract tells its text, its place and the arguments", () => {
  const { M } = compile(macro('require : a > 0, \u201Cno # "|ensure : $0 < # why\n 1|a', "M(a, c[])")).macros;
  const list = [1, 2, 3, 4, 5, 6, 7];
  expect(() => M(1, -1, list)).toThrow(
    expect.objectContaining({
      message: "<input>:2:1: M: no #  (a = -1, c = [1, 2, 3, 4, 5, 6, ...])",
      args: [-1, list],
    }),
  );
  expect(() => M(1, 2, [])).toThrow("<input>:3:1: M: `$0 < 1` does not hold (a = 2, c = [])");
});

test("a module exports a function, with its checks and its type", async () => {
  const { code, types } = transpile("# The area.\narea(r, in[]) = pi * r ^ 2 + length(in)");
  const { area } = await importModule(code);
  expect([area(1, []), outcome(() => area("1", [])), outcome(() => area(1))]).toEqual([
    Math.PI,
    "invalid-argument",
    "missing-argument",
  ]);
  expect(types).toMatch(
    /The area\.\n \*\/\ndeclare function function1\(r: number, in_: readonly number\[\].*function1 as area/s,
  );
});

test.each([
  ["gcd(-12, 18)", 6],
  ["gcd(2 ^ 53 - 1, 6361 * 5)", 6361],
  ["powmod(3, 100, 101)", 1],
  ["powmod(2, 1000000006, 1000000007)", 1],
  ["powmod(5, 0, 1)", 0],
  ["mulmod(2 ^ 53 - 2, 2 ^ 53 - 3, 2 ^ 53 - 1)", 2],
  ["mulmod(-(2 ^ 53 - 2), 2 ^ 53 - 3, 2 ^ 53 - 1)", 2 ** 53 - 3],
  ["mulmod(7, 1, -5)", -3],
  ...["gcd(0.5, 1)", "gcd(2 ^ 53, 2)", "mulmod(1, 1, 0)", "powmod(2, -1, 5)", "powmod(0.5, 0, 5)"].map((text) => [
    text,
    NaN,
  ]),
  ["round_decimal(2.675, 2)", 2.68],
  ["round_decimal(-1.005, 2)", -1.01],
  ["round_decimal(1.45, 1)", 1.5],
  ["round_decimal(53339.20 * (0.0375 / 12), 2)", 166.69],
  ["round_decimal(2.67499999999999, 2)", 2.67],
  ["round_decimal(1250, -2.9)", 1300],
  ["round_decimal(-0.001, 2)", 0],
  ["round_decimal(1e300, 400)", 1e300],
  ["round(2.675, 2)", 2.67],
])("%s is %d", (text, value) => {
  expect(compile(`x = ${text}`).run().x).toBe(value);
});

test("round_decimal gives a month's interest in exact cents", () => {
  const { interest } = compile(
    "interest(cents, points) = round_decimal(cents / 100 * (points / 10000 / 12), 2)",
  ).functions;
  const wrong = [];
  for (let cents = 5_000_000; cents < 5_040_000; cents++) {
    for (const points of [375, 600]) {
      if (interest(cents, points) !== Math.floor((cents * points + 60_000) / 120_000) / 100)
        wrong.push([cents, points]);
    }
  }
  expect(wrong).toEqual([]);
});

const chain = (length, body) =>
  `f0(x) = x\n${Array.from({ length }, (_, n) => `f${n + 1}(x) = ${body.replaceAll("f(", `f${n}(`)}\n`).join("")}`;

test.each([
  [lines("f(x) = g(x)|g(x) = f(x)"), "call-cycle 2:8"],
  [lines("const a = f(1)|f(x) = a"), "call-cycle 2:8"],
  [`f(x) = mexec(M, 1)\n${macro("f(1)")}`, "call-cycle 1:8"],
  [lines("const a = b|const b = 1"), "read-before-declaration 1:11"],
  [lines("const a = 1|a = 2"), "assigned-constant 2:1"],
  [`const a = 1\n${macro("a += 1")}`, "assigned-constant 3:1"],
  [lines("f(x) = 1|f(y) = 2|const f = 1|const f = 2"), "duplicate-name 2:1, duplicate-name 4:7"],
  [`M(x) = 1\n${macro("1")}`, "duplicate-name 2:7"],
  [lines("y = 1|f(x) = x + y + $1"), "unknown-name 2:12, symbol-outside-macro 2:16"],
  [
    lines("f(x) = x|f(1, 2)|f()|f(0,5)|f([1])"),
    "wrong-arity 2:1, wrong-arity 3:1, decimal-comma 4:3, list-as-number 5:3",
  ],
  [
    lines("f(x = x|g(0) = 1|g(1, 2)|const c|c[0]|mexec(x) = 1"),
    "unknown-function 1:1, unexpected-token 2:3, unexpected-token 4:8, unusable-name 6:1",
  ],
  [macro("f(x) = x|const a = 1"), "misplaced-definition 2:1, misplaced-definition 3:1"],
  [macro("require : 1|var x"), "misplaced-var 3:1"],
  [macro("require : $0|ensure : &0"), "symbol-in-contract 2:11, symbol-in-contract 3:10"],
  [
    macro('require : 1, 2|require : 1, "open|first : require : 1'),
    "unexpected-token 2:14, unexpected-token 3:14, second-label 4:9",
  ],
  [
    macro("var x, v[2]|c[0] = 1|x[0] = 1|v = 1|v + 1", "M(c[])"),
    "unsupported 3:1, number-as-list 4:1, list-as-number 5:1, list-as-number 6:1",
  ],
  [macro("var i|i = 1 for i = 1 to 2|sum(j for j = 1 to j)"), "assignment-in-macro 3:1, unknown-name 4:20"],
  [chain(60, "f(x) + f(x)"), "too-large-written-out 13:1"],
  [chain(9, "sum(f(i) for i = 1 to x)"), "nesting-too-deep 10:1"],
])("mistake %#", (source, expected) => {
  expect(summary(source)).toBe(expected);
});

test("what is just within the limits compiles and runs, and a longer chain is refused in either order", () => {
  for (const [source, value] of [
    [chain(11, "f(x) + f(x)"), 2048],
    [chain(590, "f(x) + 1"), 591],
    [chain(8, "sum(f(i) for i = 1 to x)"), 1],
  ]) {
    const last = source.split("\n").length - 2;
    for (const optimize of [true, false]) {
      expect(compile(source + macro(`f${last}($1)`), { optimize }).macros.M(1, 1)).toBe(value);
    }
  }
  const reversed = chain(4900, "f(x)").split("\n").reverse().join("\n");
  for (const source of [reversed, chain(4900, "f(x)")])
    expect(check(source).map(({ code }) => code)).toEqual(["too-large-written-out"]);
});

test.each([
  "const a = 1",
  "f(x) = x",
  "x = sum(1 for i = 1 to 2)",
  ...["require : 1", "ensure : 1", "var v[1]", "if : 1, 2, 3", "gcd : 1, 2", "min(1 for i = 1 to 2)"].map((clause) =>
    macro(clause),
  ),
])("strict refuses %j", (source) => {
  expect([summary(source), summary(source, { strict: true })]).toEqual([
    "",
    expect.stringMatching(/^strict-extension \S+$/),
  ]);
});

test.each([
  ["require : $1 > 0|+= if($0 > 1, f($1 * $0), k)|ensure : $0", "vectors"],
  ["var v[2]|+= $1", "an array"],
  ["+= sum($1 for i = 1 to 3)", "a range"],
  ["+= c[0]", "the constant c is a list"],
])("explain says of %s: %s", (clauses, reason) => {
  const [{ paths }] = explain(`const k = log(2)\nconst c = [1]\nf(x) = x * x\n${macro(clauses)}`);
  for (const { text } of paths.slice(0, 2)) expect(text).toContain(reason);
});
