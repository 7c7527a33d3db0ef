import type { Stretch } from "../batch.js";
import { isPrecision } from "../stops.js";
import { loadKernel, type VectorCode, type VectorKernel } from "./kernel.js";
import {
  emptiestGroup,
  iterationsInCallOut,
  iterationsInElement,
  leastUsefulShare,
  workBeforeKernel,
  workInCall,
} from "./thresholds.js";

/** Runs elements in JavaScript. */
type Plainly = (from: number, to: number) => void;

/** What a run that may end early is taken to need, where only the order of magnitude matters. */
const guessedIterations = 64;
const iterationsInMillisecond = 1_000_000;
const firstTimedElements = 64;
/** The stretches left to JavaScript after one on which the vectors were wasted. */
const stretchesOfRest = 15;

/** Shares the elements of a `map` between a routine's vector kernel, which it makes when that will pay, and JavaScript. */
export class VectorSweep {
  /** Undefined once it has been used. */
  #generate: (() => VectorCode | undefined) | undefined;
  readonly #mayEndEarly: boolean;
  #kernel: VectorKernel | undefined;
  #work = 0;
  #resting = 0;

  constructor(generate: () => VectorCode | undefined, { mayEndEarly }: { mayEndEarly: boolean }) {
    this.#generate = generate;
    this.#mayEndEarly = mayEndEarly;
  }

  run(stretch: Stretch, plainly: Plainly): void {
    const { stop, from, to } = stretch;
    const iterations = isPrecision(stop) ? guessedIterations : stop;
    let next = from;
    if ((to - from) * iterations >= workInCall && iterations >= iterationsInElement) {
      if (this.#generate) next = this.#wait(stretch, plainly);
      if (this.#kernel && this.#isWorthIt(this.#kernel.code, stretch, iterations)) {
        next = this.#runGroups(this.#kernel, stretch, next, plainly);
      }
    }
    if (next < to) plainly(next, to);
  }

  /** Makes the kernel if there is work enough. To know that it may have to run elements, and returns the next one. */
  #wait({ stop, from, to, ahead }: Stretch, plainly: Plainly): number {
    let next = from;
    let due = 0;
    if (this.#mayEndEarly) {
      for (let length = firstTimedElements; next < to && this.#work < workBeforeKernel; length *= 2) {
        const started = Date.now();
        const end = Math.min(to, next + length);
        plainly(next, end);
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
    if (this.#resting-- > 0) return false;
    const copied = lists.reduce((sum, index) => sum + (inputs[index] as ArrayLike<unknown>).length, 0);
    return iterations >= callsEach * iterationsInCallOut && copied * iterationsInElement <= (to - from) * iterations;
  }

  /** Returns the first element that is left over. */
  #runGroups(kernel: VectorKernel, { stop, results, inputs, to }: Stretch, from: number, plainly: Plainly): number {
    const { width } = kernel.code;
    let next = from;
    for (;;) {
      const odd = (to - next) % width;
      const end = odd < width * emptiestGroup ? to - odd : to;
      const reached = end > next ? kernel.run(stop, results, next, end, inputs) : next;
      // A kernel that gives up at once may well do so every time.
      if (reached === next) return next;
      this.#resting = kernel.usefulShare < leastUsefulShare ? stretchesOfRest : 0;
      if (reached === end) return end;
      next = Math.min(to, reached + width);
      plainly(reached, next);
    }
  }
}

/** For an emitted module, in which a call can be marked as one that a bundler may drop. */
export function vectorSweep(...parts: ConstructorParameters<typeof VectorSweep>): VectorSweep {
  return new VectorSweep(...parts);
}
