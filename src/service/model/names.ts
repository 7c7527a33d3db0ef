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
import { type Occurrence, type Reading, spanOfWords } from "./reading.js";
import type { Word } from "./word.js";

export type Meaning = Definition | "keyword" | undefined;

/** By folded name. */
type Scope = Map<string, Occurrence & { readonly definition: Definition }>;

export const callableKinds: readonly NameKind[] = ["subroutine", "distribution", "table"];

export function isMacro({ kind }: Definition): boolean {
  return kind === "text macro" || kind === "parameter";
}

export function definitionsIn(scope: Scope | undefined): Definition[] {
  return [...new Set(Array.from(scope?.values() ?? [], ({ definition }) => definition))];
}

export class Names {
  readonly globals: Scope = new Map();
  /** By the word that introduces each. A local in a macro's text is one definition, however many sections use the macro. */
  readonly definitions = new Map<Word, Definition>();
  /** For a definition such as `Mill{k}`, the names that it declares. */
  readonly instances = new Map<Definition, Set<string>>();
  readonly #reading: Reading;
  readonly #counters = new Map<Word, Definition>();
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
      const { key, text } = notes.tokens[position] as Token;
      if (scope.has(key)) continue;
      const definition = this.definitions.get(word) ?? this.#define(word, notes.referents[position] as NameKind);
      this.definitions.set(word, definition);
      if (word.template)
        this.instances.set(definition, (this.instances.get(definition) ?? new Set<string>()).add(text));
      scope.set(key, { definition, notes, position });
    }
    for (const { counter } of reading.loops)
      if (counter) this.#counters.set(counter, this.#define(counter, "constant"));
    this.#addTableNodes();
  }

  meaningOf(word: Word): Meaning {
    if (word.token.kind !== "word") return undefined;
    if (word.template && word.template.first !== word) return this.meaningOf(word.template.first);
    if (word.isKeyword && !word.notes) return "keyword";
    const [counter] = word.isKeyword ? [] : (word.counters ?? []);
    if (counter) return this.#counters.get(counter);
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
    const { notes, words } = this.#reading;
    const counter = this.#reading.wordAt(definition.span);
    if (words.some(({ counters }) => counters?.has(counter) && counters.size > 1)) return true;
    return notes.tokens.some(({ kind, span }, position) => {
      const role = notes.roles[position];
      if (kind !== "word" || !span.expansion || span.isComputed || !role || role === "macro as keyword") return false;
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

  /** A `distances` row makes a node of each location. Such a node has the location's definition, and is renamed with it. */
  #addTableNodes(): void {
    const { notes, tree } = this.#reading;
    if (!tree.some((node) => node.kind === "network" && node.rows.some(({ kind }) => kind === "distances"))) return;
    notes.phrases.forEach((phrase, position) => {
      const { key } = notes.tokens[position] as Token;
      const location =
        phrase?.keyword === "distances" && notes.referents[position] === "location" && this.globals.get(key);
      if (!location) return;
      const nodes = this.#scopeOf("node", rootOf(phrase));
      // An earlier row may have seemed to declare it.
      const earlier = nodes.get(key)?.definition;
      if (earlier?.kind === "node") this.definitions.delete(this.#reading.wordAt(earlier.span));
      nodes.set(key, location);
    });
  }

  #scopeOf(kind: "local" | "label" | "node", { first }: Phrase): Scope {
    const scope = this.#scopes[kind].get(first) ?? new Map();
    this.#scopes[kind].set(first, scope);
    return scope;
  }

  /** The scope in which a token declares its name. */
  #homeOf({ referents, phrases }: Notes, position: number): Scope {
    const [kind, phrase] = [referents[position], phrases[position] as Phrase];
    if (kind === "scenario") return this.#scenarios;
    if (kind !== "local" && kind !== "argument" && kind !== "label" && kind !== "node") return this.globals;
    return this.#scopeOf(kind === "argument" ? "local" : kind, kind === "node" ? rootOf(phrase) : ownerOf(phrase));
  }

  #define(word: Word, kind: NameKind): Definition {
    const [first, last] = this.#headOf(word);
    const head = spanOfWords(this.#reading, first, last);
    const lead = { start: this.#reading.words[first - 1]?.span.end ?? 0, end: head.start };
    const { text } = this.#reading;
    const name = word.template ? text.slice(word.span.start, word.template.last.span.end) : word.token.text;
    return { name, kind, span: word.nameSpan, head, lead };
  }

  /** The bounds of the head, row or statement around a word. */
  #headOf({ block, phrase, index, loop }: Word): [first: number, last: number] {
    if (loop) return [loop.first, loop.headLast];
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
