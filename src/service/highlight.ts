import type { Span } from "../source/source-file.js";
import { commentRows, hasComment } from "./comments.js";
import type { Highlight } from "./document.js";
import type { Spanned } from "./spans.js";

/** The highlights of a file's tokens, and of the comments between them, in order. */
export function highlight<Token extends Spanned>(
  text: string,
  tokens: readonly Token[],
  styleOf: (token: Token, index: number) => Highlight["style"] | undefined,
): Highlight[] {
  const highlights: Highlight[] = [];
  const addComments = (gap: Span): void => {
    if (!hasComment(text, gap)) return;
    for (const { start, text: comment } of commentRows(text, gap).flat()) {
      highlights.push({ span: { start, end: start + comment.length }, style: "comment" });
    }
  };
  let start = 0;
  tokens.forEach((token, index) => {
    addComments({ start, end: token.span.start });
    const style = styleOf(token, index);
    if (style) highlights.push({ span: token.span, style });
    start = token.span.end;
  });
  addComments({ start, end: text.length });
  return highlights;
}
