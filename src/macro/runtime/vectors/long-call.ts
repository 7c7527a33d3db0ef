// A single call gains from the vector unit too, if its loop has a branch that the processor cannot predict: a select
// computes both arms, and never guesses wrong. Where the guesses are right the branch is quicker, so each call is tried.
import { isMacroError } from "../batch.js";
import { isArrayOrView } from "../columns.js";
import type { Site } from "../faults.js";
import { type Kernel, loadKernel, type VectorCode } from "./kernel.js";
import { longCall, workBeforeKernel } from "./thresholds.js";

interface BranchFree {
  /** The routine, noting in `outcomes` which way its branches go at each iteration. */
  probe(site: Site, count: number, outcomes: Uint8Array, ...args: unknown[]): void;
  code(): VectorCode;
  /** For each argument, whether it is a list. */
  readonly isList: readonly boolean[];
}

const probedIterations = 1024;
/** A wrong guess costs about six times what a select adds. */
const mostWrongGuesses = 0.17;
/** The calls that go untried after one whose branches were predictable. */
const callsOfRest = 7;

export class LongCalls {
  readonly #site: Site;
  /** Undefined once it has been used. */
  #generate: (() => BranchFree | undefined) | undefined;
  #branchFree: BranchFree | undefined;
  #kernel: Kernel | undefined;
  #work = 0;
  #resting = 0;

  constructor(site: Site, generate: () => BranchFree | undefined) {
    this.#site = site;
    this.#generate = generate;
  }

  /** The result, or undefined if the call is left to JavaScript. So is one that fails. */
  run(stop: number, ...args: unknown[]): number | undefined {
    if (!Number.isSafeInteger(stop)) return undefined;
    this.#work += stop;
    if (this.#generate && this.#work >= workBeforeKernel) {
      this.#branchFree = this.#generate();
      this.#generate = undefined;
    }
    const branchFree = this.#branchFree;
    if (!branchFree || this.#resting-- > 0) return undefined;
    const { isList, code } = branchFree;
    const isValid = (list: boolean, index: number): boolean =>
      list ? isArrayOrView(args[index]) : typeof args[index] === "number";
    if (!isList.every(isValid) || !this.#isUnpredictable(branchFree, args)) return undefined;

    this.#kernel ??= loadKernel(code);
    if (!this.#kernel) this.#branchFree = undefined;
    const inputs = isList.map((list, index) => (list ? args[index] : Float64Array.of(args[index] as number)));
    const results = new Float64Array(1);
    const element = { stop, results, inputs: inputs as ArrayLike<unknown>[], from: 0, to: 1, ahead: 0 };
    return this.#kernel?.run(element) ? results[0] : undefined;
  }

  #isUnpredictable({ probe }: BranchFree, args: readonly unknown[]): boolean {
    const outcomes = new Uint8Array(probedIterations);
    try {
      probe(this.#site, probedIterations, outcomes, ...args);
    } catch (error) {
      if (!isMacroError(error)) throw error;
    }
    const isUnpredictable = wrongGuesses(outcomes) > mostWrongGuesses;
    this.#resting = isUnpredictable ? 0 : callsOfRest;
    return isUnpredictable;
  }
}

/** The share, in the second half, for a processor that expects what followed the same last few outcomes before. */
export function wrongGuesses(outcomes: Uint8Array): number {
  const expected = new Uint8Array(1024);
  const half = outcomes.length / 2;
  let history = 0;
  let wrong = 0;
  for (let step = 0; step < outcomes.length; step++) {
    const outcome = outcomes[step] as number;
    const hash = Math.imul(history, 0x9e3779b1) >>> 22;
    wrong += Number(step >= half) & Number(expected[hash] !== outcome);
    expected[hash] = outcome;
    history = ((history << 3) + outcome) | 0;
  }
  return wrong / half;
}

export function isLongCall(stop: unknown): boolean {
  return typeof stop === "number" && stop >= longCall;
}

/** A macro's function for an emitted module, with its long calls tried first. */
export function withLongCalls(
  macro: (stop: number, ...args: unknown[]) => number,
  site: Site,
  generate: () => BranchFree,
): typeof macro {
  const calls = new LongCalls(site, generate);
  return (stop, ...args) => (isLongCall(stop) ? calls.run(stop, ...args) : undefined) ?? macro(stop, ...args);
}
