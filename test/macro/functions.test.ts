import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { macro } from "./support/backends.js";

const asFunction = (name, parameters) => compile(macro(`${name} : ${parameters}`)).macros.M.bind(null, 1);

test("exp10 is the nearest double at every integer", () => {
  const exp10 = asFunction("exp10", "$1");
  for (let power = 0; power <= 320; power++) expect(exp10(power)).toBe(Number(10n ** BigInt(power)));
  // Up to 10^22 the power is exact, so one division rounds its reciprocal correctly.
  for (let power = 1; power <= 22; power++) expect(exp10(-power)).toBe(1 / Number(10n ** BigInt(power)));
  expect([-100, -307, -323, -324, -1e9, 1e9, NaN].map((power) => exp10(power))).toEqual([
    1e-100,
    1e-307,
    1e-323,
    0,
    0,
    Infinity,
    NaN,
  ]);
  expect(exp10(0.5)).toBeCloseTo(Math.sqrt(10), 14);
});

describe.each([1, 2])("stirling%i", (kind) => {
  const stirling = asFunction(`stirling${kind}`, "$1, $2");
  const agrees = (actual, exact) => {
    const nearest = Number(exact);
    return Math.abs(nearest) < 2 ** 53 || !Number.isFinite(nearest)
      ? Object.is(actual, nearest)
      : Math.abs(actual / nearest - 1) < 1e-13;
  };

  test("matches exact arithmetic on every entry up to row 1,100", () => {
    const wrong = [];
    let row = [1n];
    for (let n = 1; n <= 1100; n++) {
      const above = row;
      row = Array.from(
        { length: n + 1 },
        (_, k) => (above[k - 1] ?? 0n) + BigInt(kind === 1 ? 1 - n : k) * (above[k] ?? 0n),
      );
      wrong.push(...row.flatMap((exact, k) => (agrees(stirling(n, k), exact) ? [] : [[n, k]])));
    }
    expect(wrong).toEqual([]);
  });

  test("matches exact arithmetic near the diagonal up to row 20,000", () => {
    const wrong = [];
    // byGap[d] is the entry at k = n - d.
    const byGap = [1n, ...Array(60).fill(0n)];
    for (let n = 1; n <= 20_000; n++) {
      for (let gap = 60; gap >= 1; gap--)
        byGap[gap] += BigInt(kind === 1 ? 1 - n : Math.max(0, n - gap)) * byGap[gap - 1];
      const gaps = n % 97 === 0 ? byGap.keys() : [1, 2, 3];
      for (const gap of gaps) if (!agrees(stirling(n, n - gap), byGap[gap])) wrong.push([n, gap]);
    }
    expect(wrong).toEqual([]);
  });

  test("at the edges", () => {
    const pairs = [
      [0, 0],
      [5, 0],
      [-1, 0],
      [3, -1],
      [3, 4],
      [2.5, 1],
      [3, NaN],
      [Infinity, 1],
      [1e300, 1e300],
      [1e15, 0],
      [1e15, 2],
    ];
    expect(pairs.map(([n, k]) => stirling(n, k))).toEqual([1, 0, 0, 0, 0, NaN, NaN, NaN, 1, 0, Infinity]);
    expect(stirling(1e15, 1)).toBe(kind === 1 ? -Infinity : 1);
    expect(Math.abs(stirling(134_217_727, 134_217_726))).toBe(Number((134_217_727n * 134_217_726n) / 2n));
  });

  test("over a million iterations", () => {
    // The sum of C(k, 2) for k < N is C(N, 3).
    const { M } = compile(macro(`+= abs(stirling${kind}(@0, @01)) / 1024`)).macros;
    expect((M(1e6) * 1024) / ((1e6 * 999_999 * 999_998) / 6)).toBeCloseTo(1, 10);
  });
});
