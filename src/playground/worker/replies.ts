// What a worker tells the page comes in measured amounts: lines, chunks of slow work, and faults.

import { CompileError, type MacroError } from "../../index.js";
import { countOf } from "../../source/wording.js";
import { type Fault, limits, type OutputUpdate } from "../protocol.js";

type Print = (text: string, label?: string, kind?: OutputUpdate["kind"]) => void;

/** Passes on no more than a page can show. */
export function printer(send: (update: OutputUpdate) => void): Print {
  const shorten = (text: string): string =>
    text.length > limits.outputLineLength ? `${text.slice(0, limits.outputLineLength)}…` : text;
  let count = 0;
  return (text, label, kind = "line") => {
    count++;
    if (count <= limits.outputLines) send({ kind, text: shorten(text), label: label && shorten(label) });
    if (count === limits.outputLines + 1) {
      send({ kind: "note", text: `Only the first ${countOf(limits.outputLines, "line")} are shown.` });
    }
  };
}

const updateMilliseconds = 100;

/**
 * Works through `length` items in chunks that grow while they are quick, so that slow work is drawn as it goes.
 * `report` is called about ten times a second, and at the end, with what has been done since the time before.
 */
export function inChunks(
  length: number,
  work: (start: number, end: number) => void,
  report: (start: number, end: number) => void,
): void {
  let reportedAt = performance.now();
  for (let reported = 0, done = 0, size = 1; done < length; ) {
    const startedAt = performance.now();
    const end = Math.min(length, done + size);
    work(done, end);
    done = end;
    const now = performance.now();
    size = now - startedAt < updateMilliseconds / 4 ? 2 * size : Math.ceil(size / 2);
    if (done < length && now - reportedAt < updateMilliseconds) continue;
    report(reported, done);
    [reported, reportedAt] = [done, now];
  }
}

/** The run-time errors of both languages have a reason and a position. Of a compiler's errors, the first is told. */
export function toFault(error: unknown): Fault {
  if (!(error instanceof Error)) return { message: String(error) };
  const first = error instanceof CompileError && error.diagnostics.find(({ severity }) => severity === "error");
  if (first) return { message: first.message, position: { line: first.line, column: first.column } };
  if (!("reason" in error)) return { message: error.message };
  const { reason, line, column } = error as MacroError;
  return { message: reason, position: { line, column } };
}
