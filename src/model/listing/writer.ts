// Collects the text of a `.sim` file, and remembers where in the listing each piece of it came from.

import { refuse } from "../../source/problem.js";
import { maxSourceLength } from "../../source/readable.js";
import type { Span } from "../../source/source-file.js";
import { type Cell, type LogicLine, reworded } from "./layout/line.js";
import * as problems from "./problems.js";

/** A string is the converter's own text. It is placed at the next cell of its line, or else at the last one written. */
export type Piece = Cell | string | false | undefined | readonly Piece[];

const indentation = "    ";

export class Writer {
  /** The text so far, in order. */
  readonly cells: Cell[] = [];
  /** The cells that declare a name. */
  readonly names: Cell[] = [];
  /** Those among them that name a macro. */
  readonly macroNames = new Set<Cell>();
  readonly #introduced = new Set<string>();
  #place: Span = { start: 0, end: 0 };
  #length = 0;
  #isAfterGap = true;
  #wantsGap = false;

  /** For a name that is introduced by its first use, as a node's is. */
  nameOnce(cell: Cell): Cell {
    if (!this.#introduced.has(cell.text)) this.names.push(cell);
    this.#introduced.add(cell.text);
    return cell;
  }

  line(...pieces: readonly Piece[]): void {
    let pending = this.#wantsGap && !this.#isAfterGap ? "\n" : "";
    this.#isAfterGap = this.#wantsGap = false;
    const add = (piece: Piece): void => {
      if (!piece) return;
      if (typeof piece === "string") pending += piece;
      else if (!("text" in piece)) piece.forEach(add);
      else {
        this.#place = piece.span;
        this.#addOwn(pending);
        this.#add(piece);
        pending = "";
      }
    };
    add(pieces);
    this.#addOwn(`${pending}\n`);
  }

  /** One blank line, if anything follows. */
  gap(): void {
    this.#wantsGap = true;
  }

  comment(text: string): void {
    this.line(`# ${text}`.trimEnd());
  }

  /** Lines with or without their `#`. Empty ones at either end are padding. */
  notes(lines: readonly Cell[]): void {
    const texts = lines.map(({ text }) => text.replace(/^#\s?/, ""));
    const kept = texts.slice(Math.max(0, texts.findIndex(Boolean)), texts.findLastIndex(Boolean) + 1);
    if (kept.length === 0) return;
    for (const text of kept) this.comment(text);
    // The notes stay with what comes next.
    this.#isAfterGap = true;
  }

  indented(level: number, ...pieces: readonly Piece[]): void {
    this.line(indentation.repeat(level), pieces);
  }

  logic(lines: readonly LogicLine[], level = 1): void {
    const margin = lines.reduce((least, { depth }) => Math.min(least, depth), Infinity);
    for (const line of lines) this.indented(level, " ".repeat(line.depth - margin), line);
  }

  /** A declaration of several lines, set apart from its neighbours. */
  block(keyword: string, head: Piece, writeBody: () => void): void {
    this.gap();
    this.line(keyword, head);
    writeBody();
    this.line(`end_${keyword}`);
    this.gap();
  }

  #addOwn(text: string): void {
    if (text) this.#add(reworded({ span: this.#place }, text));
  }

  #add(cell: Cell): void {
    this.#length += cell.text.length;
    if (this.#length > maxSourceLength) refuse(problems.modelTooLarge(maxSourceLength, cell.span));
    this.cells.push(cell);
  }
}
