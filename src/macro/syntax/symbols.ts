import { ProblemSignal } from "../../source/problem.js";
import { limits } from "../limits.js";
import type { Token } from "./lexer.js";
import * as problems from "./problems.js";
import type { Reading } from "./tree.js";

/** Whether a word is `_1`, `_2`, ... or `_A` .. `_Z`, which are symbols inside a macro. */
export function isUnderscoreSymbol(text: string): boolean {
  return /^_(?:\d+|[A-Za-z])$/.test(text);
}

/** What a symbol reads. After `&`, `@` and `%`, a leading zero turns the number backwards. */
export function readSymbol({ text, span }: Pick<Token, "text" | "span">): Reading {
  const suffix = text.slice(1);
  const number = Number(suffix);
  const hasLeadingZero = suffix.startsWith("0");
  switch (text[0]) {
    case "$":
      if (suffix === "0") return { of: "state" };
      if (hasLeadingZero) throw new ProblemSignal(problems.leadingZero(text, span));
      if (number > limits.arguments) throw new ProblemSignal(problems.tooManyArguments(span));
      return { of: "argument", position: number };
    case "&":
      if (suffix === "1") return { of: "difference" };
      if (!hasLeadingZero) throw new ProblemSignal(problems.historyWithoutZero(text, span));
      if (number > limits.historyDepth) throw new ProblemSignal(problems.historyTooDeep(span));
      return { of: "history", depth: number };
    case "@":
    case "%":
      if (!Number.isSafeInteger(number)) throw new ProblemSignal(problems.offsetTooLarge(span));
      return { of: text[0] === "@" ? "up" : "down", offset: hasLeadingZero ? 0 - number : number };
    default:
      if (Number.isNaN(number)) return { of: "stack", depth: suffix.toUpperCase().charCodeAt(0) - "A".charCodeAt(0) };
      if (hasLeadingZero) throw new ProblemSignal(problems.leadingZero(text, span));
      return { of: "line", distance: number };
  }
}
