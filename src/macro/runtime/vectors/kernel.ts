import { isMacroError, type Stretch } from "../batch.js";
import { columnAt, listCapacity, listsAt, memoryPages, sharedValueAt, tableAt, talliesAt } from "./memory.js";
import { gather, Survivors } from "./survivors.js";
import { fewestTurns, iterationsInRefill } from "./thresholds.js";

/** What it takes to feed a kernel, whichever printer made it. */
export interface KernelFacts {
  /** The elements in a group, which run together. */
  readonly width: number;
  /** The positions of the parameters that are lists. */
  readonly lists: readonly number[];
  /** The positions of the numbers that all elements share. */
  readonly shared: readonly number[];
  /** If it runs in rounds, the positions of what an element takes into the next. The last tells whether it goes on. */
  readonly carried: readonly number[];
  /** The calls of `imports` that each element makes. */
  readonly callsEach: number;
  readonly longestCount: number;
}

/** What the compiler makes of a routine. */
export interface VectorCode extends KernelFacts {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The functions that it calls for what a vector unit lacks. */
  readonly imports: readonly ((...operands: number[]) => number)[];
  /** What belongs at `tableAt`, if it reads that. */
  readonly table?: Float64Array | undefined;
}

/** The elements that a kernel is given. */
export type Elements = Omit<Stretch, "args">;

export interface Kernel {
  readonly facts: KernelFacts;
  /** Fills `results` from `from` towards `to`, and returns the first element that it leaves to JavaScript. */
  run(elements: Elements): number;
  /** The share of the last run's iterations that were not spent on elements that had finished. */
  readonly usefulShare: number;
}

/** Runs group after group, and returns the number of elements before the first group that it gave up. */
export type Entry = (length: number, stop: number, round: number, turns: number) => number;

let sharedMemory: WebAssembly.Memory | undefined;
/** Where WebAssembly or its vector instructions are missing or forbidden, one attempt is enough. */
let isRefused = false;

export function loadKernel(generate: () => VectorCode | undefined): Kernel | undefined {
  const code = isRefused ? undefined : generate();
  if (!code) return undefined;
  try {
    sharedMemory ??= new WebAssembly.Memory({ initial: memoryPages, maximum: memoryPages });
    const imports = { js: { ...code.imports, memory: sharedMemory } } as unknown as WebAssembly.Imports;
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code.bytes), imports);
    const memory = new Float64Array(sharedMemory.buffer);
    memory.set(code.table ?? [], tableAt);
    return new VectorKernel(code, exports.run as Entry, memory);
  } catch (error) {
    // A RangeError is about this kernel's size, or about the memory that is free just now.
    isRefused = !(error instanceof RangeError);
    return undefined;
  }
}

export function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

let survivors: Survivors | undefined;

export class VectorKernel implements Kernel {
  readonly facts: KernelFacts;
  readonly #entry: Entry;
  readonly #memory: Float64Array;
  /** The same bytes. */
  readonly #words: Int32Array;
  #firstTurns = fewestTurns;

  constructor(facts: KernelFacts, entry: Entry, memory: Float64Array) {
    this.facts = facts;
    this.#entry = entry;
    this.#memory = memory;
    this.#words = new Int32Array(memory.buffer);
  }

