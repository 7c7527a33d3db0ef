// One call of a macro, seen four ways. The lazy views come first, so that they show even if the call never ends.

import type { MacroError, TraceRow } from "../../index.js";
import { streamOf } from "../../macro/live-macro.js";
import { isMacroError, reasonAt } from "../../macro/runtime/batch.js";
import { formatNumber } from "../../source/wording.js";
import {
  type CallFields,
  type CallUpdate,
  type History,
  type Job,
  limits,
  type Source,
  type SweepRequest,
} from "../protocol.js";
import { type Call, evaluateRange, evaluateWhole, nameOf, prepareCall } from "./fields.js";
import { type Landmarks, landmarksOf } from "./outline.js";
import { inChunks, toFault } from "./replies.js";

type Send = (update: CallUpdate) => void;

export const call: Job<"call"> = (request, send) => {
  const chosen = prepareCall(request);
  const landmarks = landmarksOf(request.text, request.macro);
  sendTracePage(chosen, landmarks, request.tracePage, send);
  send({ kind: "history", history: historyOf(chosen, landmarks, request.plottedIterations) });
  try {
    send({ kind: "result", value: chosen.macro(chosen.stop, ...chosen.args) });
  } catch (error) {
    send({ kind: "failure", fault: toFault(error) });
  }
  if (request.sweep) sweep(request, request.sweep, send);
};

/** The plain call meets the same fault, and reports it. */
function* upToFault<Row>(start: () => Iterable<Row>): Generator<Row, void> {
  try {
    yield* start();
  } catch (error) {
    if (!isMacroError(error)) throw error;
  }
}

function tableRows({ macro, stop, args }: Call): Generator<number[], void> {
  return upToFault(() => streamOf(macro)(stop, ...args));
}

/** Each row goes out by itself, since the next may never come. A loop's variables follow the last row of each iteration. */
function sendTracePage(call: Call, { last, isRecursion }: Landmarks, page: number, send: Send): void {
  const { macro, stop, args } = call;
  const names = isRecursion ? [] : macro.variables;
  send({ kind: "page-start", variables: names });
  const table = tableRows(call);
  let taken = 0;
  function endIteration({ iteration, line }: TraceRow): void {
    if (names.length === 0 || line === last) return;
    for (; taken < iteration - 1; taken++) table.next();
    taken++;
    const { value: row } = table.next();
    if (row) send({ kind: "variables", values: row.slice(1) });
  }

  let index = -page * limits.traceRowsPerPage;
  let shown: TraceRow | undefined;
  for (const row of upToFault(() => macro.trace(stop, ...args))) {
    if (shown && (row.iteration !== shown.iteration || row.line === last)) endIteration(shown);
    shown = undefined;
    if (++index > limits.traceRowsPerPage) break;
    if (index <= 0) continue;
    send({ kind: "row", row });
    shown = row;
  }
  if (shown) endIteration(shown);
  send({ kind: "page-end", hasMore: index > limits.traceRowsPerPage });
}

function historyOf(call: Call, { isRecursion }: Landmarks, length: number): History {
  const rows: number[][] = [];
  for (const row of tableRows(call)) if (rows.push(row.slice(0, 2)) > length) break;
  const isWhole = rows.length <= length;
  // A macro that works with variables alone leaves its state at 0.
  const variable = rows.every(([state]) => state === 0) ? call.macro.variables[0] : undefined;
  const states = rows.slice(0, length).map((row) => row[variable === undefined ? 0 : 1] as number);
  return { states, variable, isRecursion, isWhole };
}

function sweep(fields: Source & CallFields, request: SweepRequest, send: Send): void {
  const steps = evaluateWhole(request.points, "The number of points", 2, limits.sweepPoints) - 1;
  // Nobody has asked for this sweep, and by default each point that never settles would take a hundred million iterations.
  const budget = request.isInFull
    ? undefined
    : Math.max(limits.heatIterations, Math.ceil(limits.sweepIterations / steps));
  const { macro, stop, args } = prepareCall(fields, budget);
  const [low, high] = evaluateRange(request, "sweep", steps);
  // Dividing last hits every integer on the way exactly.
  const inputs = new Float64Array(steps + 1).map((_, step) => low + ((high - low) * step) / steps);
  const name = nameOf(macro, request.position);
  const results: number[] = [];
  let failures = 0;
  let unfinished = 0;
  let firstFailure: string | undefined;

  function compute(start: number, end: number): void {
    const outcome = macro.tryMap(stop, ...args.with(request.position - 1, inputs.subarray(start, end)));
    results.push(...outcome.results);
    const errors = outcome.errors.filter((error) => !isOverBudget(error, budget));
    unfinished += outcome.errors.length - errors.length;
    failures += outcome.failed - (outcome.errors.length - errors.length);
    const [error] = errors;
    if (error)
      firstFailure ??= reasonAt(error, `at ${name} = ${formatNumber(inputs[start + error.element] as number)}`);
  }
  inChunks(inputs.length, compute, () =>
    send({ kind: "sweep", sweep: { name, inputs, results, failures, firstFailure, unfinished, budget } }),
  );
}

/** A run that has fallen into a cycle has the same code, but no budget would help it. */
function isOverBudget({ code, reason }: MacroError, budget: number | undefined): boolean {
  return code === "iteration-limit" && reason.includes(` ${budget} iterations`);
}
