import { execFileSync } from "node:child_process";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { check, compile, mexec, transpile } from "../../src/index.js";
import { root } from "../support/cli.js";
import { macro, outcome } from "./support/backends.js";

const source = `${macro("+= $1")}x = mexec(M, 3, 2)`;

test("mexec is a call in HMD's spelling", () => {
  expect(mexec(compile(source).macros.M, 4, 5)).toBe(20);
  expect(() => mexec(compile(source).macros.toString, 4)).toThrow(/needs a compiled macro/);
});

test.each([
  { maxIterations: 0 },
  { maxIterations: "9" },
  { maxIterations: 1.5 },
  { strict: "yes" },
  { optimize: 0 },
  { filename: 3 },
])("the option %j is refused", (options) =>
  expect(() => compile(source, options)).toThrow(new RegExp(Object.keys(options)[0])),
);

describe.each([compile, check, transpile])("%o", (entry) => {
  test.each([
    [{ maxIteration: 5 }, "There is no option `maxIteration`; did you mean `maxIterations`?"],
    [{ fast: true }, "the options are filename, strict"],
    [null, "The options must be an object."],
    ["a.hmd", "The options must be an object."],
  ])("refuses the options %j", (options, message) => {
    expect(() => entry(source, options)).toThrow(TypeError);
    expect(() => entry(source, options)).toThrow(message);
  });
});

test.each([
  [{ onResult: "log" }, "onResult must be a function"],
  [{ onresult() {} }, "did you mean `onResult`?"],
  [null, "must be an object"],
])("run refuses the options %o", (options, message) => {
  expect(() => compile(source).run(options)).toThrow(message);
});

test("a macro's function has its name", () => {
  const { macros } = compile(macro("1", "Größe") + macro("1", "__proto__"));
  expect(Object.values(macros).map(({ name }) => name)).toEqual(["Größe", "__proto__"]);
});

test("a source that is not text is refused", () => {
  expect(() => compile(undefined)).toThrow(/must be a string or a Uint8Array/);
});

test("user text enters the code only as literals", () => {
  const filename = '"+(()=>{throw 1})()+"\n*/</script>';
  const program = compile(`${macro("+= 1", "Zebra")}yak = mexec(Zebra, -1)`, { filename });
  expect(program.code.replace(/"(?:[^"\\]|\\.)*"/g, "")).not.toMatch(/Zebra|yak|script>/);
  expect(() => program.run()).toThrow(expect.objectContaining({ filename }));
});

test("where `new Function` is forbidden, the error points to precompiling", () => {
  const script = `import { compile } from "mexec"; try { compile("") } catch (error) { console.log(error.code, error.message) }`;
  const flags = ["--disallow-code-generation-from-strings", "--input-type=module", "-e", script];
  expect(execFileSync(process.execPath, flags, { cwd: root, encoding: "utf8" })).toMatch(
    /^code-generation-forbidden .*mexec build/,
  );
});

test("a macro that many others call is generated once", () => {
  const callers = ["A", "B", "C"];
  const shared = macro("+= 12345", "Leaf") + macro("mexec(Leaf, $1)", "Hub");
  const program = compile(`${shared}${callers.map((name) => macro("mexec(Hub, 1, 2)", name)).join("")}x = mexec(A, 1)`);
  const loading = vi.spyOn(globalThis, "Function");
  onTestFinished(() => loading.mockRestore());
  const results = callers.flatMap((name) => [program.macros[name](1), program.macros[name].map(1)[0]]);
  expect(new Set([...results, program.run().x])).toEqual(new Set([24690]));
  expect(loading.mock.calls.filter((texts) => texts.at(-1).includes("12345"))).toHaveLength(1);
});

describe("the cache", () => {
  test("is keyed by the source and each option", () => {
    const variants = [
      {},
      { strict: true },
      { optimize: false },
      { filename: "a" },
      { maxIterations: 9 },
      { maxIterations: 1e8 },
    ];
    const programs = variants.map((options) => compile(source, options));
    expect(new Set(programs).size).toBe(variants.length);
    for (const [index, options] of variants.entries()) expect(compile(source, { ...options })).toBe(programs[index]);
    expect(compile("x = 1", { filename: "a" })).not.toBe(compile("ax = 1", { filename: "" }));
  });

  test("keeps what is used and drops what is not", () => {
    const [used, unused] = [compile("used = 1"), compile("unused = 1")];
    for (let n = 0; n < 300; n++) expect([compile(`x = ${n}`), compile("used = 1")][1]).toBe(used);
    expect(compile("unused = 1")).not.toBe(unused);
  });

  test("is bounded in size as well as in number", () => {
    const large = (n) => `x = ${n}`.padEnd(3_000_000);
    const first = compile(large(0));
    compile(large(1));
    compile(large(2));
    expect(compile(large(0)) === first).toBe(false);
  });

  test("cannot be corrupted through a result", () => {
    const program = compile(`${source}\n${macro("_A", "Warns")}`);
    const targets = [
      [program, "run"],
      [program, "code"],
      [program.macros, "M"],
      [program.macros.M, "map"],
      [program.warnings, 0],
      [program.warnings[0], "code"],
    ];
    for (const [target, key] of targets) expect(Reflect.set(target, key, null)).toBe(false);
    program.run().x = 0;
    expect(program.run()).toEqual({ x: 6 });
  });
});

