// What a model declares, and what each of its names stands for.
import type { ProblemLog } from "../../source/problem.js";
import { maxCapacity } from "../runtime/kernel/limits.js";
import { isStatementWord } from "../syntax/parse-statement.js";
import type { Declaration, ElementDeclaration, Expression, Name, NetworkRow, NumberType } from "../syntax/tree.js";
import { isBuiltIn } from "./built-ins.js";
import * as problems from "./problems.js";

export type ElementKind = ElementDeclaration["kind"];
export type DeclarationOf<Kind> = Declaration & { readonly kind: Kind };

/** A declaration with its row in its own table, from 0. */
export type Element<Kind extends ElementKind = ElementKind> = Extract<ElementDeclaration, { kind: Kind }> & {
  readonly index: number;
  readonly isIncomplete?: true;
  /** Whether its name is declared again, so that a use may mean the other. */
  isDisputed?: true;
};

export interface Local {
  readonly kind: "local" | "argument";
  readonly name: Name;
  readonly type: NumberType;
}

export interface Label {
  readonly kind: "label";
  readonly name: Name;
}

/** It is declared by its first mention in its network. */
export interface NetworkNode {
  readonly kind: "node";
  readonly name: Name;
  readonly index: number;
}

/** What a name stands for. Its `name` is the one that declares it. */
export type Binding = Element | Local | Label | NetworkNode;

export function isCallable(kind: Binding["kind"] | undefined): boolean {
  return kind === "subroutine" || kind === "distribution" || kind === "table";
}

/** The name of one of these is also a number: its row, from 1. */
export const indexedKinds = ["entity", "location", "resource"] as const;
export type IndexedKind = (typeof indexedKinds)[number];

const arithmetic: Partial<Record<string, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
};

/** By the very `Name` objects of the tree. A built-in function has no binding. */
export class Bindings extends Map<Name, Binding> {
  /** What a name stands for, if that is of one of these kinds and was declared without a mistake. */
  of<Kind extends Binding["kind"]>(name: Name | undefined, ...kinds: readonly Kind[]): BindingOf<Kind> | undefined {
    const binding = name && this.get(name);
    return binding && kinds.includes(binding.kind as Kind) && isSound(binding)
      ? (binding as BindingOf<Kind>)
      : undefined;
  }

  /** The same in a model without errors, where the checks have made sure of the kind. */
  known<Kind extends Binding["kind"]>(name: Name, ..._kinds: readonly Kind[]): BindingOf<Kind> {
    return this.get(name) as BindingOf<Kind>;
  }

  /** The entity type, location or resource that an expression is the bare name of. */
  named(node: Expression | undefined): Element<IndexedKind> | undefined {
    return node?.kind === "name" ? this.of(node.name, "entity", "location", "resource") : undefined;
  }

  /**
   * The value of plain arithmetic on numbers and parameters. It never enters the code, since a parameter may have
   * another value at run time, where the same checks are made again. A mistake gives NaN, which is outside no range.
   */
  constant(node: Expression): number | undefined {
    switch (node.kind) {
      case "number":
        return node.value;
      case "infinite":
        return maxCapacity;
      case "invalid":
        return Number.NaN;
      case "name":
      case "nodeIndex": {
        const binding = this.get(node.kind === "name" ? node.name : node.node);
        if (!binding || !isSound(binding)) return Number.NaN;
        const row = binding.kind === "node" ? binding : this.named(node);
        return row && row.index + 1;
      }
      case "unary":
        return node.operator === "-" ? fold("-", 0, this.constant(node.operand)) : undefined;
      case "binary": {
        const right = arithmetic[node.operator] && this.constant(node.right);
        return right === undefined ? right : fold(node.operator, this.constant(node.left), right);
      }
      default:
        return undefined;
    }
  }
}

type BindingOf<Kind> = Binding & { readonly kind: Kind };

function isSound(binding: Binding): boolean {
  const { isIncomplete, isDisputed } = binding as Element;
  return !isIncomplete && !isDisputed;
}

export function fold(operator: string, left: number | undefined, right: number | undefined): number | undefined {
  const value = left === undefined || right === undefined ? undefined : arithmetic[operator]?.(left, right);
  return Number.isFinite(value) || Number.isNaN(left) || Number.isNaN(right) ? value : undefined;
}

/** The single namespace of a model, and the nodes of its networks. */
export class Elements {
  /** Whether any location is a queue with a length, or a conveyor. */
  readonly #hasLengths: boolean;
  readonly #byKey = new Map<string, Element>();
  readonly #tables = new Map<string, Element[]>();
  readonly #nodes = new Map<Element, Map<string, NetworkNode>>();
  readonly #byKind = new Map<string, Declaration[]>();
  readonly #unread: ReadonlySet<string>;

