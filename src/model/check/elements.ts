import { type ProblemLog, ProblemSignal } from "../../source/problem.js";
import type { Slot } from "../ir.js";
import { isStatementWord } from "../syntax/parse-statement.js";
import type { Declaration, ElementDeclaration, Name } from "../syntax/tree.js";
import { isBuiltIn } from "./built-ins.js";
import * as problems from "./problems.js";

export type ElementKind = ElementDeclaration["kind"];

/** A declaration with its slot, and its row in its own table, from 0. */
export type Element<Kind extends ElementKind = ElementKind> = Extract<ElementDeclaration, { kind: Kind }> & {
  readonly slot: Slot;
  readonly index: number;
};

/** The single namespace of a model. */
export class Elements {
  readonly #byKey = new Map<string, Element>();
  readonly #tables = new Map<string, Element[]>();

  constructor(declarations: readonly Declaration[], log: ProblemLog) {
    for (const declaration of declarations) {
      if (!("name" in declaration)) continue;
      const { kind, name } = declaration;
      const earlier = this.#byKey.get(name.key);
      if (earlier) {
        log.report(problems.duplicateName(name, earlier.name.span));
        continue;
      }
      if (kind === "subroutine" && (isBuiltIn(name.key) || isStatementWord(name.key))) {
        log.report(problems.reservedName(name));
      }
      const tableName = kind === "attribute" ? `${declaration.owner} attribute` : kind;
      const table = this.#tables.get(tableName) ?? [];
      const element = { ...declaration, slot: { stem: kind }, index: table.length };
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
    if (!element) throw new ProblemSignal(problems.unknownName(name, noun, this.names(...kinds)));
    if (!kinds.some((kind) => kind === element.kind))
      throw new ProblemSignal(problems.wrongKind(name, element.kind, noun));
    if (name.unit !== undefined) throw new ProblemSignal(problems.misplacedUnit(name));
    return element as Element<Kind>;
  }
}

/** `Mill` for `Mill.2`. */
export function withoutUnit({ text, key, span }: Name): Name {
  return { text, key, span };
}
