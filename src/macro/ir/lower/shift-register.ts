import * as ir from "../build.js";
import type { Expression, Statement, Variable } from "../nodes.js";

/** Up to this many slots, moving each along costs less than indexing a buffer. */
const longestChain = 8;
/** Each shift writes out its moves. Where there are more shifts than this, a chain must be as short as a ring's code. */
export const manyShifts = 500;
const longestRepeatedChain = 4;
/** The newest slots are on a recurrence's critical path, so they stay in variables even beside a buffer. */
const slotsBesideRing = 2;

/**
 * Storage for the history or the stack: a row of numbers that start at 0, where a new one pushes the others along.
 * It keeps only as many slots as are read. Shallow ones are variables, and deep ones are a ring buffer.
 */
export class ShiftRegister {
  readonly #chain: readonly Variable[];
  readonly #ring: { readonly buffer: Variable; readonly newest: Variable; readonly length: number } | undefined;

  /** `depths` are the slots that will be read; 0 is the newest. `shifts` is roughly the number of calls of `shift`. */
  constructor(name: string, depths: ReadonlySet<number>, shifts: number) {
    const slotsUpTo = (limit: number): number =>
      [...depths].reduce((slots, depth) => (depth < limit ? Math.max(slots, depth + 1) : slots), 0);
    const slots = slotsUpTo(Number.POSITIVE_INFINITY);
    const isDeep = slots > (shifts > manyShifts ? longestRepeatedChain : longestChain);
    this.#chain = Array.from({ length: isDeep ? slotsUpTo(slotsBesideRing) : slots }, (_, depth) =>
      ir.variable(`${name}${depth}`),
    );
    this.#ring = isDeep
      ? {
          buffer: ir.variable(`${name}Ring`, "object"),
          newest: ir.variable(`${name}Newest`, "counter"),
          length: 2 ** Math.ceil(Math.log2(slots)),
        }
      : undefined;
  }

  initialise(): Statement[] {
    const chain = this.#chain.map((slot) => ir.assign(slot, ir.zero));
    if (!this.#ring) return chain;
    const { buffer, newest, length } = this.#ring;
    return [...chain, ir.assign(buffer, ir.apply("zeros", ir.constant(length))), ir.assign(newest, ir.zero)];
  }

  shift(value: Variable): Statement[] {
    const moves = this.#chain.map((slot, depth) => ir.assign(slot, this.#chain[depth - 1] ?? value)).reverse();
    if (!this.#ring) return moves;
    const { buffer, newest, length } = this.#ring;
    return [...moves, ir.assign(newest, wrap(ir.offset(newest, 1), length)), ir.store(buffer, newest, value)];
  }

  read(depth: number): Expression {
    const slot = this.#chain[depth];
    if (slot) return slot;
    if (!this.#ring) throw new RangeError(`Slot ${depth} was not announced.`);
    const { buffer, newest, length } = this.#ring;
    return ir.apply("load", buffer, wrap(ir.offset(newest, -depth), length));
  }
}

function wrap(index: Expression, length: number): Expression {
  return ir.apply("bitAnd", index, ir.constant(length - 1));
}
