// Lowers the statements that make, merge, batch and call for entities.

import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import type { Handover } from "../runtime/features/assembly/docks.js";
import type { AssemblyStatement, Expression } from "../syntax/tree.js";
import { lowerCount, lowerPriority, lowerQuantity } from "./amounts.js";
import { contexts } from "./contexts.js";
import { lowerElement, lowerNumber, lowerTime } from "./expressions.js";
import * as problems from "./problems.js";
import { type Checking, Section, sharedConstant } from "./section.js";
import { checkGroups } from "./suspicions.js";

type StatementOf<Kind> = AssemblyStatement & { readonly kind: Kind };

/** One section may hold only one of these statements, and after it only those listed. */
const followers: Readonly<Record<string, readonly string[]>> = {
  CREATE: [],
  SPLIT: [],
  COMBINE: [],
  GROUP: ["UNGROUP"],
  UNGROUP: [],
  LOAD: ["LOAD", "UNLOAD"],
  UNLOAD: [],
};

/** The other statements return steps. */
const suspensions: Partial<Record<AssemblyStatement["kind"], ir.Suspension>> = {
  create: "ifTrue",
  accum: "ifTrue",
  join: "ifTrue",
  load: "ifTrue",
  split: "always",
  match: "always",
};

export function docksFor(model: Checking, rule: Handover): ir.Expression {
  return sharedConstant(model, `docks ${rule}`, ir.helper("addDocks", ir.literal(rule)));
}

export function lowerAssemblyStatement(section: Section, node: AssemblyStatement): ir.Body {
  const what = node.kind.toUpperCase();
  const { span } = node;
  if (node.kind === "order" || node.kind === "send") {
    section.require("dispatch", what, span);
    return [lowerDispatch(section, node)];
  }
  section.require("assemble", what, span);
  if (what in followers) {
    const earlier = section.lastAssembly;
    if (earlier && !followers[earlier.what]?.includes(what)) refuse(problems.mixedStatements(what, span, earlier));
    section.lastAssembly = { what, span };
  }
  const [helper, ...args] = lowerCall(section, node);
  const statement = section.suspend(
    suspensions[node.kind] ?? "steps",
    ir.helper(helper, ir.task, ir.site(span), ...args),
  );
  if (node.kind === "load" && node.limit)
    return [statement, section.suspend("ifTrue", ir.helper("closeLoad", ir.task))];
  if (node.kind === "group" && !node.type) {
    section.openGroup = { gathering: args[0] as ir.Expression, onRelease: [] };
    return [{ ...statement, onTrue: section.openGroup.onRelease }];
  }
  if (node.kind !== "ungroup" || !section.openGroup) return [statement];
  // The members wait at the GROUP while their shell runs the logic in between, and go on from here.
  const target = { stem: "label" };
  section.openGroup.onRelease.push({ kind: "goto", target });
  section.traits.add("jumps");
  return [statement, { kind: "label", target }];
}

function lowerDispatch(section: Section, node: StatementOf<"order" | "send">): ir.Statement {
  const site = ir.site(node.span);
  const args = [lowerQuantity(section, node.count), lowerElement(section, node.type, "entity")];
  if (node.location) args.push(lowerElement(section, node.location, "location"));
  else section.require("location", "ORDER without TO", node.span);
  if (node.kind === "order") {
    const { elements, constants } = section.model;
    const possible = (value: ir.Expression | undefined, kind: "entity" | "location"): ir.Expression =>
      ir.list(value?.kind === "slot" ? [value] : elements.table(kind).map(({ slot }) => ir.read(slot)));
    const location = args[2] ?? (section.place && ir.read(section.place.slot));
    constants.push(ir.perform("expectOrders", possible(args[1], "entity"), possible(location, "location")));
    return ir.perform("orderEntities", ir.task, site, ...args);
  }
  return ir.perform(
    "sendFor",
    ir.task,
    site,
    docksFor(section.model, "send"),
    ...args,
    lowerPriority(section, node.priority),
  );
}

