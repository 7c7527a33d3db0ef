import type { CompiledMacro } from "../macro/interface.js";
import { type Cost, originOf, unknownCost } from "../macro/origin.js";
import { type MapOutcome, maxErrorsKept } from "../macro/runtime/batch.js";
import { type Column, firstFlaw, isArrayOrView } from "../macro/runtime/columns.js";
import type { Table } from "../macro/runtime/sequences.js";
import type { Crew } from "./crew/crew.js";
import { share, TaskSizer } from "./crew/share.js";
import type { Script } from "./crew/thread.js";
import { type MapAnswer, type MapBrief, type MapMethod, type MapTask, packColumn, unpackFault } from "./protocol.js";

export interface MapOptions {
  /** Rejects the call with the signal's reason, and stops its work. */
  readonly signal?: AbortSignal | undefined;
  /** Called as the work goes on, with how many elements from the first on are done. An exception rejects the call. */
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

interface MapCall extends MapOptions {
  readonly macro: CompiledMacro;
  readonly stops: unknown;
  readonly args: readonly unknown[];
  readonly method: MapMethod;
}

/** There are `variables` only for `mapTable`. */
export type CrewOutcome = MapOutcome & Pick<Table, "variables">;

type Columns = readonly (ArrayLike<unknown> | undefined)[];

/** Sixteen of the chunks in which `map` works. */
const longestTask = 53_760;

/** Does what a macro's method does, with the elements shared out among a crew. */
export async function mapOnCrew(crew: Crew, script: Script, call: MapCall): Promise<CrewOutcome> {
  const { macro, stops, args, method, signal, onProgress } = call;
  const origin = originOf(macro);
  if (!origin) throw new TypeError(foreignMacro);
  const inputs = [stops, ...args];
  const isList = (place: number): boolean => macro.parameters[place - 1]?.isList ?? false;
  const columns = inputs.map((input, place) => (isArrayOrView(input) && !isList(place) ? input : undefined));
  const total = checkedLength(call, columns);
  const shared = inputs.slice(0, macro.parameters.length + 1).map((input, place) => {
    if (columns[place]) return undefined;
    return isArrayOrView(input) ? packColumn(input, 0, input.length) : (input as number);
  });

  const results = new Float64Array(total);
  const names = method === "mapTable" ? macro.variables : [];
  const variables = Object.fromEntries(names.map((name) => [name, new Float64Array(total)]));
  const errors: MapOutcome["errors"] = [];
  const cost = typeof stops === "number" ? origin.costOf(stops) : unknownCost;
  const workload = { total, threads: crew.size, cost, most: longestTask };
  let failed = 0;
  let next = 0;
  await share<MapTask, MapAnswer>(crew, {
    script,
    brief: { recipe: origin.recipe, method, shared } satisfies MapBrief,
    signal,
    sizer: new TaskSizer(firstTaskSize(workload)),
    maxAhead: 1024 * crew.size,
    cut(size) {
      const start = next;
      // Tasks shrink towards the end, or one thread would wait for half of another's last.
      const tapered = Math.max((total - start) / (2 * crew.size), Math.min(size, longestTask) / 16);
      next = Math.min(total, start + taskSize(Math.min(size, Math.ceil(tapered)), workload));
      if (start === total) return undefined;
      const parts = columns.map((column) => column && packColumn(column, start, next));
      return { start, length: next - start, columns: parts, faultsWanted: maxErrorsKept - errors.length };
    },
    take(answer) {
      errors.push(...answer.faults.slice(0, maxErrorsKept - errors.length).map(unpackFault));
      if (errors[0] && method !== "tryMap") throw errors[0];
      failed += answer.failed;
      results.set(answer.results, answer.start);
      for (const [name, part] of Object.entries(answer.variables ?? {})) variables[name]?.set(part, answer.start);
      onProgress?.(answer.start + answer.results.length, total);
    },
  });
  return { results, variables, errors, failed };
}

const foreignMacro =
  "A pool needs a macro from compile(), such as program.macros.Name. A precompiled one lacks the source that threads need.";

/** The number of elements. Arrays that `map` refuses before it runs any are left to it, for its own error. */
function checkedLength({ macro, stops, args, method }: MapCall, columns: Columns): number {
  const arrays = columns.filter((column) => column !== undefined);
  const length = arrays[0]?.length ?? 1;
  const read = columns.slice(1, macro.parameters.length + 1).filter((column) => column !== undefined) as Column[];
  const isRefused =
    arrays.some((array) => array.length !== length) || (method !== "tryMap" && firstFlaw(read, 0, length) < length);
  if (isRefused) macro.map(stops as number, ...(args as number[]));
  const emptied = [stops, ...args].map((input, place) => (columns[place] ? [] : input));
  checkCall(macro, emptied);
  return length;
}

/** Throws what is wrong with all elements alike, by mapping none. An input that varies is given as an empty array. */
export function checkCall(macro: CompiledMacro, [stop, ...args]: readonly unknown[]): void {
  const read = macro.parameters.map((_, index) => args[index] as number);
  // An array that no parameter takes still gives the length.
  macro.map(stop as number, ...read, []);
}

interface Workload {
  readonly total: number;
  readonly threads: number;
  readonly cost: Cost;
  /** What the memory allows a task. */
  readonly most: number;
}

/** Some milliseconds at worst. */
const clausesInFirstTask = 2_000_000;

/** The size for tasks before any has been timed. */
export function firstTaskSize({ cost, most }: Workload): number {
  return Math.max(1, Math.min(most, Math.floor(clausesInFirstTask / (cost.clauses || 1))));
}

/** The nearest to `size` that suits the work. Where elements to come may cost more, no task takes a large share. */
export function taskSize(size: number, { total, threads, cost, most }: Workload): number {
  const fewestTasksForThread = cost.isEven ? 2 : 8;
  const bounded = Math.min(size, most, Math.ceil(total / (fewestTasksForThread * threads)));
  return Math.max(cost.width, bounded - (bounded % cost.width));
}
