import { exp10 } from "./functions.js";

/** The multiple of 10^-digits that is nearest to the exact value of `x`. Halves go away from zero. */
export function roundTo(x: number, digits: number): number {
  if (!Number.isInteger(digits)) return Number.NaN;
  if (!Number.isFinite(x) || x === 0 || digits > 340) return x;
  const size = Math.abs(x);
  const scale = exp10(Math.abs(digits));
  const scaled = digits < 0 ? size / scale : size * scale;
  const whole = Math.round(scaled);
  // Up to 10^22 the scale is exact. Then the one rounding in `scaled` can land on a half, but cannot cross it.
  const isSure = Math.abs(digits) <= 22 && scaled < 2 ** 51 && whole - scaled !== 0.5;
  if (!isSure) return Math.sign(x) * roundExactly(size, Math.max(digits, -310));
  return Math.sign(x) * (digits < 0 ? whole * scale : whole / scale);
}

/** Rounds as a spreadsheet does, which sees 15 significant digits: to it 2.675 is a half, whatever the double is. */
export function roundDecimal(x: number, places: number): number {
  const digits = Math.trunc(places);
  const scaled = Math.abs(x) * exp10(digits);
  const isNearHalf = scaled < 1e15 && Math.abs((scaled % 1) - 0.5) <= 1e-13 * scaled;
  // Adding 0 turns -0 into 0.
  if (!isNearHalf) return roundTo(x, digits) + 0;
  const [mantissa, exponent] = Math.abs(x).toExponential(14).split("e");
  const whole = Math.round(Number(`${mantissa}e${Number(exponent) + digits}`));
  return Math.sign(x) * Number(`${whole}e${-digits}`) + 0;
}

function roundExactly(size: number, digits: number): number {
  let doubled = size;
  let doublings = 0;
  for (; !Number.isInteger(doubled); doublings++) doubled *= 2;
  const powerOfTen = (exponent: number): bigint => BigInt(10) ** BigInt(Math.max(0, exponent));
  const numerator = BigInt(doubled) * powerOfTen(digits);
  const denominator = powerOfTen(-digits) << BigInt(doublings);
  return Number(`${(numerator + numerator + denominator) / (denominator + denominator)}e${-digits}`);
}
