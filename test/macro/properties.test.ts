import fc from "fast-check";
import { expect, test } from "vitest";
import { CompileError, check, compile, transpile } from "../../src/index.js";
import { streamOf } from "../../src/macro/live-macro.js";
import { backends, outcome, requireModule, runs } from "./support/backends.js";
import {
  inputs,
  lists,
  printProgram,
  programs,
  programsWithEverything,
  programsWithFunctions,
  programsWithLists,
  programsWithRanges,
  stops,
  wrapLines,
} from "./support/random-macros.js";
import { interpret } from "./support/reference.js";

const budget = 300;
const numberPrograms = fc.oneof({ weight: 3, arbitrary: programs }, programsWithFunctions, programsWithRanges);
const anyPrograms = fc.oneof({ weight: 4, arbitrary: numberPrograms }, programsWithLists, programsWithEverything);
// A macro without lists ignores the last two.
const calls = fc.array(
  fc.tuple(
    stops,
    inputs,
    inputs,
    lists,
    lists.map((list) => Float64Array.from(list)),
  ),
  { minLength: 4, maxLength: 4 },
);
const lastMacro = (compiled, program) => compiled.macros[`M${program.length - 1}`];
const expected = (program, [stop, ...args], options = {}) =>
  outcome(() => interpret(program, program.length - 1, stop, args, { maxIterations: budget, ...options }));

// `toBe` is Object.is: it tells -0 from 0.
test.each(backends)("%s agrees with the reference bit for bit, errors included", async (_name, load) => {
  let numbers = 0;
  const property = fc.asyncProperty(anyPrograms, calls, async (program, stopsAndArguments) => {
    const source = printProgram(program);
    const unbounded = lastMacro(await load(wrapLines(source)), program);
    const bounded = lastMacro(await load(source, { maxIterations: budget }), program);
    for (const call of stopsAndArguments) {
      const result = expected(program, call);
      expect(
        outcome(() => bounded(...call)),
        source,
      ).toBe(result);
      if (result !== "iteration-limit")
        expect(
          outcome(() => unbounded(...call)),
          source,
        ).toBe(result);
      if (Number.isFinite(result) && result !== 0) numbers++;
    }
  });
  await fc.assert(property, runs(800));
  // The comparison would be empty if nearly every run ended in NaN or an error.
  expect(numbers).toBeGreaterThan(600);
});

test.each([true, false])("trace gives the reference's rows and result (optimize: %s)", (optimize) => {
  const property = fc.property(anyPrograms, calls, (program, stopsAndArguments) => {
    const source = printProgram(program);
    const firstLine = source.split("\n").length - 1 - program.at(-1).clauses.length;
    const macro = lastMacro(compile(source, { optimize, maxIterations: budget }), program);
    for (const call of stopsAndArguments) {
      const wanted = [];
      const result = expected(program, call, {
        onRow: ({ clause, ...row }) => wanted.push({ ...row, line: firstLine + clause }),
      });
      const rows = [];
      const traced = outcome(() => {
        const trace = macro.trace(...call);
        for (let step = trace.next(); ; step = trace.next()) {
          if (step.done) return step.value;
          rows.push(step.value);
        }
      });
      expect(traced, source).toBe(result);
      expect(rows, source).toEqual(wanted);
    }
  });
  fc.assert(property, runs(200));
});

test.each([
  ["jit", compile],
  ["module", (source) => requireModule(transpile(source, { format: "cjs", batch: true }).code).default],
])("map (%s) gives the reference's result for each element, or names the first that fails", (_name, load) => {
  const column = fc.array(inputs, { minLength: 45, maxLength: 45 });
  const property = fc.property(
    numberPrograms,
    stops,
    column,
    fc.oneof(inputs, column),
    (program, stop, firsts, seconds) => {
      const source = printProgram(program);
      const macro = lastMacro(load(source), program);
      const cases = firsts
        .map((first, index) => [stop, first, seconds[index] ?? seconds])
        .map((call) => ({ call, result: expected(program, call) }))
        .filter(({ result }) => result !== "iteration-limit");
      const map = (some) =>
        macro.map(
          stop,
          some.map(({ call }) => call[1]),
          Array.isArray(seconds) ? Float64Array.from(some, ({ call }) => call[2]) : seconds,
        );

      const good = cases.filter(({ result }) => typeof result === "number");
      if (good.length > 0) expect([...map(good)], source).toEqual(good.map(({ result }) => result));
      const element = cases.findIndex(({ result }) => typeof result === "string");
      if (element < 0) return;
      const where = good.length > 0 ? { element } : {};
      expect(() => map(cases), source).toThrow(expect.objectContaining({ code: cases[element].result, ...where }));
    },
  );
  fc.assert(property, runs(700));
});

