import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { CompileError, compile, formula } from "../../src/index.js";
import { builtin, builtinNames } from "../../src/macro/builtins.js";
import { root } from "../support/cli.js";
import { requireModule, runs } from "./support/backends.js";

function diagnosticOf(text, options = {}) {
  try {
    formula(text, options);
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics[0];
    throw error;
  }
}

test.each([
  ["price * (1 + tax)", 12.5],
  [" = price\n  + 5%", 10.05],
  ["1.1% + 0 * 2e1 %", 0.011],
  ["10%-3", -2.9],
  ["IF(price <> 10, 1, 2) + (tax = 25%) + (price == 10) + (price \u2264 9)", 4],
  ["Round_Decimal(2.675, 2)", 2.68],
  ["sum(if(i = 2, 0, i * price) for i = 100% to 3)", 40],
  ["VAT(price) + sin(1)", 2 + 7],
  ["2 * PI", 2 * Math.PI],
  ["-1 ^ 3 - price ^ 2", -101],
])("%j is %d", (text, value) => {
  const functions = { vat: (net) => net / 5, SIN: () => 7 };
  expect(formula(text, { functions })({ price: 10, tax: 0.25 })).toBe(value);
});

test("its names are in order of first use, without constants, functions and indices", () => {
  expect(formula("b * max(a, B) + pi + sum(i * b for i = i to n) + mexec").names).toEqual([
    "b",
    "a",
    "B",
    "i",
    "n",
    "mexec",
  ]);
  expect([formula("1 + 1").names, formula("1 + 1")()]).toEqual([[], 2]);
});

test("a value hides the constant of its name", () => {
  const stiffness = formula("E * I");
  expect([stiffness({ E: 200, I: 3 }), stiffness({ I: 1 }), ...stiffness.map({ E: [2], I: 3 })]).toEqual([
    600,
    Math.E,
    6,
  ]);
});

test.each([
  ["", "empty-formula", 1, "calculation"],
  [" = ", "empty-formula", 1, "calculation"],
  ["price - $2", "unexpected-token", 9, "number alone"],
  ["price * %5", "unexpected-token", 9, "`5%`"],
  ["months // 12", "unexpected-token", 8, "floor(a / b)"],
  ["x % 2", "unexpected-token", 3, "mod(a, b)"],
  ["10 % -3", "unexpected-token", 4, "mod(a, b)"],
  ["10%3", "unexpected-token", 3, "mod(x, 3)"],
  ["1 # one", "unexpected-token", 3, "comments"],
  ["5 \u20AC", "unexpected-token", 3, "currency"],
  ["max(1; 2)", "unexpected-token", 6, "`,`"],
  ["2 x", "unexpected-token", 3, "`*`"],
  ["2 ** 3", "unexpected-token", 3, "`^`"],
  ["a.constructor", "unexpected-token", 2, "one word"],
  ["a[0]", "unexpected-token", 2, "no lists"],
  ["1,5 * x", "decimal-comma", 1, "point"],
  ["-2 ^ 2", "ambiguous-sign", 1, "(-2)"],
  ["vatt(1)", "unknown-function", 1, "`vat`"],
  ["rand()", "unknown-function", 1, "random(seed, i)"],
  ["random()", "wrong-arity", 1, "random(seed, i)"],
  ["1 +", "unexpected-token", 4, undefined],
  ["toString(1)", "unknown-function", 1, undefined],
  ["mexec(M, 1)", "unknown-function", 1, undefined],
  ["push(1)", "unknown-function", 1, undefined],
  ["vat()", "wrong-arity", 1, undefined],
])("%j is refused: %s at column %d", (text, code, column, hint) => {
  const diagnostic = diagnosticOf(text, { functions: { vat: (net) => net } });
  expect(diagnostic).toMatchObject({ code, line: 1, column, filename: "<formula>" });
  expect(diagnostic.suggestion).toEqual(hint && expect.stringContaining(hint));
});

test("what may be misread is warned of", () => {
  expect(formula("max(x, 1,500) + 9007199254740993").warnings.map(({ code }) => code)).toEqual([
    "decimal-comma",
    "rounded-literal",
  ]);
});

test("length, depth and work are bounded", () => {
  const nested = (depth) => `${"sum(".repeat(depth)}1${" for i = 1 to 100)".repeat(depth)}`;
  const codes = [`1${" ".repeat(1e7)}`, "(".repeat(300), `1${"+1".repeat(1001)}`, nested(9)].map(
    (text) => diagnosticOf(text).code,
  );
  expect(codes).toEqual(["formula-too-long", "nesting-too-deep", "expression-too-long", "nesting-too-deep"]);
  expect(formula(`${"and(1,".repeat(190)}1${"+1".repeat(999)}${")".repeat(190)}`)()).toBe(1);
  expect(formula(nested(8))).toThrow(expect.objectContaining({ code: "iteration-limit" }));

  const count = formula("sum(1 for i = 1 to n)", { maxIterations: 10 });
  expect([count({ n: 10 }), ...count.map({ n: [10, 10] })]).toEqual([10, 10, 10]);
  expect(() => count.map({ n: [1, 11] })).toThrow(expect.objectContaining({ code: "iteration-limit", element: 1 }));
  expect(() => count({ n: Infinity })).toThrow(expect.objectContaining({ code: "bad-range" }));
});

