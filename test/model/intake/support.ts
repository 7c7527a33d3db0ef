import { expect } from "vitest";

/** Theory lies within four standard errors, and those are small enough for that to mean something. */
export function agrees({ mean, deviation, count }, theory: number, precision = 0.04) {
  const error = deviation / Math.sqrt(count);
  expect(Math.abs(mean - theory)).toBeLessThan(4 * error);
  expect(error).toBeLessThan(precision * theory);
}

export function estimateOf(values: number[]) {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, deviation: Math.sqrt(squares / (values.length - 1)), count: values.length };
}
