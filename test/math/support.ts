// Arguments that reach every branch of a library function. They are made by arithmetic alone, so every engine makes the same.

const view = new DataView(new ArrayBuffer(8));

export function fromWords(high, low) {
  view.setUint32(0, high);
  view.setUint32(4, low);
  return view.getFloat64(0);
}

/** The double so many places further from 0. */
export function neighbour(x, places) {
  view.setFloat64(0, x);
  view.setBigUint64(0, BigInt.asUintN(64, view.getBigUint64(0) + BigInt(places)));
  return view.getFloat64(0);
}

/** Words from Marsaglia's xorshift128. */
export function words(seed) {
  let [a, b, c, d] = [seed, 362436069, 521288629, 88675123];
  return () => {
    const t = a ^ (a << 11);
    [a, b, c] = [b, c, d];
    d = d ^ (d >>> 19) ^ t ^ (t >>> 8);
    return d >>> 0;
  };
}

export const specials = [
  0,
  1,
  2,
  3,
  4,
  0.5,
  10,
  5e-324,
  2.2250738585072014e-308,
  Number.MAX_VALUE,
  Infinity,
  NaN,
].flatMap((x) => [x, -x]);

/** The high words at which fdlibm changes its method, and those of the limits of the range. */
const thresholds =
  `00100000 3c600000 3c800000 3c900000 3e200000 3e300000 3e400000 3fd2bec4 3fd33333 3fd62e42 3fda827a 3fdc0000
  3fe00000 3fe59428 3fe60000 3fe6a09c 3fe6a09e 3fe6b851 3fe90000 3fe921fb 3fef3333 3ff00000 3ff0a2b2 3ff30000 3ff6147a 3ff6a09c
  3ff6a09e 3ff6b851 3ff921fb 40000000 4002d97c 40038000 40080000 40334ccc 40360000 4043687a 404394d7 40862000 40862e42 408633ce
  40874910 413921fb 41b00000 43400000 44100000 7fefffff`
    .split(/\s+/)
    .map((word) => Number.parseInt(word, 16));

export function* argumentsFrom(seed, count) {
  const next = words(seed);
  const uniform = () => fromWords(0x3ff00000 | (next() >>> 12), next()) - 1;
  const withExponent = (from, to) =>
    fromWords(((1023 + from + (next() % (to - from))) << 20) | (next() >>> 12), next());
  const threshold = () => thresholds[next() % thresholds.length] + (next() % 7) - 3;
  const kinds = [
    () => fromWords(next(), next()),
    () => withExponent(-60, 70),
    () => withExponent(-4, 10),
    () => 2 * uniform(),
    () => 760 * uniform(),
    () => fromWords(threshold(), next()),
    () => neighbour(fromWords(threshold(), 0), (next() % 3) - 1),
    () => (Math.PI / 2) * Math.floor(withExponent(0, 24)) * (1 + (uniform() - 0.5) * withExponent(-56, -8)),
    () => Math.floor(withExponent(0, 6)) * (1 + (uniform() - 0.5) * withExponent(-56, -16)),
    () => fromWords(next() >>> (12 + (next() % 20)), next()),
    () => specials[next() % specials.length],
  ];
  for (let index = 0; index < count; index++) {
    const value = kinds[next() % kinds.length]();
    yield next() & 1 ? -value : value;
  }
}
