// One call of a macro, seen four ways. The lazy views come first, so that they show even if the call never ends.

import { type CompiledMacro, compile, type TraceRow } from "../../index.js";
import { isMacroError, reasonAt } from "../../macro/runtime/batch.js";
import { formatNumber } from "../../source/wording.js";
import { type CallUpdate, type History, type Job, limits, type SweepRequest } from "../protocol.js";
import { toFault } from "./fault.js";
import { evaluate, evaluateWhole } from "./fields.js";
import { type Landmarks, landmarksOf } from "./outline.js";

interface Call {
  readonly macro: CompiledMacro;
  readonly stop: number;
  readonly args: readonly number[];
}

type Send = (update: CallUpdate) => void;

const sweepUpdateMilliseconds = 100;

export const call: Job<"call"> = (request, send) => {
  const macro = compile(request.text, { filename: request.name }).macros[request.macro];
  if (!macro) throw new Error(`There is no macro named ${request.macro}.`);
  const stop = evaluate(request.stop, "The stop");
  const args = request.args.map((text, index) => evaluate(text, `$${index + 1}`));
  const chosen = { macro, stop, args };

  sendTracePage(rowsOf(chosen), request.tracePage, send);
  const landmarks = landmarksOf(request.text, request.macro);
  send({ kind: "history", history: historyOf(rowsOf(chosen), landmarks, request.plottedIterations) });
  try {
    send({ kind: "result", value: macro(stop, ...args) });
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
  const inputs = rangeOf(request);
  const map = (part: Float64Array): Float64Array =>
    macro.map(stop, ...args.map((value, index) => (index + 1 === request.position ? part : value)));
  const results: number[] = [];
  let failures = 0;
  let firstFailure: string | undefined;

  // Chunks grow while they are quick, so that a slow sweep is drawn as it goes.
  let size = 1;
  let sentAt = performance.now();
  while (results.length < inputs.length) {
    const startedAt = performance.now();
    const part = inputs.subarray(results.length, results.length + size);
    try {
      results.push(...map(part));
      if (performance.now() - startedAt < sweepUpdateMilliseconds / 2) size *= 2;
    } catch (error) {
      if (!isMacroError(error) || error.element === undefined) throw error;
      results.push(...map(part.subarray(0, error.element)), Number.NaN);
      const input = formatNumber(part[error.element] ?? Number.NaN);
      firstFailure ??= reasonAt(error, `at $${request.position} = ${input}`);
      failures++;
      size = 1;
    }
    if (results.length < inputs.length && performance.now() - sentAt < sweepUpdateMilliseconds) continue;
    send({ kind: "sweep", sweep: { inputs, results, failures, firstFailure } });
    sentAt = performance.now();
  }
}

function rangeOf(request: SweepRequest): Float64Array {
  const ends = [evaluate(request.from, "The sweep's start"), evaluate(request.to, "The sweep's end")];
  const low = Math.min(...ends);
  const width = Math.max(...ends) - low;
  const steps = evaluateWhole(request.points, "The number of points", 2, limits.sweepPoints) - 1;
  if (!(width > 0 && Number.isFinite(width * steps))) throw new Error("A sweep needs two different, finite ends.");
  // Dividing last hits every integer on the way exactly.
  return new Float64Array(steps + 1).map((_, step) => low + (width * step) / steps);
}
