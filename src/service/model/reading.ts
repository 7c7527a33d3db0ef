// Runs the compiler's own parser over a model, and lays its notes on the tokens as they are written. The parser sees
// macros expanded, so the text of one is noted at each of its uses, and is also parsed alone, for its layout.
import { isBuiltIn } from "../../model/check/built-ins.js";
import { Expander } from "../../model/syntax/expander.js";
import { foresee } from "../../model/syntax/foresight.js";
import { tokenize } from "../../model/syntax/lexer.js";
import { extractMacros, type TextDefinition } from "../../model/syntax/macro-table.js";
import { type Declarable, Notes, type Phrase, type Role, rootOf } from "../../model/syntax/notes.js";
import { parseTime } from "../../model/syntax/parse-expression.js";
import { noteText, parseModel } from "../../model/syntax/parse-model.js";
import { statementWords } from "../../model/syntax/parse-statement.js";
import { Reader } from "../../model/syntax/reader.js";
import { amend, outermostUse, type Place, type Token } from "../../model/syntax/token.js";
import type { Declaration } from "../../model/syntax/tree.js";
import { ProblemLog } from "../../source/problem.js";
import { SourceFile, type Span } from "../../source/source-file.js";
import { emptyAt, indexBefore } from "../spans.js";
import { NotingRepeater } from "./repetition.js";
import { type Block, Word, type WrittenLoop } from "./word.js";

/** One reading of a word: the token at `position`, among those that `notes` are about. */
export interface Occurrence {
  readonly notes: Notes;
  readonly position: number;
}

/** The file is read at every key, so macros may not swell it as far as they may for the compiler. */
const maxExpandedTokens = 200_000;
const maxExpandedAlone = 200;

const definedKinds: Readonly<Record<string, Declarable>> = {
  macro: "text macro",
  parameter: "parameter",
  scenario: "scenario",
};

export class Reading {
  readonly words: readonly Word[];
  /** In the order of the text. */
  readonly blocks: Block[] = [];
  /** Each comes before those inside it. */
  readonly loops: readonly WrittenLoop[];
  /** Of the names that are declared, in the order in which the parser met them. */
  readonly declarations: (Occurrence & { readonly word: Word })[] = [];
  /** On the whole file, with its macros expanded. */
  readonly notes: Notes;
  readonly tree: readonly Declaration[];
  readonly #expander: Expander;
  readonly #known: Reader["known"];
  /** Mistakes are the compiler's to report. */
  readonly #log = new ProblemLog();

  constructor(readonly text: string) {
    const written = tokenize(text);
    const table = extractMacros(written, new SourceFile(text), this.#log);
    this.words = written.slice(0, -1).map((token, index) => new Word(token, index));
    const setting = [table, new Map(), isBuiltIn, this.#log] as const;
    const repeater = table.hasLoops ? new NotingRepeater((span) => this.wordAt(span), ...setting) : undefined;
    this.loops = repeater?.loops ?? [];
    this.#expander = repeater ?? new Expander(...setting);
    this.notes = new Notes(this.#expander.expand(table.rest, maxExpandedTokens + written.length));
    this.#known = foresee(this.notes.tokens);
    this.tree = parseModel(this.#reader(this.notes));
    this.#attach(this.notes);
    this.#findBlocks();
    const declared = new Set(this.declarations.map(({ word }) => word.key));
    for (const definition of table.definitions) this.#readDefinition(definition, declared);
    this.blocks.sort((left, right) => left.first - right.first);
  }

  /** The word at a place, which may lie in a macro's text. */
  wordAt({ start }: Span): Word {
    return this.words[indexBefore(this.words, start + 1)] as Word;
  }

  /** Those whose lines hold an offset, outermost first. */
  loopsAround(offset: number): WrittenLoop[] {
    const before = indexBefore(this.words, offset);
    return this.loops.filter(({ headLast, last, isClosed }) => headLast <= before && (before < last || !isClosed));
  }

  /** Parses up to `offset` once more, and then a caret, to learn what the parser looks for there. */
  probe(offset: number, startsLine: boolean, text?: Block): Notes {
    const caret: Token = { kind: "word", key: "", text: "", span: emptyAt(offset), startsLine };
    const before = text ? this.#textBefore(offset) : this.#declarationBefore(offset);
    const notes = new Notes([...before, caret, endAt(offset)], text?.phrase, caret);
    (text ? noteText : parseModel)(this.#reader(notes));
    return notes;
  }

  #textBefore(offset: number): readonly Token[] {
    const last = indexBefore(this.words, offset);
    let first = last + 1;
    while (this.words[first - 1]?.isText) first--;
    return this.#expandAlone(this.words.slice(first, last + 1).map(({ token }) => token)).slice(0, -1);
  }

  #declarationBefore(offset: number): readonly Token[] {
    const { tokens, phrases } = this.notes;
    const last = tokens.findLastIndex(({ kind, span }) => kind !== "end" && outermostUse(span).start < offset);
    const phrase = phrases.findLast((found, position) => found && position <= last);
    return tokens.slice(phrase ? rootOf(phrase).start : 0, last + 1);
  }

  #reader(notes: Notes): Reader {
    return new Reader(notes.tokens, this.#log, { known: this.#known, notes });
  }

  #expandAlone([first, ...others]: readonly Token[]): readonly Token[] {
    const tokens = first ? [amend(first, { startsLine: true }), ...others] : [];
    return this.#expander.expand(
      [...tokens, endAt(tokens.at(-1)?.span.end ?? 0)],
      maxExpandedAlone + 10 * tokens.length,
    );
  }

  #attach(notes: Notes): void {
    const { tokens, roles } = notes;
    let next = this.words[0];
    for (let position = 0; position < tokens.length; position++) {
      const token = tokens[position] as Token;
      const role = roles[position];
      if (!role || token.kind === "end") continue;
      // Most tokens follow one another in the file, and need no search.
      const own = next?.token === token ? next : this.wordAt(token.span);
      next = this.words[this.#note(own, token, role, notes, position).index + 1];
    }
    for (const { token, position } of notes.erased)
      this.#note(this.wordAt(token.span), token, "syntax", notes, position);
  }

  /** Returns the word that brought the token to the text that was parsed: its own, or the use of a macro. */
  #note(own: Word, token: Token, role: Role, notes: Notes, position: number): Word {
    let word = own;
    let place: Place = token.span;
    while (role === "macro as keyword" && place.expansion && word.key !== token.standsFor?.key) {
      place = place.expansion.use;
      word = this.wordAt(place);
    }
    // Text that is parsed alone says what a word is only where no use has.
    const isTelling = notes === this.notes || !(word.notes || place.expansion);
    if (isTelling && role === "declares") this.declarations.push({ word, notes, position });
    if (isTelling && !word.notes) {
      word.notes = notes;
      word.position = position;
      word.role = role;
    }
    word.isExpanded ||= token.isExcused === true;
    while (place.expansion) {
      place = place.expansion.use;
      word = this.wordAt(place);
      word.isExpanded = true;
    }
    if (!word.phrase) {
      word.phrase = notes.phrases[position];
      word.opens = word.phrase?.first === token;
      const last = word.template?.last.index ?? 0;
      for (let inner = word.index + 1; inner <= last; inner++) (this.words[inner] as Word).phrase = word.phrase;
    }
    return word;
  }