describe("map", () => {
  const { M } = compile(macro("+= $1 * $2")).macros;

  test("mixes numbers, arrays and typed arrays, and leaves them alone", () => {
    const input = Float64Array.of(1, 2, 3);
    expect(M.map(2, input, 10)).toEqual(Float64Array.of(20, 40, 60));
    expect(M.map(1, [1, 2, 3], Int8Array.of(4, 5, 6))).toEqual(Float64Array.of(4, 10, 18));
    expect([M.map(1, 2, 3), M.map(1, [], 3), input]).toEqual([
      Float64Array.of(6),
      new Float64Array(0),
      Float64Array.of(1, 2, 3),
    ]);
  });

  test.each([1, 5, 6, 7, 31, 33, 3359, 3360, 3361, 7001])("handles the tail of %i elements", (length) => {
    const inputs = Array.from({ length }, (_, index) => index % 50);
    expect([...M.map(3, inputs, 2)]).toEqual(inputs.map((input) => 6 * input));
    const countUp = compile(macro("+= 1|term : above : $0, $1")).macros.M;
    expect([...countUp.map(40, inputs)]).toEqual(inputs.map((input) => Math.min(40, input + 1)));
  });

  test.each([
    [[1, [1, 2], [1]], { code: "length-mismatch" }],
    [[1, [1]], { code: "missing-argument" }],
    [[1, "12", [1, 2]], { code: "invalid-argument" }],
    [[1, [1, "2"], 1], { code: "invalid-argument", element: 1 }],
    [[1, BigInt64Array.of(1n), 1], { code: "invalid-argument", element: 0 }],
    [[-1, [], 1], { code: "invalid-stop" }],
  ])("refuses %o", (call, error) => {
    expect(() => M.map(...call)).toThrow(expect.objectContaining(error));
  });

  test("says what it takes", () => {
    expect(() => M.map(1, { length: 1, 0: 1 }, 1)).toThrow("$1 must be a number or an array of numbers");
  });

  test("names the first element that fails", () => {
    const inputs = new Float64Array(9000).fill(0.5).fill(2, 5000, 5001).fill(NaN, 5001);
    const squaring = compile(macro("first : $1|&0 ^ 2")).macros.M;
    expect(() => squaring.map(1e-9, inputs)).toThrow(expect.objectContaining({ code: "diverged", element: 5000 }));
    expect(() => squaring.map(1e-9, inputs)).toThrow(/\(element 5000\)$/);
  });

  test("gives each element the whole work limit", () => {
    const limited = compile(macro("+= $1"), { maxIterations: 10 }).macros.M;
    expect([[...limited.map(10, [1, 2])], outcome(() => limited.map(11, [1]))]).toEqual([[10, 20], "iteration-limit"]);
  });
});

describe("trace", () => {
  test("has a row for each clause that runs", () => {
    const rows = [...compile(macro("first : 5|# a comment|+= $1|last : *= 2")).macros.M.trace(2, 3)];
    expect(rows).toEqual([
      { iteration: 1, up: 0, down: 2, line: 2, value: 5, state: 5 },
      { iteration: 2, up: 1, down: 1, line: 4, value: 3, state: 8 },
      { iteration: 2, up: 2, down: 0, line: 5, value: 2, state: 16 },
    ]);
  });

  test.each([
    ["a loop", "+= 1"],
    ["a recursion", "last : 0|$1|rexec : $1 + 1|+= $1"],
  ])("is lazy in %s", (_what, clauses) => {
    const [first, second] = compile(macro(clauses)).macros.M.trace(1e15, 1);
    expect([first.state, second.state]).toEqual([1, 2]);
  });

  test.each([true, false])("takes no memory on the way down to its first row, with optimize: %s", (optimize) => {
    const [first, second] = compile(macro("last : 1|rexec|*= %0"), { optimize }).macros.M.trace(1e15);
    expect([first.up, second.up]).toEqual([1e15, 1e15 - 1]);
  });

  test("refuses a bad call at once", () => {
    expect(outcome(() => compile(source).macros.M.trace(3))).toBe("missing-argument");
  });

  test("is not disturbed by other runs between its rows", () => {
    const { M } = compile(macro("last : 0|rexec : $1 + 1|+= $1")).macros;
    const states = Array.from(M.trace(3, 1), ({ state }) => state + 0 * M(5, 100) * [...M.trace(2, 50)].length);
    expect(states.at(-1)).toBe(6);
  });
});
