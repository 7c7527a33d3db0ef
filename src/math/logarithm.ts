// The logarithms and the inverse hyperbolic functions, by fdlibm's methods.
import { ln2High, ln2Low } from "./exponential.js";
import { exponentOf, highPart, rarely, scalarOnly, timesSignOf, withoutExponent } from "./primitives.js";

/** For `exponentOf`: what is left of the number then lies between the square roots of 1/2 and 2. */
export const roundingAtRoot2 = 0x95f64;
export const leastNormal = 2.2250738585072014e-308;
/** 2^54, which makes a subnormal number normal. */
export const normalising = 18014398509481984;

/** The logarithm of what is not both positive and finite. */
function improperLog(x: number): number {
  return x < 0 ? NaN : x === 0 ? -Infinity : x;
}

export function log(x: number): number {
  if (rarely(!(x >= leastNormal && x < Infinity))) {
    return scalarOnly(x > 0 && x < 1) ? scaledLog(x * normalising, 54) : improperLog(x);
  }
  return scaledLog(x, 0);
}

/** The logarithm of `x / 2^doublings`, for a normal `x`. */
export function scaledLog(x: number, doublings: number): number {
  const exponent = exponentOf(x, roundingAtRoot2);
  const f = withoutExponent(x, exponent) - 1;
  const high = (exponent - doublings) * ln2High;
  const low = (exponent - doublings) * ln2Low;
  const s = f / (2 + f);
  const series = logSeries(s * s);
  const halfSquare = 0.5 * f * f;
  const isFar = f >= 0.3799991607666016 || f < -0.28999996185302734;
  let deficit = isFar ? halfSquare - (s * (halfSquare + series) + low) : s * (f - series) - low;
  // The sign of `f` is a toss-up, so a test that began with it would be mispredicted every other time.
  if (rarely(Math.abs(f) <= 9.5367431640625e-7 && f < 9.5367431640625e-7)) deficit = f * f * (0.5 - (1 / 3) * f) - low;
  return high - (deficit - f);
}

/** log((1 + s) / (1 - s)) / s - 2, of `z = s * s`. */
function logSeries(z: number): number {
  const w = z * z;
  const even = (0.15313837699209373 * w + 0.22222198432149784) * w + 0.3999999999940942;
  const odd = (0.14798198605116586 * w + 0.1818357216161805) * w + 0.2857142874366239;
  return z * (odd * w + 0.6666666666666735) + w * even;
}

export function log1p(x: number): number {
  const sum = x < 9007199254740992 ? 1 + x : x;
  const isReduced = x >= 0.4142136573791504 || x <= -0.292893648147583;
  const exponent = isReduced ? exponentOf(sum, roundingAtRoot2 - 2) : 0;
  const f = isReduced ? withoutExponent(sum, exponent) - 1 : x;
  const lost = sum >= 2 ? 1 - (sum - x) : x - (sum - 1);
  const low = exponent * ln2Low + (isReduced && x < 9007199254740992 ? lost / sum : 0);
  const halfSquare = 0.5 * f * f;
  const s = f / (2 + f);
  const z = s * s;
  let p = 0.14798198605116586 * z + 0.15313837699209373;
  p = p * z + 0.1818357216161805;
  p = p * z + 0.22222198432149784;
  p = p * z + 0.2857142874366239;
  p = p * z + 0.3999999999940942;
  p = p * z + 0.6666666666666735;
  if (rarely(!(x > -1 && x < Infinity))) return improperLog(1 + x);
  if (rarely(Math.abs(x) < 1.862645149230957e-9)) return x - halfSquare;
  const isNearPower = isReduced && f >= -1.430511474609375e-6 && f < 9.5367431640625e-7;
  const deficit = isNearPower ? halfSquare * (1 - (2 / 3) * f) - low : halfSquare - (s * (halfSquare + z * p) + low);
  return exponent * ln2High - (deficit - f);
}

export function log2(x: number): number {
  if (rarely(!(x > 0 && x < Infinity))) return improperLog(x);
  const normal = x < leastNormal ? x * normalising : x;
  const exponent = exponentOf(normal, roundingAtRoot2);
  const whole = x < leastNormal ? exponent - 54 : exponent;
  const f = withoutExponent(normal, exponent) - 1;
  const halfSquare = 0.5 * f * f;
  const s = f / (2 + f);
  const high = highPart(f - halfSquare);
  const low = f - high - halfSquare + s * (halfSquare + logSeries(s * s));
  // The two factors add up to 1 / log(2).
  const scaledHigh = high * 1.4426950407214463;
  const scaledLow = (low + high) * 1.6751713164886512e-10 + low * 1.4426950407214463;
  const sum = whole + scaledHigh;
  return scaledLow + (whole - sum + scaledHigh) + sum;
}

export function log10(x: number): number {
  if (rarely(!(x > 0 && x < Infinity))) return improperLog(x);
  const normal = x < leastNormal ? x * normalising : x;
  const exponent = exponentOf(normal, 0) + (x < 1 ? 1 : 0);
  const whole = x < leastNormal ? exponent - 54 : exponent;
  // The two factors of `whole` add up to log10(2).
  const low = whole * 3.694239077158931e-13 + Math.LOG10E * scaledLog(withoutExponent(normal, exponent), 0);
  return low + whole * 0.30102999566361177;
}

export function asinh(x: number): number {
  const size = Math.abs(x);
  if (size < 3.725290298461914e-9) return x;
  if (scalarOnly(size >= 268435712)) return timesSignOf(x, log(size) + Math.LN2);
  const root = Math.sqrt(x * x + 1);
  const isLarge = size >= 2.000001907348633;
  return timesSignOf(x, isLarge ? log(2 * size + 1 / (root + size)) : log1p(size + (x * x) / (1 + root)));
}

export function acosh(x: number): number {
  if (x < 1) return NaN;
  if (scalarOnly(x >= 268435456)) return log(x) + Math.LN2;
  const t = x - 1;
  return x >= 2.000001907348633 ? log(2 * x - 1 / (x + Math.sqrt(x * x - 1))) : log1p(t + Math.sqrt(2 * t + t * t));
}

export function atanh(x: number): number {
  const size = Math.abs(x);
  if (size < 3.725290298461914e-9) return x;
  const twice = size + size;
  return timesSignOf(x, 0.5 * log1p(size < 0.5 ? twice + (twice * size) / (1 - size) : twice / (1 - size)));
}
