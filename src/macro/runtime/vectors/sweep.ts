import type { Fallback, Stretch } from "../batch.js";
import { isPrecision } from "../stops.js";
import { loadKernel, type VectorCode, type VectorKernel } from "./kernel.js";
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

/** Shares the elements of a `map` between a routine's vector kernel, which it makes when that will pay, and JavaScript. */
export class VectorSweep {
  /** Undefined once it has been used. */
  #generate: (() => VectorCode | undefined) | undefined;
  readonly #mayEndEarly: boolean;
  #kernel: VectorKernel | undefined;
  #work = 0;
  #groups = groupsInTrial;
  /** The elements that are left to JavaScript before the next trial. */
  #resting = 0;
  #restFactor = shortestRest;

  constructor(generate: () => VectorCode | undefined, { mayEndEarly }: { mayEndEarly: boolean }) {
    this.#generate = generate;
    this.#mayEndEarly = mayEndEarly;
  }

  run(stretch: Stretch, javaScript: Fallback): void {
    const { stop, from, to } = stretch;
    const iterations = isPrecision(stop) ? guessedIterations : stop;
    let next = from;
    if ((to - from) * iterations >= workInCall && iterations >= iterationsInElement) {
      if (this.#generate) next = this.#wait(stretch, javaScript);
      if (this.#kernel && this.#isWorthIt(this.#kernel.code, stretch, iterations)) {
        next = this.#runGroups(this.#kernel, stretch, next, javaScript);
      }
    }
    if (next < to) javaScript.run(next, to);
  }

  /** Makes the kernel if there is work enough. To know that it may have to run elements, and returns the next one. */
  #wait({ stop, from, to, ahead }: Stretch, javaScript: Fallback): number {
    let next = from;
    let due = 0;
    if (this.#mayEndEarly) {
      for (let length = firstTimedElements; next < to && this.#work < workBeforeKernel; length *= 2) {
        const started = Date.now();
        const end = Math.min(to, next + length);
        javaScript.run(next, end);
        next = end;
        this.#work += Math.max(0, Date.now() - started) * iterationsInMillisecond;
      }
    } else {
      this.#work += (to - from) * stop;
      due = ahead * stop;
    }
    if (this.#generate && this.#work + due >= workBeforeKernel) {
      this.#kernel = loadKernel(this.#generate);
      this.#generate = undefined;
    }
    return next;
  }

  #isWorthIt({ callsEach, lists }: VectorCode, { from, to, inputs }: Stretch, iterations: number): boolean {
    const copied = lists.reduce((sum, index) => sum + (inputs[index] as ArrayLike<unknown>).length, 0);
    return iterations >= callsEach * iterationsInCallOut && copied * iterationsInElement <= (to - from) * iterations;
  }

  /** Returns the first element that is left over. */
  #runGroups(kernel: VectorKernel, { stop, results, inputs, to }: Stretch, from: number, javaScript: Fallback): number {
    const { width } = kernel.code;
    let next = from;
    while (this.#resting < to - next) {
      if (this.#resting > 0) javaScript.run(next, next + this.#resting);
      next += this.#resting;
      this.#resting = 0;

      const length = this.#mayEndEarly ? Math.min(to - next, this.#groups * width) : to - next;
      const odd = length % width;
      const end = next + (odd < width * emptiestGroup ? length - odd : length);
      const reached = end > next ? kernel.run(stop, results, next, end, inputs) : next;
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
export function vectorSweep(...parts: ConstructorParameters<typeof VectorSweep>): VectorSweep {
  return new VectorSweep(...parts);
}
