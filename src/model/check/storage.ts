// Locals, variables, attributes and array cells: what can be read and assigned.

import { refuse } from "../../source/problem.js";
import { replacement } from "../../source/wording.js";
import * as ir from "../ir.js";
import type { Expression, NumberType, Reference } from "../syntax/tree.js";
import { isBuiltIn } from "./built-ins.js";
import type { Element } from "./elements.js";
import * as problems from "./problems.js";
import type { Section } from "./section.js";

export interface Storage {
  readonly type: NumberType;
  /** For a cell: its offset, which `at` can replace by a temporary when the cell is both read and written. */
  readonly offset?: ir.Expression;
  read(at?: ir.Expression): ir.Expression;
  write(value: ir.Expression, at?: ir.Expression): ir.Statement;
}

type Lower = (section: Section, node: Expression) => ir.Expression;

export function resolveStorage(section: Section, node: Reference, lowerSubscript: Lower): Storage {
  const { name } = node;
  const { elements } = section.model;
  if (name.unit !== undefined) refuse(problems.misplacedUnit(name));
  const local = section.locals.get(name.key);
  if (local) {
    if (node.kind === "cell") refuse(problems.wrongKind(name, "local", "array"));
    const { condition } = section;
    if (!condition?.isInSubscript)
      section.forbidInCondition(`the local \`${name.text}\` outside a subscript`, name.span);
    const { type, slot } = local;
    // A condition is tested long after its statement has run, on the values that the locals had then.
    const current = condition
      ? ir.helper("givenSubscript", ir.task, ir.literal(condition.locals.push(slot) - 1))
      : ir.read(slot);
    return { type, read: () => current, write: (value) => ({ kind: "assign", slot, value }) };
  }
  const element = node.kind === "cell" ? elements.expect(name, "array") : elements.find(name);
  if (!element) {
    const known = [...elements.names(), ...[...section.locals.values()].map((other) => other.name.text)];
    const problem = problems.unknownName(name, "variable or attribute", known);
    const needsBrackets = name.key.length > 2 && isBuiltIn(name.key);
    const fixes = replacement(name.span, `${name.text}()`);
    refuse(
      needsBrackets ? { ...problem, suggestion: `a function needs parentheses: \`${name.text}()\``, fixes } : problem,
    );
  }
  switch (element.kind) {
    case "variable":
      return variableStorage(section, node, element);
    case "attribute":
      return attributeStorage(section, node, element);
    case "array":
      return cellStorage(section, node, element, lowerSubscript);
    default: {
      const suggestion = ["subroutine", "distribution", "table"].includes(element.kind)
        ? `a call needs parentheses: \`${name.text}()\``
        : undefined;
      const fixes = suggestion ? replacement(name.span, `${name.text}()`) : undefined;
      return refuse({ ...problems.wrongKind(name, element.kind, "variable or attribute", suggestion), fixes });
    }
  }
}

function assigning(section: Section, element: Element, assignment: ir.Statement): ir.Statement {
  section.assigned.add(element);
  return assignment;
}

function variableStorage(section: Section, { name }: Reference, variable: Element<"variable">): Storage {
  section.require("data", `The variable \`${name.text}\``, name.span);
  if (variable.index >= section.earlierVariables) refuse(problems.laterVariable(name));
  if (variable.initial && variable.index > (section.latestVariable?.index ?? -1)) section.latestVariable = variable;
  section.condition?.watched.add(variable);
  const object = ir.read(variable.slot);
  return {
    type: variable.type,
    read: () => ({ kind: "property", object, name: "value" }),
    write: (value) => assigning(section, variable, ir.perform("setVariable", object, value)),
  };
}

function attributeStorage(section: Section, { name }: Reference, attribute: Element<"attribute">): Storage {
  const { owner, type } = attribute;
  if (owner === "entity") section.forbidInCondition(`the entity attribute \`${name.text}\``, name.span);
  section.require(owner, `The ${owner} attribute \`${name.text}\``, name.span);
  section.condition?.watched.add(attribute);
  const isOwn = owner === "entity";
  const args = isOwn ? [ir.task, ir.literal(attribute.index)] : [ir.task, ir.read(attribute.slot), ir.site(name.span)];
  return {
    type,
    read: () => ir.helper(isOwn ? "getAttribute" : "getLocationAttribute", ...args),
    write: (value) =>
      assigning(section, attribute, ir.perform(isOwn ? "setAttribute" : "setLocationAttribute", ...args, value)),
  };
}

/** The string array that a reference is a cell of, if it is one. */
export function textArrayOf(section: Section, { kind, name }: Reference): Element<"array"> | undefined {
  const element = kind === "cell" && !section.locals.has(name.key) ? section.model.elements.find(name) : undefined;
  return element?.kind === "array" && element.type === "string" ? element : undefined;
}

export function lowerOffset(section: Section, node: Reference, array: Element<"array">, lower: Lower): ir.Expression {
  const { name } = node;
  const subscripts = node.kind === "cell" ? node.subscripts : [];
  if (subscripts.length !== array.sizes.length)
    refuse(problems.wrongSubscriptCount(name, array.sizes.length, subscripts.length));
  section.require("data", `The array \`${name.text}\``, name.span);
  const { condition } = section;
  section.condition = condition && { ...condition, isInSubscript: true };
  try {
    return subscripts
      .map((value, dimension) =>
        ir.helper("subscript", ir.read(array.slot), ir.literal(dimension), lower(section, value), ir.site(value.span)),
      )
      .reduce((sum, term) => ir.binary("+", sum, term));
  } finally {
    section.condition = condition;
  }
}

function cellStorage(section: Section, node: Reference, array: Element<"array">, lower: Lower): Storage {
  const { name, span } = node;
  const offset = lowerOffset(section, node, array, lower);
  if (array.type === "string") refuse(problems.misplacedString(`A cell of \`${name.text}\``, span));
  if (array.type === "expression") {
    section.forbidInCondition(`the expression array \`${name.text}\``, name.span);
    const callee = section.model.elements.formulaOf(array);
    section.calls.push({ callee, name, isActivation: false });
    const value: ir.Expression = { kind: "subroutine", callee: callee.slot, args: [offset], place: span };
    return { type: "real", read: () => value, write: () => refuse(problems.readOnlyArray(name)) };
  }
  section.condition?.watched.add(array);
  const object = ir.read(array.slot);
  return {
    type: array.type,
    offset,
    read: (at = offset) => ir.helper("getCell", object, at),
    write: (value, at = offset) => assigning(section, array, ir.perform("setCell", object, at, value)),
  };
}
