// The sine, cosine and tangent, and their inverses, by fdlibm's methods.
import { reduceAngle } from "./angles.js";
import { hasBit, highPart, highWord, negatedIf, scalarOnly, timesSignOf } from "./primitives.js";

/** What `Math.PI / 2` lacks of pi / 2. */
const halfPiLow = 6.123233995736766e-17;

/** (sin(x) / x - 1 + z / 6) / z^2, of `z = x * x`. */
function sineSeries(z: number): number {
  let p = 1.58969099521155e-10 * z - 2.5050760253406863e-8;
  p = p * z + 2.7557313707070068e-6;
  p = p * z - 0.0001984126982985795;
  return p * z + 0.00833333333332249;
}

/** For an angle of at most pi / 4. */
export function smallSine(x: number): number {
  const z = x * x;
  return x + z * x * (z * sineSeries(z) - 0.16666666666666632);
}

function reducedSine(head: number, tail: number): number {
  const z = head * head;
  const cube = z * head;
  const deficit = z * (0.5 * tail - cube * sineSeries(z)) - tail + cube * 0.16666666666666632;
  return head - (z < 5.551115123125783e-17 ? 0 : deficit);
}

function reducedCosine(head: number, tail: number): number {
  const z = head * head;
  let p = -1.1359647557788195e-11 * z + 2.087572321298175e-9;
  p = p * z - 2.7557314351390663e-7;
  p = p * z + 2.480158728947673e-5;
  p = p * z - 0.001388888888887411;
  p = p * z + 0.0416666666666666;
  const size = Math.abs(head);
  // Taking this from both of the leading terms makes their difference smaller, and so its rounding.
  const shift = size < 0.2999999523162842 ? 0 : size < 0.7812504768371582 ? 0.25 * highPart(size) : 0.28125;
  return 1 - shift - (0.5 * z - shift - (z * (z * p) - head * tail));
}

export function sin(x: number): number {
  const { turns, head, tail } = reduceAngle(Math.abs(x));
  const isSmall = Math.abs(x) < 0.7853984832763672;
  const value = hasBit(turns, 1) ? reducedCosine(head, tail) : isSmall ? smallSine(head) : reducedSine(head, tail);
  return timesSignOf(x, negatedIf(hasBit(turns, 2), value));
}

export function cos(x: number): number {
  const { turns, head, tail } = reduceAngle(Math.abs(x));
  const value = hasBit(turns, 1) ? reducedSine(head, tail) : reducedCosine(head, tail);
  return negatedIf(hasBit(turns + 1, 2), value);
}

export function tan(x: number): number {
  const { turns, head, tail } = reduceAngle(Math.abs(x));
  return timesSignOf(x, reducedTangent(head, tail, hasBit(turns, 1)));
}

/** With `isOdd`, it is the tangent a quarter turn on: -1 / tan. */
function reducedTangent(head: number, tail: number, isOdd: boolean): number {
  const size = Math.abs(head);
  // Near pi / 4 the series is slow, so it is given the distance from there.
  const isSteep = size >= 0.6743354797363281;
  const x = isSteep ? Math.PI / 4 - size + (halfPiLow / 2 - timesSignOf(head, tail)) : head;
  const isTiny = size < 3.725290298461914e-9;
  const excess = isTiny ? tail : tangentExcess(x, isSteep ? 0 : tail);
  const sum = x + excess;
  if (isSteep) {
    const one = isOdd ? -1 : 1;
    return timesSignOf(head, one - 2 * (x - ((sum * sum) / (sum + one) - excess)));
  }
  if (!isOdd) return isTiny ? head : sum;
  const high = highPart(sum);
  const inverse = -1 / sum;
  const inverseHigh = highPart(inverse);
  return inverseHigh + inverse * (1 + inverseHigh * high + inverseHigh * (excess - (high - x)));
}

/** tan(head + tail) - head */
function tangentExcess(head: number, tail: number): number {
  const z = head * head;
  const w = z * z;
  let odd = -1.8558637485527546e-5 * w + 7.817944429395571e-5;
  odd = odd * w + 0.0005880412408202641;
  odd = odd * w + 0.0035920791075913124;
  odd = odd * w + 0.021869488294859542;
  odd = odd * w + 0.13333333333320124;
  let even = 2.590730518636337e-5 * w + 7.140724913826082e-5;
  even = even * w + 0.0002464631348184699;
  even = even * w + 0.0014562094543252903;
  even = even * w + 0.0088632398235993;
  even = even * w + 0.05396825397622605;
  const cube = z * head;
  return tail + z * (cube * (odd + z * even) + tail) + 0.3333333333333341 * cube;
}

