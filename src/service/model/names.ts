// Gives each name its definition, as the compiler's checks have bound it. The scopes here serve completion, and a guess
// at the names that the checks never see: those in skipped text, and in a macro that nothing uses.
import { checkModel } from "../../model/check/check.js";
import { type Notes, ownerOf, type Phrase, rootOf } from "../../model/syntax/notes.js";
import type { Place, Token } from "../../model/syntax/token.js";
import { reservedWords } from "../../model/syntax/words.js";
import { ProblemLog } from "../../source/problem.js";
import type { Definition, NameKind } from "../document.js";
import { functions } from "./glossary/functions.js";
import { timeUnits } from "./glossary/keyword.js";
import { vocabulary } from "./glossary/vocabulary.js";
import { type Occurrence, type Reading, spanOfWords, type Word } from "./reading.js";

export type Meaning = Definition | "keyword" | undefined;

/** By folded name. */
type Scope = Map<string, Occurrence & { readonly definition: Definition }>;

export const callableKinds: readonly NameKind[] = ["subroutine", "distribution", "table"];

export function isMacro({ kind }: Definition): boolean {
  return kind === "text macro" || kind === "parameter";
}

export function definitionsIn(scope: Scope | undefined): Definition[] {
  return Array.from(scope?.values() ?? [], ({ definition }) => definition);
}

export class Names {
  readonly globals: Scope = new Map();
  /** By the word that introduces each. A local in a macro's text is one definition, however many sections use the macro. */
  readonly definitions = new Map<Word, Definition>();
  readonly #reading: Reading;
  readonly #scenarios: Scope = new Map();
  /** By the first token of their owner, which a probe shares with the reading. */
  readonly #scopes = { local: new Map<Token, Scope>(), label: new Map<Token, Scope>(), node: new Map<Token, Scope>() };
  /** Where each name that the checks have bound is declared, by the place of its use. */
  #bound: Map<Place, Place> | undefined;
  #latestHead: { phrase: Phrase | undefined; first: number; last: number } | undefined;

  constructor(reading: Reading) {
    this.#reading = reading;
    for (const { word, notes, position } of reading.declarations) {
      const scope = this.#homeOf(notes, position);
      if (scope.has(word.key)) continue;
      const definition = this.definitions.get(word) ?? this.#define(word, notes.referents[position] as NameKind);
      this.definitions.set(word, definition);
      scope.set(word.key, { definition, notes, position });
    }
  }

  meaningOf(word: Word): Meaning {
    if (word.token.kind !== "word") return undefined;
    // The use of an empty macro leaves the parser no token.
    if (word.isExpanded || !word.notes) return this.globals.get(word.key)?.definition;
    return word.isKeyword ? "keyword" : this.#resolve(word.notes, word.position);
  }

  definitionOf(word: Word): Definition | undefined {
    const meaning = this.meaningOf(word);
    return meaning === "keyword" ? undefined : meaning;
  }

