import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { root } from "../support/cli.js";

const rate = 0.004;
const payment = (250000 * rate) / (1 - (1 + rate) ** -300);

const readings = [20.5, 21, 23.5, 22, 21.5, 24, 26.5, 25, 24.5, 27, 25.5, 26];

function lorenzByHand(steps, sigma, rho, beta, dt) {
  let [x, y, z] = [1, 1, 1];
  for (let step = 0; step < steps; step++) {
    [x, y, z] = [x + dt * sigma * (y - x), y + dt * (x * (rho - z) - y), z + dt * (x * y - beta * z)];
  }
  return z;
}

// From closed forms and tables. A pair is a value and its relative tolerance.
const known = {
  "attractor.hmd": { chaotic: lorenzByHand(8000, 10, 28, 8 / 3, 0.005), steady: [10 - 1, 1e-12] },
  "returns.hmd": { bond_yield: [0.07, 1e-13], gain_at_five_percent: [((70 - 50) * (1 - 1.05 ** -4)) / 0.05, 1e-13] },
  // Each sample's weight falls by a quarter with each later one, and the first takes what is left.
  "smoothing.hmd": {
    level: [
      readings.reduce((sum, sample, index) => sum + sample * (index ? 0.25 : 1) * 0.75 ** (11 - index), 0),
      1e-15,
    ],
    last_four: (24.5 + 27 + 25.5 + 26) / 4,
  },
  // A quarter turn has the period 4 K(1/2) sqrt(arm / g), and K(1/2) is gamma(1/4)^2 / (4 sqrt(pi)).
  "pendulum.hmd": {
    period: [3.625609908221908 ** 2 / Math.sqrt(Math.PI * 9.81), 1e-14],
    other_side: [-Math.PI / 2, 1e-9],
  },
  // The simulation has a standard error of 0.033. The put's value in the limit is 6.0904, and a tree is off by about 1 / steps.
  "option.hmd": {
    by_formula: [10.450583572185565, 1e-14],
    by_simulation: [10.4506, 0.01],
    american_put: [6.0904, 4e-4],
  },
  "chaos.hmd": { fixed_point: [1 - 1 / 2.5, 1e-12], escape: 5 },
  "continued-fractions.hmd": { golden: [(1 + Math.sqrt(5)) / 2, 1e-15], tan_one: [Math.tan(1), 1e-15] },
  "cooling.hmd": { tea: [20 + 70 * Math.exp(-0.5), 1e-11] },
  "integers.hmd": { factorial: 1307674368000, fibonacci: 190392490709135, gcd: 252, bell: 4213597 },
  "loan.hmd": {
    rate,
    payment,
    after_ten_years: [(payment * (1 - (1 + rate) ** -180)) / rate, 1e-12],
    months_paying_2000: Math.ceil(-Math.log(1 - (250000 * rate) / 2000) / Math.log(1 + rate)),
  },
  "polynomials.hmd": {
    t5: 16 / 4 ** 5 - 20 / 4 ** 3 + 5 / 4,
    p4: (35 / 16 - 30 / 4 + 3) / 8,
    geometric: 2 ** 11 - 1,
    cubic: 2 * 27 - 6 * 9 + 2 * 3 - 1,
  },
  "roots.hmd": { cube_root: 3, root_two: [Math.SQRT2, 3e-16], dottie: [0.7390851332151607, 1e-15] },
  // The tails of the first two are 1/N - 1/2N^2 and 1/N, to well within the tolerance.
  "series.hmd": {
    basel: [Math.PI ** 2 / 6 - 1e-6 + 5e-13, 1e-13],
    leibniz: [Math.PI - 1e-6, 1e-13],
    e_squared: [Math.exp(2), 1e-15],
  },
};

test.each(readdirSync(join(root, "examples")).filter((name) => name.endsWith(".hmd")))("%s", (name) => {
  const program = compile(readFileSync(join(root, "examples", name)));
  const results = program.run();
  expect([Object.keys(results), program.warnings]).toEqual([Object.keys(known[name]), []]);
  for (const [variable, expected] of Object.entries(known[name])) {
    const [value, tolerance = 0] = [expected].flat();
    expect(Math.abs(results[variable] / value - 1), variable).toBeLessThanOrEqual(tolerance);
  }
});

const macrosOf = (name) => compile(readFileSync(join(root, "examples", name))).macros;

test.each([5e-324, 1e-300, 1e-60, 1e-9, 0.3, 1e14, 1e31, 1e300])(
  "the roots of %d are right to the last digits",
  (x) => {
    const { CubeRoot, SquareRoot } = macrosOf("roots.hmd");
    const ratios = [
      CubeRoot(1e-12, x) / Math.cbrt(x),
      CubeRoot(1e-12, -x) / Math.cbrt(-x),
      SquareRoot(1e-12, x) / Math.sqrt(x),
    ];
    for (const ratio of ratios) expect(ratio).toBeCloseTo(1, 14);
  },
);

