import { type ProblemLog, refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import { isStatementWord } from "../syntax/parse-statement.js";
import type { Declaration, ElementDeclaration, Name } from "../syntax/tree.js";
import { isBuiltIn } from "./built-ins.js";
import * as problems from "./problems.js";

type ElementKind = ElementDeclaration["kind"];

/** A declaration with its slot, and its row in its own table, from 0. */
export type Element<Kind extends ElementKind = ElementKind> = Extract<ElementDeclaration, { kind: Kind }> & {
  readonly slot: ir.Slot;
  readonly index: number;
};

/** The single namespace of a model. */
export class Elements {
  readonly #byKey = new Map<string, Element>();
  readonly #formulas = new Map<ir.Slot, ir.Slot>();
  readonly #tables = new Map<string, Element[]>();

  constructor(declarations: readonly Declaration[], log: ProblemLog) {
    for (const declaration of declarations.flatMap(declaredBy)) {
      const { kind, name } = declaration;
      const earlier = this.#byKey.get(name.key);
      if (earlier) {
        log.report(problems.duplicateName(name, earlier.name.span));
        continue;
      }
      const isCalled = kind === "subroutine" || kind === "distribution" || kind === "table";
      if (isCalled && (isBuiltIn(name.key) || isStatementWord(name.key))) {
        log.report(problems.reservedName(name));
      }
      const tableName = kind === "attribute" ? `${declaration.owner} attribute` : kind;
      const table = this.#tables.get(tableName) ?? [];
      const element = {
        ...declaration,
        slot: { stem: kind === "called downtime" ? "called" : kind },
        index: table.length,
      };
      table.push(element);
      this.#tables.set(tableName, table);
      this.#byKey.set(name.key, element);
    }
  }

  table<Kind extends Exclude<ElementKind, "attribute">>(kind: Kind): readonly Element<Kind>[] {
    return (this.#tables.get(kind) ?? []) as Element<Kind>[];
  }

  attributes(owner: "entity" | "location"): readonly Element<"attribute">[] {
    return (this.#tables.get(`${owner} attribute`) ?? []) as Element<"attribute">[];
  }

  find(name: Name): Element | undefined {
    return this.#byKey.get(name.key);
  }

  names(...kinds: readonly ElementKind[]): string[] {
    const elements = [...this.#byKey.values()];
    return elements.filter(({ kind }) => kinds.length === 0 || kinds.includes(kind)).map(({ name }) => name.text);
  }

  /** The element of that name, which must be of one of these kinds, and not a single unit. */
  expect<Kind extends ElementKind>(name: Name, ...kinds: readonly Kind[]): Element<Kind> {
    const element = this.find(name);
    const noun = kinds.join(" or ");
    if (!element) refuse(problems.unknownName(name, noun, this.names(...kinds)));
    if (!kinds.some((kind) => kind === element.kind)) refuse(problems.wrongKind(name, element.kind, noun));
    if (name.unit !== undefined) refuse(problems.misplacedUnit(name));
    return element as Element<Kind>;
  }

  expectEntityAttribute(name: Name): Element<"attribute"> {
    const attribute = this.expect(name, "attribute");
    if (attribute.owner === "entity") return attribute;
    return refuse(problems.wrongKind(name, "location attribute", "entity attribute"));
  }

  /** An expression array is compiled to a subroutine from an offset to the value of that cell. */
  formulaOf({ name, span, slot, index }: Element<"array">): Element<"subroutine"> {
    const formula = this.#formulas.get(slot) ?? { stem: "formula" };
    this.#formulas.set(slot, formula);
    return { kind: "subroutine", name, parameters: [], returns: "real", body: [], span, slot: formula, index };
  }
}

function declaredBy(node: Declaration): ElementDeclaration | [] {
  if (node.kind === "downtime" && node.called) return { kind: "called downtime", name: node.called, span: node.span };
  return "name" in node ? node : [];
}

/** `Mill` for `Mill.2`. */
export function withoutUnit({ text, key, span }: Name): Name {
  return { text, key, span };
}

export function defineElement({ slot, name }: Element, value: ir.Expression): ir.Statement {
  return { kind: "define", slot, value, place: name.span };
}

export function nameOf({ name }: Element): ir.Expression {
  return ir.literal(name.text);
}
