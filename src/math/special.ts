// The error function and the gamma function. The polynomials are Chebyshev fits, highest power first.
import { smallSine } from "./circular.js";
import { exp, scaleFar } from "./exponential.js";
import { log, log1p } from "./logarithm.js";
import { productError } from "./power.js";
import { highPart, timesSignOf } from "./primitives.js";

function polynomial(coefficients: readonly number[], x: number): number {
  let sum = coefficients[0] as number;
  for (let index = 1; index < coefficients.length; index++) sum = sum * x + (coefficients[index] as number);
  return sum;
}

/** erf(x) / x - 1, in x^2, for x up to a half. */
const erfFit = [
  1.4725865480556744e-6, -1.4845849259707869e-5, 0.00012053335124353741, -0.0008548297753674966, 0.00522397737302147,
  -0.026866170632887928, 0.11283791670925353, -0.37612638903183476, 0.12837916709551256,
];

/** (1 + 2x) exp(x^2) erfc(x) - 1, in (x - 3) / (x + 3), for x from a half to 28. */
const erfcFit = [
  -1.541055292474667e-8, 2.292393009921899e-8, 1.1177528463195771e-7, -1.2169240627639653e-7, -6.299129103282541e-7,
  3.4482536968247793e-7, 3.481686983452046e-6, -7.270603109882931e-7, -2.0104454851557477e-5, 4.9484535339192485e-6,
  0.00012510037313823361, -0.0001051596522473519, -0.0007798324398793133, 0.0018886903466049378, 0.002529391832675186,
  -0.023770514918036445, 0.06830802734307077, -0.11927366341532432, 0.1296451587027835, -0.04756229435345058,
  -0.13562110612458134, 0.25300805826972966,
];

function smallErf(x: number): number {
  return x + x * polynomial(erfFit, x * x);
}

/** erfc, from a half up. */
function upperTail(size: number): number {
  const x = Math.min(size, 28);
  // The exponential would magnify the rounding of x * x. So it is given an exact square, and the rest is a short series.
  const high = highPart(x);
  const rest = (high - x) * (high + x);
  const shortfall = rest + rest * rest * (0.5 + rest * (1 / 6 + rest * (1 / 24)));
  const fit = polynomial(erfcFit, (x - 3) / (x + 3));
  return exp(-high * high) * ((1 + (fit + shortfall * (1 + fit))) / (1 + 2 * x));
}

export function erf(x: number): number {
  const size = Math.abs(x);
  return size < 0.5 ? smallErf(x) : timesSignOf(x, 1 - upperTail(Math.min(size, 6)));
}

export function erfc(x: number): number {
  if (Math.abs(x) < 0.5) return 1 - smallErf(x);
  const tail = upperTail(Math.abs(x));
  return x < 0 ? 2 - tail : tail;
}

const euler = 0.5772156649015329;

/** (1 / gamma(1 + f) - 1 - euler * f) / f^2, for f up to a half in size. */
const gammaFit = [
  5.097874745539673e-9, 5.012871942505546e-9, -2.056695518394077e-7, 1.1334404156830634e-6, -1.2504866846051673e-6,
  -2.0134933638703093e-5, 0.00012805028169418273, -0.00021524166605274466, -0.0011651675918226728, 0.007218943246239921,
  -0.009621971527877816, -0.04219773455553454, 0.1665386113822915, -0.0420026350340953, -0.6558780715202539,
];

/** 1 / gamma(1 + f) - 1 */
function reciprocalExcess(f: number): number {
  return f * (euler + f * polynomial(gammaFit, f));
}

/** Goes from gamma(1 + f) by steps of 1. Their product is kept in two parts, so that a factorial is rounded only once. */
export function gamma(x: number): number {
  const whole = Math.round(x);
  const f = x - whole;
  if (x > 172) return Infinity;
  if (Math.abs(x) < 1e-20) return 1 / x;
  if (!(x > 0 || Math.abs(f) > 0)) return NaN;
  if (x < -200) return Math.floor(x) % 2 === 0 ? 0 : -0;
  const doublings = Math.abs(x) > 100 ? 600 : 0;
  let high = scaleFar(1, -doublings);
  let low = 0;
  for (let step = Math.min(whole, 1); step < Math.max(whole, 1); step++) {
    low = low * (f + step) + productError(high, f + step);
    high *= f + step;
  }
  const excess = reciprocalExcess(f);
  if (whole > 0) return scaleFar(high + (low - high * (excess / (1 + excess))), doublings);
  return scaleFar(1 / (high + (low + high * excess)), -doublings);
}

/** Stirling's series, in 1 / x^2. */
const stirlingSeries = [-691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12];

/** The logarithm of the size of `gamma`. */
export function lgamma(x: number): number {
  const whole = Math.round(x);
  const f = x - whole;
  if (Math.abs(x) === Infinity || (x <= 0 && f === 0)) return Infinity;
  if (x > 15) return (x - 0.5) * (log(x) - 1) + (0.4189385332046727 + polynomial(stirlingSeries, 1 / (x * x)) / x);
  if (x < -100) {
    // The reflection formula, with sin(pi f) from its half angle.
    const sine = smallSine((Math.PI / 2) * f);
    return -log(Math.abs(x * sine * Math.sqrt(1 - sine * sine)) * (2 / Math.PI)) - lgamma(-x);
  }
  // Near its zeros at 1 and 2, the logarithm of a rounded gamma would have few true digits.
  const excess = reciprocalExcess(f);
  if (whole === 0) return -log(Math.abs(f)) - log1p(excess);
  if (whole === 1) return 0 - log1p(excess);
  if (whole === 2) return log1p((f * (0.42278433509846713 - f * polynomial(gammaFit, f))) / (1 + excess));
  return log(Math.abs(gamma(x)));
}
