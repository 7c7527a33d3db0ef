import type { Problem, ProblemLog } from "../../source/problem.js";
import type { Place } from "../syntax/token.js";
import type { Name } from "../syntax/tree.js";
import type { Bindings, Element, ElementKind, Elements, Local } from "./elements.js";
import * as problems from "./problems.js";

/**
 * Resolves names, records what each stands for, and reports those that stand for nothing or for the wrong thing.
 * Where the mistake lies in a declaration, it answers undefined in silence, so that nothing is built on that name.
 */
export class Scope {
  readonly locals = new Map<string, Local>();
  /** Names that a statement which could not be parsed may have declared. */
  unread: readonly Name[] = [];
  /** How many have been reported through it. */
  errors = 0;

  constructor(
    readonly elements: Elements,
    readonly bindings: Bindings,
    readonly log: ProblemLog,
    private readonly sink = (problem: Problem): void => log.report(problem),
  ) {}

  /** A scope with locals of its own. */
  inner(sink = this.sink): Scope {
    return new Scope(this.elements, this.bindings, this.log, sink);
  }

  report(problem: Problem): undefined {
    if (problem.severity !== "warning") this.errors++;
    this.sink(problem);
  }

  declare(local: Local): void {
    const earlier = this.locals.get(local.name.key);
    if (earlier) this.report(problems.duplicateName(local.name, earlier.name.span));
    else this.locals.set(local.name.key, local);
    this.bindings.set(local.name, local);
  }

  /** A local hides an element. */
  resolve(name: Name): Local | Element | undefined {
    const binding = this.locals.get(name.key) ?? this.elements.find(name);
    if (binding) this.bindings.set(name, binding);
    return binding;
  }

  /** Whether a name that is not found may have been declared in text that could not be parsed. */
  isExcused(name: Name): boolean {
    return (
      this.log.wouldDrop("unknown-name", name.span) ||
      this.elements.mayDeclare(name) ||
      this.unread.some(({ key }) => key === name.key)
    );
  }

  /** The element of that name, which must be of one of these kinds, and not a single unit. */
  expect<Kind extends ElementKind>(name: Name | undefined, ...kinds: readonly Kind[]): Element<Kind> | undefined {
    const element = name && this.expectOrUnit(name, ...kinds);
    return element && name.unit !== undefined ? this.report(problems.misplacedUnit(name)) : element;
  }

  /** The same, where `Mill.2` may stand for `Mill`. */
  expectOrUnit<Kind extends ElementKind>(name: Name, ...kinds: readonly Kind[]): Element<Kind> | undefined {
    const element = this.elements.find(name);
    if (!element) {
      if (this.isExcused(name)) return undefined;
      return this.report(problems.unknownName(name, kinds.join(" or "), this.elements.names(...kinds)));
    }
    this.bindings.set(name, element);
    if (element.isDisputed) return undefined;
    if (!kinds.includes(element.kind as Kind))
      return this.report(problems.wrongKind(name, element.kind, kinds.join(" or ")));
    return element.isIncomplete ? undefined : (element as Element<Kind>);
  }

  expectEntityAttribute(name: Name | undefined): void {
    if (name && this.expect(name, "attribute")?.owner === "location")
      this.report(problems.wrongKind(name, "location attribute", "entity attribute"));
  }

  /** An array that a declaration reads as a whole. */
  expectNumbers(name: Name): Element<"array"> | undefined {
    const array = this.expect(name, "array");
    if (array?.type !== "string" && array?.type !== "expression") return array;
    return this.report(problems.wrongKind(name, `${array.type} array`, "array of numbers"));
  }

  /** The index of a node. */
  expectNode(network: Element<"network"> | undefined, name: Name, noun?: string): number | undefined {
    if (!network || name.key === "" || this.log.isFull) return undefined;
    const nodes = this.elements.nodesOf(network);
    const node = nodes.get(name.key);
    if (node) this.bindings.set(name, node);
    const known = (): string[] => Array.from(nodes.values(), (other) => other.name.text);
    return node?.index ?? this.report(problems.unknownName(name, noun ?? `node of ${network.name.text}`, known()));
  }

  /** Whether this is the first of something that a model may say only once. `said` has the places of the others. */
  isFirst<Key>(said: Map<Key, Place>, key: Key, what: string, span: Place): boolean {
    const earlier = said.get(key);
    if (earlier) this.report(problems.repeatedDeclaration(what, span, earlier));
    else said.set(key, span);
    return !earlier;
  }
}