  /** Whether a word of a macro's text stands for this at one use, and for something else at another. */
  isEntangled(definition: Definition): boolean {
    const { notes } = this.#reading;
    return notes.tokens.some(({ kind, span }, position) => {
      const role = notes.roles[position];
      if (kind !== "word" || !span.expansion || !role || role === "macro as keyword") return false;
      const meanings = [
        this.meaningOf(this.#reading.wordAt(span)),
        role === "syntax" ? "keyword" : this.#resolve(notes, position),
      ];
      return meanings[0] !== meanings[1] && meanings.includes(definition);
    });
  }

  /** The locals or the labels of the logic that a phrase is part of. */
  inLogic(kind: "local" | "label", phrase: Phrase): Scope | undefined {
    return this.#scopes[kind].get(ownerOf(phrase).first);
  }

  /** The nodes of a network, or of the one that a resource is on. */
  nodesOf(key: string, kinds: readonly NameKind[] = ["network"]): Scope | undefined {
    const entry = this.globals.get(key);
    const phrase = entry?.notes.phrases[entry.position];
    return phrase && entry && kinds.includes(entry.definition.kind) ? this.nodesIn(phrase) : undefined;
  }

  /** The nodes that a declaration may name: its own, or those of what its head names. */
  nodesIn(phrase: Phrase): Scope | undefined {
    const { keyword, first, start } = rootOf(phrase);
    if (keyword === "network") return this.#scopes.node.get(first);
    const { tokens, phrases } = this.#reading.notes;
    // A probe counts from the start of its declaration.
    for (
      let position = tokens[start] === first ? start : tokens.indexOf(first);
      phrases[position]?.first === first;
      position++
    ) {
      const nodes = this.nodesOf(
        (tokens[position] as Token).key,
        keyword === "resource" ? ["network"] : ["network", "resource"],
      );
      if (nodes) return nodes;
    }
    return undefined;
  }

  /** The scope in which a token declares its name. */
  #homeOf({ referents, phrases }: Notes, position: number): Scope {
    const [kind, phrase] = [referents[position], phrases[position] as Phrase];
    if (kind === "scenario") return this.#scenarios;
    if (kind !== "local" && kind !== "argument" && kind !== "label" && kind !== "node") return this.globals;
    const scopes = this.#scopes[kind === "argument" ? "local" : kind];
    const { first } = kind === "node" ? rootOf(phrase) : ownerOf(phrase);
    const scope = scopes.get(first) ?? new Map();
    scopes.set(first, scope);
    return scope;
  }

  #define(word: Word, kind: NameKind): Definition {
    const [first, last] = this.#headOf(word);
    const head = spanOfWords(this.#reading, first, last);
    const lead = { start: this.#reading.words[first - 1]?.span.end ?? 0, end: head.start };
    return { name: word.token.text, kind, span: word.nameSpan, head, lead };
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

  #resolve(notes: Notes, position: number): Meaning {
    const { key, span } = notes.tokens[position] as Token;
    if (notes.roles[position] === "declares") return this.#homeOf(notes, position).get(key)?.definition;
    this.#bound ??= bindPlaces(this.#reading);
    const declared = this.#bound.get(span);
    return (declared && this.definitions.get(this.#reading.wordAt(declared))) ?? this.#guess(notes, position);
  }

  /** The likeliest thing of a name. */
  #guess({ tokens, roles, referents, phrases }: Notes, position: number): Meaning {
    const keyAt = (distance: number): string => tokens[position + distance]?.key ?? "";
    const [key, referent, phrase] = [keyAt(0), referents[position], phrases[position] as Phrase];
    const within = (scope: Scope | undefined): Definition | undefined => scope?.get(key)?.definition;
    if (referent === "label" || keyAt(-1) === "goto") return within(this.inLogic("label", phrase));
    if (referent === "figure") return undefined;
    if (keyAt(-1) === "." && phrase.keyword !== "measure") return within(this.nodesOf(keyAt(-2)));
    if (referent === "node") return within(this.nodesIn(phrase));
    if (functions.has(key) && (referent === "function" || keyAt(1) === "(")) return undefined;
    if (keyAt(-1) === "(" && timeUnits.has(key) && functions.get(keyAt(-2))?.form.includes("timeUnit"))
      return "keyword";
    const named = within(this.inLogic("local", phrase)) ?? within(this.globals);
    if (roles[position] !== "skipped") return named;
    if (reservedWords.has(key)) return "keyword";
    const mayBeNode = rootOf(phrase).keyword === "network" || phrase.keyword === "resource";
    const node = mayBeNode ? within(this.nodesIn(phrase)) : undefined;
    return (phrase.kind === "row" ? (node ?? named) : (named ?? node)) ?? (vocabulary.has(key) ? "keyword" : undefined);
  }
}

function bindPlaces({ tree }: Reading): Map<Place, Place> {
  const places = new Map<Place, Place>();
  for (const [use, { name }] of checkModel(tree, new ProblemLog()).bindings) places.set(use.span, name.span);
  return places;
}
