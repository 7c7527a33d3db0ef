// Finds what each name of a model stands for.
import type { Span } from "../../source/source-file.js";
import type { Definition, Mention, NameKind } from "../document.js";
import { functions } from "./glossary/functions.js";
import { type Block, headOf, isCall, isInLogic, type Scan, type Step } from "./steps.js";

export type Scope = ReadonlyMap<string, Definition>;

/** Definitions by folded name. */
export interface Names {
  readonly globals: Scope;
  /** Arguments and locals; labels; and the nodes of a network. */
  readonly locals: ReadonlyMap<Block, Scope>;
  readonly labels: ReadonlyMap<Block, Scope>;
  readonly nodes: ReadonlyMap<Block, Scope>;
  /** The declaration that introduces each. */
  readonly homes: ReadonlyMap<Definition, Block>;
  /** What each step names, by its index. */
  readonly bound: readonly (Definition | undefined)[];
  readonly mentions: readonly Mention[];
}

type Scopes = Map<Block, Map<string, Definition>>;

const quantityKinds: readonly (NameKind | undefined)[] = ["variable", "attribute", "local", "argument"];
export const callableKinds: readonly NameKind[] = ["subroutine", "distribution", "table"];

export function bindNames(scan: Scan): Names {
  const { steps } = scan;
  const globals = new Map<string, Definition>();
  const [locals, labels, nodes]: [Scopes, Scopes, Scopes] = [new Map(), new Map(), new Map()];
  const homes = new Map<Definition, Block>();
  const bound: (Definition | undefined)[] = [];
  const mentions: Mention[] = [];
  const names = { globals, locals, labels, nodes, homes, bound, mentions };

  // `Hours:30` is a time if `Hours` holds a number, unless a GOTO jumps to it or a statement follows.
  const quantities = new Set(
    steps.filter((step) => quantityKinds.includes(kindDeclaredBy(step))).map(({ key }) => key),
  );
  const isLabel = (index: number, { first, last }: Block): boolean => {
    const [{ key }, next] = [steps[index] as Step, steps[index + 2]];
    if (!quantities.has(key) || (next?.keyword && !next.token.startsLine) || steps[index + 3]?.key === "=") return true;
    return steps.slice(first, last + 1).some((step, at) => step.key === key && steps[first + at - 1]?.key === "goto");
  };

  steps.forEach((step, index) => {
    const kind = kindDeclaredBy(step);
    const { block } = step;
    if (!kind || !block || (kind === "label" && !isLabel(index, block))) return;
    const scopes =
      kind === "label"
        ? labels
        : kind === "node"
          ? nodes
          : kind === "local" || kind === "argument"
            ? locals
            : undefined;
    const scope = scopes ? (scopes.get(block) ?? new Map<string, Definition>()) : globals;
    scopes?.set(block, scope);
    if (scope.has(step.key)) return;
    const definition = define(scan, index, kind, block);
    scope.set(step.key, definition);
    homes.set(definition, block);
  });
  steps.forEach((step, index) => {
    const definition = step.token.kind === "word" ? resolve(scan, names, index) : undefined;
    bound.push(definition);
    if (definition) mentions.push({ span: nameSpan(step), definition });
  });
  return names;
}

function kindDeclaredBy(step: Step): NameKind | undefined {
  const { token, fills, block } = step;
  if (token.kind !== "word" || typeof fills !== "object") return undefined;
  if ("declares" in fills) return fills.declares;
  // A node is declared by its first mention.
  return block?.key === "network" && isFor("node", step) ? "node" : undefined;
}

function isFor(kind: NameKind, { fills }: Step): boolean {
  return typeof fills === "object" && ("names" in fills ? fills.names[0] : fills.declares) === kind;
}

/** The `Mill` of `Mill.2`. */
export function nameSpan({ token, span }: Step): Span {
  return token.unit === undefined ? span : { start: span.start, end: span.start + token.text.length };
}

function define(scan: Scan, index: number, kind: NameKind, block: Block): Definition {
  const { steps } = scan;
  const step = steps[index] as Step;
  let [first, last] = [block.first, block.headLast];
  if (index > last) {
    for (first = index; !steps[first]?.opens && first > block.first; ) first--;
    for (last = index; steps[last + 1]?.opens === false && last < block.last; ) last++;
  }
  const head = headOf(scan, { ...block, first, headLast: last });
  const lead = { start: steps[first - 1]?.span.end ?? 0, end: head.start };
  return { name: step.token.text, kind, span: nameSpan(step), head, lead };
}

function resolve(scan: Scan, names: Names, index: number): Definition | undefined {
  const step = scan.steps[index] as Step;
  const { key, block, keyword } = step;
  const global = names.globals.get(key);
  // Where a statement begins, a macro goes before a keyword of the same name.
  if (keyword) return global && isMacro(global) && step.opens && isInLogic(step) ? global : undefined;
  if (global && isMacro(global) && !(isCall(scan.steps, index) && functions.has(key))) return global;
  if (!block) return global;
  const label = isFor("label", step) ? names.labels.get(block)?.get(key) : undefined;
  if (label || scan.steps[index - 1]?.key === "goto") return label;
  if (isFor("node", step)) return nodesAfter(scan, names, index - 1)?.get(key);
  const isDeclaration = typeof step.fills === "object" && "declares" in step.fills;
  if (!isDeclaration && isCall(scan.steps, index) && functions.has(key) && !isMember(step)) {
    return global && callableKinds.includes(global.kind) ? global : undefined;
  }
  const local = names.locals.get(block)?.get(key);
  return local && local.span.start <= step.span.start ? local : global;
}

/** The `E` of `shift Days for E(1-3)`. */
function isMember({ block, area, fills }: Step): boolean {
  return block?.key === "shift" && area === "head" && fills !== "value";
}

export function isMacro({ kind }: Definition): boolean {
  return kind === "text macro" || kind === "parameter";
}

/** The nodes that can follow a step: those of the network before a dot, in a network its own, or those of a resource. */
export function nodesAfter({ steps }: Scan, { globals, homes, nodes }: Names, index: number): Scope | undefined {
  const { token, block } = steps[index] as Step;
  if (!block) return undefined;
  const homeOf = (step: Step | undefined): Block | undefined => {
    const definition = step && globals.get(step.key);
    return definition && homes.get(definition);
  };
  const subject = block.key === "network" ? block : homeOf(steps[token.text === "." ? index - 1 : block.first + 1]);
  if (subject?.key !== "resource") return subject && nodes.get(subject);
  const network = homeOf(steps.slice(subject.first, subject.headLast + 1).find((step) => isFor("network", step)));
  return network && nodes.get(network);
}
