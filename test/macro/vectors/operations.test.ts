import fc from "fast-check";
import { expect, test } from "vitest";
import { macro, runs } from "../support/backends.js";
import { eagerCompile, spread, watch, watchWebAssembly } from "./support.js";

watchWebAssembly();
const compile = await eagerCompile();

const edges = [0, 5e-324, 2.2250738585072014e-308, 0.3, 0.49999999999999994, 0.5, 1, 1.5, 2, 2.5, 3, 7, 2 ** 31]
  .concat([2 ** 52 - 0.5, 2 ** 52, 2 ** 52 + 1, 2 ** 53, 1.7976931348623157e308, Infinity, NaN])
  .flatMap((value) => [value, -value]);

/** The elements that were vectorised, after checking each against the plain call. */
function agreeing(source, stop, columns, ...shared) {
  const { M } = compile(source).macros;
  const { value, vectorised } = watch(() => M.map(stop, ...columns, ...shared));
  const plain = Array.from(columns[0], (_, index) => M(stop, ...columns.map((column) => column[index]), ...shared));
  expect([...value]).toEqual(plain);
  return vectorised;
}

test.each([
  ..."sqrt abs floor ceil trunc round sign inv".split(" ").map((name) => `${name}($0)`),
  ...["-$0", "$0 ^ 2", "min($0, $2)", "max($0, $2)", "min(2, $0, -1)", "max(0, $0)", "max(1, $0)", "min($0, -0)"],
  ...["<", "<=", ">", ">=", "==", "!="].map((operator) => `$0 ${operator} $2`),
  ...["inside($0, -1, $2)", "outside($0, -1, $2)", "true($0, $2, -0)", "true($0, 0, $2)"],
  ...["mod($0, 1)", "mod($0, 2)", "mod($0, -4)", "mod($0, 2 ^ 2)"],
])("%s is exact at the edges", (expression) => {
  const columns = [edges.flatMap((first) => edges.map(() => first)), edges.flatMap(() => edges)];
  expect(agreeing(macro(`first : $1|${expression}`), 2, columns)).toBe(edges.length ** 2);
});

test.each(["$2", "3", "-7", "2147483647", "0.1", "0.25", "2 * pi"])("mod by %s is exact", (divisor) => {
  const source = macro(`first : $1|mod($0, ${divisor})`);
  const moderate = fc.tuple(
    fc.double({ min: 1, max: 2, noNaN: true }),
    fc.integer({ min: -12, max: 34 }),
    fc.boolean(),
  );
  const number = moderate.map(([digits, exponent, isNegative]) => (isNegative ? -digits : digits) * 2 ** exponent);
  // Beside a multiple of the divisor, the rounded quotient is most often one too large.
  const pair = fc.tuple(number, number, fc.constantFrom(0, 1, 1 + 2 ** -52, 1 - 2 ** -53)).map(([a, given, nudge]) => {
    const b = divisor === "$2" ? given : divisor === "2 * pi" ? 2 * Math.PI : Number(divisor);
    return [nudge ? Math.round(a / b) * b * nudge : a, b];
  });
  const pairs = fc.sample(pair, runs(3000));
  expect(agreeing(source, 2, [pairs.map(([a]) => a), pairs.map(([, b]) => b)])).toBe(pairs.length);
  for (const b of divisor === "$2" ? edges : [0]) for (const a of edges) agreeing(source, 2, [[a], [b]]);
});

