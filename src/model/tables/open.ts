import type { Host } from "../runtime/kernel/host.js";
import type { Tables } from "../runtime/kernel/tables.js";
import type { ModelDefinition } from "../runtime/run/definition.js";
import type { Variants } from "../runtime/study/settings.js";

/** A live model, ready for one study. */
export interface OpenModel {
  readonly baseline: ModelDefinition;
  readonly variants: Variants;
  /** The host's, or else those for CSV files. */
  readonly tables: Tables;
}

export type Opener = (host: Host) => OpenModel;

/** The caller's options, which may inherit their functions, and `tables`. */
export function withTables<Options extends Host>(options: Options, tables: Tables): Options {
  return Object.create(options, { tables: { value: tables } });
}
