// Rewrites the gaps between tokens. Tokens and comments stay as written, and on their lines: in both languages a line
// break can carry meaning.
import type { Span } from "../source/source-file.js";
import { type Comment, commentRows, hasComment } from "./comments.js";
import type { Edit } from "./document.js";
import { lineStartAt, textAt } from "./spans.js";

/** Where a token goes. */
export interface Placement {
  readonly span: Span;
  /** Its level of indentation, if it starts a line. */
  readonly depth: number;
  /** Whether it ends a block, to which the comment lines above it still belong. */
  readonly closes: boolean;
  /** What goes before it, if it does not start a line. `any` shrinks blanks to one space, and adds none. */
  readonly space: "none" | "one" | "any" | "verbatim";
}

const indentUnit = "    ";
/** Deeper nesting is not indented further, or the result could be thousands of times as long as the file. */
const maxDepth = 40;

export function layOut(text: string, placements: readonly Placement[]): Edit[] {
  const edits: Edit[] = [];
  let start = 0;
  /** How far the edits so far have moved the rest of the present line. */
  let shift = 0;
  for (const next of [...placements, undefined]) {
    const span = { start, end: next?.span.start ?? text.length };
    const written = textAt(text, span);
    const isBare = next && start > 0 && !hasComment(text, span);
    const gap = isBare ? fillBareGap(written, next) : fillGap(text, span, next, shift);
    if (gap !== written) edits.push({ span, text: gap });
    shift = (written.includes("\n") ? 0 : shift) + lastLineLength(gap) - lastLineLength(written);
    start = next?.span.end ?? start;
  }
  return edits;
}

function lastLineLength(text: string): number {
  return text.length - text.lastIndexOf("\n") - 1;
}

function spaceFor({ space }: Placement, written: string): string {
  if (space === "verbatim") return written;
  return space === "one" || (space === "any" && written !== "") ? " " : "";
}

/** Between two tokens, with no comment. */
function fillBareGap(written: string, next: Placement): string {
  const lineEnd = written.indexOf("\n");
  if (lineEnd < 0) return spaceFor(next, written);
  return (written.includes("\n", lineEnd + 1) ? "\n\n" : "\n") + indentUnit.repeat(Math.min(next.depth, maxDepth));
}

function fillGap(text: string, gap: Span, next: Placement | undefined, shift: number): string {
  const rows = commentRows(text, gap);
  const behind = gap.start === 0 ? undefined : rows.shift();
  if (behind && next && rows.length === 0) return next.space === "verbatim" ? textAt(text, gap) : ` ${joined(behind)} `;
  const depth = Math.min(next?.depth ?? 0, maxDepth);
  const inFront = next ? (rows.pop() ?? []) : [];
  const lines = rows.map((row) => (row.length === 0 ? "" : commentLine(text, row, next?.closes ? depth + 1 : depth)));
  // One blank line is enough, and the file neither starts nor ends with any.
  const kept = lines.filter((line, index) => line !== "" || (index === 0 ? behind : lines[index - 1] !== ""));
  if (!next && kept.at(-1) === "") kept.pop();
  const ending = behind ? [endOfLine(gap.start, behind, shift)] : [];
  const opening = inFront.length === 0 ? indentUnit.repeat(depth) : `${commentLine(text, inFront, depth)} `;
  const filled = [...ending, ...kept, opening].join("\n");
  // A comment that is never closed is a token, and holds the file's last line end.
  return !next && text[gap.start - 1] === "\n" ? "" : filled;
}

function joined(row: readonly Comment[]): string {
  return row.map((comment) => comment.text.trimEnd()).join(" ");
}

/** A block comment of several lines keeps its shape, so its first line stays where it is. */
function commentLine(text: string, row: readonly Comment[], depth: number): string {
  const comments = joined(row);
  const { start } = row[0] as Comment;
  return (comments.includes("\n") ? text.slice(lineStartAt(text, start), start) : indentUnit.repeat(depth)) + comments;
}

/** A comment that was set off by several spaces keeps its column, since it may be lined up with others. */
function endOfLine(codeEnd: number, row: readonly Comment[], shift: number): string {
  const [first] = row;
  if (!first) return "";
  const distance = first.start - codeEnd;
  return " ".repeat(distance < 2 ? 1 : Math.max(2, distance - shift)) + joined(row);
}
