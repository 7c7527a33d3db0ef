// A high-precision reference: fixed-point numbers in BigInt, and the textbook series. It shares nothing with src/math.

const view = new DataView(new ArrayBuffer(8));
const bitLength = (n) => (n < 0n ? -n : n).toString(2).length;

/** A double as `mantissa * 2^exponent`, where that power is its last place. */
function split(x) {
  view.setFloat64(0, Math.abs(x));
  const [field, fraction] = [view.getBigUint64(0) >> 52n, BigInt.asUintN(52, view.getBigUint64(0))];
  const mantissa = field === 0n ? fraction : fraction + (1n << 52n);
  return { mantissa: x < 0 ? -mantissa : mantissa, exponent: Math.max(Number(field), 1) - 1075 };
}

export function fixedPoint(bits) {
  const places = BigInt(bits);
  const one = 1n << places;
  const times = (a, b) => (a * b) / one;
  const over = (a, b) => (a << places) / b;
  const from = (x) => split(x).mantissa << BigInt(bits + split(x).exponent);

  /** `next(term, k)` gives term k, and `weigh` what is added for it. */
  function series(first, next, weigh = (term) => term) {
    let sum = 0n;
    for (let term = first, k = 0n; term !== 0n; term = next(term, ++k)) sum += weigh(term, k);
    return sum;
  }
  const oddSeries = (x, square) =>
    series(
      x,
      (term) => times(term, square),
      (term, k) => term / (2n * k + 1n),
    );
  function sqrt(x) {
    let root = 1n << BigInt((bitLength(x << places) >> 1) + 1);
    for (let next = (root + over(x, root)) / 2n; next < root && next > 0n; next = (root + over(x, root)) / 2n)
      root = next;
    return root;
  }
  const ln2 = 2n * oddSeries(one / 3n, one / 9n);
  /** Of `x * 2^doublings`. */
  function log(x, doublings = 0) {
    const excess = bitLength(x + x / 2n) - 1 - bits;
    const near = x >> BigInt(excess);
    const s = over(near - one, near + one);
    return 2n * oddSeries(s, times(s, s)) + BigInt(excess + doublings) * ln2;
  }
  /** As `value * 2^doublings`. */
  function wideExp(x) {
    const doublings = x / ln2;
    const rest = x - doublings * ln2;
    return { value: series(one, (term, k) => times(term, rest) / k), doublings: Number(doublings) };
  }
  const exp = (x) => wideExp(x).value << (x / ln2);
  function atan(x) {
    if (x > one / 8n || x < -one / 8n) return 2n * atan(over(x, one + sqrt(one + times(x, x))));
    return oddSeries(x, -times(x, x));
  }
  const pi = 4n * atan(one);
  function sin(x) {
    const rest = x % (2n * pi);
    const square = times(rest, rest);
    return series(rest, (term, k) => -times(term, square) / (2n * k * (2n * k + 1n)));
  }
  function erf(x) {
    const square = times(x, x);
    const sum = series(x, (term, k) => (2n * times(term, square)) / (2n * k + 1n));
    return over(2n * sum, times(exp(square), sqrt(pi)));
  }
  /** From 1 to 2 by the series of the incomplete function up to 100, which lacks under e^-95, and from there by steps. */
  function gamma(x) {
    if (x < one) return over(gamma(x + one), x);
    if (x > 2n * one) return times(gamma(x - one), x - one);
    const sum = series(over(one, x), (term, k) => over(100n * term, x + k * one));
    return times(sum, exp(times(x, log(100n * one)) - 100n * one));
  }

  /** How far a double is from `value * 2^doublings`, in units of that number's last place. */
  function error(x, value, doublings = 0) {
    if (!Number.isFinite(x)) return Infinity;
    const { mantissa, exponent } = split(x);
    const gap = (mantissa << BigInt(bits + exponent - doublings)) - value;
    const lastPlace = Math.max(bitLength(value) - 53, bits - 1074 - doublings);
    return Math.abs(Number((gap << 40n) >> BigInt(lastPlace))) / 2 ** 40;
  }
  const logOfDouble = (x) => log(split(x).mantissa << places, split(x).exponent);
  return { one, pi, from, times, over, sqrt, log, logOfDouble, exp, wideExp, atan, sin, erf, gamma, error };
}
