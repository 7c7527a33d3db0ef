// Checks each `position`, and gathers what a drawing needs to know of a model. None of it enters the generated code.

import { refuse } from "../../source/problem.js";
import { quote } from "../../source/wording.js";
import { type NetworkSketch, outside, type Point, type Sketch } from "../drawing.js";
import type { Declaration, Expression, Name, PositionDeclaration } from "../syntax/tree.js";
import { constantValue } from "./constants.js";
import { contexts } from "./contexts.js";
import { lowerNumber } from "./expressions.js";
import { planOf } from "./networks/names.js";
import type { NetworkPlan } from "./networks/plan.js";
import * as problems from "./problems.js";
import { type Checking, Section } from "./section.js";

const farthest = 1e9;

/** By the key of a location, or `network.node`. */
type Positions = ReadonlyMap<string, { readonly point: Point; readonly node: PositionDeclaration }>;

export function sketchModel(model: Checking, declarations: readonly Declaration[]): Sketch {
  const { elements } = model;
  const positions = checkPositions(model, declarations);
  return {
    locations: elements.table("location").map(({ name, conveyor, length }) => ({
      name: name.text,
      position: positions.get(name.key)?.point,
      lane: conveyor ? "conveyor" : length && "queue",
    })),
    routes: declarations.flatMap((node) => routesOf(model, node)),
    networks: [...model.networks.values()].map((plan) => sketchNetwork(model, plan, positions)),
    keepsHours: declarations.some(({ kind }) => kind === "start" || kind === "calendar"),
    homes: elements.table("resource").flatMap(({ name, on, home }) => {
      const network = on && elements.find(on);
      if (!network) return [];
      const node = model.networks.get(network.slot)?.nodes.find(({ key }) => !home || key === home.key);
      return node ? { resource: name.text, network: network.name.text, node: node.text } : [];
    }),
  };
}

function checkPositions(model: Checking, declarations: readonly Declaration[]): Positions {
  const positions = new Map<string, { point: Point; node: PositionDeclaration }>();
  const taken = new Map<string, PositionDeclaration>();
  for (const node of declarations) {
    if (node.kind !== "position") continue;
    model.log.attempt(() => {
      const key = keyOf(model, node);
      const earlier = positions.get(key)?.node;
      const subject = node.node ? `${node.target.text}.${node.node.text}` : node.target.text;
      if (earlier) refuse(problems.repeatedDeclaration(`\`position\` of ${quote(subject)}`, node.span, earlier.span));
      const point: Point = [coordinate(model, node.x), coordinate(model, node.y)];
      positions.set(key, { point, node });
      if (node.node) return;
      const other = taken.get(String(point));
      taken.set(String(point), node);
      if (!other) return;
      const message = `\`${node.target.text}\` has the position of \`${other.target.text}\`, and would hide it.`;
      model.log.report(problems.suspicious(message, "give each location a position of its own", node.span));
    });
  }
  return positions;
}

function keyOf(model: Checking, { target, node }: PositionDeclaration): string {
  if (!node) return model.elements.expect(target, "location").name.key;
  const { nodes } = planOf(model, target);
  if (nodes.some(({ key }) => key === node.key)) return `${target.key}.${node.key}`;
  const known = nodes.map(({ text }) => text);
  return refuse(problems.unknownName(node, "node", known));
}

function coordinate(model: Checking, node: Expression): number {
  const value = constantValue(lowerNumber(new Section(model, contexts.setup), node));
  if (value === undefined) {
    const message = "A coordinate is a number, a macro or a parameter for one, or arithmetic on those.";
    return refuse({ code: "invalid-position", message, span: node.span });
  }
  if (Math.abs(value) <= farthest) return value;
  return refuse(problems.outOfRange("A coordinate", "from -1e9 to 1e9", value, node.span));
}

function locationIndex({ elements }: Checking, name: Name | undefined): number | undefined {
  const element = name && elements.find(name);
  return element?.kind === "location" ? element.index : undefined;
}

function routesOf(model: Checking, node: Declaration): Sketch["routes"] {
  if (node.kind !== "arrival" && node.kind !== "process" && node.kind !== "preemption") return [];
  const here = locationIndex(model, node.location);
  if (here === undefined) return [];
  if (node.kind === "arrival") return [{ from: outside, to: here }];
  return node.blocks
    .flatMap(({ lines }) => lines)
    .flatMap(({ destination }) => {
      if (!destination) return { from: here, to: outside };
      const to = destination.kind === "name" ? locationIndex(model, destination.name) : undefined;
      return to === undefined || to === here ? [] : { from: here, to };
    });
}

function sketchNetwork(model: Checking, plan: NetworkPlan, positions: Positions): NetworkSketch {
  const { network } = plan;
  const nodes = plan.nodes.map(({ key, text }) => ({
    name: text,
    position: positions.get(`${network.name.key}.${key}`)?.point,
    serves: [] as number[],
  }));
  for (const row of network.rows) {
    if (row.kind !== "interface") continue;
    nodes[plan.indexOf(row.node)]?.serves.push(...row.locations.flatMap((name) => locationIndex(model, name) ?? []));
  }
  const segments = network.rows.flatMap((row) =>
    row.kind === "path"
      ? { from: plan.indexOf(row.from), to: plan.indexOf(row.to), isOneWay: Boolean(row.oneway) }
      : [],
  );
  return { name: network.name.text, nodes, segments };
}
