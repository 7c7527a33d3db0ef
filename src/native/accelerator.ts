// Moves a routine from its kernel of WebAssembly to one of machine code, once the work repays that.
import { loopsIn, sizeOf } from "../macro/ir/loops.js";
import type { VectorPlan } from "../macro/ir/vectors/plan.js";
import {
  type Elements,
  type Kernel,
  type KernelFacts,
  type VectorCode,
  VectorKernel,
} from "../macro/runtime/vectors/kernel.js";
import { tableAt } from "../macro/runtime/vectors/memory.js";
import { type Addon, buildAddon, findAddon, keyOf } from "./addons.js";
import { callFrame } from "./prelude.js";
import { type PrintedKernel, printKernel } from "./print.js";
import { isFromSystem, systemToolchain } from "./toolchain.js";

// In milliseconds of WebAssembly, spent or due. A native kernel saves half of those or more.
/** Asking the compiler what it is takes about half as long. */
const workBeforeLooking = 40;
/** Building takes about half as long. */
const workBeforeBuilding = 600;

/** In doubles. Only the pages that are touched take room. */
const memoryLength = 2 ** 23 + 2 ** 22;
/** All the native kernels of a thread use it in turn. */
let sharedMemory: Float64Array | undefined;

export function accelerate(portable: Kernel, plan: VectorPlan, code: VectorCode): Kernel {
  return new TieredKernel(portable, plan, code);
}

class TieredKernel implements Kernel {
  readonly facts: KernelFacts;
  readonly #plan: VectorPlan;
  readonly #code: VectorCode;
  #kernel: Kernel;
  /** The work at which the next step is taken. */
  #threshold = workBeforeLooking;
  #spent = 0;
  #elements = 0;

  constructor(portable: Kernel, plan: VectorPlan, code: VectorCode) {
    this.facts = portable.facts;
    this.#kernel = portable;
    this.#plan = plan;
    this.#code = code;
  }

  get usefulShare(): number {
    return this.#kernel.usefulShare;
  }

  run(elements: Elements): number {
    const work = this.#spent + this.#due(elements);
    if (work >= this.#threshold && this.#threshold < Infinity) this.#advance(work);
    if (this.#threshold === Infinity) return this.#kernel.run(elements);
    const started = performance.now();
    const reached = this.#kernel.run(elements);
    this.#spent += performance.now() - started;
    this.#elements += elements.to - elements.from;
    return reached;
  }

  /** A count tells the work before any is done. Else it takes some runs, since the first are slow for being the first. */
  #due({ stop, from, to, ahead }: Elements): number {
    const elements = to - from + ahead;
    if (!this.#plan.finishApart) return (elements * stop * operationsIn(this.#plan)) / operationsInMillisecond;
    return this.#spent > workBeforeLooking / 2 ? (elements * this.#spent) / this.#elements : 0;
  }

  #advance(work: number): void {
    this.#threshold = Infinity;
    try {
      const toolchain = systemToolchain();
      const printed = printKernel(this.#plan, toolchain.lanes);
      if (printed.memoryLength > memoryLength) return;
      const key = keyOf(printed.text, toolchain);
      const addon = findAddon(key) ?? (work >= workBeforeBuilding && buildAddon(key, printed.text, toolchain));
      if (addon) this.#kernel = nativeKernel(addon, printed, this.#code);
      else this.#threshold = workBeforeBuilding;
    } catch (error) {
      // WebAssembly goes on, and `nativeSupport` tells why.
      if (!isFromSystem(error)) throw error;
    }
  }
}

/** For each element, on a processor of today. */
const operationsInMillisecond = 12_000_000;

function operationsIn({ body }: VectorPlan): number {
  return Math.max(0, ...loopsIn(body).map((loop) => sizeOf(loop.body.filter((statement) => !("body" in statement)))));
}

function nativeKernel(addon: Addon, { width, frameAt, arities }: PrintedKernel, code: VectorCode): Kernel {
  sharedMemory ??= new Float64Array(memoryLength);
  const memory = sharedMemory;
  memory.set(code.table ?? [], tableAt);
  const resultsAt = frameAt + callFrame.columns;
  const callOut = (): void => {
    const index = memory[frameAt + callFrame.index] as number;
    const elements = memory[frameAt + callFrame.elements] as number;
    for (let place = resultsAt; place < resultsAt + elements; place++) {
      if (memory[place] === 0) continue;
      const operands: number[] = [];
      for (let at = 1; at <= (arities[index] as number); at++) operands.push(memory[place + at * width] as number);
      memory[place] = (code.imports[index] as VectorCode["imports"][number])(...operands);
    }
  };
  return new VectorKernel({ ...code, width }, (...entry) => addon(memory, callOut, ...entry), memory);
}
