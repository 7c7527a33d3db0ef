import { describe, expect, test } from "vitest";
import { CompileError, check, compile } from "../../src/index.js";
import { macro, summary } from "./support/backends.js";

test.each([
  ["sine : 1", "unknown-function 2:1"],
  ["1 + cosine(1)", "unknown-function 2:5"],
  ["sin : 1, 2", "wrong-arity 2:1"],
  ["min : 1", "wrong-arity 2:1"],
  ["x + 1", "unknown-name 2:1"],
  ["x = 1", "assignment-in-macro 2:1"],
  ["1 +", "unexpected-token 2:4"],
  ["(1", "unexpected-token 2:3"],
  ["1 2", "unexpected-token 2:3"],
  ["1; 2", "unexpected-token 2:4"],
  ["@1.5", "unexpected-token 2:3"],
  ["1 + sin : 2", "unexpected-token 2:9"],
  ["first 1", "unexpected-token 2:7"],
  ["&2", "invalid-symbol 2:1"],
  ["$01|_0", "invalid-symbol 2:1, invalid-symbol 3:1"],
  ["1|_2", "line-out-of-range 3:1"],
  ["-2 ^ @0", "ambiguous-sign 2:1"],
  ["nth : 0, 1|nth : 2.5, 1|nth : $1, 1", "invalid-nth 2:7, invalid-nth 3:7, invalid-nth 4:7"],
  ["+= first : 1", "second-label 2:4"],
  ["1 + push(1)", "misplaced-push 2:5"],
  ["last : 1|1 + rexec|rexec(1)", "misplaced-rexec 3:5, misplaced-rexec 4:1"],
  ["rexec", "missing-last 2:1"],
  ["last : 1|rexec|rexec", "duplicate-rexec 4:1"],
  ["last : 1|last : 2", "duplicate-last 3:1"],
  ["term : 1|term : 2", "duplicate-term 3:1"],
  ["last : rexec", "labelled-rexec 2:1"],
  ["last : 1|rexec|second : 1", "claim-in-recursion 4:1"],
  ["term : += 1", "accumulating-term 2:1"],
  ["mexec(M, 1)", "call-cycle 2:1"],
  ["mexec(m, 1)", "unknown-macro 2:7"],
  ["if $1 > 0", "unsupported 2:1"],
  ["_A", "warning stack-never-pushed 2:1"],
  // A clause that cannot be read still counts as a clause, with its label.
  ["last : 1 +|rexec|_2", "unexpected-token 2:11"],
  ["lst : 1|rexec", "unknown-function 2:1"],
  ["last 1|rexec", "unexpected-token 2:6"],
  ["1; last : 2|rexec|_3", "unexpected-token 2:4"],
  ["if $1 > 0|1|end|2", "unsupported 2:1"],
  ["end|2", "unknown-name 2:1"],
  ["x += 1", "assignment-in-macro 2:1"],
  ["1,000,000", "thousands-separator 2:1"],
  ["sin : 12,500.5", "thousands-separator 2:7"],
  ["max(2,500,000, 1)", "thousands-separator 2:5"],
  ["max(100,200,300)", ""],
  ["0,5 * $1", "decimal-comma 2:1"],
  ["sin : 1,5", "decimal-comma 2:7"],
  ["below : 0,05", "decimal-comma 2:9"],
  ["last : $1|rexec : $1 * 0,5", "decimal-comma 3:14"],
  ["max(1,5, 2)", "warning decimal-comma 2:5"],
  ["below : 1,5|+= max(1,5,2)|nth : 5,3", ""],
])("in a macro, %s: %s", (clauses, expected) => {
  expect(summary(macro(clauses))).toBe(expected);
});

