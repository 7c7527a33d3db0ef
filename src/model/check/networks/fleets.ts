// Lowers what a model says about the motion of its resources: their clauses, their searches and their node logic.

import { refuse } from "../../../source/problem.js";
import { quote } from "../../../source/wording.js";
import * as ir from "../../ir.js";
import type { Declaration, Expression, MotionDeclaration, Name } from "../../syntax/tree.js";
import { type Columns, optionalField } from "../columns.js";
import { type Context, contexts } from "../contexts.js";
import type { Element } from "../elements.js";
import { lowerTime } from "../expressions.js";
import { lowerLogic } from "../logic.js";
import { lowerAboveZero } from "../measures.js";
import { repeatedDeclaration } from "../problems.js";
import { type Checking, Section } from "../section.js";
import { homeOf, planOf, planUnder, venueOf } from "./names.js";
import type { NetworkPlan } from "./plan.js";
import * as problems from "./problems.js";

/** The rules of one resource, by the index of their node. */
type NodeRules = Map<number, Columns>;

function isMotion(node: Declaration): node is MotionDeclaration {
  return ["work_search", "park_search", "node_entry", "node_exit"].includes(node.kind);
}

export function lowerFleets(model: Checking, declarations: readonly Declaration[]): ir.Body {
  const { elements, log } = model;
  const rules = lowerNodeRules(model, declarations.filter(isMotion));

  return elements.table("resource").flatMap((resource) => {
    const { on, pick, slot } = resource;
    const handling = log.attempt(() => lowerHandling(model, resource)) ?? [];
    if (on) {
      const lower = (): ir.Statement => lowerFleet(model, resource, on, rules.get(resource));
      return handling.concat(log.attempt(lower) ?? []);
    }
    if (!pick || pick.choice === "first") return handling;
    return [...handling, ir.perform("pickByHistory", ir.read(slot), ir.literal(pick.choice))];
  });
}

function lowerHandling(model: Checking, { slot, pickup, deposit }: Element<"resource">): ir.Body {
  if (!pickup && !deposit) return [];
  const section = new Section(model, contexts.handling);
  const row = ir.record({
    pickup: optionalField(pickup && lowerTime(section, pickup)),
    deposit: optionalField(deposit && lowerTime(section, deposit)),
  });
  return [ir.perform("addHandling", ir.read(slot), row)];
}

function lowerFleet(
  model: Checking,
  resource: Element<"resource">,
  on: Name,
  rules: NodeRules | undefined,
): ir.Statement {
  const { pick, offShiftNode, breakNode } = resource;
  const plan = planOf(model, on);
  if (pick && pick.choice !== "nearest" && !plan.network.isPassing) {
    refuse(problems.invalidNetwork("On a `nonpassing` network, `pick` must be `nearest`.", pick.span));
  }
  const rate = (node: Expression | undefined, what: string, context: Context = contexts.motion) =>
    node && ir.field(lowerAboveZero(new Section(model, context), node, what));
  const venue = (node: Name | undefined) => node && ir.literal(venueOf(model, resource, node));
  const row = ir.record({
    resource: ir.read(resource.slot),
    network: ir.read(plan.network.slot),
    home: ir.literal(homeOf(plan, resource)),
    returnsHome: ir.literal(resource.returnHome !== undefined),
    offShift: venue(offShiftNode),
    break: venue(breakNode),

    speed: rate(resource.speed, "A speed"),
    fullSpeed: rate(resource.fullSpeed, "A speed", contexts.handling),
    acceleration: rate(resource.accelerate, "An acceleration"),
    deceleration: rate(resource.decelerate, "A deceleration"),
    pick: ir.literal(pick?.choice ?? "nearest"),
    servesNearest: ir.literal(resource.serve?.choice === "nearest"),
    rules: ir.list([...(rules ?? [])].map(([node, columns]) => ir.record({ node: ir.literal(node), ...columns }))),
    site: ir.site(resource.name.span),
  });
  return ir.perform("addFleet", row);
}

function lowerNodeRules(model: Checking, rows: readonly MotionDeclaration[]): Map<Element, NodeRules> {
  const byResource = new Map<Element, NodeRules>();
  const seen = new Map<string, MotionDeclaration>();
  for (const row of rows) {
    model.log.attempt(() => {
      const resource = model.elements.expect(row.resource, "resource");
      const plan = planUnder(model, resource, `\`${row.kind}\``, row.resource);
      const node = plan.indexOf(row.node);
      const key = `${row.kind} ${resource.index} ${node}`;
      const earlier = seen.get(key);
      const what = `\`${row.kind}\` of ${quote(row.resource.text)} at ${quote(row.node.text)}`;
      if (earlier) refuse(repeatedDeclaration(what, row.span, earlier.span));
      seen.set(key, row);
      const rules: NodeRules = byResource.get(resource) ?? new Map();
      byResource.set(resource, rules.set(node, { ...rules.get(node), ...lowerRule(model, plan, node, row) }));
    });
  }
  return byResource;
}

function lowerRule(model: Checking, plan: NetworkPlan, node: number, row: MotionDeclaration): Columns {
  switch (row.kind) {
    case "work_search": {
      const locations = row.locations.map((name) => {
        const location = model.elements.expect(name, "location");
        plan.checkTrip(node, plan.nodeOf(location, name.span), name.span);
        return ir.read(location.slot);
      });
      return { workSearch: ir.list(locations), isExclusive: ir.literal(row.isExclusive) };
    }
    case "park_search":
      for (const name of row.nodes) plan.checkTrip(node, plan.indexOf(name), name.span);
      return { parkSearch: ir.list(row.nodes.map((name) => ir.literal(plan.indexOf(name)))) };
    case "node_entry":
      return { entry: lowerLogic(new Section(model, contexts.nodeEntry, "entry"), row.body, row.span) };
    case "node_exit":
      return { exit: lowerLogic(new Section(model, contexts.nodeExit, "exit"), row.body, row.span) };
  }
}
