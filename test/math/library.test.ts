import { describe, expect, test } from "vitest";
import { isSameFunction } from "../../src/math/engine.js";
import * as library from "../../src/math/index.js";
import { philox } from "../../src/math/random.js";
import { runs } from "../macro/support/backends.js";
import { fixedPoint } from "./precise.js";
import { argumentsFrom, fromWords, neighbour, specials, words } from "./support.js";

const { erf, erfc, gamma, hypot, lgamma, normal, pow, random } = library;
const ours = { ...library };
const { seed, numRuns: million } = runs(1_000_000);
const next = words(seed);
const between = (low, high) => low + (high - low) * (fromWords(0x3ff00000 | (next() >>> 12), next()) - 1);
const some = (count, make) => Array.from({ length: runs(count).numRuns }, make);

// Node 20 has fdlibm where it is built without fused operations. Later releases may not, and toolchains/ tries those.
describe.runIf(process.version.startsWith("v20.") && process.arch === "x64")("beside Node 20", () => {
  const xs = Float64Array.from(argumentsFrom(seed, 2 * million));
  const ys = xs.slice().reverse();
  const differing = (isAlike) => {
    const pairs = specials.flatMap((x) => specials.map((y) => [x, y])).filter(([x, y]) => !isAlike(x, y));
    for (let at = 0; at < xs.length && pairs.length < 5; at++)
      if (!isAlike(xs[at], ys[at])) pairs.push([xs[at], ys[at]]);
    return pairs;
  };

  test.each(
    "sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp expm1 log log1p log2 log10 cbrt hypot hypot2".split(
      " ",
    ),
  )("%s has the same bits", (name) => {
    const [own, engines] = [ours[name], Math[name === "hypot2" ? "hypot" : name]];
    expect(differing((x, y) => Object.is(own(x, y), engines(x, y)))).toEqual([]);
    expect(isSameFunction(own, engines)).toBe(true);
  });

  test("so has hypot of more", () => {
    const lists = some(20_000, () => Array.from({ length: 3 + (next() % 4) }, () => between(-9, 9)));
    expect(lists.filter((list) => hypot(...list) !== Math.hypot(...list))).toEqual([]);
    expect([hypot(NaN, 1, -Infinity), hypot(0, NaN, 0), hypot(0, -0, 0)]).toEqual([Infinity, NaN, 0]);
  });

  test("pow has the same special cases, and is otherwise at most one place away", () => {
    const isAlike = (x, y) => {
      const [own, engines] = [pow(x, y), x ** y];
      const isOrdinary = [x, y].every((each) => Number.isFinite(each) && each !== 0) && !Number.isNaN(engines);
      return Object.is(own, engines) || (isOrdinary && [-1, 1].some((places) => neighbour(own, places) === engines));
    };
    expect(differing(isAlike)).toEqual([]);
  });
});

test("a function that differs in the last place of one result in a hundred is not taken for ours", () => {
  let calls = 0;
  const own = (x) => library.sin(x);
  expect(isSameFunction(own, (x) => neighbour(own(x), ++calls % 100 === 0 ? 1 : 0))).toBe(false);
});

