// The replications of a model with `keep`, which an optimisation asks for a few at a time, of one candidate after another.
import type { ReplicationResult } from "../runtime/run/replication.js";

type Kept = Map<string, unknown>;

/** The arrays of so many candidates are held. An older one that is asked for again starts over. */
const maxHeld = 64;

export class Series {
  readonly #latest = new Map<string, { readonly replication: number; readonly kept: Kept }>();

  /** Runs a replication of the series `key`, after any before it whose arrays are not at hand. */
  run(key: string, replication: number, runOne: (number: number, kept: Kept) => ReplicationResult): ReplicationResult {
    const held = this.#latest.get(key);
    const { replication: done, kept } =
      held && held.replication < replication ? held : { replication: 0, kept: new Map() };
    this.#latest.delete(key);
    for (let number = done + 1; number < replication; number++) runOne(number, kept);
    const result = runOne(replication, kept);
    this.#latest.set(key, { replication, kept });
    if (this.#latest.size > maxHeld) this.#latest.delete(this.#latest.keys().next().value as string);
    return result;
  }
}
