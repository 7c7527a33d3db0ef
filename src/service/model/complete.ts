import type { Completion, Completions, Definition, NameKind } from "../document.js";
import { offerDefinition, offerGlosses } from "../passages.js";
import { emptyAt, indexBefore, textAt } from "../spans.js";
import { type Surroundings, surroundingsOf } from "./cursor.js";
import { closers, declarations } from "./glossary/declarations.js";
import { functions } from "./glossary/functions.js";
import { type Keyword, type Keywords, type Operand, timeUnits } from "./glossary/keyword.js";
import { routingHead } from "./glossary/routing.js";
import { connectives, operators, statements } from "./glossary/statements.js";
import { isMacro, type Names, nodesAfter } from "./names.js";
import { signatureAt } from "./signature.js";
import { type Area, type Block, isLogicDue, leads, nameSpan, type Scan, type Step } from "./steps.js";

export function completeAt(scan: Scan, names: Names, offset: number): Completions | undefined {
  const touched = scan.steps[indexBefore(scan.steps, offset)];
  // The dot of `Floor.` is no token until a name follows it.
  if (touched?.token.text === "." && touched.span.end === offset) {
    const nodes = nodesAfter(scan, names, indexBefore(scan.steps, offset));
    return {
      span: emptyAt(offset),
      options: [...(nodes?.values() ?? [])].map((node) => offerDefinition(scan.text, node)),
    };
  }
  const isInside = touched !== undefined && offset <= touched.span.end;
  // Nothing can be added to a number, or helped inside a string.
  if (isInside && touched.token.kind !== "word" && touched.token.kind !== "symbol") return undefined;
  const span = isInside && touched.token.kind === "word" ? nameSpan(touched) : emptyAt(offset);
  const surroundings = offset > span.end ? undefined : surroundingsOf(scan, span.start);
  return surroundings && { span, options: new Proposer(scan, names, surroundings, span.start).options() };
}

const storageKinds: readonly NameKind[] = ["local", "argument", "variable", "attribute", "array"];
const valueKinds: readonly NameKind[] = [...storageKinds, "subroutine", "distribution", "table"];
const elementKinds: readonly NameKind[] = ["entity", "location", "resource"];

/** What the parameters of functions take, by their names in the glossary. */
const argumentKinds = new Map<string, readonly NameKind[]>([
  ["facility", ["location", "resource"]],
  ...(["location", "resource", "entity", "array", "file"] as const).map((kind) => [kind, [kind]] as const),
]);

/** The functions that can stand for the name of an element. */
const standIns: Partial<Record<NameKind, readonly string[]>> = {
  entity: ["ent"],
  location: ["loc"],
  resource: ["res", "ownedresource"],
};

class Proposer {
  readonly #scan: Scan;
  readonly #names: Names;
  readonly #at: Surroundings;
  readonly #offset: number;
  readonly #block: Block | undefined;

  constructor(scan: Scan, names: Names, surroundings: Surroundings, offset: number) {
    this.#scan = scan;
    this.#names = names;
    this.#at = surroundings;
    this.#offset = offset;
    const { previous, isFresh } = surroundings;
    const block = previous?.block;
    const isOver = block && (previous.key === block.closer || (isFresh && !block.hasBody));
    this.#block = isOver ? block.outer : block;
  }

