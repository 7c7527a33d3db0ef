// What one replication takes over from others: the cells of an array, and the draws of a stream.
import { Fault, type Site } from "../../kernel/fault.js";
import { addStream } from "../../kernel/streams.js";
import type { Simulation } from "../../plant/simulation.js";
import type { ModelArray } from "../data/data.js";
import { setText, type TextArray } from "../data/indirect.js";

interface Kept {
  readonly replication: number;
  readonly array: ModelArray | TextArray;
}

/** `keep`. Returns 1 in the first replication, which has nothing to take over. */
export function keepArray(sim: Simulation, array: Kept["array"], site: Site): number {
  const { replication, kept } = sim.settings;
  const earlier = kept?.get(array.name) as Kept | undefined;
  kept?.set(array.name, { replication, array });
  if (replication === 1) return 1;
  if (earlier?.replication !== replication - 1) {
    throw new Fault("kept-array", `${array.name} is kept, so the replications must run in order from the first.`, site);
  }
  const { length } = array.cells;
  array.cells.set(earlier.array.cells.subarray(0, length));
  if ("texts" in array) {
    for (const [offset, text] of (earlier.array as TextArray).texts) setText(array, offset, text, site);
  }
  if (replication === 2) sim.starters.push(() => warnOfDependence(sim, array.name));
  return 0;
}

function warnOfDependence({ warnings }: Simulation, name: string): void {
  if (warnings.some(({ code }) => code === "kept-array")) return;
  const effect = "they are not independent, and their intervals may be too narrow";
  const message = `${name} is kept from one replication to the next, so ${effect}.`;
  warnings.unshift({ code: "kept-array", message });
}

/** A stream that is `reset`. */
export function addResetStream({ streams, settings }: Simulation, number: number, start: number, site: Site): void {
  addStream({ streams, settings: { ...settings, replication: 1 } }, number, start, site);
}
