import type { CompileOptions, Settings } from "./options.js";

/** What a live macro was made from. A function cannot be sent to another thread, so it is compiled again there. */
export interface Recipe {
  readonly source: string;
  readonly options: CompileOptions;
  readonly name: string;
}

/** Registered, since a page without a bundler has a copy of this file in each module of mexec that it loads. */
const key = Symbol.for("mexec.recipe");

export function attachRecipe(macro: object, name: string, source: string, settings: Settings): void {
  const value = (): Recipe => {
    const { budgeted, maxIterations, ...others } = settings;
    return { source, name, options: budgeted ? { ...others, maxIterations } : others };
  };
  Object.defineProperty(macro, key, { value });
}

/** Undefined for anything but a macro from `compile`. */
export function recipeOf(macro: unknown): Recipe | undefined {
  return (macro as { [key]?: () => Recipe } | undefined)?.[key]?.();
}
