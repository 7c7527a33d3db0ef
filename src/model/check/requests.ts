// Lowers the statements that capture and free resources. The plainest forms are written out as their few operations.

import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import { someWithin } from "../ir-walk.js";
import type { Place } from "../syntax/token.js";
import type { EntityStatement, ResourceList, ResourceTerm } from "../syntax/tree.js";
import { checked, lowerPriority, lowerQuantity } from "./amounts.js";
import { noteContest } from "./contests.js";
import { checkArgumentCount, lowerElement, lowerIndex, lowerNumber, lowerTime } from "./expressions.js";
import { awaitArrivals, bringUnits, needsCarrying } from "./networks/trips.js";
import * as problems from "./problems.js";
import type { Section } from "./section.js";

const maxAlternatives = 1024;

interface Term {
  readonly resource: ir.Expression;
  readonly quantity: ir.Expression;
  readonly priority: ir.Expression;
  readonly time: ir.Expression | undefined;
  readonly site: ir.Expression;
}

function lowerTerm(section: Section, node: ResourceTerm): Term {
  const time = node.time && lowerTime(section, node.time);
  const resource = lowerElement(section, node.resource, "resource");
  const quantity = lowerQuantity(section, node.quantity);
  const priority = lowerPriority(section, node.priority);
  noteContest(section.model, "resource", resource, priority);
  return { resource, quantity, priority, time, site: ir.site(node.span) };
}

function needOf({ resource, quantity, priority, time, site }: Term): ir.Expression {
  return ir.helper("need", resource, quantity, priority, site, ...(time ? [ir.deferred(time)] : []));
}

/** A subroutine may wait, so a time that calls one has to be evaluated before the request and kept. */
function callsSubroutine(time: ir.Expression | undefined): boolean {
  return time !== undefined && someWithin(time, ({ kind }) => kind === "subroutine");
}

function getUnits(section: Section, { resource, quantity, priority, site }: Term, span: Place): ir.Statement {
  const amounts = [checked("toQuantity", quantity, site), checked("toPriority", priority, site)];
  return section.suspend("ifTrue", ir.helper("getUnits", ir.task, resource, ...amounts, ir.site(span)));
}

export function lowerGet(section: Section, node: Extract<EntityStatement, { resources: ResourceList }>): ir.Body {
  const { resources: list, limit, span } = node;
  const isJoint = node.kind === "jointlyGet";
  if (list.kind === "term" && !isJoint && !limit) return [getUnits(section, lowerTerm(section, list), span)];
  const wants = (isJoint ? [list] : partsOf(list)).map((part) => lowerWant(section, part, { isJoint }));
  if (limit) {
    const call = ir.helper("getWithin", ir.task, ir.list(wants), lowerTime(section, limit), ir.site(span));
    return [section.suspend("ifTrue", call)];
  }
  const call =
    wants.length === 1
      ? ir.helper("getWant", ir.task, ...wants, ir.site(span))
      : ir.helper("getWants", ir.task, ir.list(wants), ir.site(span));
  return [section.suspend("ifTrue", call)];
}

export function lowerUse(section: Section, list: ResourceList, span: Place): ir.Body {
  const site = ir.site(span);
  // The runtime's own forms of USE have this step in them.
  const arrivals = awaitArrivals(section, list, span);
  if (list.kind !== "term") {
    const wants = partsOf(list).map((part) => lowerWant(section, part));
    return [section.suspend("steps", ir.helper("useWants", ir.task, ir.list(wants), site))];
  }
  const term = lowerTerm(section, list);
  if (term.quantity.kind !== "literal" || term.quantity.value !== 1 || callsSubroutine(term.time)) {
    return [section.suspend("steps", ir.helper("useOne", ir.task, needOf(term), site))];
  }
  return [
    getUnits(section, term, span),
    ...arrivals,
    section.suspend("always", ir.helper("startUse", ir.task, term.time ?? ir.literal(0), site)),
    ir.perform("freeLatest", ir.task),
  ];
}

export function lowerMoveWith(section: Section, node: EntityStatement & { kind: "moveWith" }): ir.Body {
  const site = ir.site(node.span);
  const list: ResourceList = { kind: "or", items: node.choices, span: node.span };
  const choices = lowerWant(section, list);
  const time = node.time ? lowerTime(section, node.time) : ir.literal(0);
  if (needsCarrying(section, list, node.span)) {
    section.traits.add("notesMoves");
    const duration = node.time ? [ir.deferred(time)] : [];
    return [section.suspend("steps", ir.helper("carry", ir.task, choices, ir.literal(node.frees), site, ...duration))];
  }
  if (choices.kind !== "slot" || callsSubroutine(time)) {
    section.traits.add("notesMoves");
    const call = ir.helper("moveWith", ir.task, choices, ir.deferred(time), ir.literal(node.frees), site);
    return [section.suspend("steps", call)];
  }
  return [
    section.suspend("ifTrue", ir.helper("getCarrier", ir.task, choices, site)),
    ...lowerMoveFor(section, time, node.span),
    ...(node.frees ? [ir.perform("freeCarrier", ir.task, choices)] : []),
  ];
}

export function lowerMoveFor(section: Section, time: ir.Expression, span: Place): ir.Body {
  const site = ir.site(span);
  return [
    ir.perform("noteMove", ir.task, site),
    section.suspend("always", ir.helper("moveFor", ir.task, time, site)),
    ...bringUnits(section),
  ];
}

/** It is made once, before the run, if nothing in it can change. */
function lowerWant(section: Section, list: ResourceList, { isJoint = false } = {}): ir.Expression {
  const nodes: ResourceTerm[] = [];
  const shape = ir.list(multiplyOut(list, nodes).map((way) => ir.list(way.map(ir.literal))));
  const terms = nodes.map((node) => lowerTerm(section, node));
  const isFixed = terms.every(
    ({ resource, quantity, priority, time, site }) =>
      !time &&
      resource.kind === "slot" &&
      checked("toQuantity", quantity, site) === quantity &&
      checked("toPriority", priority, site) === priority,
  );
  const make = (ways: ir.Expression): ir.Expression =>
    ir.helper("want", ways, ir.list(terms.map(needOf)), ir.literal(isJoint));
  return isFixed ? section.constant("want", make(shape)) : make(section.constant("shape", shape));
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

export function lowerFree(section: Section, { resource, quantity, span }: ResourceTerm): ir.Statement {
  const count = lowerQuantity(section, quantity);
  if (resource.kind === "call" && resource.name.key === "ownedresource") {
    checkArgumentCount(resource, 0, 1);
    const ranks = resource.args.map((rank) => lowerNumber(section, rank));
    return ir.perform("freeOwned", ir.task, count, ir.site(span), ...ranks);
  }
  const index = lowerIndex(section, resource, "resource");
  const freed = index
    ? ir.helper("resourceOrNone", ir.task, index, ir.site(span))
    : lowerElement(section, resource, "resource");
  return ir.perform("freeUnits", ir.task, freed, count, ir.site(span));
}
