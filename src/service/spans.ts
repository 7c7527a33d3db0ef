// Searching and editing by offsets.
import type { Span } from "../source/source-file.js";
import type { Edit } from "./document.js";

export interface Spanned {
  readonly span: Span;
}

/** The index of the last of the sorted `items` that starts before `offset`; -1 if none does. */
export function indexBefore(items: readonly Spanned[], offset: number): number {
  let low = -1;
  let high = items.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((items[middle] as Spanned).span.start < offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** What `ask` says of the item that holds `offset`, or else of the one that ends there. */
export function askAt<Item extends Spanned, Answer>(
  items: readonly Item[],
  offset: number,
  ask: (item: Item, index: number) => Answer | undefined,
): Answer | undefined {
  const last = indexBefore(items, offset + 1);
  for (const index of [last, last - 1]) {
    const item = items[index];
    const answer = item && item.span.end >= offset ? ask(item, index) : undefined;
    if (answer !== undefined) return answer;
  }
  return undefined;
}

export function textAt(text: string, { start, end }: Span): string {
  return text.slice(start, end);
}

export function emptyAt(offset: number): Span {
  return { start: offset, end: offset };
}

export function lineStartAt(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

export function lineEndAt(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

/** `edits` are in the order of the text, and do not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let done = 0;
  for (const edit of edits) {
    result += text.slice(done, edit.span.start) + edit.text;
    done = edit.span.end;
  }
  return result + text.slice(done);
}
