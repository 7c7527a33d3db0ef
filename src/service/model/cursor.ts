import { type OpenBracket, openBrackets } from "../calls.js";
import { endsInComment } from "../comments.js";
import { indexBefore } from "../spans.js";
import { awaitsOperand } from "./lookahead.js";
import type { Scan, Step } from "./steps.js";

/** What stands before an offset. */
export interface Surroundings {
  readonly index: number;
  readonly previous: Step | undefined;
  /** Whether the offset is on a later line than `previous`, and nothing ties it to that. */
  readonly isFresh: boolean;
  /** Those of the present head or statement, innermost first. */
  readonly brackets: readonly OpenBracket[];
}

/** Undefined in a comment. */
export function surroundingsOf({ text, steps }: Scan, offset: number): Surroundings | undefined {
  const index = indexBefore(steps, offset);
  const previous = steps[index];
  const gap = { start: Math.min(previous?.span.end ?? 0, offset), end: offset };
  if (endsInComment(text, gap) || (previous?.token.kind === "invalid" && previous.token.text === "/*"))
    return undefined;
  const isTied = previous && previous.area !== "text" && awaitsOperand(previous.token);
  const isFresh = !previous || (text.slice(gap.start, gap.end).includes("\n") && !isTied);
  let first = index;
  while (first > 0 && !steps[first]?.opens) first--;
  const brackets = isFresh || previous.brackets === 0 ? [] : openBrackets(steps, first, index).slice(0, -1);
  return { index, previous, isFresh, brackets };
}
