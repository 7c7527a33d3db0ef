// A listing is laid out for a printer, so its lines are read by column.
import type { SourceFile, Span } from "../../../source/source-file.js";

/** Text and its place in the listing. Where the two differ in length, the text stands for the place as a whole. */
export interface Cell {
  readonly text: string;
  readonly span: Span;
  /** Set on the converter's own text, in which no name of the model stands. */
  readonly isReworded?: true;
}

/** A part of a cell, without the blanks around it. */
export function part({ text, span }: Cell, from: number, to = text.length): Cell {
  const piece = text.slice(from, to);
  const trimmed = piece.trim();
  const start = span.start + Math.min(from, text.length) + (trimmed ? piece.length - piece.trimStart().length : 0);
  return { text: trimmed, span: { start, end: start + trimmed.length } };
}

export function reworded({ span }: Pick<Cell, "span">, text: string): Cell {
  return { text, span, isReworded: true };
}

const tabStop = 8;
// biome-ignore lint/suspicious/noControlCharactersInRegex: DOS editors end a file with Ctrl-Z
const blank = /[\s\u001A]/;
const withoutWidth = /[\p{M}\p{Cf}\f]/u;

export class Line {
  /** One character for each column, with a space for any blank, and none at the end. */
  readonly grid: string;
  readonly #source: Cell;
  /** Where each column starts in the text; undefined if every character is one column. */
  readonly #offsets: readonly number[] | undefined;

  constructor(source: Cell, tabs: "expand" | "keep") {
    const { text } = source;
    this.#source = source;
    if (!/[^ -~]/.test(text)) {
      this.grid = text.trimEnd();
      return;
    }
    const offsets: number[] = [];
    let grid = "";
    for (let offset = 0; offset < text.length; offset++) {
      const character = text.charAt(offset);
      if (withoutWidth.test(character)) continue;
      do {
        grid += blank.test(character) ? " " : character;
        offsets.push(offset);
      } while (character === "\t" && tabs === "expand" && offsets.length % tabStop !== 0);
    }
    this.grid = grid.trimEnd();
    this.#offsets = offsets;
  }

  get isEmpty(): boolean {
    return this.grid === "";
  }

  get indent(): number {
    return this.grid.length - this.grid.trimStart().length;
  }

  isBlank(from: number, to = from + 1): boolean {
    return this.grid.slice(Math.max(0, from), to).trim() === "";
  }

  /** Whether a word runs across the start of this column. */
  crosses(column: number): boolean {
    return column > 0 && !this.isBlank(column - 1) && !this.isBlank(column);
  }

  cell(from = 0, to = Infinity): Cell {
    const offsetOf = (column: number): number => {
      const within = Math.min(column, this.grid.length);
      return this.#offsets ? (this.#offsets[within] ?? this.#source.text.length) : within;
    };
    return part(this.#source, offsetOf(from), offsetOf(to));
  }

  /** A line of logic, with its depth below the start of its column. */
  logic(from: number, to = Infinity): LogicLine[] {
    const depth = this.grid.slice(from, to).search(/\S/);
    return depth < 0 ? [] : [{ ...this.cell(from, to), depth }];
  }
}

export interface LogicLine extends Cell {
  readonly depth: number;
}

/**
 * A tab that was typed in logic is printed as one character. But one in a frame or at the start of a row shows that
 * an editor has turned the padding into tabs.
 */
export function splitLines({ text }: SourceFile): Line[] {
  const tabs = /^\*? {0,7}\t/m.test(text) ? "expand" : "keep";
  let start = 0;
  return text.split("\n").map((line) => {
    const span = { start, end: start + line.length };
    start = span.end + 1;
    return new Line({ text: line, span }, tabs);
  });
}