test("the cube root of 0 is within the precision", () => {
  expect(macrosOf("roots.hmd").CubeRoot(1e-12, 0)).toBeLessThan(1e-12);
});

const refusal = (text) => expect.objectContaining({ code: "contract", reason: expect.stringContaining(text) });
const annuity = (rate, payments) => [-1, ...Array(payments).fill(rate / (1 - (1 + rate) ** -payments))];

test.each([
  [[-100, 0, 144], 0.2],
  [[-20000, 9000], -0.55],
  [[20000, -9000], -0.55],
  [[-1, 1e-6], 1e-6 - 1],
  [[-1, 101], 100],
  [[-100, 50, 50], 0],
  [[0, 0, -100, 110, 0], 0.1],
  [annuity(0.005, 360), 0.005],
  [annuity(-0.05, 2000), -0.05],
  // (1.25 x - 1) (x - 4) (x + 1), with x = 1 / (1 + rate): the rates are 0.25 and -0.75, and the flows gain.
  [[-4, 2, 4.75, -1.25], 0.25],
])("the rate of return of flows %# does not depend on the unit of money", (flows, rate) => {
  const { RateOfReturn } = macrosOf("returns.hmd");
  for (const unit of [1e-9, 1, 1e15]) {
    expect(
      RateOfReturn(
        1e-12,
        flows.map((flow) => flow * unit),
      ),
    ).toBeCloseTo(rate, 11);
  }
});

test.each([
  [[], "two flows"],
  [[0, 5, 0], "two flows"],
  [[100, 100], "no rate"],
  [[-100, 230, -132], "more than one"],
  [[-100, NaN, 5], "finite"],
])("the flows %j have no rate of return", (flows, text) => {
  expect(() => macrosOf("returns.hmd").RateOfReturn(1e-12, flows)).toThrow(refusal(text));
});

test("a moving average forgets an outlier and a gap", () => {
  const { MovingAverage, Smooth } = macrosOf("smoothing.hmd");
  expect([...MovingAverage.sequence(6, 2, [1, 2, NaN, 4, 5, 6])]).toEqual([1, 1.5, NaN, NaN, 4.5, 5.5]);
  expect(MovingAverage(6, 2, [20, 1e20, 21, 22, 23, 24])).toBe(23.5);
  expect(MovingAverage(2, 10, [1, 2])).toBe(1.5);
  for (const width of [0, 1.5, NaN]) expect(() => MovingAverage(2, width, [1, 2])).toThrow(refusal("width"));
  expect(() => Smooth(2, 25, [1, 2])).toThrow(refusal("weight"));
});

test("the examples are right on awkward inputs, or say why they cannot be", () => {
  const { CubeRoot, SquareRoot } = macrosOf("roots.hmd");
  expect(CubeRoot(1e-12, -2)).toBeCloseTo(-Math.cbrt(2), 14);
  for (const x of [0, -4, NaN]) expect(() => SquareRoot(1e-12, x)).toThrow(refusal("positive"));
  expect(macrosOf("series.hmd").Exponential(1e-15, -40) / Math.exp(-40)).toBeCloseTo(1, 13);

  const { Gcd, Bell } = macrosOf("integers.hmd");
  expect([Gcd(50, -12, 18), Gcd(50, 12, -18), Gcd(50, 0, 0), Gcd(0.5, 12, 18)]).toEqual([6, 6, 0, 6]);
  expect(() => Gcd(3, 89, 55)).toThrow(refusal("more steps"));
  expect(() => Gcd(99, 0.1, 0.3)).toThrow(refusal("whole"));
  expect(() => Bell(5, 12)).toThrow(refusal("above the size"));

  const { Months } = macrosOf("loan.hmd");
  expect([Months(11, 1000, 0, 100), Months(9, 1000, 0.01, 5000)]).toEqual([10, 1]);
  expect(() => Months(10, 1000, 0, 100)).toThrow(refusal("more months"));
  expect(() => Months(1000, 250000, 0.004, 900)).toThrow(refusal("interest"));
  expect(() => Months(1000, 0, 0.004, 900)).toThrow(refusal("nothing to pay"));

  for (const steps of [1, 11])
    expect(() => macrosOf("cooling.hmd").Cooling(steps, 70, 5, 10)).toThrow(refusal("steps"));
  expect(() => macrosOf("attractor.hmd").Lorenz(1000, 10, 28, 8 / 3, 0.1)).toThrow(refusal("too long"));
});
