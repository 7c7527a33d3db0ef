// A value is a number or a list, and which one is always known from the text.
import type { ProblemLog } from "../../source/problem.js";
import { constants } from "../builtins.js";
import { childrenOf, type NameUse, type SymbolUse, type Value, valuesOf, walk } from "../syntax/tree.js";
import * as problems from "./problems.js";
import { argumentIndexOf, type Macro } from "./program.js";

/** Undefined where a mistake, reported already, leaves it open. */
export type ValueType = "number" | "list" | undefined;

export interface TypeScope {
  readonly macros: ReadonlyMap<string, Macro>;
  /** The macro that the expression stands in, if any. */
  readonly macro?: Macro;
  typeOfName(name: NameUse | SymbolUse): ValueType;
}

export function checkListsInMacro(macro: Macro, macros: ReadonlyMap<string, Macro>, log: ProblemLog): void {
  const typeOfName = (name: NameUse | SymbolUse): ValueType => {
    const index = argumentIndexOf(name, macro);
    if (index !== undefined) return parameterType(macro, index);
    return name.kind === "symbol" || macro.names.has(name.text) ? "number" : constantType(name);
  };
  const scope = { macros, macro, typeOfName };
  for (const value of valuesOf(macro)) {
    if (typeOf(value, scope) === "list") log.report(problems.numberWanted(value.span));
    checkLists(value, scope, log);
  }
}

/** Checks that each operand below `root` is what its place takes. */
export function checkLists(root: Value, scope: TypeScope, log: ProblemLog): void {
  walk(root, (node) => {
    childrenOf(node).forEach((child, position) => {
      const found = typeOf(child, scope);
      const wanted = typeWanted(node, position, scope);
      if (!found || !wanted || found === wanted) return;
      log.report(wanted === "list" ? problems.listWanted(child.span) : problems.numberWanted(child.span));
    });
  });
}

export function typeOf(node: Value, scope: TypeScope): ValueType {
  if (node.kind === "name" || node.kind === "symbol") return scope.typeOfName(node);
  return node.kind === "list" ? "list" : "number";
}

export function constantType({ text }: NameUse): ValueType {
  return constants.has(text.toLowerCase()) ? "number" : undefined;
}

function typeWanted(parent: Value, position: number, { macros, macro }: TypeScope): ValueType {
  switch (parent.kind) {
    case "element":
      return position === 0 ? "list" : "number";
    case "call":
      return parent.name === "length" ? "list" : "number";
    case "rexec":
      return parameterType(macro, position);
    case "mexec":
      return position === 0 ? "number" : parameterType(macros.get(parent.macro.text), position - 1);
    default:
      return "number";
  }
}

function parameterType(macro: Macro | undefined, index: number): ValueType {
  if (!macro || macro.hasLostNames) return undefined;
  return macro.parameters[index]?.isList ? "list" : "number";
}
