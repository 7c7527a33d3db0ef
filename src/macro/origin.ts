// What other threads need to know of a live macro.
import type { VectorPlan } from "./ir/vectors/plan.js";
import type { CompileOptions } from "./options.js";
import type { Kernel, VectorCode } from "./runtime/vectors/kernel.js";

/** A back end that can outrun WebAssembly. */
export interface Accelerator {
  /** Gives the kernel to use in the place of `portable`, which was made from the plan and the code. */
  accelerate(portable: Kernel, plan: VectorPlan, code: VectorCode): Kernel;
  /** For another thread: a script that calls `offer` with such a function. */
  readonly script: string;
}

/** A function cannot be sent to another thread, so it is compiled again there, from this. */
export interface Recipe {
  readonly source: string;
  readonly options: CompileOptions;
  readonly name: string;
  /** The script of its `Accelerator`, if it has one. */
  readonly accelerator?: string | undefined;
}

/** What is known of the elements of a `map` before any has run. */
export interface Cost {
  /** How many are run together. Fewer take nearly as long. */
  readonly width: number;
  /** The most clauses that one can run. */
  readonly clauses: number;
  /** Whether they all run as many. */
  readonly isEven: boolean;
}

export const unknownCost: Cost = { width: 1, clauses: Number.POSITIVE_INFINITY, isEven: false };

export interface Origin {
  readonly recipe: Recipe;
  /** For a stop that `map` accepts. */
  costOf(stop: number): Cost;
}

/** Registered, since a page without a bundler has a copy of this file in each module of mexec that it loads. */
const key = Symbol.for("mexec.origin");

export function attachOrigin(macro: object, make: () => Origin): void {
  let origin: Origin | undefined;
  Object.defineProperty(macro, key, { value: () => (origin ??= make()) });
}

/** Undefined for anything but a macro from `compile`. */
export function originOf(macro: unknown): Origin | undefined {
  return (macro as { [key]?: () => Origin } | undefined)?.[key]?.();
}
