// The tokens of a model as they are written, with what the reading has found out about each.
import type { TextDefinition } from "../../model/syntax/macro-table.js";
import type { Notes, Phrase, Role } from "../../model/syntax/notes.js";
import type { Token } from "../../model/syntax/token.js";
import type { Span } from "../../source/source-file.js";

/** A token of the file. */
export class Word {
  /** Where the parser met it; for a word of a macro's text, at the first use. */
  notes: Notes | undefined = undefined;
  position = 0;
  role: Role | undefined = undefined;
  /** Whether it was replaced by a macro's text. */
  isExpanded = false;
  /** Whether it is part of the text of a macro, a parameter or a scenario's setting. */
  isText = false;
  /** The phrase that it is part of where it is written, and whether it begins that. An empty macro is part of none. */
  phrase: Phrase | undefined = undefined;
  opens = false;
  block: Block | undefined = undefined;
  /** For each word of a name such as `Cell{k}_In`, but for those in its braces. */
  template: WrittenTemplate | undefined = undefined;
  /** For the words of the head and the closer of a `for`. */
  loop: WrittenLoop | undefined = undefined;
  /** Whether a bound, or what is in the braces of a name, may go on after it. */
  isInArithmetic = false;
  /** Whether it is part of a template, and must touch the word before. */
  isJoined = false;
  /** The counters that it stands for. In a macro's text, it may be another at each use. */
  counters: Set<Word> | undefined = undefined;

  constructor(
    readonly token: Token,
    readonly index: number,
  ) {}

  get key(): string {
    return this.template?.first === this ? this.template.key : this.token.key;
  }

  get span(): Span {
    return this.token.span;
  }

  /** The `Mill` of `Mill.2`. */
  get nameSpan(): Span {
    const { unit, span, text } = this.token;
    return unit === undefined ? span : { start: span.start, end: span.start + text.length };
  }

  get isKeyword(): boolean {
    return (
      this.token.kind === "word" && (this.role === "macro as keyword" || (this.role === "syntax" && !this.counters))
    );
  }
}

/** A declaration. Its bounds are indices of words. */
export interface Block {
  readonly phrase: Phrase;
  readonly first: number;
  headLast: number;
  last: number;
  /** Set for a macro, a parameter or a scenario, which may stand inside the section `outer`. */
  readonly definition?: TextDefinition;
  readonly outer?: Block | undefined;
}

export interface WrittenTemplate {
  readonly first: Word;
  readonly last: Word;
  /** What all its names have in common: `cell#_in`. */
  readonly shape: string;
  /** Of the first name that it gives. */
  key: string;
}

/** A `for`. Its bounds are indices of words. */
export interface WrittenLoop {
  readonly counter: Word | undefined;
  readonly first: number;
  readonly headLast: number;
  /** Its closer, if it has one. */
  readonly last: number;
  readonly isClosed: boolean;
  /** How many loops it is in. */
  readonly depth: number;
}
