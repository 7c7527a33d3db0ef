// The lexers drop comments, so they are read here from the gaps between tokens, which hold nothing else but blanks.
import type { Span } from "../source/source-file.js";
import type { Definition } from "./document.js";
import { lineEndAt, textAt } from "./spans.js";

export interface Comment {
  readonly text: string;
  readonly start: number;
}

const commentOrLineEnd = /\/\*[\s\S]*?(?:\*\/|$)|(?:#|\/\/)[^\n]*|\n/g;

/** Most gaps are bare, and this is far quicker than reading their rows. */
export function hasComment(text: string, { start, end }: Span): boolean {
  for (let offset = start; offset < end; offset++) if (text[offset] === "#" || text[offset] === "/") return true;
  return false;
}

/** The comments of a gap, by line. A line end inside a block comment does not count. */
export function commentRows(text: string, gap: Span): Comment[][] {
  const rows: Comment[][] = [[]];
  for (const { 0: found, index } of textAt(text, gap).matchAll(commentOrLineEnd)) {
    if (found === "\n") rows.push([]);
    else rows.at(-1)?.push({ text: found, start: gap.start + index });
  }
  return rows;
}

/** Whether what is typed at the end of `gap` would be part of a comment. */
export function endsInComment(text: string, gap: Span): boolean {
  const last = commentRows(text, gap).at(-1)?.at(-1)?.text;
  return last !== undefined && !/^\/\*[\s\S]*\*\/$/.test(last);
}

/** The comment lines right above a definition, and the comment behind it, without their marks. */
export function commentOn(text: string, { head, lead }: Pick<Definition, "head" | "lead">): string {
  // The first row is the rest of the line before, and the last is the head's own.
  const above = commentRows(text, lead).slice(lead.start === 0 ? 0 : 1, -1);
  const adjoining = above.slice(above.findLastIndex((row) => row.length === 0) + 1).flat();
  const behind = /^\s*((?:#|\/\/).*|\/\*.*?\*\/)/.exec(text.slice(head.end, lineEndAt(text, head.end)))?.[1];
  const comments = [...adjoining.map((comment) => comment.text), behind ?? ""];
  return comments.map(withoutMarks).join("\n").trim();
}

function withoutMarks(comment: string): string {
  if (!comment.startsWith("/*")) return comment.replace(/^(?:#+|\/{2,})/, "").trim();
  const lines = comment.slice(2, -2).split("\n");
  return lines.map((line) => line.trim().replace(/^\*+ ?/, "")).join("\n");
}
