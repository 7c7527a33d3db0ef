import { decode } from "./decode.js";

export const defaultFilename = "<input>";

/** Program text, or the bytes of a file in any encoding that people save. */
export type SourceInput = string | Uint8Array;

/** A range of a source file's text in UTF-16 offsets, `end` excluded. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Both are 1-based. Columns count UTF-16 units, as editors and source maps do. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export function joinSpans(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

/** A named text whose lines end in `\n` alone, whatever they ended in when it was saved. */
export class SourceFile {
  readonly filename: string;
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(input: SourceInput, filename = defaultFilename) {
    if (typeof input !== "string" && !ArrayBuffer.isView(input)) {
      throw new TypeError(
        `The source must be a string or a Uint8Array, not ${input === null ? "null" : typeof input}.`,
      );
    }
    const text = typeof input === "string" ? input : decode(input);
    this.filename = filename;
    this.text = text.replace(/^\uFEFF/, "").replace(/\r\n?|[\u0085\u2028\u2029]/g, "\n");
  }

  slice(span: Span): string {
    return this.text.slice(span.start, span.end);
  }

  locate(offset: number): Position {
    const starts = this.#starts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  }

  /** The inverse of `locate`. */
  offsetOf({ line, column }: Position): number {
    return (this.#starts()[line - 1] ?? this.text.length) + column - 1;
  }

  /** The offsets of a diagnostic, a note or a fix. */
  spanOf(range: Position & { readonly endLine: number; readonly endColumn: number }): Span {
    return { start: this.offsetOf(range), end: this.offsetOf({ line: range.endLine, column: range.endColumn }) };
  }

  /** The text of a 1-based line without its ending; empty past the end of the file. */
  lineText(line: number): string {
    const starts = this.#starts();
    const next = starts[line];
    return this.text.slice(starts[line - 1] ?? this.text.length, next === undefined ? undefined : next - 1);
  }

  #starts(): number[] {
    if (!this.#lineStarts) {
      this.#lineStarts = [0];
      for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) {
        this.#lineStarts.push(at + 1);
      }
    }
    return this.#lineStarts;
  }
}
