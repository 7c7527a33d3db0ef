import { isUnfinished } from "../../macro/syntax/continuation.js";
import type { Token } from "../../macro/syntax/lexer.js";
import { endsInComment } from "../comments.js";
import { indexBefore } from "../spans.js";
import type { Line, MacroLines, Scan } from "./scan.js";

/** What stands before an offset. */
export interface Surroundings {
  readonly macro: MacroLines | undefined;
  /** The line that the offset is in or continues, and its tokens so far. */
  readonly line: Line | undefined;
  readonly before: readonly Token[];
}

/** Undefined in a comment. */
export function surroundingsOf({ text, tokens, lines }: Scan, offset: number): Surroundings | undefined {
  const previous = tokens[indexBefore(tokens, offset)];
  const gap = { start: Math.min(previous?.span.end ?? 0, offset), end: offset };
  if (endsInComment(text, gap)) return undefined;
  const line = lines[indexBefore(lines, offset)];
  const before = line?.tokens.slice(0, indexBefore(line.tokens, offset) + 1) ?? [];
  const hasEnded = text.slice(gap.start, gap.end).includes("\n") && !isUnfinished(before);
  const macro = line?.kind === "end" ? undefined : line?.macro;
  return hasEnded || previous?.key === ";" ? { macro, line: undefined, before: [] } : { macro, line, before };
}