describe("beside a reference of 400 digits", () => {
  const { one, pi, from, times, over, sqrt, log, exp, atan, sin, error, ...precise } = fixedPoint(1400);
  const cos = (x) => sin(x + pi / 2n);
  const asin = (x) => 2n * atan(over(x, one + sqrt(one - times(x, x))));
  const size = (x) => (x < 0n ? -x : x);
  const wide = (from, to) => () => Math.exp(between(Math.log(from), Math.log(to)));
  const within = (low, high) => () => between(low, high);

  test.each([
    ["sin", 1, sin, within(-10, 10), wide(1e-9, 1e300)],
    ["cos", 1, cos, within(-10, 10), wide(1e-9, 1e300)],
    ["tan", 1, (x) => over(sin(x), cos(x)), within(-10, 10), wide(1e-9, 1e300)],
    ["asin", 1, asin, within(-1, 1)],
    ["acos", 1, (x) => pi / 2n - asin(x), within(-1, 1)],
    ["atan", 1, atan, within(-3, 3), wide(1e-9, 1e20)],
    ["exp", 1, exp, within(-2, 2), within(-745, 709)],
    ["expm1", 1, (x) => exp(x) - one, within(-2, 2), wide(1e-20, 709)],
    ["sinh", 2, (x) => (exp(x) - exp(-x)) / 2n, within(-2, 2), wide(1e-9, 710)],
    ["cosh", 2, (x) => (exp(x) + exp(-x)) / 2n, within(-2, 2), wide(1e-9, 710)],
    ["tanh", 3, (x) => over(exp(2n * x) - one, exp(2n * x) + one), within(-3, 3), wide(1e-9, 30)],
    ["log", 1, log, within(0, 3), wide(1e-320, 1e300)],
    ["log1p", 1, (x) => log(one + x), within(-1, 2), wide(1e-20, 1e20)],
    ["log2", 1, (x) => over(log(x), log(2n * one)), within(0, 3), wide(1e-320, 1e300)],
    ["log10", 2, (x) => over(log(x), log(10n * one)), within(0, 3), wide(1e-320, 1e300)],
    ["asinh", 2, (x) => log(x + sqrt(times(x, x) + one)), within(-3, 3), wide(1e-9, 1e20)],
    ["acosh", 3, (x) => log(x + sqrt(times(x, x) - one)), within(1, 3), wide(1, 1e20)],
    ["atanh", 2, (x) => log(over(one + x, one - x)) / 2n, within(-1, 1)],
    ["cbrt", 1, (x) => exp(log(x) / 3n), wide(1e-320, 1e300)],
    ["erf", 2, precise.erf, within(-1, 1), within(-6.5, 6.5), wide(1e-300, 1)],
    ["erfc", 4, (x) => one - precise.erf(x), within(-1, 1), within(-6, 6), within(6, 27.3)],
    ["gamma", 3, precise.gamma, within(-5, 5), within(-180, 171.6), wide(1e-300, 1)],
    [
      "lgamma",
      5,
      (x) => log(size(precise.gamma(x))),
      within(-2, 4),
      within(4, 300),
      within(-170, -20),
      wide(1e-300, 1),
    ],
  ])("%s is within %i of the last place", (name, bound, reference, ...kinds) => {
    const errors = kinds.flatMap((kind) => some(60, kind)).map((x) => [x, error(ours[name](x), reference(from(x)))]);
    expect(errors.filter(([, places]) => !(places <= bound))).toEqual([]);
    // A reference that merely echoed the function would show no error.
    expect(errors.some(([, places]) => places > 0.3)).toBe(true);
  });

  test("lgamma keeps its digits beside its zeros at 1 and 2, and is close beside the negative ones", () => {
    const reference = (x) => log(size(precise.gamma(from(x))));
    for (const x of some(40, () => 1 + (next() % 2) + between(-1, 1) * 2 ** -(next() % 50))) {
      expect(error(lgamma(x), reference(x))).toBeLessThan(5);
    }
    for (const x of some(40, within(-5, -2))) {
      expect(size(from(lgamma(x)) - reference(x))).toBeLessThan(from(2e-15));
    }
  });
});

test("the special functions at their limits", () => {
  expect([-Infinity, -0, 0, 6, Infinity, NaN].map(erf)).toEqual([-1, -0, 0, 1, 1, NaN]);
  expect([-Infinity, 0, 28, Infinity, NaN].map(erfc)).toEqual([2, 1, 0, 0, NaN]);
  const arguments_ = [-Infinity, -300.5, -301.5, -3, -0, 0, 171.7, Infinity, NaN];
  expect(arguments_.map(gamma)).toEqual([NaN, -0, 0, NaN, -Infinity, Infinity, Infinity, Infinity, NaN]);
  expect([-Infinity, -3, 0, 1, 2, Infinity, NaN].map(lgamma)).toEqual([
    Infinity,
    Infinity,
    Infinity,
    0,
    0,
    Infinity,
    NaN,
  ]);
  expect(lgamma(1e300) / (1e300 * (300 * Math.LN10 - 1))).toBeCloseTo(1, 14);
});

test("gamma of a whole number is the nearest double to its factorial", () => {
  let factorial = 1n;
  for (let n = 1; n <= 171; factorial *= BigInt(n++)) expect(gamma(n)).toBe(Number(factorial));
});

