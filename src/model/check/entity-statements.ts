// Lowers the statements that wait, move, route, or capture and free resources.
import * as ir from "../ir.js";
import { maxPriority } from "../runtime/kernel/limits.js";
import type { Place } from "../syntax/token.js";
import type { EntityStatement, Expression, ResourceList, ResourceTerm } from "../syntax/tree.js";
import { checkRange, constantValue } from "./constants.js";
import type { Element } from "./elements.js";
import { checkArgumentCount, lowerAmount, lowerElement, lowerIndex, lowerNumber, lowerTime } from "./expressions.js";
import * as problems from "./problems.js";
import { refuse, type Section } from "./section.js";

const maxAlternatives = 1024;

export function lowerEntityStatement(section: Section, node: EntityStatement): ir.Body {
  const { span } = node;
  const site = ir.site(span);
  switch (node.kind) {
    case "wait":
      return lowerWait(section, lowerTime(section, node.time), "WAIT", span);
    case "waitUntil":
      section.require("wait", "WAIT UNTIL", span);
      return [section.suspend("ifTrue", ir.helper("waitUntil", ir.task, lowerCondition(section, node.test), site))];
    case "get":
    case "jointlyGet":
    case "use":
      section.require("capture", node.kind === "jointlyGet" ? "JOINTLY GET" : node.kind.toUpperCase(), span);
      return [
        section.suspend(
          node.kind === "use" ? "steps" : "ifTrue",
          lowerRequest(section, node.kind, node.resources, site),
        ),
      ];
    case "free":
      section.require("capture", "FREE", span);
      return node.items === "all"
        ? [ir.perform("freeAll", ir.task)]
        : node.items.map((item) => lowerFree(section, item));
    case "route": {
      section.require("route", "ROUTE", span);
      const block = lowerNumber(section, node.block);
      const number = constantValue(block);
      if (number !== undefined) section.routes.push({ number: Math.trunc(number), span: node.block.span });
      return [section.suspend("steps", ir.helper("route", ir.task, block, site))];
    }
    case "moveFor":
      section.require("move", "MOVE FOR", span);
      return [section.suspend("always", ir.helper("moveFor", ir.task, lowerTime(section, node.time), site))];
    case "moveWith": {
      section.require("move", "MOVE WITH", span);
      const choices = ir.list(node.choices.map((choice) => lowerNeed(section, choice)));
      const time: ir.Expression = {
        kind: "deferred",
        value: node.time ? lowerTime(section, node.time) : ir.literal(0),
      };
      return [section.suspend("steps", ir.helper("moveWith", ir.task, choices, time, ir.literal(node.frees), site))];
    }
  }
}

export function lowerWait(section: Section, time: ir.Expression, what: string, span: Place): ir.Body {
  section.require("wait", what, span);
  return [section.suspend("always", ir.helper("wait", ir.task, time, ir.site(span)))];
}

function lowerCondition(section: Section, test: Expression): ir.Expression {
  const watched = new Set<Element>();
  section.watched = watched;
  try {
    const field: ir.Expression = { kind: "field", value: lowerNumber(section, test) };
    const reads = ir.list([...watched].map(({ slot }) => ir.read(slot)));
    const readsLocation = ir.literal([...watched].some(({ kind }) => kind === "attribute"));
    return section.constant("condition", ir.helper("addCondition", field, reads, readsLocation));
  } finally {
    section.watched = undefined;
  }
}

export function lowerPriority(section: Section, node: Expression | undefined, fallback = 0): ir.Expression {
  return node
    ? checkRange(lowerAmount(section, node, "priority"), 0, maxPriority, "A priority", node.span)
    : ir.literal(fallback);
}

export function lowerQuantity(section: Section, node: Expression | undefined): ir.Expression {
  return node
    ? checkRange(lowerAmount(section, node, "quantity"), 0, Infinity, "A quantity", node.span)
    : ir.literal(1);
}

function lowerNeed(section: Section, { resource, quantity, priority, time, span }: ResourceTerm): ir.Expression {
  const duration: ir.Expression[] = time ? [{ kind: "deferred", value: lowerTime(section, time) }] : [];
  const args = [
    lowerElement(section, resource, "resource"),
    lowerQuantity(section, quantity),
    lowerPriority(section, priority),
  ];
  return ir.helper("need", ...args, ir.site(span), ...duration);
}

function lowerRequest(
  section: Section,
  kind: "get" | "jointlyGet" | "use",
  list: ResourceList,
  site: ir.Expression,
): ir.Expression {
  if (list.kind === "term" && kind !== "jointlyGet") {
    return ir.helper(kind === "use" ? "useOne" : "getOne", ir.task, lowerNeed(section, list), site);
  }
  const terms: ResourceTerm[] = [];
  const parts = (kind === "jointlyGet" ? [list] : partsOf(list)).map((part) => multiplyOut(part, terms));
  const shape = section.constant(
    "shape",
    ir.list(parts.map((part) => ir.list(part.map((way) => ir.list(way.map(ir.literal)))))),
  );
  const needs = ir.list(terms.map((term) => lowerNeed(section, term)));
  if (kind === "use") return ir.helper("useMany", ir.task, shape, needs, site);
  return ir.helper("getMany", ir.task, shape, needs, ir.literal(kind === "jointlyGet"), site);
}

/** The operands of the outermost ANDs, which are served independently. */
function partsOf(list: ResourceList): readonly ResourceList[] {
  return list.kind === "and" ? list.items.flatMap(partsOf) : [list];
}

/** The ways to satisfy a list, leftmost first, each as indexes into `terms`, which this adds to. */
function multiplyOut(list: ResourceList, terms: ResourceTerm[]): number[][] {
  if (list.kind === "term") return [[terms.push(list) - 1]];
  return list.items
    .map((item) => multiplyOut(item, terms))
    .reduce((ways, more) => {
      const count = list.kind === "or" ? ways.length + more.length : ways.length * more.length;
      if (count > maxAlternatives) refuse(problems.tooMany("alternative", maxAlternatives, list.span));
      return list.kind === "or" ? ways.concat(more) : ways.flatMap((way) => more.map((rest) => [...way, ...rest]));
    });
}

function lowerFree(section: Section, { resource, quantity, span }: ResourceTerm): ir.Statement {
  const count = lowerQuantity(section, quantity);
  if (resource.kind === "call" && resource.name.key === "ownedresource") {
    checkArgumentCount(resource, 0, 1);
    return ir.perform(
      "freeOwned",
      ir.task,
      count,
      ir.site(span),
      ...resource.args.map((rank) => lowerNumber(section, rank)),
    );
  }
  const index = lowerIndex(section, resource, "resource");
  const freed = index
    ? ir.helper("resourceOrNone", ir.task, index, ir.site(span))
    : lowerElement(section, resource, "resource");
  return ir.perform("freeUnits", ir.task, freed, count, ir.site(span));
}
