// One call of a macro, seen four ways. The lazy views come first, so that they show even if the call never ends.

import type { TraceRow } from "../../index.js";
import { isMacroError, reasonAt } from "../../macro/runtime/batch.js";
import { formatNumber } from "../../source/wording.js";
import { type CallUpdate, type History, type Job, limits, type SweepRequest } from "../protocol.js";
import { toFault } from "./fault.js";
import { type Call, evaluateRange, evaluateWhole, nameOf, prepareCall } from "./fields.js";
import { type Landmarks, landmarksOf } from "./outline.js";
import { inChunks } from "./pace.js";

type Send = (update: CallUpdate) => void;

export const call: Job<"call"> = (request, send) => {
  const chosen = prepareCall(request);
  sendTracePage(rowsOf(chosen), request.tracePage, send);
  const landmarks = landmarksOf(request.text, request.macro);
  send({ kind: "history", history: historyOf(rowsOf(chosen), landmarks, request.plottedIterations) });
  try {
    send({ kind: "result", value: chosen.macro(chosen.stop, ...chosen.args) });
  } catch (error) {
    send({ kind: "failure", fault: toFault(error) });
  }
  if (request.sweep) sweep(chosen, request.sweep, send);
};

/** The rows up to a fault, if there is one. The plain call meets the same fault, and reports it. */
function* rowsOf({ macro, stop, args }: Call): Generator<TraceRow> {
  try {
    yield* macro.trace(stop, ...args);
  } catch (error) {
    if (!isMacroError(error)) throw error;
  }
}

/** Each row goes out by itself, since the next may never come. */
function sendTracePage(rows: Iterable<TraceRow>, page: number, send: Send): void {
  let index = -page * limits.traceRowsPerPage;
  for (const row of rows) {
    if (++index > limits.traceRowsPerPage) break;
    if (index > 0) send({ kind: "row", row });
  }
  send({ kind: "page-end", hasMore: index > limits.traceRowsPerPage });
}

function historyOf(rows: Iterable<TraceRow>, { last, levelEnd }: Landmarks, length: number): History {
  const isRecursion = levelEnd !== undefined;
  const states: number[] = [];
  for (const { iteration, line, state } of rows) {
    if (isRecursion ? line !== last && line !== levelEnd : line === last) continue;
    const count = isRecursion ? states.length + 1 : iteration;
    // An iteration in which no clause runs leaves the state as it was.
    while (states.length < Math.min(count, length)) states.push(states.at(-1) ?? 0);
    if (count > length) return { states, isRecursion, isWhole: false };
    states[count - 1] = state;
  }
  return { states, isRecursion, isWhole: true };
}

function sweep({ macro, stop, args }: Call, request: SweepRequest, send: Send): void {
  const steps = evaluateWhole(request.points, "The number of points", 2, limits.sweepPoints) - 1;
  const [low, high] = evaluateRange(request, "sweep", steps);
  // Dividing last hits every integer on the way exactly.
  const inputs = new Float64Array(steps + 1).map((_, step) => low + ((high - low) * step) / steps);
  const name = nameOf(macro, request.position);
  const results: number[] = [];
  let failures = 0;
  let firstFailure: string | undefined;

  function compute(start: number, end: number): void {
    const outcome = macro.tryMap(stop, ...args.with(request.position - 1, inputs.subarray(start, end)));
    results.push(...outcome.results);
    failures += outcome.failed;
    const [error] = outcome.errors;
    if (error)
      firstFailure ??= reasonAt(error, `at ${name} = ${formatNumber(inputs[start + error.element] as number)}`);
  }
  inChunks(inputs.length, compute, () =>
    send({ kind: "sweep", sweep: { name, inputs, results, failures, firstFailure } }),
  );
}
