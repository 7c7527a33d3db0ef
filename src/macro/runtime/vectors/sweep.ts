import type { Fallback, Stretch } from "../batch.js";
import { isPrecision } from "../stops.js";
import { type Kernel, type KernelFacts, loadKernel, type VectorCode } from "./kernel.js";
import {
  emptiestGroup,
  iterationsInCallOut,
  iterationsInElement,
  leastShareBesideLanes,
  leastUsefulShare,
  workBeforeKernel,
  workInCall,
} from "./thresholds.js";

/** What a run that may end early is taken to need, where only the order of magnitude matters. */
const guessedIterations = 64;
const iterationsInMillisecond = 1_000_000;
const firstTimedElements = 64;
/** Where elements may end apart, a kernel is tried on so many groups, and on twice as many each time that it does well. */
const groupsInTrial = 16;
/** After it has done badly, JavaScript runs for so many times as long as was lost, and twice that if it does so again. */
const shortestRest = 30;
const longestRest = 32 * shortestRest;

/** What is known of a routine before it has a kernel. */
export interface Workload {
  readonly mayEndEarly: boolean;
  /** The time that JavaScript takes for one of its iterations, and for the rest of an element, in plain iterations. */
  readonly perIteration: number;
  readonly perElement: number;
}

/** Shares the elements of a `map` between a routine's vector kernel, which it makes when that will pay, and JavaScript. */
export class VectorSweep {
  /** Undefined once it has been used. */
  #generate: (() => Kernel | undefined) | undefined;
  readonly #workload: Workload;
  #kernel: Kernel | undefined;
  #work = 0;
  #groups = groupsInTrial;
  /** The elements that are left to JavaScript before the next trial. */
  #resting = 0;
  #restFactor = shortestRest;

  constructor(generate: () => Kernel | undefined, workload: Workload) {
    this.#generate = generate;
    this.#workload = workload;
  }

  run(stretch: Stretch, javaScript: Fallback): void {
    const { stop, from, to } = stretch;
    const { perIteration, perElement } = this.#workload;
    const iterations = (isPrecision(stop) ? guessedIterations : stop) * perIteration + perElement;
    let next = from;
    if ((to - from) * iterations >= workInCall && iterations >= iterationsInElement) {
      if (this.#generate) next = this.#wait(stretch, iterations, javaScript);
      if (this.#kernel && this.#isWorthIt(this.#kernel.facts, stretch, iterations)) {
        next = this.#runGroups(this.#kernel, stretch, next, javaScript);
      }
    }
    if (next < to) javaScript.run(next, to);
  }

  /** Makes the kernel if there is work enough. To know that it may have to run elements, and returns the next one. */
  #wait({ from, to, ahead }: Stretch, iterations: number, javaScript: Fallback): number {
    let next = from;
    let due = 0;
    if (this.#workload.mayEndEarly) {
      for (let length = firstTimedElements; next < to && this.#work < workBeforeKernel; length *= 2) {
        const started = Date.now();
        const end = Math.min(to, next + length);
        javaScript.run(next, end);
        next = end;
        this.#work += Math.max(0, Date.now() - started) * iterationsInMillisecond;
      }
    } else {
      this.#work += (to - from) * iterations;
      due = ahead * iterations;
    }
    if (this.#generate && this.#work + due >= workBeforeKernel) {
      this.#kernel = this.#generate();
      this.#generate = undefined;
    }
    return next;
  }

  #isWorthIt({ callsEach, lists }: KernelFacts, { from, to, inputs }: Stretch, iterations: number): boolean {
    const copied = lists.reduce((sum, position) => sum + (inputs[position - 1] as ArrayLike<unknown>).length, 0);
    return iterations >= callsEach * iterationsInCallOut && copied * iterationsInElement <= (to - from) * iterations;
  }

  /** Returns the first element that is left over. */
  #runGroups(kernel: Kernel, stretch: Stretch, from: number, javaScript: Fallback): number {
    const { to } = stretch;
    const { width } = kernel.facts;
    let next = from;
    while (this.#resting < to - next) {
      if (this.#resting > 0) javaScript.run(next, next + this.#resting);
      next += this.#resting;
      this.#resting = 0;

      const length = this.#workload.mayEndEarly ? Math.min(to - next, this.#groups * width) : to - next;
      const odd = length % width;
      const end = next + (odd < width * emptiestGroup ? length - odd : length);
      const reached =
        end > next ? kernel.run({ ...stretch, from: next, to: end, ahead: stretch.ahead + to - end }) : next;
      // A kernel that gives up at once may well do so every time.
      if (reached === next) return next;

      const loss = (javaScript.hasLanes ? leastShareBesideLanes : leastUsefulShare) / kernel.usefulShare - 1;
      this.#groups = loss > 0 ? groupsInTrial : 2 * this.#groups;
      this.#resting = Math.max(reached < end ? width : 0, Math.ceil((reached - next) * loss * this.#restFactor));
      this.#restFactor = loss > 0 ? Math.min(2 * this.#restFactor, longestRest) : shortestRest;
      next = reached;
    }
    this.#resting -= to - next;
    return next;
  }
}

/** For an emitted module, in which a call can be marked as one that a bundler may drop. */
export function vectorSweep(generate: () => VectorCode | undefined, workload: Workload): VectorSweep {
  return new VectorSweep(() => loadKernel(generate), workload);
}
