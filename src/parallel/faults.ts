// An error that is sent to another thread loses all but its message, so its fields go as plain data.
import { reasonAt } from "../macro/runtime/batch.js";
import type { MacroError } from "../macro/runtime/faults.js";

export type PackedFault = Omit<MacroError, "message" | "stack"> & { readonly element: number };

/** For an error of `map`. Its element gets the number that it has in the whole, of which this `map` had a part. */
export function packFault(error: MacroError, start: number, describe = (element: number) => `element ${element}`) {
  const element = start + (error.element ?? 0);
  return { ...error, element, reason: reasonAt(error, describe(element)) } satisfies PackedFault;
}

export function unpackFault(fields: PackedFault): MacroError & { readonly element: number } {
  const { filename, line, column, reason } = fields;
  return Object.assign(new Error(`${filename}:${line}:${column}: ${reason}`), fields);
}
