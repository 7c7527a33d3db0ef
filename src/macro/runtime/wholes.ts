// Arithmetic that is exact for whole numbers between -2^53 and 2^53, and NaN for all others.
import { mod } from "./functions.js";

export function gcd(a: number, b: number): number {
  if (!Number.isSafeInteger(a) || !Number.isSafeInteger(b)) return Number.NaN;
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

/** With the sign of `m`, as `mod` has it. */
export function mulmod(a: number, b: number, m: number): number {
  if (!Number.isSafeInteger(a) || !Number.isSafeInteger(b) || !Number.isSafeInteger(m) || m === 0) return Number.NaN;
  const product = a * b;
  return mod(Number.isSafeInteger(product) ? product : Number((BigInt(a) * BigInt(b)) % BigInt(m)), m);
}

export function powmod(base: number, exponent: number, m: number): number {
  if (!Number.isSafeInteger(base) || !Number.isSafeInteger(exponent) || exponent < 0) return Number.NaN;
  let result = mulmod(1, 1, m);
  for (let left = exponent, power = base; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result = mulmod(result, power, m);
    power = mulmod(power, power, m);
  }
  return result;
}
