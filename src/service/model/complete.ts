// Completion. The parser reads up to the cursor, and what it looks for there is what is offered.
import { type Notes, ownerOf, type Phrase, type Referent, rootOf, type Wish } from "../../model/syntax/notes.js";
import type { Completion, Completions, Definition, NameKind } from "../document.js";
import { offerDefinition, offerGlosses } from "../passages.js";
import { emptyAt, indexBefore, textAt } from "../spans.js";
import { glossOf, glossOfPhrase, keywordsPassed, type Surroundings, signatureAt, surroundingsOf } from "./explain.js";
import { completeFormula } from "./figures.js";
import { closers, declarations } from "./glossary/declarations.js";
import { functions } from "./glossary/functions.js";
import { type Keyword, type Keywords, timeUnits } from "./glossary/keyword.js";
import { repetition } from "./glossary/repetition.js";
import { connectives, operators, routingHead, statements } from "./glossary/statements.js";
import { callableKinds, definitionsIn, isMacro, type Names } from "./names.js";
import type { Reading } from "./reading.js";
import type { Block, Word } from "./word.js";

export function completeAt(reading: Reading, names: Names, offset: number): Completions | undefined {
  const touched = reading.words[indexBefore(reading.words, offset)];
  const inFormula = touched && completeFormula(reading, names, touched, offset);
  if (inFormula) return inFormula;
  // The dot of `Floor.` is no token until a name follows it.
  if (touched?.token.text === "." && touched.span.end === offset) {
    const network = reading.words[touched.index - 1];
    const nodes = names.nodesOf((network?.template?.first ?? network)?.key ?? "");
    return { span: emptyAt(offset), options: offerNames(reading, names, definitionsIn(nodes), offset) };
  }
  const isInside = touched !== undefined && offset <= touched.span.end;
  // Nothing can be added to a number, or helped inside a string.
  if (isInside && touched.token.kind !== "word" && touched.token.kind !== "symbol") return undefined;
  const span = isInside && touched.token.kind === "word" ? touched.nameSpan : emptyAt(offset);
  const surroundings = offset > span.end ? undefined : surroundingsOf(reading, span.start);
  return surroundings && { span, options: new Proposer(reading, names, surroundings, span.start).options() };
}

/** Outside every `for`, `Mill{k}` is offered as the first of the names that it declares. */
function offerNames(reading: Reading, names: Names, definitions: readonly Definition[], offset: number): Completion[] {
  const isInLoop = reading.loopsAround(offset).length > 0;
  return definitions.flatMap((definition) => {
    const option = offerDefinition(reading.text, definition);
    const instances = isInLoop ? undefined : names.instances.get(definition);
    return instances ? [...instances].slice(0, maxInstances).map((label) => ({ ...option, label })) : option;
  });
}

const maxInstances = 100;

const storageKinds: readonly NameKind[] = ["local", "argument", "variable", "attribute", "array"];
const valueKinds: readonly NameKind[] = [...storageKinds, ...callableKinds];
const elementKinds: readonly NameKind[] = ["entity", "location", "resource"];

const kindsOf: Partial<Record<Referent, readonly NameKind[]>> = {
  facility: ["location", "resource"],
  storage: storageKinds,
  "location or network": ["location", "network"],
};

/** The parameters of functions that take a name, as the glossary calls them. */
const namedParameters: readonly string[] = ["facility", "location", "resource", "entity", "array", "file"];

/** The functions that can stand for the name of an element. */
const standIns: Partial<Record<Referent, readonly string[]>> = {
  entity: ["ent"],
  location: ["loc"],
  resource: ["res", "ownedresource"],
};

/** Of the words that could go on with the line above, those that people put at the start of a line. */
const lineStarters = ["else", "until", "end"];

class Proposer {
  readonly #reading: Reading;
  readonly #names: Names;
  readonly #at: Surroundings;
  readonly #offset: number;
  readonly #globals: readonly Definition[];

  constructor(reading: Reading, names: Names, surroundings: Surroundings, offset: number) {
    this.#reading = reading;
    this.#names = names;
    this.#at = surroundings;
    this.#offset = offset;
    this.#globals = definitionsIn(names.globals);
  }

  options(): Completion[] {
    const { previous, startsLine } = this.#at;
    if (previous?.isInArithmetic && !startsLine) return this.#inArithmetic(previous);
    if (previous?.loop && !startsLine) return [];
    const block = previous?.block;
    const definition = block?.definition;
    const isInDefinition =
      block && definition && (!startsLine || (definition.body && previous.phrase?.kind !== "closer"));
    return isInDefinition ? this.#inDefinition(block) : this.#probe();
  }

