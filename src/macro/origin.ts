// What other threads need to know of a live macro.
import type { CompileOptions } from "./options.js";

/** A function cannot be sent to another thread, so it is compiled again there, from this. */
export interface Recipe {
  readonly source: string;
  readonly options: CompileOptions;
  readonly name: string;
}

export interface Origin {
  readonly recipe: Recipe;
  /** How many elements `map` runs together, for a stop that it accepts. Fewer take nearly as long. */
  width(stop: number): number;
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
