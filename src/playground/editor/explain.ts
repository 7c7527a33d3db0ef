// Says in words what the terse parts of a macro mean.
import { readSymbol } from "../../macro/syntax/symbols.js";
import type { Reading } from "../../macro/syntax/tree.js";
import { plainOperator } from "../../source/characters.js";
import { ProblemSignal } from "../../source/problem.js";
import { countOf } from "../../source/wording.js";

const words: ReadonlyMap<string, string> = new Map(
  Object.entries({
    first: "Claims iteration 1, which then runs no unlabelled clause.",
    second: "Claims iteration 2, which then runs no unlabelled clause.",
    third: "Claims iteration 3, which then runs no unlabelled clause.",
    nth: "Claims the iteration with the number that follows, which then runs no unlabelled clause.",
    last: "Runs once: after a loop, or as the deepest level of a recursion.",
    term: "The stopping test. A comparison ends the run when it holds; any other value, when its size is below the precision.",
    rexec:
      "Runs the next level of the recursion, with any new arguments that follow. Its value is that level's result.",
    mexec:
      "`mexec(Macro, stop, a, b)` runs a macro for a count of iterations or, if the stop is below 1, to a precision.",
    push: "Puts its value on the stack, where it is `_A`, and gives that value.",
    true: "`true : c, a, b` is b if c is 0, and otherwise a.",
    below: "`below : a, b` is 1 if a < b, and otherwise 0.",
    above: "`above : a, b` is 1 if a > b, and otherwise 0.",
    inside: "`inside : x, lo, hi` is 1 if lo ≤ x ≤ hi, and otherwise 0.",
    outside: "`outside : x, lo, hi` is 1 if x < lo or x > hi, and otherwise 0.",
    "+=": "Adds the clause's value to the state.",
    "-=": "Subtracts the clause's value from the state.",
    "*=": "Multiplies the state by the clause's value.",
    "/=": "Divides the state by the clause's value.",
    "^=": "Raises the state to the power of the clause's value.",
  }),
);

export function explainWord(text: string): string | undefined {
  return words.get(plainOperator(text.charAt(0)).toLowerCase() + text.slice(1).toLowerCase());
}

/** A misspelt symbol gets no explanation: it has a diagnostic. */
export function explainSymbol(text: string): string | undefined {
  try {
    return describe(readSymbol({ text, span: { start: 0, end: text.length } }));
  } catch (thrown) {
    if (thrown instanceof ProblemSignal) return undefined;
    throw thrown;
  }
}

function describe(reading: Reading): string {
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
