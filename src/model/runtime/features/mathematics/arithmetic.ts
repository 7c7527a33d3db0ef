import { exp, log, pow } from "../../../../math/index.js";
import { Fault, type Site } from "../../kernel/fault.js";
import { maxInteger } from "../../kernel/limits.js";

/** Truncates, as wherever an integer is needed. */
export function toInteger(value: number, site: Site): number {
  if (value > -maxInteger - 2 && value < maxInteger + 1) return value | 0;
  throw new Fault("integer-overflow", `${value} does not fit in a 32-bit integer.`, site);
}

export function toReal(value: number, site: Site): number {
  if (Number.isFinite(value)) return value;
  throw new Fault("real-overflow", "The result is too large for a real number.", site);
}

function nonZero(divisor: number, site: Site): number {
  if (divisor === 0) throw new Fault("division-by-zero", "Division by zero.", site);
  return divisor;
}

export function divide(dividend: number, divisor: number, site: Site): number {
  return dividend / nonZero(divisor, site);
}

export function modulo(dividend: number, divisor: number, site: Site): number {
  return dividend % nonZero(divisor, site);
}

function noRealValue(expression: string, site: Site): Fault {
  return new Fault("invalid-argument", `${expression} has no real value.`, site);
}

export function power(base: number, exponent: number, site: Site): number {
  const result = pow(base, exponent);
  if (Number.isNaN(result) || (base === 0 && exponent < 0)) throw noRealValue(`(${base}) ** ${exponent}`, site);
  return toReal(result, site);
}

export function exponentiate(value: number, site: Site): number {
  return toReal(exp(value), site);
}

export function logarithm(value: number, site: Site): number {
  if (value > 0) return log(value);
  throw noRealValue(`LN(${value})`, site);
}

export function squareRoot(value: number, site: Site): number {
  if (value >= 0) return Math.sqrt(value);
  throw noRealValue(`SQRT(${value})`, site);
}

/** Halves go away from zero. */
export function roundToWhole(value: number): number {
  return value < 0 ? 0 - Math.round(-value) : Math.round(value);
}

export function truncate(value: number): number {
  return Math.trunc(value) + 0;
}

export function identity(value: number): number {
  return value;
}

export function lesserOf(one: number, other: number): number {
  return Math.min(one, other);
}

export function greaterOf(one: number, other: number): number {
  return Math.max(one, other);
}

export function absoluteValue(value: number): number {
  return Math.abs(value);
}
