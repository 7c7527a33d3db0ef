// Gives each name its definition. The parser has said what each token declares or must stand for, and whose logic it is in.
import { ownerOf, type Phrase, rootOf } from "../../model/syntax/notes.js";
import type { Token } from "../../model/syntax/token.js";
import { reservedWords } from "../../model/syntax/words.js";
import type { Definition, Mention, NameKind } from "../document.js";
import { functions } from "./glossary/functions.js";
import { timeUnits } from "./glossary/keyword.js";
import { vocabulary } from "./glossary/vocabulary.js";
import { nameSpan, type Occurrence, type Reading, spanOfWords, type Word } from "./reading.js";

/** By folded name. */
type Scope = Map<string, Definition>;
type LocalKind = "local" | "label" | "node";

export const callableKinds: readonly NameKind[] = ["subroutine", "distribution", "table"];

export function isMacro({ kind }: Definition): boolean {
  return kind === "text macro" || kind === "parameter";
}

export class Names {
  readonly globals: Scope = new Map();
  /** The word that introduces each definition, in the order of the text. */
  readonly homes = new Map<Definition, Word>();
  /** By the index of the word. */
  readonly meanings: (Definition | "keyword" | undefined)[];
  readonly mentions: Mention[] = [];
  /** What a word in a macro's text stands for at one use, and not at another. */
  readonly entangled = new Set<Definition>();
  readonly #reading: Reading;
  readonly #scenarios: Scope = new Map();
  /** By the first token of their owner, which a probe shares with the reading. */
  readonly #scopes: Record<LocalKind, Map<Token, Scope>> = { local: new Map(), label: new Map(), node: new Map() };
  /** The names in each head. */
  readonly #heads = new Map<Token, string[]>();
  readonly #roots = new Map<Definition, Phrase>();
  readonly #definitions = new Map<Word, Definition>();
  #latestHead: { phrase: Phrase | undefined; first: number; last: number } | undefined;