test.each([
  ["jit", compile],
  ["jit, not optimised", (source, options) => compile(source, { ...options, optimize: false })],
  [
    "module",
    (source, options) => requireModule(transpile(source, { ...options, format: "cjs", batch: true }).code).default,
  ],
])("sequence, table and the stream (%s) give the reference's rows", (name, load) => {
  let rowsSeen = 0;
  const property = fc.property(anyPrograms, calls, fc.boolean(), (program, stopsAndArguments, isBounded) => {
    const source = printProgram(program);
    const macro = lastMacro(load(source, isBounded ? { maxIterations: budget } : {}), program);
    for (const call of stopsAndArguments) {
      const rows = [];
      const result = expected(program, call, { onState: (row) => rows.push(row) });
      if (result === "iteration-limit" && !isBounded) continue;
      const unlessFailed = (value) => (typeof result === "string" ? result : value);
      const column = (position) => Float64Array.from(rows, (row) => row[position]);
      const variables = program.at(-1).named ? { e: column(1), term: column(2), sin: column(3) } : {};
      const asArrays = (table) => ({
        state: [...table.state],
        variables: Object.entries(table.variables).map(([key, each]) => [key, ...each]),
      });
      expect(
        outcome(() => [...macro.sequence(...call)]),
        source,
      ).toEqual(unlessFailed([...column(0)]));
      expect(
        outcome(() => asArrays(macro.table(...call))),
        source,
      ).toEqual(unlessFailed(asArrays({ state: column(0), variables })));
      if (name !== "module")
        expect(
          outcome(() => [...streamOf(macro)(...call)]),
          source,
        ).toEqual(unlessFailed(rows));
      if (typeof result === "number") rowsSeen += rows.length;
    }
  });
  fc.assert(property, runs(150));
  expect(rowsSeen).toBeGreaterThan(1000);
});

test("arbitrary text yields diagnostics or a program, and never another exception", () => {
  const pieces = [
    ..."const for to require ensure sum and f(x) var c[] length macro end_macro M N first nth last term rexec mexec push sin true min if pi x _1 _A _0 $0 $1 &0 &1 &2 @01 %0".split(
      " ",
    ),
    ...'1 0 .5 1e 1e999 05 + - * / ^ += ( ) , : ; = # // [ ] < == { " \\ \u2212 \u00a0 \uFEFF \uD800'.split(" "),
    ...[" ", " ", "\n", "\n", "\r", "macro M\n", "\nend_macro\n"],
  ];
  const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: "max" }).map((parts) => parts.join(""));
  const damaged = fc
    .tuple(anyPrograms.map(printProgram), fc.nat(), fc.nat(4), fc.constantFrom("", ...pieces))
    .map(
      ([text, place, cut, piece]) =>
        text.slice(0, place % text.length) + piece + text.slice((place % text.length) + cut),
    );
  const sources = fc.oneof(soup, damaged, fc.string({ unit: "binary" }), fc.uint8Array());
  const property = fc.property(sources, fc.boolean(), (source, strict) => {
    const diagnostics = check(source, { strict });
    for (const { line, column } of diagnostics) expect(Math.min(line, column)).toBeGreaterThanOrEqual(1);
    if (diagnostics.some(({ severity }) => severity === "error"))
      expect(() => compile(source, { strict })).toThrow(CompileError);
    else expect(new Function(compile(source, { strict }).code)).toBeTypeOf("function");
  });
  fc.assert(property, runs(3000));
});
