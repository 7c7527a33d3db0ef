import type { Site } from "../kernel/fault.js";
import { streamCount } from "../kernel/limits.js";
import type { Simulation } from "../kernel/simulation.js";
import type { Task } from "../kernel/task.js";
import { wholeBetween } from "./arithmetic.js";

/** The finaliser of MurmurHash3: a bijection on 32 bits in which every input bit affects every output bit. */
function scramble(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

function rotate(value: number, bits: number): number {
  return (value << bits) | (value >>> (32 - bits));
}

/** Blackman and Vigna's xoshiro128**, started from a hash of the seed, the replication and the starting number. */
export class Stream {
  readonly #state: Int32Array;

  constructor(seed: number, replication: number, start: number) {
    const state = Int32Array.of(seed, Math.floor(seed / 2 ** 32), replication, start);
    // Each step can be undone, so different keys never give the same state.
    for (let step = 0; step < 12; step++) {
      state[step % 4] = scramble((state[step % 4] as number) + (state[(step + 3) % 4] as number) + 0x9e3779b9);
    }
    this.#state = state;
  }

  /** Uniform, and strictly between 0 and 1, so that a logarithm of it is finite. It takes 26 bits from each of two words. */
  next(): number {
    const state = this.#state;
    let first = state[0] as number;
    let second = state[1] as number;
    let third = state[2] as number;
    let fourth = state[3] as number;
    let bits = 0;
    for (let word = 0; word < 2; word++) {
      bits = bits * 2 ** 26 + (Math.imul(rotate(Math.imul(second, 5), 7), 9) >>> 6);
      const shifted = second << 9;
      third ^= first;
      fourth ^= second;
      first ^= fourth;
      second ^= third;
      third ^= shifted;
      fourth = rotate(fourth, 11);
    }
    state[0] = first;
    state[1] = second;
    state[2] = third;
    state[3] = fourth;
    return (bits + 0.5) / 2 ** 52;
  }
}

export function streamOf(sim: Simulation, number: number): Stream {
  return sim.streams[number] ?? seedStream(sim, number, number);
}

function seedStream(sim: Simulation, number: number, start: number): Stream {
  const stream = new Stream(sim.settings.seed, sim.settings.replication, start);
  sim.streams[number] = stream;
  return stream;
}

/** Gives a stream a starting number other than its own. */
export function addStream(sim: Simulation, number: number, start: number, site: Site): void {
  const checked = (value: number, what: string): number => wholeBetween(value, 1, streamCount, what, site);
  seedStream(sim, checked(number, "A stream number"), checked(start, "A stream's seed"));
}

export function streamAt({ sim }: Task, number: number, site: Site): Stream {
  return streamOf(sim, wholeBetween(number, 1, streamCount, "A stream number", site));
}
