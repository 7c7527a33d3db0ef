import type { CompiledMacro } from "../macro/interface.js";

/** Throws what is wrong with all elements alike, by mapping none. An input that varies is given as an empty array. */
export function checkCall(macro: CompiledMacro, [stop, ...args]: readonly unknown[]): void {
  const read = macro.parameters.map((_, index) => args[index] as number);
  // An array that no parameter takes still gives the length.
  macro.map(stop as number, ...read, []);
}