test.each([
  ["macro M\n1", "unterminated-macro 1:7"],
  ["macro A\n1\nmacro B\nend_macro", "unterminated-macro 1:7"],
  ["macro\nend_macro", "unexpected-token 1:6"],
  ["end_macro", "stray-end-macro 1:1"],
  ["first : 1\n+= 1", "clause-outside-macro 1:1, clause-outside-macro 2:1"],
  [macro("1") + macro("2"), "duplicate-macro 4:7"],
  [macro("mexec(B, 1)", "A") + macro("mexec(A, 1)", "B"), "call-cycle 5:1"],
  [`${macro("$2")}mexec(M, 1, 1)`, "missing-argument 4:1"],
  [`${macro("1")}mexec(M, 0,5)`, "decimal-comma 4:10"],
  [`${macro("1")}mexec(M,3,5)`, "warning decimal-comma 4:9"],
  [`${macro("$1")}mexec(M, 3,5)`, "warning decimal-comma 4:10"],
  [`${macro("$1")}mexec(M,3,5)`, ""],
  ["x = x", "unknown-name 1:5"],
  ["x = 1 +\ny = x", "unexpected-token 1:8"],
  ["a = 1 +; b = 2\nc = a + b + d", "unexpected-token 1:8, unknown-name 2:13"],
  ["a = ?; macro M\n1\nend_macro\nmexec(M, 1)", "unexpected-token 1:5"],
  ["macro M; += 1; end_macro; x = mexec(M, 1)\nx", "unexpected-token 1:10"],
  ["macro M\n1\nend_macro x = 1\nx", "unexpected-token 3:11"],
  ["for (i = 0; i < 3; i++)\ni", "unsupported 1:1"],
  ["real x = 1, y\nz = x + y\nreal w", "unsupported 1:1, unsupported 3:1"],
  ...["endmacro", "end", "End Macro;", "end-macro"].map((end) => [
    `macro M\n1\n${end}\nx = mexec(M, 1)\n${macro("1", "N")}`,
    "unexpected-token 3:1",
  ]),
  ["x = $1 + _A", "symbol-outside-macro 1:5, symbol-outside-macro 1:10"],
  ["x = 1\0", "not-text 1:6"],
])("%j: %s", (source, expected) => {
  expect(summary(source)).toBe(expected);
});

test.each([
  ["a[1] = 2", /Arrays/],
  ["if (x > 1)", /`if`/],
  ["WHILE x", /`while`/],
  ["function f(x)", /`function`/],
  ["real x;", /Declarations/],
  ["z = 1 + 2i", /Complex/],
  ["z = <1 % 3>", /Complex/],
  ["z = 2 * <-1.5%3> + 1", /Complex/],
  ["z = complex(1, 2)", /Complex/],
])("%s is unsupported, by name", (source, message) => {
  expect(check(source)).toMatchObject([{ code: "unsupported", message: expect.stringMatching(message) }]);
});

test.each([
  ["sine : 1", "`sin`"],
  ["frist : 1", "`first`"],
  ["ln(2)", "`log`"],
  ["&3", "`&03`"],
  ["-3 ^ @0", "`(-3) ^ x` or `-(3 ^ x)`"],
  ["2 ** 3", "`^`"],
  ["sin 1", "`sin : x`"],
  ["pow(2, 3)", "`a ^ b`"],
  ["fourth : 1", "`nth : 4, value`"],
  ["mexec : M, 1", "`mexec(Name, 10)`"],
  ['mexec("M", 1)', "without quotes"],
  ["mib(max(1, 2), 3, 4)", "`min`"],
  ["mib(max(1, 2))", "to run a macro"],
  ["mad : 1, 2", "`mod`"],
  ["mad(1)", "to run a macro"],
  ["if $1 > 0", "`if(condition, a, b)`"],
  ["1 + iif($1, 1, 2)", "`if`"],
  ["rand()", "`random(seed, i)`"],
  ["band(1)", "to define a function"],
  ["factorial(5)", "`product(i for i = 1 to n)`"],
  ["pi()", "no parentheses"],
  ["sum(i for i = 1 to 9 step 2)", "steps of 1"],
  ["abs(1 for i = 1 to 9)", "`sum`, `product`, `min` or `max`"],
  ["requier : 1", "`require`"],
  ["while $1", "`term`"],
  ["2$1", "`*`"],
  ["($1)(2)", "`*`"],
  ["1 000", "thousands"],
  ["1_000", "thousands"],
  ["x *= 2", "start the clause with `*=`"],
  ["Infinity", "`1/0`"],
])("%s suggests %s", (clause, suggestion) => {
  expect(check(macro(clause))[0].suggestion).toContain(suggestion);
});

