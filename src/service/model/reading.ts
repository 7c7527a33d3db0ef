// Runs the compiler's own parser over a model, and lays its notes on the tokens as they are written. The parser sees
// macros expanded, so the text of one is noted at each of its uses, and is also parsed alone, for its layout.
import { isBuiltIn } from "../../model/check/built-ins.js";
import { Expander } from "../../model/syntax/expand.js";
import { foresee } from "../../model/syntax/foresight.js";
import { tokenize } from "../../model/syntax/lexer.js";
import { extractMacros, type TextDefinition } from "../../model/syntax/macro-table.js";
import { type Note, Notes, type Phrase, rootOf } from "../../model/syntax/notes.js";
import { parseTime } from "../../model/syntax/parse-expression.js";
import { parseModel, parseText } from "../../model/syntax/parse-model.js";
import { statementWords } from "../../model/syntax/parse-statement.js";
import { Reader } from "../../model/syntax/reader.js";
import { outermostUse, type Place, type Token } from "../../model/syntax/token.js";
import { ProblemLog } from "../../source/problem.js";
import { SourceFile, type Span } from "../../source/source-file.js";
import { emptyAt, indexBefore } from "../spans.js";

/** A token of the file. */
export interface Word {
  readonly token: Token;
  readonly key: string;
  readonly span: Span;
  readonly index: number;
  /** What the parser made of it; in a macro's text, at the first use. `notes` are all that were made with it. */
  note: Note | undefined;
  notes: Notes | undefined;
  /** Whether it was replaced by a macro's text. */
  isExpanded: boolean;
  /** Whether it is part of the text of a macro, a parameter or a scenario's setting. */
  isText: boolean;
  /** The phrase that it is part of where it is written, and whether it begins that. An empty macro is part of none. */
  phrase: Phrase | undefined;
  opens: boolean;
  block: Block | undefined;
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

/** One reading of a word that may be a name. A word of a macro's text has one for each use. */
export interface Occurrence {
  readonly word: Word;
  readonly note: Note;
  /** `note` is at `position` among these. */
  readonly notes: Notes["notes"];
  readonly position: number;
}

/** The file is read at every key, so macros may not swell it as far as they may for the compiler. */
const maxExpandedTokens = 200_000;
const maxExpandedAlone = 200;

export class Reading {
  readonly words: readonly Word[];
  /** In the order of the text. */
  readonly blocks: Block[] = [];
  /** In the order in which the parser met them. */
  readonly occurrences: Occurrence[] = [];
  readonly #expander: Expander;
  readonly #tokens: readonly Token[];
  readonly #known: Reader["known"];
  readonly #declared: ReadonlySet<string>;
  readonly #notes = new Notes();
  /** Mistakes are the compiler's to report. */
  readonly #log = new ProblemLog();

  constructor(readonly text: string) {
    const written = tokenize(text);
    const table = extractMacros(written, new SourceFile(text), this.#log);
    this.words = written.slice(0, -1).map(toWord);
    this.#expander = new Expander(table, new Map(), isBuiltIn, this.#log);
    this.#tokens = this.#expander.expand(table.rest, maxExpandedTokens + written.length);
    this.#known = foresee(this.#tokens);
    parseModel(this.#reader(this.#tokens, this.#notes));
    this.#attach(this.#notes, { isAlone: false });
    this.#findBlocks();
    this.#declared = new Set(
      this.occurrences.filter(({ note }) => note.role === "declares").map(({ word }) => word.key),
    );
    for (const definition of table.definitions) this.#readDefinition(definition);
    this.blocks.sort((left, right) => left.first - right.first);
  }

  /** Parses up to `offset` once more, and then a caret, to learn what the parser looks for there. */
  probe(offset: number, startsLine: boolean, text?: Block): { notes: Notes; caret: Token } {
    const caret: Token = { kind: "word", key: "", text: "", span: emptyAt(offset), startsLine };
    const notes = new Notes(text?.phrase, caret);
    if (text) {
      const last = indexBefore(this.words, offset);
      let first = last + 1;
      while (this.words[first - 1]?.isText) first--;
      const tokens = this.words.slice(first, last + 1).map(({ token }) => token);
      parseText(this.#reader([...this.#expandAlone(tokens).slice(0, -1), caret, endAt(offset)], notes));
    } else {
      const end =
        this.#tokens.findLastIndex(({ kind, span }) => kind !== "end" && outermostUse(span).start < offset) + 1;
      const last = this.#notes.notes.slice(0, end).findLast(Boolean);
      const tokens = this.#tokens.slice(last ? rootOf(last.phrase).start : 0, end);
      parseModel(this.#reader([...tokens, caret, endAt(offset)], notes));
    }
    return { notes, caret };
  }

  #reader(tokens: readonly Token[], notes: Notes): Reader {
    return new Reader(tokens, this.#log, { known: this.#known, notes });
  }

  #expandAlone([first, ...others]: readonly Token[]): readonly Token[] {
    const tokens = first ? [{ ...first, startsLine: true }, ...others] : [];
    return this.#expander.expand(
      [...tokens, endAt(tokens.at(-1)?.span.end ?? 0)],
      maxExpandedAlone + 10 * tokens.length,
    );
  }

  #wordAt({ start }: Span): Word {
    return this.words[indexBefore(this.words, start + 1)] as Word;
  }

