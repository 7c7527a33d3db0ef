// Finds what each name of a model stands for.
import type { Definition, Mention, NameKind } from "../document.js";
import { type Definitions, findDefinitions, type Scope } from "./definitions.js";
import { functions } from "./glossary/functions.js";
import { type Block, isCall, isFor, isInLogic, nameSpan, type Scan, type Step } from "./steps.js";

export interface Names extends Definitions {
  /** What each step names, by its index. */
  readonly bound: readonly (Definition | undefined)[];
  readonly mentions: readonly Mention[];
}

export const callableKinds: readonly NameKind[] = ["subroutine", "distribution", "table"];

export function bindNames(scan: Scan): Names {
  const definitions = findDefinitions(scan);
  const mentions: Mention[] = [];
  const bound = scan.steps.map((step, index) => {
    const definition = step.token.kind === "word" ? resolve(scan, definitions, index) : undefined;
    if (definition) mentions.push({ span: nameSpan(step), definition });
    return definition;
  });
  return { ...definitions, bound, mentions };
}

function resolve(scan: Scan, names: Definitions, index: number): Definition | undefined {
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
export function nodesAfter({ steps }: Scan, { globals, homes, nodes }: Definitions, index: number): Scope | undefined {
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
