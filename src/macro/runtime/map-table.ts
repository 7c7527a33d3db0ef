// `mapTable` is `map` with more arguments: a column for each variable, which the kernel fills.
import { type Batch, type MapOutcome, mapBatch } from "./batch.js";
import { commonLength } from "./columns.js";
import { type Table, tableOf } from "./sequences.js";

/** What `mapTable` gives, if it goes on after a failure. An element that fails has NaN in every column. */
export type TableOutcome = Table & Omit<MapOutcome, "results">;

/** The kernels of `batch` must take the columns of the variables after the macro's own arguments. */
export function mapColumns<Outcome>(
  map: (batch: Batch, stops: unknown, args: readonly unknown[]) => Outcome,
  batch: Batch,
  names: readonly string[],
  [stops, ...args]: readonly unknown[],
): [Outcome, Float64Array[]] {
  if (names.length === 0) return [map(batch, stops, args), []];
  const { site, parameters } = batch;
  const length = commonLength(site, parameters, stops, args);
  const columns = names.map(() => new Float64Array(length).fill(Number.NaN));
  const widened = { ...batch, parameters: [...parameters, ...names.map((name) => ({ name }))] };
  return [map(widened, stops, [...args.slice(0, parameters.length), ...columns]), columns];
}

export function mapTable(batch: Batch, names: readonly string[], call: readonly unknown[]): Table {
  const [state, columns] = mapColumns(mapBatch, batch, names, call);
  return tableOf(names, [state, ...columns]);
}

/** A macro's function with its `mapTable`, for an emitted module. */
export function withMapTable<Macro extends object>(macro: Macro, batch: Batch, names: readonly string[] = []): Macro {
  return Object.assign(macro, { mapTable: (...call: unknown[]) => mapTable(batch, names, call) });
}
