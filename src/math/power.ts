// Powers and roots. `pow` works out exp(y * log(x)) to about 66 bits, in sums of two doubles, and rounds once.
import { ln2High, ln2Low, scaleFar } from "./exponential.js";
import { leastNormal, normalising, roundingAtRoot2 } from "./logarithm.js";
import { leadingPart, trailingPart } from "./power-table.js";
import {
  exponentOf,
  fromHighWord,
  highWord,
  lowWord,
  powerOfTwo,
  rarely,
  scalarOnly,
  timesSignOf,
  withoutExponent,
} from "./primitives.js";

/** What rounding takes from `a * b`, exactly (Dekker). */
export function productError(a: number, b: number): number {
  const aHigh = halfOfBits(a);
  const bHigh = halfOfBits(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** `x`, rounded to 26 bits (Veltkamp). */
function halfOfBits(x: number): number {
  const scaled = x * 134217729;
  return scaled - (scaled - x);
}

/** The rare cases first, since for a constant exponent they are all that is left of it in a kernel. */
export function pow(x: number, y: number): number {
  if (rarely(y === 2 || y === 0.5)) return y === 2 ? x * x : x === -Infinity ? Infinity : Math.sqrt(x) + 0;
  if (rarely(y === 3 || y === 4)) return cubeOrFourth(x, y);
  return anyPower(x, y);
}

function cubeOrFourth(x: number, y: number): number {
  const size = Math.abs(x);
  if (scalarOnly(size > 1e70 || (size < 1e-70 && size > 0))) return anyPower(x, y);
  const square = x * x;
  const factor = y === 3 ? size : square;
  const result = square * factor + (productError(square, factor) + (y - 2) * productError(x, x) * factor);
  return y === 3 ? timesSignOf(x, result) : result;
}

function anyPower(x: number, y: number): number {
  const size = Math.abs(x);
  const isOrdinary = size >= leastNormal && size < Infinity && Math.abs(y) < 1e300;
  let result = scalarOnly(size < leastNormal && size > 0 && Math.abs(y) < 1e300)
    ? positivePower(size * normalising, 54, y)
    : positivePower(size, 0, y);
  if (rarely(!(isOrdinary && x > 0))) {
    const isFinitePower = size > 0 && size < Infinity && Math.abs(y) < 1e300;
    const isOdd = Math.abs(y - 2 * Math.trunc(y * 0.5)) === 1;
    if (!isFinitePower) result = limitingPower(size, y);
    result = isOdd ? timesSignOf(x, result) : result;
    if (x < 0 && x > -Infinity && Math.floor(y) !== y) result = NaN;
  }
  return result;
}

/** Where the size is 0, infinite or NaN, or the exponent huge or NaN. */
function limitingPower(size: number, y: number): number {
  const growth = (size - 1) * y;
  return y === 0 ? 1 : growth > 0 ? Infinity : growth < 0 ? 0 : growth + 1;
}

/** `(x / 2^doublings)^y`, for a normal `x`. */
function positivePower(x: number, doublings: number, y: number): number {
  const exponent = exponentOf(x, roundingAtRoot2);
  const m = withoutExponent(x, exponent);
  // m * entry / 256 is 1 + r, where r is under 1/360 and exact.
  const entry = Math.floor(256 / m + 0.5);
  const mHigh = halfOfBits(m);
  const r = (mHigh * entry - 256 + (m - mHigh) * entry) * (1 / 256);
  const rHigh = halfOfBits(r);
  const halfSquare = 0.5 * rHigh * rHigh;
  const z = r * r;
  const series = 1 / 3 - r * 0.25 + z * (0.2 - r * (1 / 6) + z * (1 / 7 - r * 0.125 + z * (1 / 9)));

  const first = (exponent - doublings) * ln2High + leadingPart(entry);
  const second = first + r;
  const third = second - halfSquare;
  const lost = first - second + r + (second - third - halfSquare);
  const rest = (exponent - doublings) * ln2Low + trailingPart(entry) + lost - 0.5 * (r - rHigh) * (r + rHigh);
  const logHigh = halfOfBits(third);
  const logLow = third - logHigh + (rest + r * z * series);
  const yHigh = halfOfBits(y);
  return expOfSum(yHigh * logHigh, (y - yHigh) * logHigh + y * logLow);
}

/** Adding and subtracting it rounds a small number to a multiple of 2^-64. */
const toTies = 0.0003662109375;

function expOfSum(high: number, low: number): number {
  const steps = Math.floor((high + low) * (128 * Math.LOG2E) + 0.5);
  const doublings = Math.floor(steps * (1 / 128));
  const entry = steps - 128 * doublings;
  const left = high - steps * (ln2High / 128);
  const more = low - steps * (ln2Low / 128);
  const r = left + more;
  const rHigh = halfOfBits(r);
  const z = r * r;
  // exp(r) is 1 + rHigh + excess.
  const excess = left - rHigh + more + z * (0.5 + r * (1 / 6) + z * (1 / 24 + r * (1 / 120) + z * (1 / 720)));
  const start = leadingPart(entry);
  const head = start + start * rHigh;
  const rest = start - head + start * rHigh + trailingPart(entry) * (1 + rHigh + excess) + start * excess;
  // A result that lies just between two doubles, as 10^23 does, must be seen to, so that it goes to the even one.
  const tail = rest + toTies - toTies;
  if (rarely(Math.abs(high) > 700)) {
    if (scalarOnly(Math.abs(high) < 760))
      return doublings < -1021 ? nearUnderflow(head, tail, doublings) : scaleFar(head + tail, doublings);
    return high > 0 ? Infinity : 0;
  }
  return (head + tail) * powerOfTwo(doublings);
}

/** Beside 1, a number is rounded to the very bits that it keeps as a subnormal. */
function nearUnderflow(head: number, tail: number, doublings: number): number {
  const scale = powerOfTwo(doublings + 1022);
  if ((head + tail) * scale >= 1) return (head + tail) * scale * leastNormal;
  const sum = 1 + head * scale;
  return (sum + (1 - sum + head * scale + tail * scale) - 1) * leastNormal;
}

/** By fdlibm's method: a guess from the bits, a polynomial, and a step of Newton's. */
export function cbrt(x: number): number {
  const size = Math.abs(x);
  if (!(size > 0 && size < Infinity)) return x;
  const guess = fromHighWord(
    size < leastNormal ? highWord(size * normalising) / 3 + 696219795 : highWord(size) / 3 + 715094163,
  );
  const r = guess * guess * (guess / size);
  const low = 1.87595182427177 + r * (r * 1.6214297201053545 - 1.8849797954337717);
  const better = guess * (low + r * r * r * (r * 0.14599619288661245 - 0.758397934778766));
  // Rounded up to 23 bits, its square is exact.
  const quarters = (lowWord(better) >>> 30) + 2;
  const high = fromHighWord(highWord(better) + (quarters >> 2));
  const t = high + (quarters & 3) * powerOfTwo(exponentOf(high, 0) - 22);
  const quotient = size / (t * t);
  return timesSignOf(x, t + t * ((quotient - t) / (t + t + quotient)));
}

/** Scaled by the largest, and added with Kahan's correction. */
export function hypot(...values: number[]): number {
  let largest = 0;
  for (const value of values) if (Math.abs(value) > largest) largest = Math.abs(value);
  if (largest === Infinity) return largest;
  let sum = 0;
  let surplus = 0;
  for (const value of values) {
    const share = value / (largest || 1);
    const term = share * share - surplus;
    surplus = sum + term - sum - term;
    sum += term;
  }
  return Math.sqrt(sum) * largest;
}

/** `hypot` of two, without its loops. */
export function hypot2(x: number, y: number): number {
  const largest = Math.max(Math.abs(x), Math.abs(y));
  const share = Math.min(Math.abs(x), Math.abs(y)) / largest;
  if (Math.abs(x) === Infinity || Math.abs(y) === Infinity) return Infinity;
  return largest === 0 ? 0 : Math.sqrt(share * share + 1) * largest;
}
