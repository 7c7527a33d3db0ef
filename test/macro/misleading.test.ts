// Answers that follow the rules and mislead: the user is told.
import { expect, test } from "vitest";
import { check, compile } from "../../src/index.js";
import { macro, summary } from "./support/backends.js";

test.each([
  ["1 + $1|- $1 ^ 2 / 2", "unused-value 2:1"],
  ["+= 1|\u2212 2", "unused-value 2:1"],
  ["first : 1|2|first : 3", "unused-value 2:1"],
  ["var x|1|x = 2|x", "unused-value 3:1"],
  ["$1|rexec|last : 1", "unused-value 2:1"],
  ["var x|x = 1 + $1|- $1 ^ 2|last : x", "wrapped-formula 4:1"],
  ["*= @1", "always-zero 2:1"],
  ["/= 2|*= 3|last : += 1", "always-zero 2:1"],
  ["first : *= 2|+= 1", "always-zero 2:1"],
  ["*= rexec|last : 1", "always-zero 2:1"],
  ["rexec|last : *= 2", "always-zero 3:1"],
  ["var product|product *= @1|product", "always-zero 2:5"],
  ["exp(-1 ^ 2)", "constant-alternation 2:5"],
  ["var x = -1 ^ (1 / 2)", "constant-alternation 2:9"],
])("%s warns: %s", (clauses, expected) => {
  expect(summary(macro(clauses))).toBe(`warning ${expected}`);
});

test.each([
  "1|$0 + 1",
  "1|2 * _1",
  "1|+= 2",
  "push : 1|_A",
  "var x|1|x = $0|2",
  "var x|x += 1|-x",
  "first : 1|2|last : 3",
  "rexec|&0 + 1|last : 1",
  "1|rexec : $0 + $1|last : 1",
  "*= 2|+= 1",
  "nth : 5, 1|*= 2",
  "rexec|*= 2|last : 1",
  "var x|first : x = 1|x *= 2",
  "-1 ^ @0 + -1 ^ $1 + (-1) ^ 2",
])("%s is no cause for a warning", (clauses) => {
  expect(summary(macro(clauses))).toBe("");
});

test("statements get the warnings too", () => {
  expect(summary("n = 2\na = -1 ^ n\nb = -1 ^ 2\n+ a")).toBe(
    "warning constant-alternation 3:5, warning wrapped-formula 4:1",
  );
});

test.each([
  ["var x|x += 1", "y = mexec(M, 3)", "warning no-result 5:5"],
  ["var x|first : x = 1|term : x > 0", "macro N\n1 + mexec(M, 3)\nend_macro", "warning no-result 7:5"],
  ["var x|x += 1", "", ""],
  ["var x|x += 1|last : x", "mexec(M, 3)", ""],
  ["var x|x += 1|nth : 2, x", "mexec(M, 3)", ""],
])("a call of a macro that sets only variables is warned of: %s, %j", (clauses, rest, expected) => {
  expect(summary(macro(clauses) + rest)).toBe(expected);
});

test("a wrapped formula is told how to go on", () => {
  expect(check(macro("1 + $1|- $1 ^ 2"))[0].suggestion).toContain("end the line above with the operator");
});

test("a variable of the file is not taken for a misspelt function", () => {
  expect(check(`${macro("sigma * $1")}sigma = 10`)).toMatchObject([
    {
      code: "unknown-name",
      message: expect.stringContaining("variable of the file"),
      suggestion: expect.stringContaining("argument"),
    },
  ]);
});

test.each([
  // Neighbours at 2^15 and above are 2^-37 apart.
  [
    "first : 40000|+= -1 ^ @0 * 2 ^ -37",
    1e-12,
    /precision 1e-12 .*settled at 39999\.9+, where doubles are 7\.3e-12 apart/,
  ],
  ["+= 1", 1e-12, /precision 1e-12 in 100000000 iterations: the last step was 1, to the state 100000000$/],
  ["+= 1", 0.9999999999999998, /precision 0\.9999999999999998 .*meant as a count/],
  ["+= 1|term : $0", 0.5, /term never ended the loop, and the last state was 100000000$/],
  ["last : 1|rexec|term : 1", 0.5, /term never ended the recursion$/],
])("%s, to the precision %d, says why it failed", (clauses, stop, reason) => {
  const { M } = compile(macro(clauses)).macros;
  expect(() => M(stop)).toThrow(
    expect.objectContaining({ code: "iteration-limit", reason: expect.stringMatching(reason) }),
  );
});

test.each([
  ["x = 9007199254740993", "warning rounded-literal 1:5"],
  ["f(x) = mod(12345678901234567890.0, x)", "warning rounded-literal 1:12"],
  ["x = 9007199254740992 + 18014398509481984 + 1e23 + 6.02e23 + 0.12345678901234567890", ""],
  ["x = mod(3 ^ 100, 101)", "warning inexact-remainder 1:5"],
  ["x = mod((2 ^ 60 + 1), 7)", "warning inexact-remainder 1:5"],
  ["x = mod(2 ^ 100, 101) + mod(3 ^ 33, 7) + mod(9 ^ 9 ^ 9, 2) + mod(2 ^ -1, 1)", ""],
  [macro("months // 12", "M(months)"), "warning floor-division 2:8"],
  [macro("var y = $1 // (2 * $2)|y"), "warning floor-division 2:12"],
  [
    "n = 2\nx = 30 // n  # halves\nconst c = 7//2\nf(a, b) = a // abs(b) + 1",
    "warning floor-division 2:8, warning floor-division 3:12, warning floor-division 4:13",
  ],
  ["months = 30 // months\ny = 2 // 12 months\nz = 3 // about 3\n// 12\nw = 1 //\nv = 1 // -\nu = 5 // 5%", ""],
])("%j: %s", (source, expected) => {
  expect(summary(source)).toBe(expected);
});
