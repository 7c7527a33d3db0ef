// Says in words what a symbol such as `&01` or `_2` reads.
import { readSymbol } from "../../macro/syntax/symbols.js";
import type { Reading } from "../../macro/syntax/tree.js";
import { ProblemSignal } from "../../source/problem.js";
import { countOf } from "../../source/wording.js";

/** A misspelt symbol reads nothing, and has a diagnostic. */
export function readingOf(text: string): Reading | undefined {
  try {
    return readSymbol({ text, span: { start: 0, end: text.length } });
  } catch (thrown) {
    if (thrown instanceof ProblemSignal) return undefined;
    throw thrown;
  }
}

export function describeReading(reading: Reading): string {
  switch (reading.of) {
    case "state":
      return "The state, as the clause before left it.";
    case "argument":
      return `Argument ${reading.position} of the call, counted after the stop.`;
    case "history":
      return reading.depth === 0
        ? "The state at the end of the last iteration. Below `rexec`, the inner level's result."
        : `The state ${countOf(reading.depth, "iteration")} before \`&0\`, so ${reading.depth + 1} iterations ago.`;
    case "difference":
      return "The latest change of the state, `&0 - &01`. A run to a precision ends when it is small enough.";
    case "up":
      return `The up counter${shift(reading.offset)}: ${counting(reading.offset)}, … from the first iteration.`;
    case "down": {
      const start = reading.offset === 0 ? "N" : `N ${reading.offset < 0 ? "-" : "+"} ${Math.abs(reading.offset)}`;
      return `The down counter${shift(reading.offset)}: from ${start} down to ${1 + reading.offset}, in N iterations.`;
    }
    case "line":
      return `The latest value (not the state) of the clause ${reading.distance === 1 ? "just" : `${reading.distance} clauses`} above.`;
    case "stack":
      return reading.depth === 0
        ? "The number that was pushed last."
        : `The number that was pushed ${reading.depth} before the last, \`_A\`.`;
  }
}

function shift(offset: number): string {
  return offset === 0 ? "" : ` ${offset < 0 ? "minus" : "plus"} ${Math.abs(offset)}`;
}

function counting(from: number): string {
  return [from, from + 1, from + 2].join(", ");
}
