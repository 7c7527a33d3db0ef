import type { Position, SourceFile } from "./source-file.js";

const maxWidth = 100;
const leadIn = 40;

/** Shows the line of `start` with carets under the range. A long line is cut to the part around the range. */
export function codeFrame(file: SourceFile, start: Position, end: Position = start): string {
  const text = file.lineText(start.line);
  const from = start.column - 1;
  const to = end.line === start.line ? end.column - 1 : text.length;
  const windowStart = text.length > maxWidth ? Math.max(0, from - leadIn) : 0;
  const windowEnd = windowStart + maxWidth;

  const before = (windowStart > 0 ? "..." : "") + printable(text.slice(windowStart, from));
  const marked = printable(text.slice(from, Math.min(to, windowEnd)));
  const rest = printable(text.slice(from, windowEnd)) + (windowEnd < text.length ? "..." : "");
  const gutter = `  ${start.line}`;
  const carets = " ".repeat(width(before)) + "^".repeat(Math.max(1, width(marked)));
  return `${`${gutter} | ${before}${rest}`.trimEnd()}\n${" ".repeat(gutter.length)} | ${carets}`;
}

/** Control characters would move the carets, or drive the terminal. */
function printable(text: string): string {
  return text.replaceAll("\t", "    ").replace(/\p{Cc}/gu, "\uFFFD");
}

function width(text: string): number {
  return [...text.replace(/[\p{M}\p{Cf}]/gu, "")].length;
}
