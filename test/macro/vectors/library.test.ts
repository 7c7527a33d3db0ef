// The library's functions in kernels of WebAssembly.
import { expect, onTestFinished, test } from "vitest";
import { vectorForms } from "../../../scripts/vector-forms.js";
import { check, compile, transpile } from "../../../src/index.js";
import { neighbour } from "../../math/support.js";
import { backends, macro } from "../support/backends.js";
import * as laws from "./kernel-laws.js";
import { eagerCompile, requireEager, spread, watch, watched, watchWebAssembly } from "./support.js";

watchWebAssembly();
const live = { compile: await eagerCompile(), finished: () => watched.elements };
const embedded = {
  ...live,
  compile: (source, options) =>
    requireEager(transpile(source, { ...options, format: "cjs", vectorize: true }).code).default,
};

test.each(laws.libraryCalls)("%s has the scalar function's bits", (call) => {
  laws.expectVectorForm(live, call, 30_000);
  laws.expectVectorForm(embedded, call, 300);
});

test("random macros with portable math", () => laws.expectRandomMacros(live, 100));
test.each(laws.rareShapes)("%s", (_what, ...call) => laws.expectRareShape(live, ...call));
test("elements that fail", () => laws.expectFailures(live));

test.each([
  ["jit", async () => await eagerCompile()],
  ["module", async () => embedded.compile],
])(
  "%s: on an engine with another sine, the plain call's bits stand, and JavaScript gives them",
  async (_name, load) => {
    const { sin } = Math;
    onTestFinished(() => void Object.assign(Math, { sin }));
    Math.sin = (x) => neighbour(sin(x), Math.floor(x * 1e6) % 50 === 0 ? 1 : 0);
    const { Kepler, Once } = (await load())(macro("$1 + 0.6 * sin(&0)", "Kepler") + macro("+= sin($1)", "Once")).macros;
    const angles = spread(0, 3, 400);
    expect(watch(() => Kepler.map(9, angles))).toEqual({
      value: angles.map((angle) => Kepler(9, angle)),
      vectorised: 0,
    });
    expect(watch(() => Once.map(9, angles))).toEqual({ value: angles.map((angle) => Once(9, angle)), vectorised: 400 });
  },
);

test.each(backends)("%s: portable math calls none of the engine's functions", async (_name, load) => {
  const calls = [...laws.libraryCalls, ..."asinh acosh atanh cbrt exp10 gamma".split(" ").map((name) => `${name}($1)`)];
  const source = macro([...calls, "hypot($1, $2, 1)"].join("|"));
  // One logarithm only words an error.
  expect(transpile(source, { math: "portable" }).code.replace(/const spacing = .*/, "")).not.toMatch(
    /Math\.(a?(sin|cos|tan)|exp|log|cbrt|hypot|pow)| \*\* /,
  );
  expect((await load("a = 10 ^ -5", { math: "portable" })).run().a).toBe(0.00001);
});

test("a module carries only the functions that it uses", () => {
  const { code } = transpile(macro("exp($1)"), { math: "portable" });
  expect([...code.matchAll(/^function (exp|sin|log|pow|expm1)\(/gm)].map(([, name]) => name)).toEqual(["exp"]);
  expect(transpile(macro("exp($1)")).code).toContain("Math.exp(");
});

test("the option is checked, and a part of the cache's key", () => {
  expect(() => check("", { math: "exact" })).toThrow('The option math must be "engine" or "portable".');
  expect(compile("a = 1", { math: "portable" })).not.toBe(compile("a = 1"));
});

test.each([
  "function sin(x) { while (x > 1) x = x / 2; return x; }",
  "function sin(x) { return x % 2; }",
  "function sin(x) { return Math.round(x); }",
  "function sin(x) { for (let k = 0; k < x; k++) x = x * x; return x; }",
  "var kept = 0; function sin(x) { kept = x; return x; }",
])("the build refuses to derive a vector form from %s", (text) => {
  expect(() => vectorForms(text)).toThrow("This has no vector form");
});
