// Collects the names that a model declares.
import type { Span } from "../../source/source-file.js";
import type { Definition, NameKind } from "../document.js";
import { type Block, headOf, isFor, nameSpan, type Scan, type Step } from "./steps.js";

/** By folded name. */
export type Scope = ReadonlyMap<string, Definition>;

export interface Definitions {
  readonly globals: Scope;
  /** With a subroutine's arguments. */
  readonly locals: ReadonlyMap<Block, Scope>;
  readonly labels: ReadonlyMap<Block, Scope>;
  readonly nodes: ReadonlyMap<Block, Scope>;
  /** The declaration that introduces each. */
  readonly homes: ReadonlyMap<Definition, Block>;
}

type Scopes = Map<Block, Map<string, Definition>>;

const quantityKinds: readonly NameKind[] = ["variable", "attribute", "local", "argument"];

export function findDefinitions(scan: Scan): Definitions {
  const { steps, blocks } = scan;
  const globals = new Map<string, Definition>();
  const [locals, labels, nodes]: [Scopes, Scopes, Scopes] = [new Map(), new Map(), new Map()];
  const inner: Partial<Record<NameKind, Scopes>> = { local: locals, argument: locals, label: labels, node: nodes };
  const homes = new Map<Definition, Block>();
  const isTime = timeTest(steps);

  for (const block of blocks) {
    // The head, statement or row that is under way.
    let [first, last] = [block.first, block.headLast];
    for (let index = block.first; index <= block.last; index++) {
      if (index > last) {
        first = index;
        for (last = index; last < block.last && !steps[last + 1]?.opens; ) last++;
      }
      const step = steps[index] as Step;
      const kind = step.block === block ? kindDeclaredBy(step) : undefined;
      if (!kind || (kind === "label" && isTime(block, index))) continue;
      const scopes = inner[kind];
      const scope = scopes ? (scopes.get(block) ?? new Map<string, Definition>()) : globals;
      scopes?.set(block, scope);
      if (scope.has(step.key)) continue;
      const head = headOf(scan, { first, headLast: last });
      const lead: Span = { start: steps[first - 1]?.span.end ?? 0, end: head.start };
      const definition = { name: step.token.text, kind, span: nameSpan(step), head, lead };
      scope.set(step.key, definition);
      homes.set(definition, block);
    }
  }
  return { globals, locals, labels, nodes, homes };
}

/** Tells a time from a label: `Hours:30` is one, unless a GOTO jumps to it or a statement follows. */
function timeTest(steps: readonly Step[]): (block: Block, index: number) => boolean {
  const quantities = new Set<string>();
  const jumps = new Set<string>();
  steps.forEach((step, index) => {
    const kind = kindDeclaredBy(step);
    if (kind && quantityKinds.includes(kind)) quantities.add(step.key);
    if (step.key === "goto") jumps.add(`${step.block?.first} ${steps[index + 1]?.key}`);
  });
  return (block, index) => {
    const { key } = steps[index] as Step;
    return quantities.has(key) && !jumps.has(`${block.first} ${key}`) && !atStatement(steps, index + 2);
  };
}

function kindDeclaredBy(step: Step): NameKind | undefined {
  const { token, fills, block } = step;
  if (typeof fills !== "object" || token.kind !== "word") return undefined;
  if ("declares" in fills) return fills.declares;
  // A node is declared by its first mention.
  return block?.key === "network" && isFor("node", step) ? "node" : undefined;
}

function atStatement(steps: readonly Step[], index: number): boolean {
  const step = steps[index];
  return step?.token.startsLine === false && (step.keyword !== undefined || steps[index + 1]?.key === "=");
}
