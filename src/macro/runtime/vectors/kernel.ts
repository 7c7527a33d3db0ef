import { isMacroError } from "../batch.js";
import { columnAt, listCapacity, listsAt, memoryPages, talliesAt } from "./memory.js";

/** What the compiler makes of a routine. */
export interface VectorCode {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The functions that it calls for what WebAssembly lacks. */
  readonly imports: readonly ((...operands: number[]) => number)[];
  /** The elements in a group, which run together. */
  readonly width: number;
  /** The indices of the arguments that are lists. */
  readonly lists: readonly number[];
  /** The calls of `imports` that each element makes. */
  readonly callsEach: number;
  readonly longestCount: number;
}

/** Runs group after group, and returns the number of elements before the first group that it gave up. */
type Entry = (stop: number, length: number) => number;

let sharedMemory: WebAssembly.Memory | undefined;
/** Where WebAssembly or its vector instructions are missing or forbidden, one attempt is enough. */
let isRefused = false;

export function loadKernel(generate: () => VectorCode | undefined): VectorKernel | undefined {
  const code = isRefused ? undefined : generate();
  if (!code) return undefined;
  try {
    sharedMemory ??= new WebAssembly.Memory({ initial: memoryPages, maximum: memoryPages });
    const imports = { js: { ...code.imports, memory: sharedMemory } } as unknown as WebAssembly.Imports;
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code.bytes), imports);
    return new VectorKernel(code, exports.run as Entry, new Float64Array(sharedMemory.buffer));
  } catch (error) {
    // A RangeError is about this kernel's size, or about the memory that is free just now.
    isRefused = !(error instanceof RangeError);
    return undefined;
  }
}

export function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

export class VectorKernel {
  readonly code: VectorCode;
  readonly #entry: Entry;
  readonly #memory: Float64Array;

  constructor(code: VectorCode, entry: Entry, memory: Float64Array) {
    this.code = code;
    this.#entry = entry;
    this.#memory = memory;
  }

  /** Fills `results` from `from` towards `to`, and returns the first element that it leaves to JavaScript. */
  run(stop: number, results: Float64Array, from: number, to: number, inputs: readonly ArrayLike<unknown>[]): number {
    const memory = this.#memory;
    const length = to - from;
    if (stop > this.code.longestCount) return from;
    for (let index = 0; index < inputs.length; index++) {
      const input = inputs[index] as Float64Array;
      const column = columnAt(index + 1);
      if (this.code.lists.includes(index)) {
        if (!this.#placeList(index, input)) return from;
      } else {
        memory.set(input.subarray(from, to), column);
        memory.fill(input[to - 1] as number, column + length, column + length + this.code.width);
      }
    }
    memory.fill(0, talliesAt, talliesAt + 4);
    let done = 0;
    try {
      done = Math.min(length, this.#entry(stop, length));
    } catch (error) {
      // A macro that the kernel calls has failed. JavaScript will come to that in its turn.
      if (!isMacroError(error)) throw error;
    }
    results.set(memory.subarray(columnAt(0), columnAt(0) + done), from);
    return from + done;
  }

  /** The share of the last run's iterations that were not spent on elements that had finished. */
  get usefulShare(): number {
    const sumAt = (place: number): number => (this.#memory[place] as number) + (this.#memory[place + 1] as number);
    return (sumAt(talliesAt) + 1) / (sumAt(talliesAt + 2) + 1);
  }

  /** False if it is too long, or holds something other than numbers. */
  #placeList(index: number, list: ArrayLike<unknown>): boolean {
    const { lists } = this.code;
    const capacity = listCapacity(lists.length);
    if (list.length > capacity) return false;
    if (!(list instanceof Float64Array)) {
      for (let element = 0; element < list.length; element++) if (typeof list[element] !== "number") return false;
    }
    this.#memory.set(list as ArrayLike<number>, listsAt + lists.indexOf(index) * capacity);
    this.#memory[columnAt(index + 1)] = list.length;
    return true;
  }
}
