import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { root } from "../support/cli.js";

const rate = 0.004;
const payment = (250000 * rate) / (1 - (1 + rate) ** -300);

// From closed forms and tables. A pair is a value and its relative tolerance.
const known = {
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
  "polynomials.hmd": { t5: 16 / 4 ** 5 - 20 / 4 ** 3 + 5 / 4, p4: (35 / 16 - 30 / 4 + 3) / 8, geometric: 2 ** 11 - 1 },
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