  #findBlocks(): void {
    let block: Block | undefined;
    let latest: Phrase | undefined;
    let root: Phrase | undefined;
    for (const { phrase, index } of this.words) {
      if (phrase !== latest) root = phrase && rootOf(phrase);
      latest = phrase;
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
  #readDefinition(definition: TextDefinition, declared: ReadonlySet<string>): void {
    const { head, body = [], closer, texts } = definition;
    const [keyword, name] = head;
    const { index: first, block: outer } = this.wordAt(keyword.span);
    const phrase: Phrase = { kind: "declaration", keyword: keyword.key, first: keyword, start: 0, parent: undefined };
    const lines = [head, ...body, ...(closer ? [closer] : [])];
    const notes = new Notes(lines.flat(), phrase);
    const block = {
      phrase,
      first,
      headLast: first + head.length - 1,
      last: first + notes.tokens.length - 1,
      definition,
      outer,
    };
    this.blocks.push(block);
    for (const text of texts) this.#readText(text, phrase, declared);
    let position = 0;
    for (const line of lines) {
      const isRow = line !== head && line !== closer;
      if (line !== head) notes.begin(isRow ? "row" : "closer", line[0].key, line[0], position);
      for (const token of line) {
        const word = this.words[first + position] as Word;
        word.block = block;
        if (token === name) notes.pass(position, "declares", definedKinds[keyword.key]);
        else if (!word.isText && isRow && token === line[0]) notes.pass(position, "mentions", "parameter");
        else if (!word.isText) notes.pass(position, token.key === "-" ? "sign" : "syntax");
        position++;
      }
      if (line !== head) notes.end();
    }
    this.#attach(notes);
  }

  /** As a value if it is one, and else as logic. A word alone may be either, and is a value if it is `declared`. */
  #readText(text: readonly Token[], outer: Phrase, declared: ReadonlySet<string>): void {
    const [first] = text;
    if (!first) return;
    const start = this.wordAt(first.span).index;
    for (const word of this.words.slice(start, start + text.length)) word.isText = true;
    let notes = new Notes(this.#expandAlone(text), outer);
    const reader = this.#reader(notes);
    const isStatement =
      statementWords.has(first.key) && (text.length === 1 ? !declared.has(first.key) : !reader.atName());
    if (isStatement || !reader.phrase("statement", () => reader.attempt(parseTime) && reader.atEnd)) {
      notes = new Notes(notes.tokens, outer);
      noteText(this.#reader(notes));
    }
    this.#attach(notes);
  }
}

function endAt(offset: number): Token {
  return { kind: "end", key: "", text: "", span: emptyAt(offset), startsLine: true };
}

export function spanOfWords({ words }: Reading, first: number, last: number): Span {
  return { start: (words[first] as Word).span.start, end: (words[last] as Word).span.end };
}
