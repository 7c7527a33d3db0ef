import fc from "fast-check";
import { expect, test } from "vitest";
import { transpile } from "../../../src/index.js";
import { explain } from "../../../src/macro/explain.js";
import { outcome, runs } from "../support/backends.js";
import { extended, inputs, lists, printProgram, programs, programsWithLists, stops } from "../support/random-macros.js";
import { interpret } from "../support/reference.js";
import { eagerCompile, requireEager, watch, watched, watchWebAssembly } from "./support.js";

watchWebAssembly();
const compile = await eagerCompile();

const maxIterations = 60;
const awkward = fc.constantFrom(NaN, Infinity, -Infinity, 0, -0, 5e-324, -5e-324, 2e-308, 1.7e308);
const numbers = fc.oneof({ weight: 8, arbitrary: inputs }, awkward);
// Up to two of the widest groups and a part of a third.
const distinct = fc.array(fc.tuple(numbers, numbers), { minLength: 1, maxLength: 40, size: "max" });
const withOneSecond = distinct.map((pairs) => pairs.map(([first]) => [first, pairs[0][1]]));
const elements = fc.oneof(distinct, distinct, withOneSecond);

/** Most random macros call a library in their loop. This puts what a vector unit has in place of the calls. */
function withoutLibrary(program) {
  const unary = "sqrt abs floor ceil trunc round sign inv".split(" ");
  const kept = new Set([
    ...unary,
    ..."mod min max below above inside outside true push element length rexec assign".split(" "),
  ]);
  const lighten = (node) => {
    if (!node?.args) return node;
    const args = node.args.map(lighten);
    const isHeavyPower = node.operator === "^" && args[1].number !== 2 && args[1].symbol !== "@";
    if (isHeavyPower) return { operator: "*", args };
    if (node.operator || (kept.has(node.call) && !(node.call === "round" && args.length > 1))) return { ...node, args };
    return args.length === 1
      ? { call: unary[node.call.length % unary.length], args }
      : { call: "min", args: args.slice(0, 2) };
  };
  const plain = (accumulator) => (accumulator === "^" ? "-" : accumulator);
  return program.map((macro) => ({
    ...macro,
    clauses: macro.clauses.map(({ accumulator, value, ...clause }) => ({
      ...clause,
      accumulator: plain(accumulator),
      value: { ...lighten(value), combine: plain(value.combine) },
    })),
  }));
}

const anyPrograms = fc.oneof(programs, programs, programsWithLists).chain((program) => {
  const light = withoutLibrary(program);
  return fc.constantFrom(program, light, light);
});

const withFunctions = extended(programs.filter(([{ named }]) => named > 0).map(withoutLibrary), { loops: false });

function eagerModule(source, options) {
  return requireEager(transpile(source, { ...options, format: "cjs", vectorize: true }).code).default;
}

test.each([
  ["jit", compile, 350],
  ["jit, with functions and contracts", compile, 120, withFunctions],
  ["module", eagerModule, 60],
  ["lanes", (source, options) => compile(source, { ...options, vectorize: false }), 100],
])("tryMap (%s) gives the reference's bits and the plain call's errors, at any length", (name, load, count, given) => {
  const lengthsSeen = new Set();
  let finite = 0;
  const property = fc.property(
    given ?? anyPrograms,
    stops,
    elements,
    lists,
    lists,
    (program, stop, pairs, ...shared) => {
      const source = printProgram(program);
      const last = program.length - 1;
      const reference = (pair) =>
        outcome(() => interpret(program, last, stop, [...pair, ...shared], { maxIterations }));
      const wanted = pairs.map(reference);
      if (wanted[0] === "invalid-stop" || wanted[0] === "precision-unsupported") return;
      // A run that does not end by itself needs a budget.
      const options = wanted.includes("iteration-limit") ? { maxIterations } : {};
      const macro = load(source, options).macros[`M${last}`];
      const seconds = pairs.map(([, second]) => second);
      const isOneNumber = seconds.every((second) => Object.is(second, seconds[0]));
      const args = [pairs.map(([first]) => first), isOneNumber ? seconds[0] : seconds];
      const passed = source.includes("c[]") ? shared : [];
      const { value, vectorised } = watch(() => macro.tryMap(stop, ...args, ...passed));

      const got = [...value.results];
      for (const { element, code, message } of value.errors) {
        got[element] = code;
        expect(() => macro(stop, ...pairs[element], ...passed), source).toThrow(
          message.replace(/ \(element \d+\)$/, ""),
        );
      }
      expect(got, source).toEqual(wanted);
      expect(watched.refusals, source).toEqual([]);

      const use = stop > 0 && stop < 1 ? "map to a precision" : "map to a count";
      const { path } = explain(source, options)[last].paths.find((each) => each.use === use);
      // A kernel gives up where an element fails, and where `mod` meets extreme operands.
      const isSound = value.failed === 0 && !source.includes("mod");
      if (name !== "lanes" && path === "vectors" && isSound) expect(vectorised, source).toBe(pairs.length);
      if (name === "lanes" || (path !== "vectors" && !isOneNumber)) expect(vectorised, source).toBe(0);
      if (vectorised < pairs.length) return;
      lengthsSeen.add(vectorised);
      finite += got.filter((result) => Number.isFinite(result) && result !== 0).length;
    },
  );
  fc.assert(property, runs(count));
  if (name === "lanes") return;
  expect(lengthsSeen.size).toBeGreaterThan(count / 15);
  expect(finite).toBeGreaterThan(2 * count);
});

test("a single call without its branches gives the reference's bits and errors", async () => {
  const withAnyCall = await eagerCompile((code) =>
    code.replace(/\bvar (longCall|mostWrongGuesses) = .*;/g, "var $1 = -1;"),
  );
  let calls = 0;
  const looping = fc.oneof(programs, programsWithLists).map(withoutLibrary);
  const property = fc.property(looping, fc.nat(24), numbers, numbers, lists, lists, (program, count, ...args) => {
    const source = printProgram(program);
    const last = program.length - 1;
    const macro = withAnyCall(source).macros[`M${last}`];
    const { value, vectorised } = watch(() => outcome(() => macro(count, ...args)));
    expect(value, source).toBe(outcome(() => interpret(program, last, count, args, { maxIterations: 1e6 })));
    calls += vectorised;
  });
  fc.assert(property, runs(250));
  expect([calls > 10, watched.refusals]).toEqual([true, []]);
});