  /** In the bounds of a `for`, or between the braces of a name. */
  #inArithmetic({ loop, token, isKeyword }: Word): Completion[] {
    const isAfterValue = token.kind === "symbol" ? token.key === ")" : !isKeyword;
    if (isAfterValue) return loop ? only(repetition, "to") : [];
    const counters = this.#counters().filter(({ span }) => span.start !== loop?.counter?.span.start);
    return this.#offer([...counters, ...this.#globals.filter(isMacro)]);
  }

  /** Of the loops around the cursor, innermost first. */
  #counters(): Definition[] {
    const loops = this.#reading.loopsAround(this.#offset).toReversed();
    return loops.flatMap(({ counter }) => (counter && this.#names.definitionOf(counter)) ?? []);
  }

  /** For the start of a line that is no logic. */
  #repetition(): Completion[] {
    const isOpen = this.#reading.loopsAround(this.#offset).some(({ isClosed }) => !isClosed);
    return only(repetition, "for", ...(isOpen ? ["end_for"] : []));
  }

  #inDefinition(block: Block): Completion[] {
    const { previous, startsLine } = this.#at;
    const { keyword } = block.phrase;
    if (startsLine && keyword === "scenario") {
      return [...this.#definitions(block.phrase, ({ kind }) => kind === "parameter"), ...only(closers, "end_scenario")];
    }
    if (startsLine) return this.#probe(block);
    if (previous?.isText) {
      const options = this.#probe(block);
      const isWhole = keyword === "parameter" && !options.some(({ kind }) => kind === "function");
      return [...(isWhole ? only(declarations.get(keyword)?.words, "from") : []), ...options];
    }
    if (previous?.key === "=")
      return distinct([...this.#values(block.phrase), ...(keyword === "macro" ? this.#statements(block.phrase) : [])]);
    return previous?.token.kind === "number" ? only(declarations.get(keyword)?.words, "to") : [];
  }

  #probe(text?: Block): Completion[] {
    const { startsLine } = this.#at;
    const notes = this.#reading.probe(this.#offset, startsLine, text);
    const phrase = notes.phrases.at(-2);
    if (!phrase) return [];
    if (notes.wishes.length === 0) return this.#afterMistake(phrase);
    const isFresh = startsLine && phrase.first === notes.caret;
    const wishes = notes.wishes.filter(
      (wish) => !isFresh || wish.phrase === phrase || ("keyword" in wish && lineStarters.includes(wish.keyword)),
    );
    const referents = wishes.flatMap((wish) => ("referent" in wish ? wish : []));
    // Any name may begin a value, so that is the least telling. A row of numbers begins with none.
    const wish = referents.find(({ referent }) => referent !== "value") ?? (isFresh ? undefined : referents[0]);
    const names = wish ? this.#fitting(wish.referent, wish.phrase) : [];
    const keywords = this.#keywords(wishes, notes);
    return isFresh ? [...names, ...distinct([...keywords, ...this.#structure(phrase)])] : [...keywords, ...names];
  }

  /** The parser has given up on the line, so anything that its kind of phrase may hold is offered. */
  #afterMistake(phrase: Phrase): Completion[] {
    if (!phrase.keyword) return this.#at.startsLine ? this.#fitting("declaration", phrase) : [];
    if (this.#at.previous?.role !== "skipped") return [];
    return [...offerGlosses(glossOfPhrase(phrase)?.words, "keyword"), ...this.#values(phrase)];
  }

  /** A clause is offered once, and operators only where one is likely. */
  #keywords(wishes: readonly Wish[], notes: Notes): Completion[] {
    const passedIn = new Map<Phrase, string[]>();
    const [words, infixes] = [new Map<string, Keyword>(), new Map<string, Keyword>()];
    for (const wish of wishes) {
      if (!("keyword" in wish) || !/^(?!inf)\w/.test(wish.keyword)) continue;
      const { keyword, phrase } = wish;
      const passed = passedIn.get(phrase) ?? keywordsPassed(notes, phrase);
      passedIn.set(phrase, passed);
      const gloss = glossOf(keyword, phrase, passed);
      const isClause = phrase.kind !== "statement" && this.#at.brackets.length === 0;
      if (gloss && gloss === operators.get(keyword)) {
        if (!isClause || passed.includes("if")) infixes.set(keyword, gloss);
      } else if (
        gloss &&
        !(isClause && passed.slice(1).includes(keyword) && glossOfPhrase(phrase)?.words?.get(keyword) === gloss)
      )
        words.set(keyword, gloss);
    }
    return offerGlosses(new Map([...words, ...infixes]), "keyword");
  }

  /** The headings and the closer that may come on a new line. */
  #structure(phrase: Phrase): Completion[] {
    const { keyword } = rootOf(phrase);
    const declaration = declarations.get(keyword);
    return [
      ...offerGlosses(declaration?.rows, "keyword"),
      ...offerGlosses(declaration?.hasRouting && new Map([["routing", routingHead]]), "keyword"),
      ...only(closers, `end_${keyword}`),
      ...(phrase.kind === "row" || phrase.kind === "routing line" ? this.#repetition() : []),
    ];
  }

  #fitting(referent: Referent | "statement" | "declaration", phrase: Phrase): Completion[] {
    if (referent === "declaration") return [...offerGlosses(declarations, "keyword"), ...this.#repetition()];
    if (referent === "statement") return this.#statements(phrase);
    if (referent === "label") return this.#offer(definitionsIn(this.#names.inLogic("label", phrase)));
    if (referent === "node") {
      const { previous } = this.#at;
      const network = previous?.key === "." ? this.#reading.words[previous.index - 1] : undefined;
      return this.#offer(definitionsIn(network ? this.#names.nodesOf(network.key) : this.#names.nodesIn(phrase)));
    }
    if (referent === "value" || referent === "function") return this.#argument(phrase) ?? this.#values(phrase);
    const isComputable = phrase.kind === "statement" || (phrase.kind === "routing line" && referent === "location");
    return [
      ...this.#elements(phrase, kindsOf[referent] ?? [referent as NameKind]),
      ...offerGlosses(functions, "function", (key) => isComputable && (standIns[referent]?.includes(key) ?? false)),
    ];
  }

  #statements(phrase: Phrase): Completion[] {
    const section = ownerOf(phrase).kind === "routing line" ? "move" : rootOf(phrase).keyword;
    // What these may hold depends on where they are used.
    const isOpen = section === "subroutine" || section === "macro";
    return [
      ...offerGlosses(
        statements,
        "keyword",
        (key, entry) => /^\w/.test(key) && (isOpen || (entry.only?.includes(section) ?? true)),
      ),
      ...this.#elements(phrase, [...storageKinds, "subroutine"]),
    ];
  }

  /** For a built-in function's argument that is no value. */
  #argument(phrase: Phrase): Completion[] | undefined {
    const isDirect = this.#reading.words[this.#at.brackets[0]?.index ?? -1]?.key === "(";
    const signature = isDirect ? signatureAt(this.#reading, this.#names, this.#offset) : undefined;
    const span = signature?.parameters[signature.active];
    const parameter = span ? textAt(signature.label, span) : "";
    if (parameter === "timeUnit") return offerGlosses(timeUnits, "keyword");
    return namedParameters.includes(parameter) ? this.#fitting(parameter as Referent, phrase) : undefined;
  }

  #values(phrase: Phrase): Completion[] {
    return [
      ...this.#offer(this.#counters()),
      ...this.#elements(phrase, valueKinds),
      ...offerGlosses(functions, "function"),
      ...this.#definitions(phrase, ({ kind }) => elementKinds.includes(kind)),
      ...only(connectives, phrase.kind === "declaration" ? "inf" : "not"),
    ];
  }

  /** Names of these kinds, and then the macros, whose text may be anything. */
  #elements(phrase: Phrase, kinds: readonly NameKind[]): Completion[] {
    return [...this.#definitions(phrase, ({ kind }) => kinds.includes(kind)), ...this.#definitions(phrase, isMacro)];
  }

  #definitions(phrase: Phrase, isWanted: (definition: Definition) => boolean): Completion[] {
    const visible = definitionsIn(this.#names.inLogic("local", phrase)).filter(({ span }) => span.end < this.#offset);
    return this.#offer([...visible, ...this.#globals].filter(isWanted));
  }

  /** What is being typed may itself count as a definition, as the first mention of a node does. */
  #offer(definitions: readonly Definition[]): Completion[] {
    const others = definitions.filter(({ span }) => span.start !== this.#offset);
    return offerNames(this.#reading, this.#names, others, this.#offset);
  }
}

function distinct(options: readonly Completion[]): Completion[] {
  return [...new Map(options.map((option) => [`${option.kind} ${option.label}`, option])).values()];
}

function only(glossary: Keywords | undefined, ...keys: readonly string[]): Completion[] {
  return offerGlosses(glossary, "keyword", (key) => keys.includes(key));
}
