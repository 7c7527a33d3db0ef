// A list is the caller's own array. Its elements are checked as they are read, so passing one costs nothing.
import { argumentLabel, describe, fault, invalidArgument, type MacroError, type Site } from "./faults.js";

export function invalidList(site: Site, position: number, value: unknown, name?: string): MacroError {
  if (value === undefined) return invalidArgument(site, position, value, name);
  const text = `${argumentLabel(position, name)} must be a list of numbers, but it is ${describe(value)}`;
  return fault(site, "invalid-argument", text);
}

/** Serves where writing the test out would evaluate the index twice. */
export function elementOf(site: Site, name: string, list: ArrayLike<unknown>, index: number): number {
  const element = list[index];
  return typeof element === "number" ? element : noElement(site, name, list, index);
}

export function noElement(site: Site, name: string, list: ArrayLike<unknown>, index: number): never {
  const element = `${name}[${index}]`;
  if (!Number.isInteger(index)) throw fault(site, "bad-index", `there is no ${element}: an index is a whole number`);
  if (index >= 0 && index < list.length) {
    throw fault(site, "invalid-argument", `${element} must be a number, but it is ${describe(list[index])}`);
  }
  const extent = list.length === 0 ? "is empty" : `goes from ${name}[0] to ${name}[${list.length - 1}]`;
  throw fault(site, "bad-index", `there is no ${element}: the list ${extent}`);
}

/** 1 GiB of doubles. */
const largestArray = 134217728;

export function newArray(site: Site, name: string, size: number): Float64Array {
  const refuse = (reason: string): MacroError =>
    fault(site, "bad-size", `${name} cannot have ${size} elements: ${reason}`);
  if (size > largestArray) throw refuse(`the limit is ${largestArray} (1 GiB)`);
  if (!Number.isInteger(size) || size < 0) throw refuse("a size is a whole number from 0");
  try {
    return new Float64Array(size);
  } catch {
    throw refuse("there is not enough memory");
  }
}

/** For a constant that is computed when it is first read. */
export function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}
