// The exponential and hyperbolic functions, by fdlibm's methods.
import { powerOfTwo, rarely, scalarOnly, timesSignOf } from "./primitives.js";

/** log(2) in two parts. The first has 32 bits, so its product with an exponent is exact. */
export const ln2High = 0.6931471803691238;
export const ln2Low = 1.9082149292705877e-10;

/** The whole number nearest to `x / log(2)`. */
function doublingsIn(x: number): number {
  const size = Math.abs(x);
  return timesSignOf(x, size < 0.3465735912322998 ? 0 : Math.floor(Math.LOG2E * size + 0.5));
}

/** `value * 2^exponent` with one rounding, where that power itself may be out of range. */
export function scaleFar(value: number, exponent: number): number {
  const half = Math.floor(exponent * 0.5);
  return value * powerOfTwo(half) * powerOfTwo(exponent - half);
}

export function exp(x: number): number {
  const size = Math.abs(x);
  const doublings = doublingsIn(x);
  const high = x - doublings * ln2High;
  const low = doublings * ln2Low;
  const r = high - low;
  const z = r * r;
  let p = 4.1381367970572385e-8 * z - 1.6533902205465252e-6;
  p = p * z + 6.613756321437934e-5;
  p = p * z - 0.0027777777777015593;
  p = p * z + 0.16666666666666602;
  const c = r - z * p;
  const reduced = 1 - (low - (r * c) / (2 - c) - high);
  if (rarely(size > 708 || size < 3.725290298461914e-9 || x === 1)) return extremeExp(x, reduced, doublings);
  return reduced * powerOfTwo(doublings);
}

function extremeExp(x: number, reduced: number, doublings: number): number {
  if (Math.abs(x) > 746) return x > 0 ? Infinity : 0;
  if (Math.abs(x) > 1) return scaleFar(reduced, doublings);
  return x === 1 ? Math.E : 1 + x;
}

export function expm1(x: number): number {
  const doublings = doublingsIn(x);
  const high = x - doublings * ln2High;
  const low = doublings * ln2Low;
  const r = high - low;
  const lost = high - r - low;
  const half = 0.5 * r;
  const z = r * half;
  let p = -2.0109921818362437e-7 * z + 4.008217827329362e-6;
  p = p * z - 7.93650757867488e-5;
  p = p * z + 0.0015873015872548146;
  p = p * z - 0.03333333333333313;
  p = p * z + 1;
  const t = 3 - p * half;
  // expm1(r) is r - excess.
  const excess = r * (z * ((p - t) / (6 - r * t)) - lost) - lost - z;
  if (rarely(x <= -38.81622314453125 || doublings > 56 || x === 0)) return extremeExpm1(x, 1 - (excess - r), doublings);
  return scaledLessOne(r, excess, doublings);
}

function extremeExpm1(x: number, reduced: number, doublings: number): number {
  if (x <= 0) return x === 0 ? x : -1;
  if (x > 710) return Infinity;
  return scaleFar(reduced, doublings) - 1;
}

/** `2^doublings * (1 + r - excess) - 1`, in the order that loses least at each scale. */
function scaledLessOne(r: number, excess: number, doublings: number): number {
  const scale = powerOfTwo(doublings);
  const one = powerOfTwo(-doublings);
  if (doublings < -1) return (1 - (excess - r)) * scale - 1;
  if (doublings === 1 && r < -0.25) return -2 * (excess - (r + 0.5));
  return (doublings < 20 ? 1 - one - (excess - r) : r - (excess + one) + 1) * scale;
}

/** `exp(size) / 2`, for a size over 22. */
function halfExp(size: number): number {
  const fits = size < 709.7822265625;
  const factor = exp(fits ? size : 0.5 * size);
  return 0.5 * factor * (fits ? 1 : factor);
}

export function sinh(x: number): number {
  const size = Math.abs(x);
  if (scalarOnly(size >= 22)) return timesSignOf(x, halfExp(size));
  const t = expm1(size);
  const share = (size < 1 ? t * t : t) / (t + 1);
  return size < 3.725290298461914e-9 ? x : timesSignOf(x, 0.5 * (size < 1 ? 2 * t - share : t + share));
}

export function cosh(x: number): number {
  const size = Math.abs(x);
  if (scalarOnly(size >= 22)) return halfExp(size);
  if (size < 0.3465735912322998) {
    const t = expm1(size);
    return 1 + (t * t) / (2 * (1 + t));
  }
  const t = exp(size);
  return 0.5 * t + 0.5 / t;
}

export function tanh(x: number): number {
  const size = Math.abs(x);
  if (size >= 19.3) return timesSignOf(x, 1);
  const t = expm1((size < 1 ? -2 : 2) * size);
  const share = (size < 1 ? -t : 2) / (t + 2);
  return size < 3.725290298461914e-9 ? x : timesSignOf(x, size < 1 ? share : 1 - share);
}
