import type { Span } from "../../source/source-file.js";
import { tokenize } from "../syntax/lexer.js";
import type { Token } from "../syntax/token.js";
import type { Cell } from "./layout/line.js";

/**
 * The tokens of the text that `cells` make up, each with its place in the listing. So every later stage, and the
 * running model, speaks of the listing's own lines without knowing that there is one.
 */
export function tokenizeInPlace(cells: readonly Cell[], listing: string): Token[] {
  let index = 0;
  let cellStart = 0;
  /** Offsets must come in order. */
  const placeOf = (offset: number): Span => {
    while (index < cells.length - 1 && offset >= cellStart + (cells[index] as Cell).text.length) {
      cellStart += (cells[index++] as Cell).text.length;
    }
    const { text, span } = cells[index] ?? { text: "", span: { start: 0, end: 0 } };
    const start = span.start + offset - cellStart;
    const isCopy = text.length === span.end - span.start && listing[start] === text[offset - cellStart];
    return isCopy ? { start, end: start + 1 } : span;
  };
  return tokenize(textOf(cells)).map((token) => {
    const first = placeOf(token.span.start);
    const last = placeOf(Math.max(token.span.start, token.span.end - 1));
    return { ...token, span: { start: first.start, end: Math.max(first.end, last.end) } };
  });
}

export function textOf(cells: readonly Cell[]): string {
  return cells.map(({ text }) => text).join("");
}