test.each([
  ["a call for each element", "first : sin($1)|&0 * cos($1) + 1|last : exp($0)", 9],
  ["calls for each iteration", "+= $1 * sin(@0) / @1 ^ 3", 50],
  [
    "more iterations than a table of such calls holds",
    "+= $1 * sin(@0) + cos(@0) * log(@1) * exp(-@0) * tan(@0)",
    70_000,
  ],
  ["such calls in runs that end apart", "+= log(@1)|term : $0 > 40 * $1|last : += @0", 100],
  ["another macro, once and for each iteration", "first : mexec(Other, 3, $1)|+= mexec(Other, @0, 2)", 9],
  ["a ring that is read after the runs end apart", "+= push($0 / 9 + $1)|term : $0 > 90|last : &012 + _L", 99],
  ["a push after they end apart", "+= push($0 / 9 + $1)|term : $0 > 90|last : push(_L) ", 99],
  ["a recursion that stops at different depths", "term : $1 < 0.01|last : @0|rexec : $1 * 0.9|$1 + &0 / @1 + &011", 99],
  ["many claims", "nth : 3, *= $1|nth : 6, -= 1|nth : 9, *= 2|nth : 12, sin($0)|+= $1|term : $0 > 30", 40],
  ["a loop that pauses", "+= $1 / @1", 40_000],
])("%s", (_what, clauses, count) => {
  expect(agreeing(macro(clauses) + macro("+= $1", "Other"), count, [spread(0.1, 3, 37)])).toBe(37);
});

test("a count above 2^52, and a recursion too deep for the kernel's stack, are left to JavaScript", () => {
  expect(agreeing(macro("+= $1 * -1 ^ %3|term : @0 > $1"), 2 ** 53 - 1, [[1, 2, 3]])).toBe(0);
  expect(agreeing(macro("last : 0|rexec : $1 + 1|$1 + &0"), 65_536, [[1, 2, 3]])).toBe(3);
  expect(agreeing(macro("last : 0|rexec : $1 + 1|$1 + &0"), 65_537, [[1, 2, 3]])).toBe(0);
});

test("lists are shared, whatever their kind and the index", () => {
  const horner = macro("&0 * x + c[@0]", "M(x, c[])");
  for (const list of [[1, 0, -1], Int8Array.of(1, 0, -1), Float64Array.of(1, 0, -1)]) {
    expect(agreeing(horner, 3, [spread(-2, 2, 21)], list)).toBe(21);
    expect([...compile(horner).macros.M.map(3, [2, 3], list)]).toEqual([3, 8]);
  }
  // An element that has ended, and an arm that is not chosen, would read outside the list.
  const search = macro("var i = x|i += 1|true(i < 6, c[i], 0)|term : c[i - 1] > 4|last : += i", "M(x, c[])");
  expect(agreeing(search, 20, [[0, 5, 2, 3, 4, 1]], [1, 2, 3, 4, 5, 6])).toBe(6);
});

test("an element that fails costs only its own group", () => {
  const { M } = compile(macro("+= c[x]", "M(x, c[])")).macros;
  const indices = Array.from({ length: 480 }, (_, index) => (index % 100 === 50 ? 0.5 : 1));
  const { value, vectorised } = watch(() => M.tryMap(2, indices, [0, 4]));
  expect([...value.results]).toEqual(indices.map((index) => (index === 1 ? 8 : NaN)));
  expect(value.errors.map(({ element, code }) => `${element} ${code}`)).toEqual(
    [50, 150, 250, 350, 450].map((element) => `${element} bad-index`),
  );
  expect(vectorised).toBeGreaterThanOrEqual(480 - 5 * 16);
  expect([...M.map(2, [1], ["unread", 4])]).toEqual([8]);
  expect(() => M.map(2, [1, 0], ["read", 4])).toThrow("c[0] must be a number, but it is of type string (element 1)");
});

test("maxIterations bounds each element", () => {
  const { M } = compile(macro("+= 1|term : $0 >= $1"), { maxIterations: 10 }).macros;
  expect(watch(() => [...M.map(10, [3, 20])])).toEqual({ value: [3, 10], vectorised: 2 });
  expect(() => M.map(11, [3, 20])).toThrow(expect.objectContaining({ code: "iteration-limit", element: 1, state: 10 }));
});

test("an argument that is passed as one number does not differ between elements", () => {
  const source = macro("+= $1 * cbrt($2 * @0)");
  const amplitudes = spread(1, 2, 20);
  expect([0.1, 0.2].map((pitch) => agreeing(source, 30, [amplitudes], pitch))).toEqual([20, 20]);
  expect(agreeing(source, 30, [amplitudes, amplitudes])).toBe(0);
});
