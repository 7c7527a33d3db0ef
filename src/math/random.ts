// Random draws that are functions of a seed and a position, so that they need no state and can come in any order.
import { smallSine } from "./circular.js";
import { scaledLog } from "./logarithm.js";
import { addToWord, highWord, lowWord, multiplyHigh, withFraction } from "./primitives.js";

/** Four words. */
interface Block {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
}

/**
 * Philox4x32-10, of Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3" (2011). Its key is the
 * 64 bits of `seed`.
 */
export function philox(counter: Block, seed: number): Block {
  let { a, b, c, d } = counter;
  let lowKey = lowWord(seed);
  let highKey = highWord(seed);
  for (let round = 0; round < 10; round++) {
    const nextA = multiplyHigh(c, 0xcd9e8d57) ^ b ^ lowKey;
    b = Math.imul(c, 0xcd9e8d57);
    c = multiplyHigh(a, 0xd2511f53) ^ d ^ highKey;
    d = Math.imul(a, 0xd2511f53);
    a = nextA;
    lowKey = addToWord(lowKey, 0x9e3779b9);
    highKey = addToWord(highKey, 0xbb67ae85);
  }
  return { a, b, c, d };
}

/** Each kind of draw has a `stream`, which makes it independent of the others. Adding 0 makes -0 the same as 0. */
function blockAt(seed: number, position: number, stream: number): Block {
  return philox(
    { a: lowWord(position + 0), b: highWord(position + 0), c: lowWord(stream), d: highWord(stream) },
    seed + 0,
  );
}

/** The middle of one of 2^52 equal parts of the range from 0 to 1. */
function uniform(high: number, low: number): number {
  return withFraction(high, low) - 0.9999999999999999;
}

export function random(seed: number, position: number): number {
  const { a, b } = blockAt(seed, position, 0);
  return Number.isNaN(seed) || Number.isNaN(position) ? NaN : uniform(a, b);
}

/** By Box and Muller's method, with the sine of an angle from that of its half, which needs no reduction. */
export function normal(seed: number, position: number): number {
  const { a, b, c, d } = blockAt(seed, position, 1);
  const sine = smallSine((uniform(c, d) - 0.5) * (Math.PI / 2));
  const draw = sine * Math.sqrt(8 * scaledLog(uniform(a, b), 0) * (sine * sine - 1));
  return Number.isNaN(seed) || Number.isNaN(position) ? NaN : draw;
}
