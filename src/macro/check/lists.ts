// A value is a number or a list, and which one is always known from the text.
import type { ProblemLog } from "../../source/problem.js";
import { constants } from "../builtins.js";
import { childrenOf, type NameUse, type SymbolUse, type Value, valuesOf, walk } from "../syntax/tree.js";
import * as problems from "./problems.js";
import { argumentIndexOf, type Definition, type Definitions, type FileNames, type Macro } from "./program.js";

/** Undefined where a mistake, reported already, leaves it open. */
export type ValueType = "number" | "list" | undefined;

export interface TypeScope extends FileNames {
  /** The macro that the expression stands in, if any. */
  readonly macro?: Macro;
  typeOfName(name: NameUse | SymbolUse): ValueType;
}

export function checkListsInMacro(macro: Macro, file: FileNames, log: ProblemLog): void {
  const typeOfName = (name: NameUse | SymbolUse): ValueType => {
    const index = argumentIndexOf(name, macro);
    if (index !== undefined) return macroParameterType(macro, index);
    if (name.kind === "symbol") return "number";
    const kind = macro.names.get(name.text)?.kind;
    if (!kind) return macro.hasLostNames ? undefined : constantType(name, file);
    return kind === "array" ? "list" : "number";
  };
  const scope = { ...file, macro, typeOfName };
  for (const value of valuesOf(macro)) checkNumber(value, scope, log);
}

export function checkListsInDefinition(definition: Definition, file: FileNames, log: ProblemLog): void {
  const { kind, value } = definition;
  const typeOfName = (name: NameUse | SymbolUse): ValueType => {
    if (name.kind === "symbol") return undefined;
    const index = argumentIndexOf(name, definition);
    return index === undefined ? constantType(name, file) : parameterType(definition, index);
  };
  if (value) (kind === "function" ? checkNumber : checkLists)(value, { ...file, typeOfName }, log);
}

function checkNumber(value: Value, scope: TypeScope, log: ProblemLog): void {
  if (typeOf(value, scope) === "list") log.report(problems.numberWanted(value.span));
  checkLists(value, scope, log);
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

export function constantType({ text }: NameUse, file: Definitions): ValueType {
  const constant = file.constants.get(text);
  if (!constant) return constants.has(text.toLowerCase()) ? "number" : undefined;
  return constant.value && (constant.isList ? "list" : "number");
}

function typeWanted(parent: Value, position: number, { macros, functions, macro }: TypeScope): ValueType {
  switch (parent.kind) {
    case "element":
      return position === 0 ? "list" : "number";
    case "call":
      return parent.name === "length" ? "list" : "number";
    case "apply": {
      const callee = functions.get(parent.name.text);
      return callee?.value && parameterType(callee, position);
    }
    case "rexec":
      return macroParameterType(macro, position);
    case "mexec":
      return position === 0 ? "number" : macroParameterType(macros.get(parent.macro.text), position - 1);
    default:
      return "number";
  }
}

function macroParameterType(macro: Macro | undefined, index: number): ValueType {
  return !macro || macro.hasLostNames ? undefined : parameterType(macro, index);
}

function parameterType({ parameters }: Macro | Definition, index: number): ValueType {
  return parameters[index]?.isList ? "list" : "number";
}
