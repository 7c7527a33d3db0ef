import type { CompiledMacro } from "../macro/interface.js";
import { originOf, unknownCost } from "../macro/origin.js";
import { type MapOutcome, maxErrorsKept } from "../macro/runtime/batch.js";
import { type Column, firstFlaw, isArrayOrView } from "../macro/runtime/columns.js";
import { checkCall } from "./check-call.js";
import { packColumn } from "./columns.js";
import type { Crew } from "./crew/crew.js";
import { runJob } from "./crew/job.js";
import { unpackFault } from "./faults.js";
import type { MapOptions } from "./options.js";
import type { MapAnswer, MapBrief, MapTask } from "./protocol.js";
import { firstTaskSize, taskSize } from "./task-size.js";

interface MapCall extends MapOptions {
  readonly macro: CompiledMacro;
  readonly stops: unknown;
  readonly args: readonly unknown[];
  /** As `tryMap` does. */
  readonly keepsGoing: boolean;
}

type Columns = readonly (ArrayLike<unknown> | undefined)[];

/** Sixteen of the chunks in which `map` works. */
const longestTask = 53_760;

/** Does what `map` or `tryMap` does, with the elements shared out among a crew. */
export async function mapOnCrew(crew: Crew, call: MapCall): Promise<MapOutcome> {
  const { macro, stops, args, keepsGoing, signal, onProgress } = call;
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
  const errors: MapOutcome["errors"] = [];
  const cost = typeof stops === "number" ? origin.costOf(stops) : unknownCost;
  const workload = { total, threads: crew.size, cost, most: longestTask };
  let failed = 0;
  let next = 0;
  await runJob<MapTask, MapAnswer>(crew, {
    brief: { recipe: origin.recipe, keepsGoing, shared } satisfies MapBrief,
    signal,
    firstSize: firstTaskSize(workload),
    maxAhead: 1024 * crew.size,
    cut(size) {
      const start = next;
      next = Math.min(total, start + taskSize(size, workload));
      if (start === total) return undefined;
      const parts = columns.map((column) => column && packColumn(column, start, next));
      return { start, length: next - start, columns: parts, faultsWanted: maxErrorsKept - errors.length };
    },
    take(answer) {
      errors.push(...answer.faults.slice(0, maxErrorsKept - errors.length).map(unpackFault));
      if (errors[0] && !keepsGoing) throw errors[0];
      failed += answer.failed;
      results.set(answer.results, answer.start);
      onProgress?.(answer.start + answer.results.length, total);
    },
  });
  return { results, errors, failed };
}

const foreignMacro =
  "A pool needs a macro from compile(), such as program.macros.Name. A precompiled one lacks the source that threads need.";

/** The number of elements. Arrays that `map` refuses before it runs any are left to it, for its own error. */
function checkedLength({ macro, stops, args, keepsGoing }: MapCall, columns: Columns): number {
  const arrays = columns.filter((column) => column !== undefined);
  const length = arrays[0]?.length ?? 1;
  const read = columns.slice(1, macro.parameters.length + 1).filter((column) => column !== undefined) as Column[];
  const isRefused =
    arrays.some((array) => array.length !== length) || (!keepsGoing && firstFlaw(read, 0, length) < length);
  if (isRefused) macro.map(stops as number, ...(args as number[]));
  const emptied = [stops, ...args].map((input, place) => (columns[place] ? [] : input));
  checkCall(macro, emptied);
  return length;
}