describe("pow", () => {
  const { from, times, logOfDouble, wideExp, error } = fixedPoint(140);

  test.each([
    ["moderate operands", () => [between(0, 20), between(-12, 12)]],
    ["rates of interest", () => [1 + between(-0.1, 0.2), Math.round(between(-600, 600))]],
    ["cubes and fourth powers", () => [between(0, 100), 3 + (next() % 2)]],
    ["results over the whole range", () => ((x) => [x, between(-708, 709) / Math.log(x)])(between(0.5, 2))],
    ["bases over the whole range", () => [2 ** between(-1070, 1020), between(-0.9, 0.9)]],
    ["subnormal results", () => ((x) => [x, between(-745, -708) / Math.log(x)])(between(0.01, 9))],
  ])("is correctly rounded in 999 of 1,000 cases, for %s", (_what, make) => {
    const errors = some(20_000, make).map(([x, y]) => {
      const { value, doublings } = wideExp(times(from(y), logOfDouble(x)));
      return error(pow(x, y), value, doublings);
    });
    expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(0.51);
    expect(errors.filter((places) => places > 0.5).length).toBeLessThan(errors.length / 1000);
  });

  test("is exact where the result is a double, and takes a tie to the even one", () => {
    const wrong = [];
    for (let exponent = 2; exponent <= 53; exponent++) {
      for (let trial = 0; trial < 400; trial++) {
        const base = Math.floor(between(1, 2 ** (54 / exponent)));
        // Rounded as the language rounds, where it has 54 bits.
        const exact = Number(BigInt(base) ** BigInt(exponent));
        const shift = Math.floor(between(-900, 900) / exponent);
        const cases = [
          [base, exponent, exact],
          [-base * 2 ** shift, exponent, (exponent % 2 ? -exact : exact) * 2 ** (shift * exponent)],
          ...(base < 2 ** 13 ? [[base ** 2 * base ** 2, exponent / 4, exact]] : []),
        ];
        wrong.push(...cases.filter(([x, y, result]) => pow(x, y) !== result));
      }
    }
    expect(wrong).toEqual([]);
    for (let exponent = -1074, power = Number.MIN_VALUE; exponent <= 1023; exponent++, power *= 2) {
      expect([pow(2, exponent), pow(0.5, -exponent), pow(power, 1)]).toEqual([power, power, power]);
    }
  });

  test("gives each power of ten as it is written", () => {
    for (let exponent = -324; exponent <= 309; exponent++) expect(pow(10, exponent)).toBe(Number(`1e${exponent}`));
  });
});

describe("random draws", () => {
  // The known answers that come with Random123, the authors' library. Their second has a key that is no number.
  test.each([
    [[0, 0, 0, 0], [0, 0], "6627e8d5 e169c58d bc57ac4c 9b00dbd8"],
    [[0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344], [0xa4093822, 0x299f31d0], "d16cfe09 94fdcceb 5001e420 24126ea1"],
  ])("Philox4x32-10 of %j", ([a, b, c, d], [low, high], answer) => {
    const block = Object.values(philox({ a, b, c, d }, fromWords(high, low)));
    expect(block.map((word) => (word >>> 0).toString(16).padStart(8, "0")).join(" ")).toBe(answer);
  });

  test("a uniform draw is the middle of the part that 52 of those bits name", () => {
    expect([random(0, 0), random(-0, -0)]).toEqual(Array(2).fill((0x7e8d5e169c58d + 0.5) / 2 ** 52));
    expect([random(NaN, 1), normal(1, NaN)]).toEqual([NaN, NaN]);
  });

  const count = 100_000;
  const draws = (draw) => Float64Array.from({ length: count }, (_, at) => draw(at));
  const belowNormal = (z) => erfc(-z / Math.SQRT2) / 2;

  test.each([
    ["random, along a seed", (at) => random(seed, at)],
    ["random, across seeds", (at) => random(at, seed)],
    ["normal, along a seed", (at) => belowNormal(normal(seed, at))],
    ["normal, across seeds", (at) => belowNormal(normal(at, seed))],
  ])("%s passes Kolmogorov's test at 0.1%%", (_what, draw) => {
    const gaps = draws(draw)
      .sort()
      .map((share, rank) => Math.abs(share - (rank + 0.5) / count));
    expect(gaps.reduce((a, b) => Math.max(a, b)) * Math.sqrt(count)).toBeLessThan(1.95);
  });

  test.each([
    ["neighbouring seeds", (at) => [random(seed, at), random(seed + 1, at)]],
    ["neighbouring draws", (at) => [random(seed, at), random(seed, at + 1)]],
    [
      "a uniform draw and the size of the normal one",
      (at) => [random(seed, at), 2 * belowNormal(-Math.abs(normal(seed, at)))],
    ],
  ])("%s are uncorrelated", (_what, pair) => {
    const products = draws((at) => 12 * pair(at).reduce((product, share) => product * (share - 0.5), 1));
    expect(Math.abs(products.reduce((a, b) => a + b)) / Math.sqrt(count)).toBeLessThan(3.5);
  });
});
