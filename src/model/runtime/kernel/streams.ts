import type { Site } from "./fault.js";
import { streamCount } from "./limits.js";
import { wholeBetween, zeros } from "./numbers.js";
import type { ReplicationSettings } from "./settings.js";

/** The finaliser of MurmurHash3: a bijection on 32 bits in which every input bit affects every output bit. */
function scramble(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

function rotate(value: number, bits: number): number {
  return (value << bits) | (value >>> (32 - bits));
}

/** Draws are made several at a time, which leaves `next` small enough to be inlined wherever it is used. */
const drawsAtOnce = 16;

/** Blackman and Vigna's xoshiro128**, started from a hash of the seed, the replication and the starting number. */
export class Stream {
  readonly #state = new Int32Array(4);
  readonly #draws = zeros(drawsAtOnce);
  #used = drawsAtOnce;

  start(seed: number, replication: number, start: number): this {
    const state = this.#state;
    state.set([seed, Math.floor(seed / 2 ** 32), replication, start]);
    // Each step can be undone, so different keys never give the same state.
    for (let step = 0; step < 12; step++) {
      state[step % 4] = scramble((state[step % 4] as number) + (state[(step + 3) % 4] as number) + 0x9e3779b9);
    }
    this.#used = drawsAtOnce;
    return this;
  }

  /** Uniform, and strictly between 0 and 1, so that a logarithm of it is finite. */
  next(): number {
    if (this.#used === drawsAtOnce) {
      draw(this.#state, this.#draws);
      this.#used = 0;
    }
    return this.#draws[this.#used++] as number;
  }
}

/** Each draw takes 26 bits from each of two words. */
function draw(state: Int32Array, draws: number[]): void {
  let first = state[0] as number;
  let second = state[1] as number;
  let third = state[2] as number;
  let fourth = state[3] as number;
  let high = 0;
  for (let word = 0; word < 2 * drawsAtOnce; word++) {
    const bits = Math.imul(rotate(Math.imul(second, 5), 7), 9) >>> 6;
    const shifted = second << 9;
    third ^= first;
    fourth ^= second;
    first ^= fourth;
    second ^= third;
    third ^= shifted;
    fourth = rotate(fourth, 11);
    if ((word & 1) === 0) high = bits;
    else draws[word >> 1] = (high * 2 ** 26 + bits + 0.5) / 2 ** 52;
  }
  state[0] = first;
  state[1] = second;
  state[2] = third;
  state[3] = fourth;
}

/** What holds the streams of a replication. */
interface StreamOwner {
  readonly streams: (Stream | undefined)[];
  readonly settings: ReplicationSettings;
}

export function streamOf({ streams, settings }: StreamOwner, number: number): Stream {
  streams[number] ??= new Stream().start(settings.seed, settings.replication, number);
  return streams[number];
}

/** Gives a stream a starting number other than its own. */
export function addStream(sim: StreamOwner, number: number, start: number, site: Site): void {
  const checked = (value: number, what: string): number => wholeBetween(value, 1, streamCount, what, site);
  const { seed, replication } = sim.settings;
  streamOf(sim, checked(number, "A stream number")).start(seed, replication, checked(start, "A stream's seed"));
}

export function streamAt(sim: StreamOwner, number: number, site: Site): Stream {
  return streamOf(sim, wholeBetween(number, 1, streamCount, "A stream number", site));
}
