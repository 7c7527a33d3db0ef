// The explicit stack on which a recursion keeps the values that its levels carry across `rexec`.
import { fault, type Site } from "./faults.js";

/** 1 GiB of doubles. */
const maxSlots = 134217728;
let spareFrames: Float64Array | undefined;

/** A stack that costs no allocation. It is for one run at a time, so not for a macro that calls another. */
export function sharedFrames(): Float64Array {
  spareFrames ??= new Float64Array(32768);
  return spareFrames;
}

export function growFrames(site: Site, frames: Float64Array, slots: number): Float64Array {
  if (slots > maxSlots) {
    throw fault(site, "recursion-too-deep", "the values kept across rexec need more than the limit of 1 GiB");
  }
  try {
    const grown = new Float64Array(Math.min(maxSlots, Math.max(slots, 2 * frames.length)));
    grown.set(frames);
    return grown;
  } catch {
    throw fault(site, "recursion-too-deep", "there is not enough memory for the values kept across rexec");
  }
}
