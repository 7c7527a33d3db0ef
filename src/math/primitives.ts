// What the library's functions are made of, beside arithmetic. Each has a few instructions of its own on a vector unit,
// which `scripts/vector-forms.js` puts in its place.

/** Marks a branch that few arguments take. A kernel computes it only if some element of its group needs it. */
export function rarely(test: boolean): boolean {
  return test;
}

/** Marks a branch that has no vector form. For an element that takes it, a kernel calls the whole function. */
export function scalarOnly(test: boolean): boolean {
  return test;
}

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The sign, the exponent and 20 bits of the fraction. */
export function highWord(x: number): number {
  bits.setFloat64(0, x, true);
  return bits.getInt32(4, true);
}

export function lowWord(x: number): number {
  bits.setFloat64(0, x, true);
  return bits.getInt32(0, true);
}

export function fromHighWord(word: number): number {
  bits.setInt32(0, 0, true);
  bits.setInt32(4, word, true);
  return bits.getFloat64(0, true);
}

/** The first 21 bits of `x`. The product of two such numbers is exact. */
export function highPart(x: number): number {
  return fromHighWord(highWord(x));
}

/** For a positive, normal `x`. `carry` is added to its high word first, so that a large fraction counts as the next power. */
export function exponentOf(x: number, carry: number): number {
  return ((highWord(x) + carry) >> 20) - 1023;
}

function powersOfTwo(): Float64Array {
  const all = new Float64Array(2098).fill(Number.MIN_VALUE);
  for (let index = 1; index < all.length; index++) all[index] = 2 * (all[index - 1] as number);
  return all;
}

/** Reading one is quicker than putting its words together. */
const twoToThe = /* @__PURE__ */ powersOfTwo();

/** For a whole exponent from -1022 to 1023. */
export function powerOfTwo(exponent: number): number {
  return twoToThe[(exponent + 1074) | 0] as number;
}

/** `x / 2^exponent`, where both that and `x` are normal. */
export function withoutExponent(x: number, exponent: number): number {
  return x * (twoToThe[1074 - exponent] as number);
}

/** `value`, negated if `x` is negative or -0. */
export function timesSignOf(x: number, value: number): number {
  return x < 0 || Object.is(x, -0) ? -value : value;
}

export function negatedIf(test: boolean, value: number): number {
  return test ? -value : value;
}

/** For a whole number below 2^51 in size. */
export function hasBit(whole: number, bit: number): boolean {
  return (whole & bit) !== 0;
}

// A word is 32 bits, in whichever of its forms. Words are combined by `^`, `Math.imul` and the functions below.

export function addToWord(word: number, constant: number): number {
  return (word + constant) | 0;
}

/** The upper half of an unsigned product, from the products of halves. */
export function multiplyHigh(word: number, constant: number): number {
  const middle = Math.imul(word >>> 16, constant & 0xffff) + (Math.imul(word & 0xffff, constant & 0xffff) >>> 16);
  const other = Math.imul(word & 0xffff, constant >>> 16) + (middle & 0xffff);
  return (Math.imul(word >>> 16, constant >>> 16) + (middle >>> 16) + (other >>> 16)) | 0;
}

/** The number from 1 up to 2 whose fraction is the last 52 bits of two words. */
export function withFraction(high: number, low: number): number {
  return 1 + ((high & 0xfffff) + (low >>> 0) / 4294967296) / 1048576;
}
