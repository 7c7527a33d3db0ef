// What every printer of a vector plan must do. The oracle is the plain call, which other tests hold to the reference.
import fc from "fast-check";
import { expect } from "vitest";
import { compile } from "../../../src/index.js";
import { explain } from "../../../src/macro/explain.js";
import { argumentsFrom, specials } from "../../math/support.js";
import { macro, runs } from "../support/backends.js";
import * as random from "../support/random-macros.js";

const math = "portable";
const fieldsOf = ({ results, errors }) => ({ results: [...results], errors: errors.map((error) => error.message) });

/** `backend` has a `compile` that takes any work to its kernels, and `finished()`, the elements that those have done. */
export function expectPlainOutcome(backend, source, options, ...call) {
  const last = (program) => Object.values(program.macros).at(-1);
  const plain = last(compile(source, { ...options, optimize: false })).tryMap(...call);
  const before = backend.finished();
  expect(fieldsOf(last(backend.compile(source, options)).tryMap(...call)), source).toEqual(fieldsOf(plain));
  return { failed: plain.failed, finished: backend.finished() - before };
}

const unary = "sin cos tan asin acos atan exp expm1 sinh cosh tanh log log1p log2 log10 erf erfc".split(" ");
export const libraryCalls = [
  ...unary.map((name) => `${name}($1)`),
  ...["atan2", "hypot", "random", "normal"].map((name) => `${name}($1, $2)`),
  ...["$1 ^ $2", "$1 ^ 3", "$1 ^ 4", "$1 ^ 0.5", "$1 ^ -1.7", "2.5 ^ $1"],
];

/** On huge, tiny and special arguments, and in the company of ordinary ones. */
export function expectVectorForm(backend, call, count) {
  const { seed, numRuns } = runs(count);
  const xs = [...specials.flatMap((x) => specials.map(() => x)), ...argumentsFrom(seed, numRuns)];
  const ys = [...specials.flatMap(() => specials), ...argumentsFrom(seed + 1, numRuns)];
  expect(expectPlainOutcome(backend, macro(call), { math }, 1, xs, ys).finished).toBe(xs.length);
}

const awkward = fc.constantFrom(NaN, Infinity, -Infinity, 0, -0, 5e-324, 1e22, 1.7e308);
const numbers = fc.oneof({ weight: 12, arbitrary: random.inputs }, awkward);
// Over two of the widest groups.
const pairs = fc.array(fc.tuple(numbers, numbers), { minLength: 1, maxLength: 150, size: "max" });
const programs = fc.oneof(random.programs, random.programsWithLists, random.programsWithFunctions);

/** Each `variation` tries other macros. */
export function expectRandomMacros(backend, count, variation = 0) {
  let whole = 0;
  const maxIterations = 60;
  const calls = fc.tuple(programs, random.stops, pairs, fc.boolean(), random.lists, random.lists);
  const property = fc.property(calls, ([program, stop, elements, sharesSecond, ...lists]) => {
    const source = random.printProgram(program);
    const use = stop > 0 && stop < 1 ? "map to a precision" : "map to a count";
    const { paths } = explain(source, { math, maxIterations }).at(-1);
    const isValid = Number.isFinite(stop) && stop >= 0 && stop <= maxIterations;
    fc.pre(isValid && paths.some((path) => path.use === use && path.path === "vectors"));
    const columns = [elements.map(([x]) => x), sharesSecond ? elements[0][1] : elements.map(([, y]) => y)];
    const args = [...columns, ...(source.includes("c[]") ? lists : [])];
    const { failed, finished } = expectPlainOutcome(backend, source, { math, maxIterations }, stop, ...args);
    // A kernel gives up where an element fails, and where `mod` meets extreme operands.
    if (failed === 0 && !source.includes("mod") && !sharesSecond) expect(finished, source).toBe(elements.length);
    if (finished === elements.length) whole++;
  });
  fc.assert(property, { ...runs(count), seed: runs(count).seed + 1000 * variation });
  expect(whole).toBeGreaterThan(count / 4);
}

const spread = (from, to) => Array.from({ length: 500 }, (_, at) => from + (to - from) * ((at * Math.SQRT2) % 1));

/** What random macros seldom do, with the stop and the arguments. */
export const rareShapes = [
  [
    "rounds",
    macro("first : $1|&0 ^ 2 - 1.401 + 0.01 * sin(&0 * $2)|term : abs(&0 - $0) < 0.4|last : += @0"),
    900,
    spread(-1, 1),
    3,
  ],
  [
    "rounds that carry a test",
    macro("first : $1|true($2 > 1, &0 + 1, &0 + 2)|term : $0 > 300"),
    900,
    spread(0, 290),
    spread(0, 2),
  ],
  ["a deep history", macro("first : $1|0.5 * &0 + 0.4 * &020 + 1|term : $0 > 6"), 200, spread(0, 5)],
  ["a recursion to many depths", macro("term : @0 > $1|last : 1|rexec|&0 * 1.01 + sqrt(@0)"), 80, spread(0, 70)],
  [
    "calls for each element and iteration",
    macro("first : cbrt($1)|+= stirling2(@1, 2) * sin(@0) * $1|last : gamma($0)"),
    9,
    spread(0, 1e-3),
  ],
  [
    "another macro",
    macro("+= $1", "Inner") + macro("first : mexec(Inner, 3, $1)|+= mexec(Inner, @0, 2)"),
    9,
    spread(0, 9),
  ],
  ["a list", "macro M(x, c[])\n+= c[floor(x)] * c[@0]\nend_macro", 4, spread(0, 5), [1, 2, 3, 4, 5]],
  ["a long loop", macro("+= $1"), 600_000, spread(0, 1).slice(0, 9)],
];

export function expectRareShape(backend, source, stop, ...args) {
  expect(expectPlainOutcome(backend, source, { math }, stop, ...args)).toEqual({ failed: 0, finished: args[0].length });
}

/** Elements that fail: early, in a later round, in a macro that is called, and by reading outside a list. */
export function expectFailures(backend) {
  const cases = [
    [macro("first : $1|&0 * 1.5|term : inside($0, 1e40, 1.3e40)"), 0.5, spread(1, 2)],
    [macro("first : $1|&0 * &0", "Inner") + macro("first : mexec(Inner, 0.001, $1)|+= $1"), 40, spread(0, 1.01)],
    ["macro M(x, c[])\n+= c[floor(x)]\nend_macro", 40, spread(-0.01, 3.01).concat(1e300, NaN, 2 ** 32), [1, 2, 3]],
  ];
  for (const [source, ...call] of cases) {
    const options = source.includes("mexec") ? {} : { maxIterations: 300 };
    expect(expectPlainOutcome(backend, source, options, ...call).failed).toBeGreaterThan(0);
  }
}