  constructor(
    readonly declarations: readonly Declaration[],
    bindings: Bindings,
    log: ProblemLog,
  ) {
    for (const node of declarations) {
      addTo(this.#byKind, node.kind, node);
      const declared = declaredBy(node);
      if (!declared) continue;
      const { kind, name } = declared;
      const table = kind === "attribute" ? `${declared.owner} attribute` : kind;
      const element: Element = { ...declared, index: this.#tables.get(table)?.length ?? 0 };
      addTo(this.#tables, table, element);
      bindings.set(name, element);
      if (element.kind === "network") this.#nodes.set(element, declareNodes(element.rows, bindings));
      if (name.key === "") continue;
      const earlier = this.#byKey.get(name.key);
      if (earlier) {
        earlier.isDisputed = true;
        log.report(problems.duplicateName(name, earlier.name.span));
        continue;
      }
      this.#byKey.set(name.key, element);
      if (isCallable(kind) && (isBuiltIn(name.key) || isStatementWord(name.key)))
        log.report(problems.reservedName(name));
    }
    this.#hasLengths = this.table("location").some(({ length }) => length);
    this.#unread = new Set(this.all("invalid").flatMap(({ names }) => names.map(({ key }) => key)));
  }

  table<Kind extends Exclude<ElementKind, "attribute">>(kind: Kind): readonly Element<Kind>[] {
    return (this.#tables.get(kind) ?? []) as Element<Kind>[];
  }

  attributes(owner: "entity" | "location"): readonly Element<"attribute">[] {
    return (this.#tables.get(`${owner} attribute`) ?? []) as Element<"attribute">[];
  }

  /** The declarations of these kinds, in the order of the text. */
  all<Kind extends Declaration["kind"]>(...kinds: readonly [Kind, ...Kind[]]): readonly DeclarationOf<Kind>[] {
    const found =
      kinds.length > 1
        ? this.declarations.filter(({ kind }) => kinds.includes(kind as Kind))
        : this.#byKind.get(kinds[0]);
    return (found ?? []) as DeclarationOf<Kind>[];
  }

  /** By key, in the order of their first mention. */
  nodesOf(network: Element<"network">): ReadonlyMap<string, NetworkNode> {
    return this.#nodes.get(network) as Map<string, NetworkNode>;
  }

  find(name: Name): Element | undefined {
    return this.#byKey.get(name.key);
  }

  names(...kinds: readonly ElementKind[]): string[] {
    const elements = [...this.#byKey.values()];
    return elements.filter(({ kind }) => kinds.length === 0 || kinds.includes(kind)).map(({ name }) => name.text);
  }

  /** Whether an entity may be in a queue with a length, or on a conveyor: at one location, or else at any. */
  mayTravel(place: Element<"location"> | undefined): boolean {
    return place ? place.length !== undefined : this.#hasLengths;
  }

  /** Whether text that could not be parsed may have declared this name. */
  mayDeclare(name: Name): boolean {
    return this.#unread.has(name.key);
  }

  /** Whether a declaration with this keyword could not be parsed, or not all of it. */
  mayLack(keyword: "start" | "location"): boolean {
    return this.#unread.has(keyword) || this.all(keyword).some(({ isIncomplete }) => isIncomplete);
  }
}

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

function declaredBy(node: Declaration): ElementDeclaration | undefined {
  if (node.kind === "downtime") return node.called && { kind: "called downtime", name: node.called, span: node.span };
  if (node.kind !== "location" || !node.length) return "name" in node ? node : undefined;
  // A queue with a length and a conveyor have unlimited room and keep their order, unless they say otherwise.
  const { span } = node.length;
  return {
    ...node,
    capacity: node.capacity ?? { kind: "infinite", span },
    queue: node.queue ?? { choice: "fifo", attribute: undefined, span },
  };
}

function declareNodes(rows: readonly NetworkRow[], bindings: Bindings): Map<string, NetworkNode> {
  const nodes = new Map<string, NetworkNode>();
  for (const row of rows) {
    const destinations = (row.kind === "map" && row.destinations) || [];
    for (const name of "node" in row ? [row.node] : "nodes" in row ? row.nodes : [row.from, row.to, ...destinations]) {
      const node = nodes.get(name.key) ?? { kind: "node", name, index: nodes.size };
      nodes.set(name.key, node);
      bindings.set(name, node);
    }
  }
  return nodes;
}