  constructor(reading: Reading) {
    this.#reading = reading;
    const { words, occurrences } = reading;
    this.meanings = words.map(({ token, note }) =>
      note && token.kind === "word" && (note.role === "syntax" || note.role === "macro as keyword")
        ? "keyword"
        : undefined,
    );
    const locals = this.#declareAll(occurrences);
    occurrences.forEach((occurrence, position) => {
      const { word, note } = occurrence;
      const meaning = this.#resolve(occurrence, locals[position]);
      const first = this.meanings[word.index];
      if (note === word.note) this.meanings[word.index] = meaning;
      else if (meaning !== first)
        for (const each of [first, meaning]) if (typeof each === "object") this.entangled.add(each);
    });
    for (const word of words) {
      // The use of an empty macro leaves the parser no token.
      if (word.isExpanded || !word.note) this.meanings[word.index] = this.globals.get(word.key);
      const definition = this.definitionOf(word);
      if (definition) this.mentions.push({ span: nameSpan(word), definition });
      if (definition && this.#definitions.get(word) === definition) this.homes.set(definition, word);
    }
  }

  definitionOf({ index }: Word): Definition | undefined {
    const meaning = this.meanings[index];
    return meaning === "keyword" ? undefined : meaning;
  }

  /** The locals or the labels of the logic that a phrase is part of. */
  inLogic(kind: "local" | "label", phrase: Phrase): Scope | undefined {
    return this.#scopes[kind].get(ownerOf(phrase).first);
  }

  /** The nodes of a network, or of the one that a resource is on. */
  nodesOf(key: string, { throughResource } = { throughResource: true }): Scope | undefined {
    const definition = this.globals.get(key);
    const root = definition && this.#roots.get(definition);
    if (definition?.kind === "network") return root && this.nodesIn(root);
    return root && definition?.kind === "resource" && throughResource ? this.nodesIn(root) : undefined;
  }

  /** The nodes that a declaration may name: its own, or those of what its head names. */
  nodesIn(phrase: Phrase): Scope | undefined {
    const { keyword, first } = rootOf(phrase);
    if (keyword === "network") return this.#scopes.node.get(first);
    const throughResource = keyword !== "resource";
    return this.#heads
      .get(first)
      ?.map((key) => this.nodesOf(key, { throughResource }))
      .find(Boolean);
  }

  /** Returns the local that each occurrence sees: one is visible only after its declaration and its first value. */
  #declareAll(occurrences: readonly Occurrence[]): (Definition | undefined)[] {
    let latest: Occurrence | undefined;
    return occurrences.map((occurrence) => {
      const { word, note } = occurrence;
      const { phrase, role, referent } = note;
      if (phrase.kind === "declaration") entryOf(this.#heads, phrase.first, () => []).push(word.key);
      if (role === "declares") {
        latest = occurrence;
        const scope = this.#scopeOf(referent as NameKind, phrase);
        if (!scope.has(word.key)) scope.set(word.key, this.#define(word, referent as NameKind, phrase));
      }
      const isInOwnValue = role !== "declares" && latest?.word.key === word.key && latest.note.phrase === phrase;
      return isInOwnValue ? undefined : this.inLogic("local", phrase)?.get(word.key);
    });
  }

  #scopeOf(kind: NameKind, phrase: Phrase): Scope {
    if (kind === "scenario") return this.#scenarios;
    if (kind === "node") return entryOf(this.#scopes.node, rootOf(phrase).first, () => new Map());
    if (kind !== "local" && kind !== "argument" && kind !== "label") return this.globals;
    return entryOf(this.#scopes[kind === "label" ? kind : "local"], ownerOf(phrase).first, () => new Map());
  }

  /** A local in a macro's text is one definition, however many sections use the macro. */
  #define(word: Word, kind: NameKind, phrase: Phrase): Definition {
    return entryOf(this.#definitions, word, () => {
      const [first, last] = this.#headOf(word);
      const head = spanOfWords(this.#reading, first, last);
      const lead = { start: this.#reading.words[first - 1]?.span.end ?? 0, end: head.start };
      const definition = { name: word.token.text, kind, span: nameSpan(word), head, lead };
      this.#roots.set(definition, phrase);
      return definition;
    });
  }

  /** The bounds of the head, row or statement around a word. */
  #headOf({ block, phrase, index }: Word): [first: number, last: number] {
    if (block && phrase === block.phrase) return [block.first, block.headLast];
    const { words } = this.#reading;
    if (!this.#latestHead || this.#latestHead.phrase !== phrase) {
      let [first, last] = [index, index];
      while (phrase && words[first - 1]?.phrase === phrase) first--;
      while (phrase && words[last + 1]?.phrase === phrase) last++;
      this.#latestHead = { phrase, first, last };
    }
    return [this.#latestHead.first, this.#latestHead.last];
  }

  #resolve(
    { word: { key }, note, notes, position }: Occurrence,
    local: Definition | undefined,
  ): Definition | "keyword" | undefined {
    const { role, referent, phrase } = note;
    if (role === "declares") return this.#scopeOf(referent as NameKind, phrase).get(key);
    const keyAt = (offset: number): string => notes[position + offset]?.token.key ?? "";
    const global = this.globals.get(key);
    const isSkipped = role === "skipped";
    if (referent === "label" || (isSkipped && keyAt(-1) === "goto")) return this.inLogic("label", phrase)?.get(key);
    if (keyAt(-1) === ".") return this.nodesOf(keyAt(-2))?.get(key);
    if (referent === "node") return this.nodesIn(phrase)?.get(key);
    if (referent === "function" || (isSkipped && keyAt(1) === "(")) {
      if (functions.has(key)) return global && callableKinds.includes(global.kind) ? global : undefined;
    }
    if (timeUnits.has(key) && keyAt(-1) === "(" && functions.get(keyAt(-2))?.form.includes("timeUnit"))
      return "keyword";
    if (!isSkipped) return referent === "value" || referent === "storage" ? (local ?? global) : (global ?? local);
    // What was skipped after a mistake is taken for the likeliest thing of its name.
    if (reservedWords.has(key)) return "keyword";
    const node = phrase.kind === "statement" ? undefined : this.nodesIn(phrase)?.get(key);
    return (
      local ??
      (phrase.kind === "row" ? (node ?? global) : (global ?? node)) ??
      (vocabulary.has(key) ? "keyword" : undefined)
    );
  }
}

function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}