  options(): Completion[] {
    const { previous, isFresh } = this.#at;
    if (!previous || !this.#block) return offerGlosses(declarations, "keyword");
    if (isFresh) return this.#atLineStart(previous, this.#block);
    if (leads(previous)) return this.#statements(previous.area);
    const choices = offerGlosses(previous.choices, "keyword");
    if (previous.choices === timeUnits || (previous.choices && previous.area === "head" && previous.brackets > 0))
      return choices;
    if (previous.expects) return [...choices, ...this.#operand(this.#argument() ?? previous.expects, previous)];
    return previous.choices ? choices : this.#afterOperand(previous);
  }

  #atLineStart(previous: Step, block: Block): Completion[] {
    const { body, rows, hasRouting } = block.declaration;
    const structure = [
      ...offerGlosses(rows, "keyword"),
      ...offerGlosses(hasRouting && new Map([["routing", routingHead]]), "keyword"),
      ...only(closers, block.closer),
    ];
    if (block.key === "scenario") return [...this.#definitions(({ kind }) => kind === "parameter"), ...structure];
    if (body === "rows") return structure;
    if (previous.area === "routing" || (previous.area === "move" && !isLogicDue(previous))) {
      return [...this.#elements(["entity"]), ...only(connectives, "all"), ...structure];
    }
    return [...this.#statements(previous.area), ...structure];
  }

  #statements(area: Area): Completion[] {
    const section = area === "move" ? area : (this.#block?.key ?? "");
    // What these may hold depends on where they are used.
    const isOpen = section === "subroutine" || section === "macro";
    const begun = this.#at.previous?.begun ?? 0;
    return [
      ...offerGlosses(
        statements,
        "keyword",
        (key, entry) => /^\w/.test(key) && (isOpen || (entry.only?.includes(section) ?? true)),
      ),
      ...only(connectives, "else", "until", ...(begun > 0 ? ["end"] : [])),
      ...this.#elements([...storageKinds, "subroutine"]),
    ];
  }

  #argument(): Operand | undefined {
    const signature = this.#at.brackets.length > 0 ? signatureAt(this.#scan, this.#names, this.#offset) : undefined;
    const parameter = signature?.parameters[signature.active];
    const isDirect = this.#scan.steps[this.#at.brackets[0]?.index ?? -1]?.key === "(";
    const names = parameter && isDirect ? argumentKinds.get(textAt(signature.label, parameter)) : undefined;
    return names && { names };
  }

  #operand(operand: Operand, { area, counted }: Step): Completion[] {
    if (operand === "value") return this.#values(area);
    if ("declares" in operand) return [];
    const block = this.#block as Block;
    const [kind] = operand.names;
    if (kind === "label" || kind === "node") {
      const scope =
        kind === "label" ? this.#names.labels.get(block) : nodesAfter(this.#scan, this.#names, this.#at.index);
      return this.#offer([...(scope?.values() ?? [])]);
    }
    // `JOIN 2 Wheel` needs its count, and `GET 2 Crane` does not.
    if (counted && kind === "entity") return this.#values(area);
    const converters = area === "head" || area === "row" ? [] : operand.names.flatMap((name) => standIns[name] ?? []);
    return [
      ...this.#elements(operand.names),
      ...offerGlosses(functions, "function", (key) => converters.includes(key)),
    ];
  }

  #values(area: Area): Completion[] {
    return [
      ...this.#elements(valueKinds),
      ...offerGlosses(functions, "function"),
      ...this.#definitions(({ kind }) => elementKinds.includes(kind)),
      ...only(connectives, area === "head" ? "inf" : "not"),
    ];
  }

  #afterOperand(previous: Step): Completion[] {
    const { phrase, counted, area, brackets, keyword } = previous;
    const infixes = offerGlosses(operators, "keyword");
    if (brackets > 0) return infixes;
    if (phrase === statements.get("if")) return [...only(connectives, "then"), ...infixes];
    if (phrase === statements.get("while")) return [...only(statements, "do"), ...infixes];
    const due = typeof counted === "object" && "names" in counted ? counted.names : undefined;
    if (due && !this.#isNamed(due)) return this.#elements(due);

    const passed = this.#keywordsPassed();
    const isOnce = area === "head" || area === "routing";
    const words = offerGlosses(phrase?.words, "keyword", (_, entry) => !(isOnce && passed.includes(entry)));
    // Nothing may come before the `at` of a head, or the `to` of a routing line.
    const required = words.filter(({ label }) => label === (area === "head" ? "at" : "to"));
    if (isOnce && required.length > 0) return required;
    const isTime = !keyword && /^\S+ time\b/.test(passed.find(({ takes }) => takes)?.form ?? "");
    return [
      ...words,
      ...(isTime ? offerGlosses(timeUnits, "keyword") : []),
      ...(area === "logic" || area === "move" ? only(connectives, "else") : []),
    ];
  }

  #isNamed(kinds: readonly NameKind[]): boolean {
    const definition = this.#names.bound[this.#at.index];
    return definition
      ? kinds.includes(definition.kind) || definition.kind === "text macro"
      : this.#at.previous?.token.kind === "word";
  }

  /** Those of the present head or statement, the latest first. */
  #keywordsPassed(): Keyword[] {
    const passed: Keyword[] = [];
    for (let index = this.#at.index; index >= 0; index--) {
      const { keyword, opens } = this.#scan.steps[index] as Step;
      if (keyword) passed.push(keyword);
      if (opens) break;
    }
    return passed;
  }

  /** Names of these kinds, and then the macros, whose text may be anything. */
  #elements(kinds: readonly NameKind[]): Completion[] {
    return [...this.#definitions(({ kind }) => kinds.includes(kind)), ...this.#definitions(isMacro)];
  }

  #definitions(isWanted: (definition: Definition) => boolean): Completion[] {
    const locals = this.#block && this.#names.locals.get(this.#block);
    const visible = [...(locals?.values() ?? [])].filter(({ span }) => span.end < this.#offset);
    return this.#offer([...visible, ...this.#names.globals.values()].filter(isWanted));
  }

  /** What is being typed may itself count as a definition, as the first mention of a node does. */
  #offer(definitions: readonly Definition[]): Completion[] {
    return definitions.flatMap((definition) =>
      definition.span.start === this.#offset ? [] : offerDefinition(this.#scan.text, definition),
    );
  }
}

function only(glossary: Keywords, ...keys: readonly string[]): Completion[] {
  return offerGlosses(glossary, "keyword", (key) => keys.includes(key));
}
