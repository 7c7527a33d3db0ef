import { describe, expect, test } from "vitest";
import { check, compile, transpile } from "../../src/index.js";
import { backends, macro, outcome } from "./support/backends.js";
import { occurrences } from "./support/generated.js";

const repeat = (count, text, separator = "") => Array.from({ length: count }, (_, n) => text(n)).join(separator);
const chain = (length, clauses) =>
  repeat(length, (n) => macro(n + 1 < length ? clauses(`M${n + 1}`) : "1", n ? `M${n}` : "M"));

/** `inner` as the last of 255 arguments, so many times over. Each call holds 254 values and its function. */
const wide = (depth, inner) => `${`min(${"$1, ".repeat(254)}`.repeat(depth)}${inner}${")".repeat(depth)}`;

// What is limited, its limit, a file of a given size, the error's code, and M(1, 1) at the limit.
const limited = [
  ["parentheses", 200, (n) => macro(`${"(".repeat(n)}$1${")".repeat(n)}`), "nesting-too-deep", 1],
  ["calls", 200, (n) => macro(`${"true($1, ".repeat(n)}7${", 0)".repeat(n)}`), "nesting-too-deep", 7],
  ["signs", 200, (n) => macro(`${"-".repeat(n)}$1`), "nesting-too-deep", 1],
  ["powers", 200, (n) => macro(`$1${" ^ $1".repeat(n)}`), "nesting-too-deep", 1],
  ["a flat chain", 1000, (n) => macro(`&0${" + $1".repeat(n)}`), "expression-too-long", 1000],
  ["arguments", 255, (n) => macro(`max(${repeat(n, (i) => `$1 + ${i}`, ", ")})`), "too-many-arguments", 255],
  ["history", 100_000, (n) => macro(`&0${n} + 1`), "history-too-deep", 1],
  ["clauses", 20_000, (n) => macro(`$1${"|+= _1".repeat(n - 1)}`), "too-many-clauses", 20_000],
  ["variables", 1000, (n) => macro(`var ${repeat(n, (i) => `v${i} = $1`, ",")}|v0 + v999`), "too-many-variables", 2],
  ["parameters", 255, (n) => macro("1") + macro("1", `N(${repeat(n, (i) => `p${i}`, ",")})`), "too-many-arguments", 1],
  ["a chain of macros", 100, (n) => chain(n, (next) => `mexec(${next}, 1)`), "call-chain-too-long", 1],
  ["characters", 4_000_000, (n) => macro("1").padEnd(n, "#"), "file-too-large", 1],
];

describe.each(limited)("%s: at most %i", (_what, limit, source, code, expected) => {
  test.each(backends.slice(0, 3))("works at the limit: %s", async (_name, load) => {
    expect((await load(source(limit))).macros.M(1, 1)).toBe(expected);
  });

  test.each([limit + 1, limit + 40_000])("is refused at %i", (size) => {
    expect(check(source(size))[0].code).toBe(code);
  });
});

describe.each(backends.slice(0, 2))("%s", (_name, load) => {
  test("10,000 macros", async () => {
    const { run } = await load(repeat(10_000, (n) => `${macro(`+= ${n}`, `M${n}`)}x = mexec(M${n}, 2)\n`));
    expect(run()).toEqual({ x: 19_998 });
  });

  test("10,000 claims with gaps between them", async () => {
    const { M } = (await load(macro(`+= 1|${repeat(10_000, (n) => `nth : ${2 * n + 2}, += _1`, "|")}`))).macros;
    expect(M(20_001)).toBe(20_001);
  });

  test("calls of many arguments, nested as deep as they may be", async () => {
    const { M } = (await load(macro(`${"max(".repeat(199)}$1${`${", $1".repeat(254)})`.repeat(199)}`))).macros;
    expect(M(1, 3)).toBe(3);
  });

  test("the deepest nesting around the longest chain", async () => {
    const { M } = (await load(macro(`${"true(".repeat(199)}&0${" + $1".repeat(1000)}${", 7, 0)".repeat(199)}`))).macros;
    expect(M.map(1, [1, 0])).toEqual(Float64Array.of(7, 0));
  });

  test("the longest chain of recursions, each calling the next from deep down", async () => {
    const { M } = (await load(chain(100, (next) => `last : mexec(${next}, 3000)|rexec|+= 1`))).macros;
    expect(M(3000)).toBe(99 * 3000 + 1);
  });

  test.each([`last : 1|rexec|+= ${wide(20, "$1")}`, `last : ${wide(20, "$1")}|rexec|+= 1`])(
    "a deep recursion with a very wide expression (%#)",
    async (clauses) => expect((await load(macro(clauses))).macros.M(5000, 1)).toBe(5001),
  );

  test("the longest chain of macros, nearly as wide as it may be", async () => {
    const { M } = (await load(chain(100, (next) => wide(2, `mexec(${next}, 1, $1)`)))).macros;
    expect(M(1, 3)).toBe(1);
  });

  test("10,000 pushes, and their trace", async () => {
    const { M } = (await load(macro(repeat(10_000, () => "push : _H + 1", "|")))).macros;
    const [first] = M.trace(1);
    expect([first.value, M(2)]).toEqual([1, 20_000 / 8]);
  });

  test("1,000 claims that read the history", async () => {
    const { M } = (await load(macro(repeat(1000, (n) => `nth : ${n + 1}, &07 + 1`, "|")))).macros;
    expect(M(1000)).toBe(1000 / 8);
  });

  test("a recursion that would need too much memory is refused before it starts", async () => {
    const { M } = (await load(macro("last : 0|rexec : $1 + 1|+= $1"))).macros;
    expect(outcome(() => M(1e12, 1))).toBe("recursion-too-deep");
  });
});

test.each([
  ["macros", chain(100, (next) => wide(3, `mexec(${next}, 1, $1)`))],
  ["macros with many arguments", chain(100, (next) => `mexec(${next}, $1${", $1".repeat(255)})`)],
  ["a statement and a macro", `${macro(wide(110, "1"))}${wide(110, "mexec(M, 1, 1)").replaceAll("$", "")}`],
])("a chain of %s may be too wide", (_what, source) => {
  expect(check(source)).toMatchObject([{ code: "call-chain-too-wide" }]);
});

test("a file has at most 50,000 statements", () => {
  expect([check("1\n".repeat(50_000)), check("1\n".repeat(50_001))]).toMatchObject([
    [],
    [{ code: "too-many-statements", line: 50_001 }],
  ]);
});

test("a list may be longer than a call", () => {
  expect(compile(`c = [${repeat(150_000, () => "1", ",")}]; n = length(c)`).run()).toEqual({ n: 150_000 });
});

test("a wide table of many claimed iterations writes the code for a row only twice", () => {
  const source = macro(`var ${repeat(100, (i) => `v${i}`, ",")}|${repeat(300, (n) => `nth : ${n + 1}, ${n}`, "|")}`);
  expect(occurrences(transpile(source, { batch: true }).code, "v100Column[")).toBeLessThanOrEqual(2 * 2);
  expect(compile(source).macros.M.table(300).state.at(-1)).toBe(299);
});

test("a file full of mistakes reports the first hundred, and says so", () => {
  const codes = check("?\n".repeat(500_000)).map(({ code }) => code);
  expect(codes).toEqual([...Array(100).fill("unexpected-token"), "too-many-errors"]);
});
