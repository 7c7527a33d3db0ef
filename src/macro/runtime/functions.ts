// The functions of the language that `Math` lacks, or defines otherwise.
import { pow } from "../../math/index.js";

let powersOfTen: Float64Array | undefined;

export function exp10(x: number): number {
  return wholePowerOfTen(x) ?? 10 ** x;
}

export function portableExp10(x: number): number {
  return wholePowerOfTen(x) ?? pow(10, x);
}

/** At integers, a power can be off by a bit; reading the number as a decimal never is. */
function wholePowerOfTen(x: number): number | undefined {
  if (!Number.isInteger(x) || Math.abs(x) > 330) return undefined;
  powersOfTen ??= new Float64Array(661).map((_, index) => Number(`1e${index - 330}`));
  return powersOfTen[x + 330];
}

/** Halves go away from zero. */
export function round(x: number): number {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}

/** The remainder with the sign of `b`, even when it is zero. */
export function mod(a: number, b: number): number {
  // Small enough to be inlined, after which the tests on a constant `b` cost nothing.
  const isPowerOfTwo = (b | 0) === b && b > 0 && (b & (b - 1)) === 0;
  return isPowerOfTwo && (a | 0) === a ? a & (b - 1) : generalMod(a, b);
}

let hasDividedHuge = false;

/** Whether `mod` has divided a number above 2^53 since this was last asked. Its result would not show that. */
export function takeHugeDividend(): boolean {
  const answer = hasDividedHuge;
  hasDividedHuge = false;
  return answer;
}

function generalMod(a: number, b: number): number {
  // Engines leave the remainder of two doubles to a slow library routine.
  if ((a | 0) === a && (b | 0) === b && a >= 0 && b > 0) return (a | 0) % (b | 0);
  if (Math.abs(a) > 2 ** 53) hasDividedHuge = true;
  const remainder = a % b;
  if (remainder === 0) return b < 0 ? -0 : 0;
  return remainder < 0 === b < 0 ? remainder : remainder + b;
}

// These three serve where writing the operation out would evaluate an operand twice, or not at all.

export function square(x: number): number {
  return x * x;
}

export function inside(x: number, low: number, high: number): boolean {
  return low <= x && x <= high;
}

export function outside(x: number, low: number, high: number): boolean {
  return x < low || x > high;
}

// These three are exact for whole numbers between -2^53 and 2^53, and NaN for all others.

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