  /** Text that is parsed alone says what a word is only where no use has. */
  #attach(notes: Notes, { isAlone }: { isAlone: boolean }): void {
    let next = 0;
    const attach = (note: Note | undefined, position: number): void => {
      if (!note || note.token.kind === "end") return;
      const { token, role, phrase } = note;
      let place: Place = token.span;
      while (role === "macro as keyword" && place.expansion && this.#wordAt(place).key !== token.standsFor?.key) {
        place = place.expansion.use;
      }
      // Most tokens follow one another in the file, and need no search.
      let word = this.words[next]?.span === place ? (this.words[next] as Word) : this.#wordAt(place);
      if (!isAlone || !(word.note || place.expansion)) {
        word.note ??= note;
        word.notes ??= notes;
        const isName = token.kind === "word" && role !== "syntax" && role !== "macro as keyword";
        if (isName) this.occurrences.push({ word, note, notes: notes.notes, position });
      }
      word.isExpanded ||= token.isExcused === true;
      while (place.expansion) {
        place = place.expansion.use;
        word = this.#wordAt(place);
        word.isExpanded = true;
      }
      word.opens ||= !word.phrase && phrase.first === token;
      word.phrase ??= phrase;
      next = word.index + 1;
    };
    notes.notes.forEach(attach);
    notes.erased.forEach(attach);
  }

  #findBlocks(): void {
    let block: Block | undefined;
    for (const { phrase, index } of this.words) {
      const root = phrase && rootOf(phrase);
      // Text that begins no declaration has no keyword.
      if (!root?.keyword) continue;
      if (root !== block?.phrase) {
        block = { phrase: root, first: index, headLast: index, last: index };
        this.blocks.push(block);
      }
      if (phrase === root && block.headLast === block.last) block.headLast = index;
      for (let inner = block.last; inner <= index; inner++) (this.words[inner] as Word).block = block;
      block.last = index;
    }
  }

  /** The compiler takes these out before it parses, so their few tokens are noted here. */
  #readDefinition(definition: TextDefinition): void {
    const { head, body, closer, texts } = definition;
    const [keyword, name] = head;
    const first = this.#wordAt(keyword.span);
    const phrase: Phrase = { kind: "declaration", keyword: keyword.key, first: keyword, start: 0, parent: undefined };
    const lines = [head, ...(body ?? []), ...(closer ? [closer] : [])];
    const last = first.index + lines.reduce((count, line) => count + line.length, -1);
    const block = {
      phrase,
      first: first.index,
      headLast: first.index + head.length - 1,
      last,
      definition,
      outer: first.block,
    };
    this.blocks.push(block);
    for (const text of texts) this.#readText(text, phrase);
    const notes = new Notes(phrase);
    let position = 0;
    for (const line of lines) {
      if (line !== head) notes.begin(line === closer ? "closer" : "row", line[0].key, line[0], position);
      for (const token of line) {
        const word = this.words[first.index + position] as Word;
        word.block = block;
        if (token === name)
          notes.pass(
            position,
            token,
            "declares",
            keyword.key === "macro" ? "text macro" : (keyword.key as "parameter" | "scenario"),
          );
        else if (!word.isText && token === line[0] && line !== head && line !== closer)
          notes.pass(position, token, "mentions", "parameter");
        else if (!word.isText) notes.pass(position, token, token.key === "-" ? "sign" : "syntax");
        position++;
      }
      if (line !== head) notes.end();
    }
    this.#attach(notes, { isAlone: true });
  }

  /** As a value if it is one, and else as logic. */
  #readText(text: readonly Token[], outer: Phrase): void {
    const [first] = text;
    if (!first) return;
    const start = this.#wordAt(first.span).index;
    for (const word of this.words.slice(start, start + text.length)) word.isText = true;
    const tokens = this.#expandAlone(text);
    let notes = new Notes(outer);
    const reader = this.#reader(tokens, notes);
    // A word alone may be either.
    const isStatement = text.length === 1 && statementWords.has(first.key) && !this.#declared.has(first.key);
    if (isStatement || !reader.phrase("statement", () => reader.attempt(parseTime) && reader.atEnd)) {
      notes = new Notes(outer);
      parseText(this.#reader(tokens, notes));
    }
    this.#attach(notes, { isAlone: true });
  }
}

function toWord(token: Token, index: number): Word {
  const { key, span } = token;
  return {
    token,
    key,
    span,
    index,
    note: undefined,
    notes: undefined,
    isExpanded: false,
    isText: false,
    phrase: undefined,
    opens: false,
    block: undefined,
  };
}

function endAt(offset: number): Token {
  return { kind: "end", key: "", text: "", span: emptyAt(offset), startsLine: true };
}

/** The `Mill` of `Mill.2`. */
export function nameSpan({ token, span }: Word): Span {
  return token.unit === undefined ? span : { start: span.start, end: span.start + token.text.length };
}

export function spanOfWords({ words }: Reading, first: number, last: number): Span {
  return { start: (words[first] as Word).span.start, end: (words[last] as Word).span.end };
}