/** asin(x) / x - 1, of `z = x * x`, for an `x` of at most a half. */
function arcsineExcess(z: number): number {
  let p = 3.479331075960212e-5 * z + 0.0007915349942898145;
  p = p * z - 0.04005553450067941;
  p = p * z + 0.20121253213486293;
  p = p * z - 0.3255658186224009;
  p = p * z + 0.16666666666666666;
  let q = 0.07703815055590194 * z - 0.6882839716054533;
  q = q * z + 2.0209457602335057;
  q = q * z - 2.403394911734414;
  return (z * p) / (q * z + 1);
}

/** What `highPart(root)` lacks of the true square root of `z`. */
function restOfRoot(z: number, root: number): number {
  const high = highPart(root);
  return (z - high * high) / (root + high);
}

// Beyond a half, these two work from the sine of half the angle to the vertical, whose square is (1 - |x|) / 2.

export function asin(x: number): number {
  const size = Math.abs(x);
  const z = size < 0.5 ? x * x : (1 - size) * 0.5;
  const excess = arcsineExcess(z);
  if (size < 0.5) return x + x * excess;
  const root = Math.sqrt(z);
  if (size >= 0.9749999046325684) return timesSignOf(x, Math.PI / 2 - (2 * (root + root * excess) - halfPiLow));
  const low = 2 * root * excess - (halfPiLow - 2 * restOfRoot(z, root));
  return timesSignOf(x, Math.PI / 4 - (low - (Math.PI / 4 - 2 * highPart(root))));
}

export function acos(x: number): number {
  const size = Math.abs(x);
  const z = size < 0.5 ? x * x : (1 - size) * 0.5;
  const excess = arcsineExcess(z);
  if (size < 0.5) return Math.PI / 2 - (x - (halfPiLow - x * excess));
  const root = Math.sqrt(z);
  if (x < 0) return Math.PI - 2 * (root + (excess * root - halfPiLow));
  return x === 1 ? 0 : 2 * (highPart(root) + (excess * root + restOfRoot(z, root)));
}

/** Which of five values goes with the range that an arctangent's argument lies in. */
function byRange(size: number, first: number, second: number, third: number, fourth: number, last: number): number {
  return size < 0.4375 ? first : size < 0.6875 ? second : size < 1.1875 ? third : size < 2.4375 ? fourth : last;
}

/** The angle is that of 0, 1/2, 1, 3/2 or infinity, which is known in two parts, and the small angle from there. */
export function atan(x: number): number {
  const size = Math.abs(x);
  const centre = byRange(size, 0, 0.5, 1, 1.5, 1.5);
  const high = byRange(size, 0, 0.4636476090008061, Math.PI / 4, 0.982793723247329, Math.PI / 2);
  const low = byRange(size, 0, 2.2698777452961687e-17, halfPiLow / 2, 1.3903311031230998e-17, halfPiLow);
  const t = (size < 2.4375 ? size - centre : -1) / (size < 2.4375 ? 1 + centre * size : size);
  const z = t * t;
  const w = z * z;
  let even = 0.016285820115365782 * w + 0.049768779946159324;
  even = even * w + 0.06661073137387531;
  even = even * w + 0.09090887133436507;
  even = even * w + 0.14285714272503466;
  even = even * w + 0.3333333333333293;
  let odd = -0.036531572744216916 * w - 0.058335701337905735;
  odd = odd * w - 0.0769187620504483;
  odd = odd * w - 0.11111110405462356;
  odd = odd * w - 0.19999999999876483;
  return timesSignOf(x, high - (t * (z * even + w * odd) - low - t));
}

export function atan2(y: number, x: number): number {
  let slope = Math.abs(y / x);
  if (scalarOnly(!(slope < 1e18))) {
    if (Number.isNaN(x) || Number.isNaN(y)) return NaN;
    if (Number.isNaN(slope)) slope = y === 0 ? 0 : 1;
    const isUpright = slope === Infinity || (highWord(Math.abs(y)) - highWord(Math.abs(x))) >> 20 > 60;
    if (isUpright) return timesSignOf(y, Math.PI / 2);
  }
  const angle = atan(slope);
  return timesSignOf(y, timesSignOf(x, 1) < 0 ? Math.PI - (angle - 2 * halfPiLow) : angle);
}
