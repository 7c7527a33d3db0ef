// With the real thresholds: when the vector unit is used, and that nothing depends on it.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { compile, transpile } from "../../../src/index.js";
import { wrongGuesses } from "../../../src/macro/runtime/vectors/long-call.js";
import { root } from "../../support/cli.js";
import { macro, requireModule } from "../support/backends.js";
import { spread, watch, watched, watchWebAssembly } from "./support.js";

watchWebAssembly();

const logistic = "first : 0.5|$1 * &0 * (1 - &0)";
const tent = "first : 0.3|true : &0 < 0.5, $1 * &0, $1 * (1 - &0)";
let sources = 0;
/** Each is new to the cache, and so has done no work. */
const fresh = (clauses) => `${macro(clauses)}# ${sources++}`;

function tentByHand(count, slope) {
  let x = 0.3;
  for (let k = 1; k < count; k++) x = x < 0.5 ? slope * x : slope * (1 - x);
  return x;
}

describe.each([
  ["jit", (clauses, options) => compile(fresh(clauses), options).macros.M],
  [
    "module",
    (clauses, options) =>
      requireModule(transpile(fresh(clauses), { format: "cjs", batch: true, vectorize: true, ...options }).code).M,
  ],
])("%s", (_name, load) => {
  test("much work goes to vectors from its first element, with the bits of the plain call", () => {
    const M = load(logistic);
    const rates = spread(2.8, 4, 20_160);
    const { value, vectorised } = watch(() => M.map(200, rates));
    expect(vectorised).toBe(rates.length);
    expect(value).toEqual(rates.map((rate) => M(200, rate)));
  });

  test("little work makes no kernel until it has added up", () => {
    const M = load(logistic);
    const before = watched.kernels;
    const rates = spread(2.8, 4, 96);
    for (let call = 0; call < 100; call++) M.map(100, rates);
    expect(watched.kernels).toBe(before);
    for (let call = 0; call < 300; call++) M.map(100, rates);
    expect(watched.kernels).toBe(before + 1);
    expect([100, 5].map((count) => watch(() => M.map(count, rates)).vectorised)).toEqual([96, 0]);
  });

  test("runs that may end early are timed", () => {
    const M = load("first : $1|(&0 + $1 / &0) / 2");
    const clock = vi.spyOn(Date, "now").mockReturnValue(0);
    onTestFinished(() => clock.mockRestore());
    const squares = spread(1, 100, 1024);
    expect(watch(() => M.map(1e-9, squares)).vectorised).toBe(0);
    clock.mockReturnValueOnce(0).mockReturnValueOnce(50);
    const { value, vectorised } = watch(() => M.map(1e-9, squares));
    expect(vectorised).toBe(1024 - 64);
    expect(value).toEqual(squares.map((square) => M(1e-9, square)));
  });

  /** One element in eight runs for long. */
  function mapFarApart(clauses) {
    const M = load(clauses);
    let now = 0;
    const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 50));
    onTestFinished(() => clock.mockRestore());
    const counts = Float64Array.from({ length: 30_000 }, (_, index) => (index % 8 === 0 ? 200 + (index % 97) : 2));
    const { value, vectorised } = watch(() => M.map(1000, counts));
    expect(value).toEqual(counts);
    return { counts, vectorised };
  }

  test("where elements end far apart, the groups are refilled", () => {
    const before = watched.laterRounds;
    const { counts, vectorised } = mapFarApart("+= 1|term : $0 >= $1");
    expect(vectorised).toBeGreaterThan(0.99 * counts.length);
    expect(watched.laterRounds).toBeGreaterThan(before);
  });

  test("with a buffer they cannot be, and the elements go back to JavaScript", () => {
    const { counts, vectorised } = mapFarApart("+= 1 + 0 * &020|term : $0 >= $1");
    expect(vectorised).toBeGreaterThan(0);
    expect(vectorised).toBeLessThan(counts.length / 20);
  });

  test("a long call loses its branch only if that is unpredictable", () => {
    const call = (M, count, slope) => {
      const { value, vectorised } = watch(() => M(count, slope));
      expect(value).toBe(tentByHand(count, slope));
      return vectorised;
    };
    const M = load(tent);
    expect([call(M, 200_000, 1.9), call(M, 3e6, 1.9), call(M, 200_000, 1.9), call(M, 99, 1.9)]).toEqual([0, 1, 1, 0]);
    expect(() => M(3e6)).toThrow(expect.objectContaining({ code: "missing-argument" }));
    expect(() => M(1e300, 1.9)).toThrow(expect.objectContaining({ code: "invalid-stop" }));
    expect(call(M, 200_000, 1)).toBe(0);
    expect(call(load(tent, { vectorize: false }), 3e6, 1.9)).toBe(0);
    expect(() => load(tent, { maxIterations: 3e6 })(3e6 + 1, 1.9)).toThrow("needs more than the limit");
  });

  test.each([{ vectorize: false }, { optimize: false }])("%j keeps to JavaScript", (options) => {
    expect(watch(() => load(logistic, options).map(200, spread(2.8, 4, 20_000))).vectorised).toBe(0);
  });
});

test("a pattern of outcomes is predictable, and noise is not", () => {
  const share = (outcome) => wrongGuesses(Uint8Array.from({ length: 1024 }, (_, step) => outcome(step)));
  expect([share(() => 1), share((step) => step % 3), share((step) => +(step % 7 < 2))]).toEqual([0, 0, 0]);
  expect(share((step) => createHash("sha256").update(`${step}`).digest()[0] & 1)).toBeGreaterThan(0.4);
});

test("a module has WebAssembly only if asked, and then no encoder", () => {
  expect(transpile(macro(tent), { batch: true }).code).not.toContain("WebAssembly");
  const { code, types } = transpile(macro(tent), { vectorize: true });
  expect(code).toContain("WebAssembly.Module");
  expect(code).not.toMatch(/planVectors|moduleOf/);
  expect(types).toContain("function map(");
  expect(() => transpile("", { vectorize: 1 })).toThrow("The option vectorize must be true or false.");
});

test.each([
  ["there is no WebAssembly", "delete globalThis.WebAssembly"],
  ["it refuses the kernel", "WebAssembly.Module = function () { throw new WebAssembly.CompileError('no SIMD'); }"],
  ["there is no memory for it", "WebAssembly.Memory = function () { throw new RangeError('no memory'); }"],
])("where %s, JavaScript gives the same without a word", (_what, setting) => {
  const script = `${setting};
    const { compile } = await import(${JSON.stringify(pathToFileURL(join(root, "dist/index.js")))});
    const { M } = compile(${JSON.stringify(macro(tent))}).macros;
    console.log(M.map(200, new Array(20000).fill(1.9)).at(-1), M(3e6, 1.9));`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" });
  expect(printed).toBe(`${tentByHand(200, 1.9)} ${tentByHand(3e6, 1.9)}\n`);
});