test("only own properties are read, and only numbers are taken", () => {
  const missing = (name) => expect.objectContaining({ code: "missing-argument", reason: `${name} has no value` });
  const read = vi.fn(() => 1);
  const heir = Object.create(Object.defineProperty({}, "x", { get: read }));
  for (const evaluate of [formula("1 + x"), formula("1 + x").map]) {
    for (const values of [{}, heir, undefined]) expect(() => evaluate(values)).toThrow(missing("x"));
    for (const x of ["1", null, true, 1n, { valueOf: read }]) {
      expect(() => evaluate({ x })).toThrow(expect.objectContaining({ code: "invalid-argument", column: 5 }));
    }
    expect(() => evaluate(null)).toThrow(TypeError);
  }
  expect(read).not.toHaveBeenCalled();
  for (const name of ["constructor", "__proto__", "toString"]) {
    expect(() => formula(name)({})).toThrow(missing(name));
    expect(formula(name)(JSON.parse(`{"${name}": 3}`))).toBe(3);
  }
  expect(formula("x")(Object.assign(Object.create(null), { x: 2 }))).toBe(2);

  const hot = formula("polluted");
  for (let call = 0; call < 100_000; call++) hot({ polluted: call });
  Object.prototype.polluted = 1;
  try {
    expect(() => hot({})).toThrow(missing("polluted"));
  } finally {
    delete Object.prototype.polluted;
  }
});

test("the app's functions are checked, and are called only where the formula needs them", () => {
  const costly = vi.fn((x) => x);
  expect(formula("if(x, costly(1), sum(costly(i) for i = 1 to 0))", { functions: { costly } })({ x: 0 })).toBe(0);
  expect(costly).not.toHaveBeenCalled();
  expect(formula("f(1)", { functions: { f: () => "1" } })).toThrow(/`f` must return a number/);
  for (const functions of [{ f: 1 }, { f() {}, F() {} }, { "a b"() {} }, null]) {
    expect(() => formula("1", { functions })).toThrow(TypeError);
  }
});

test("map takes numbers and arrays of one length", () => {
  const total = formula("price * (1 + tax)");
  expect([...total.map({ price: [10, 20], tax: 0.25, unused: [1] })]).toEqual([12.5, 25]);
  expect([...formula("2").map({ price: [10, 20] })]).toEqual([2, 2]);
  expect(() => total.map({ price: [1], tax: [1, 2] })).toThrow(/tax has 2 elements, but price has 1/);
  expect(() => total.map({ price: [1, "2"], tax: 0 })).toThrow(/price\[1\] must be a number/);
});

test.each(["engine", "portable"])("every function gives what it does in a macro (%s)", (math) => {
  const x = Float64Array.from({ length: 30_000 }, (_, index) => (index % 40) / 4 - 1);
  for (const name of builtinNames.filter((each) => each !== "push" && each !== "length")) {
    const text = `${name}(${["x", "2", "7"].slice(0, builtin(name).arity).join(", ")}) + (x + 1) ^ 2 * x ^ 3`;
    const { f } = compile(`f(x) = ${text}`, { math }).functions;
    const compiled = formula(text, { math });
    const some = [...x.subarray(0, 40)];
    const wanted = some.map((each) => f(each));
    expect(
      some.map((each) => compiled({ x: each })),
      text,
    ).toEqual(wanted);
    expect([...compiled.map({ x: name === "sin" ? x : some }).subarray(-40)], text).toEqual(wanted);
  }
});

test("any text gives diagnostics or a number", () => {
  const pieces =
    'x e sum( max( if( ( ) , for i = to 1 5% % 1e .5 + - * / ^ < > <> $ " [ _1 rexec const : \n \uD800'.split(" ");
  const texts = fc.oneof(
    fc.array(fc.constantFrom(" ", ...pieces), { maxLength: 12 }).map((parts) => parts.join("")),
    fc.string({ unit: "binary" }),
  );
  const property = fc.property(texts, (text) => {
    if (diagnosticOf(text)) return;
    const compiled = formula(text);
    expect(compiled(Object.fromEntries(compiled.names.map((name) => [name, 2])))).toBeTypeOf("number");
  });
  fc.assert(property, runs(3000));
});

test("alone it leaves the kernels out, and beside `compile` its map uses them", async () => {
  const bundle = async (names) => {
    const stdin = { contents: `export { ${names} } from "./dist/index.js";`, resolveDir: root };
    const { outputFiles } = await build({ stdin, bundle: true, minify: true, globalName: "library", write: false });
    return outputFiles[0].text;
  };
  const [alone, both] = await Promise.all([bundle("formula"), bundle("formula, compile")]);
  expect(gzipSync(alone).length).toBeLessThan(37_000);

  const x = Float64Array.from({ length: 400_000 }, (_, index) => index / 1000);
  const instances = vi.spyOn(WebAssembly, "Instance");
  const [plain, vectorised] = [alone, both].map((code) => {
    const wave = requireModule(`${code}; exports.formula = library.formula;`).formula("sin(x) * exp(-x / k)", {
      math: "portable",
    });
    return { results: Buffer.from(wave.map({ x, k: 50 }).buffer), kernels: instances.mock.calls.length };
  });
  instances.mockRestore();
  expect([plain.kernels, vectorised.kernels, plain.results.equals(vectorised.results)]).toEqual([0, 1, true]);
});