/** The helper, and its arguments after the task and the site. */
function lowerCall(
  section: Section,
  node: Exclude<AssemblyStatement, { kind: "order" | "send" }>,
): [ir.Helper, ...ir.Expression[]] {
  const count = (value: Expression): ir.Expression => lowerQuantity(section, value);
  const type = (value: Expression): ir.Expression => lowerElement(section, value, "entity");
  const optionalType = (value: Expression | undefined): ir.Expression[] => (value ? [type(value)] : []);
  const gathering = (): ir.Expression => section.constant("gathering", ir.helper("addGathering"));
  switch (node.kind) {
    case "create":
      return ["createEntities", count(node.count), lowerTakes(section, node), ...optionalType(node.type)];
    case "split": {
      const pieces = lowerCount(section, node.count, { what: "The number of pieces", low: 1 });
      return ["splitEntity", pieces, type(node.type)];
    }
    case "combine":
    case "group":
      return [`${node.kind}Entities`, gathering(), count(node.count), ...optionalType(node.type)];
    case "accum":
      return ["accumulate", gathering(), count(node.count)];
    case "ungroup":
      return ["ungroup", ir.literal(node.isLifo), ...(section.openGroup ? [section.openGroup.gathering] : [])];
    case "join":
      return [
        "joinEntities",
        docksFor(section.model, "join"),
        count(node.count),
        type(node.type),
        lowerPriority(section, node.priority),
      ];
    case "load":
      return ["loadEntities", docksFor(section.model, "load"), count(node.count), lowerLoadTerms(section, node)];
    case "unload":
      return ["unload", count(node.count), ...(node.test ? [lowerTest(section, node.test)] : [])];
    case "match": {
      const { index } = section.model.elements.expectEntityAttribute(node.attribute);
      return [
        "matchEntity",
        sharedConstant(section.model, `unmatched ${index}`, ir.helper("addUnmatched")),
        ir.literal(index),
      ];
    }
    case "rename":
      return ["renameEntity", type(node.type)];
  }
}

function lowerTakes(section: Section, { takes }: StatementOf<"create">): ir.Expression {
  if (takes === "all") return ir.literal(takes);
  checkGroups(section, takes);
  return ir.list(
    takes.map(({ resource, quantity }) =>
      ir.record({ resource: lowerElement(section, resource, "resource"), quantity: lowerQuantity(section, quantity) }),
    ),
  );
}

/** A condition that is evaluated on another entity, and sees the locals of this one. */
function lowerTest(section: Section, test: Expression): ir.Expression {
  const candidate = new Section(section.model, contexts.candidate);
  for (const [key, local] of section.locals) candidate.locals.set(key, local);
  return ir.field(lowerNumber(candidate, test));
}

function lowerLoadTerms(section: Section, node: StatementOf<"load">): ir.Expression {
  const selector = node.test && selectorOf(section, node.test);
  return ir.record({
    isPermanent: ir.literal(node.isPermanent),
    key: ir.literal(selector?.key ?? "any"),
    value: selector ? lowerNumber(section, selector.value) : ir.literal(0),
    test: node.test && node.test !== selector?.source ? lowerTest(section, node.test) : undefined,
    limit: node.limit && lowerTime(section, node.limit),
    priority: lowerPriority(section, node.priority),
  });
}

interface Selector {
  /** The candidate's type, or the index of its attribute. */
  readonly key: "type" | number;
  readonly value: Expression;
  readonly source: Expression;
}

/**
 * Finds the `attribute = value` or `ENTITY() = value` that a condition begins with, where the value cannot change
 * while the carrier waits. Candidates are then looked up by that value, and no others are tested.
 */
function selectorOf(section: Section, test: Expression): Selector | undefined {
  if (test.kind !== "binary") return undefined;
  if (test.operator === "and") return selectorOf(section, test.left);
  if (test.operator !== "=") return undefined;
  const [subject, value] = isFixed(section, test.right) ? [test.left, test.right] : [test.right, test.left];
  const key = keyOf(section, subject);
  return key !== undefined && isFixed(section, value) ? { key, value, source: test } : undefined;
}

function isFixed(section: Section, node: Expression): boolean {
  if (node.kind !== "name") return node.kind === "number";
  return section.locals.has(node.name.key) || section.namedElement(node) !== undefined;
}

function keyOf(section: Section, node: Expression): Selector["key"] | undefined {
  if (node.kind === "call") return node.name.key === "entity" && node.args.length === 0 ? "type" : undefined;
  if (node.kind !== "name" || node.name.unit !== undefined || section.locals.has(node.name.key)) return undefined;
  const element = section.model.elements.find(node.name);
  return element?.kind === "attribute" && element.owner === "entity" ? element.index : undefined;
}