  run({ stop, results, from, to, inputs }: Elements): number {
    const memory = this.#memory;
    const { lists, shared, carried, width, longestCount } = this.facts;
    const length = to - from;
    if (stop > longestCount) return from;
    for (let position = 1; position <= inputs.length; position++) {
      const input = inputs[position - 1] as Float64Array;
      const column = columnAt(position);
      if (lists.includes(position)) {
        if (!this.#placeList(position, input)) return from;
      } else if (shared.includes(position)) {
        memory[sharedValueAt(position)] = input[from] as number;
      } else {
        memory.set(input.subarray(from, to), column);
        memory.fill(input[to - 1] as number, column + length, column + length + width);
      }
    }
    const done = this.#runRound(length, stop, 0, Math.floor(this.#firstTurns));
    results.set(memory.subarray(columnAt(0), columnAt(0) + done), from);
    if (carried.length > 0 && this.#tally(0) > 0) return this.#runLaterRounds(stop, results, from, done);
    // Later elements may end further apart, which only a round that is short enough can show.
    this.#firstTurns = Math.max(fewestTurns, 0.95 * this.#firstTurns);
    return from + done;
  }

  get usefulShare(): number {
    return (this.#tally(0) + 1) / (this.#tally(1) + 1);
  }

  #tally(index: number): number {
    return (this.#memory[talliesAt + 2 * index] as number) + (this.#memory[talliesAt + 2 * index + 1] as number);
  }

  #runRound(length: number, stop: number, round: number, turns: number): number {
    this.#memory.fill(0, talliesAt, talliesAt + 4);
    try {
      return Math.min(length, this.#entry(length, stop, round, turns));
    } catch (error) {
      // A macro that the kernel calls has failed. JavaScript will come to that in its turn.
      if (!isMacroError(error)) throw error;
      return 0;
    }
  }

  /** Refills the groups from the elements that are still running, and goes on with those, until none is left. */
  #runLaterRounds(stop: number, results: Float64Array, from: number, length: number): number {
    const { carried, width } = this.facts;
    survivors ??= new Survivors();
    const own = this.#memory.subarray(columnAt(0));
    const goesOn = this.#wordsOf(carried.at(-1) as number);
    let reached = from + length;
    for (let count = length, round = 1, turns = Math.floor(this.#firstTurns); ; round++) {
      const kept = survivors.find(goesOn, count);
      // Where few of the groups had gaps, they could as well have run on.
      const wasInVain = survivors.gaps * width < kept / 2;
      if (round === 1) this.#firstTurns = Math.max(fewestTurns, wasInVain ? 2 * turns : turns / 2);
      if (kept === 0) return reached;
      survivors.follow(kept, round === 1 ? from : undefined);
      this.#closeUp(survivors, kept);
      // At the rate at which elements have been ending, this balances the time spent waiting and that spent refilling.
      const balanced = Math.sqrt((2 * iterationsInRefill * turns * count) / (count - kept));
      turns = Math.ceil(Math.min(4 * turns, 2 ** 40, wasInVain ? Infinity : Math.max(fewestTurns, balanced)));
      count = this.#runRound(kept, stop, round, turns);
      survivors.deliver(own, results, count);
      if (count < kept) reached = survivors.elements[count] as number;
    }
  }

  /** Moves what the remaining elements carry to the start of its columns. The last fills up its group. */
  #closeUp({ places }: Survivors, kept: number): void {
    const { carried, shared, width } = this.facts;
    places.fill(places[kept - 1] as number, kept, kept + width);
    for (const position of carried.slice(0, -1)) {
      const isShared = shared.includes(position);
      const column = this.#wordsOf(position);
      gather(column, places, isShared ? 1 : kept + width);
      if (isShared) this.#words.set(column.subarray(0, 2), 2 * sharedValueAt(position));
    }
  }

  #wordsOf(position: number): Int32Array {
    return this.#words.subarray(2 * columnAt(position), 2 * columnAt(position + 1));
  }

  /** False if it is too long, or holds something other than numbers. */
  #placeList(position: number, list: ArrayLike<unknown>): boolean {
    const { lists } = this.facts;
    const capacity = listCapacity(lists.length);
    if (list.length > capacity) return false;
    if (!(list instanceof Float64Array)) {
      for (let element = 0; element < list.length; element++) if (typeof list[element] !== "number") return false;
    }
    this.#memory.set(list as ArrayLike<number>, listsAt + lists.indexOf(position) * capacity);
    this.#memory[sharedValueAt(position)] = list.length;
    return true;
  }
}