test.each([
  ["mexec : M, 1", "`mexec(Name, 10)`"],
  ["x = 1; x += 1", "`x = x + ...`"],
  ["x = -Infinity", "`1/0`"],
  ["x = NaN", "`0/0`"],
])("%j suggests %s", (source, suggestion) => {
  expect(check(source)).toMatchObject([{ suggestion: expect.stringContaining(suggestion) }]);
});

test.each([
  ["0,125", /^This looks like a decimal comma/],
  ["1,125", /thousands separator or a decimal comma/],
  ["1,125,000", /with thousands separators/],
])("the commas of %s are explained", (text, message) => {
  expect(check(text)).toMatchObject([{ message: expect.stringMatching(message), endColumn: text.length + 1 }]);
});

test.each(["\u2212", "\u2010", "\u2011", "\u2013"])("%s is a minus in an exponent too", (minus) => {
  expect(compile(`x = ${minus}1e${minus}3`).run()).toEqual({ x: -0.001 });
});

describe("strict", () => {
  test.each([
    "1 + 2 + 3",
    "2 * 3 ^ 4",
    "(1)",
    "sin(1)",
    "sqrt : 2",
    "pi",
    "--1",
    "mexec(N, 1)",
    "below : 1, 2 * 3 / 4",
  ])("refuses %s", (clause) => {
    const source = macro(clause) + macro("1", "N");
    expect([summary(source), summary(source, { strict: true })]).toEqual([
      "",
      expect.stringMatching(/^strict-extension 2:\d+$/),
    ]);
  });

  test("allows what HMD has", () => {
    const source = `${macro("first : -1|+= -$1 * -2 + -1|+= -1 ^ @0|+= inside : 1 + 2 * 3, 4 / 5 - 6, 7")}x = mexec(M, 1, 2)`;
    expect(summary(source, { strict: true })).toBe("");
  });
});

test.each(["Sum", "Sine", "Total"])("the macro %s, called like a function, is shown how to be run", (name) => {
  expect(() => compile(`macro ${name}\n@0\nend_macro\nx = ${name}(10)`)).toThrow(`write \`mexec(${name}, ...)\``);
});

test("a file's name, given for its text, is pointed out", () => {
  expect(() => compile("macros/my sums.hmd")).toThrow("help: the source is the text of a file, and not its name");
});

test("a CompileError shows every error with its place and a code frame", () => {
  const compiling = () => compile("macro M\n\tsine : 1\n  1 + &2\nend_macro", { filename: "a.hmd" });
  expect(compiling).toThrow(CompileError);
  expect(compiling).toThrow(
    [
      "a.hmd:2:2: error[unknown-function]: There is no function `sine`.",
      "  2 |     sine : 1",
      "    |     ^^^^",
      "  help: did you mean `sin`?",
      "",
      "a.hmd:3:7: error[invalid-symbol]: There is no symbol `&2`.",
      "  3 |   1 + &2",
      "    |       ^^",
    ].join("\n"),
  );
});

test.each([
  [
    "no-break spaces and a Unicode minus",
    "macro\u00a0M\n\u00a0first\u202f: \u22122e\u22121\n\u2212= 1 \u00d7 2\u200b\nend_macro",
  ],
  ["upper case, tabs and CR", "MACRO M\r\tFIRST:\t-2E-1\r\t-=\tABS(2)\rEND_MACRO"],
  ["comments and semicolons", "macro M // a\n# b\n\nfirst : -.2; # c\n-= 2;\nend_macro;\x1a"],
  ["UTF-16", Buffer.from("\uFEFFmacro M # é\r\nfirst : -0.2\r\n-= 2\r\nend_macro", "utf16le")],
  ["Windows-1252", Buffer.from("macro M # \xe9\r\nfirst :\xa0\x960.2\r\n-= 2\r\nend_macro", "latin1")],
])("reads a file with %s", (_what, source) => {
  expect(compile(source).macros.M(2)).toBe(-2.2);
});

test("a name is the same whether its accent is composed or not", () => {
  expect(compile("caf\u00e9 = 1\nx = cafe\u0301").run()).toEqual({ café: 1, x: 1 });
});
