// Gathers what a drawing needs to know of a model. None of it enters the generated code.

import type { CheckedModel } from "../check/check.js";
import type { Binding } from "../check/elements.js";
import type { NetworkPlan } from "../check/networks.js";
import { type NetworkSketch, outside, type Point, type Sketch } from "../drawing.js";

type Positions = ReadonlyMap<Binding | undefined, Point>;

export function sketchModel({ elements, bindings, networks }: CheckedModel): Sketch {
  const positions: Positions = new Map(
    elements.all("position").map(({ target, node = target, x, y }) => {
      return [bindings.get(node), [bindings.constant(x) as number, bindings.constant(y) as number]];
    }),
  );
  return {
    locations: elements.table("location").map((location) => ({
      name: location.name.text,
      position: positions.get(location),
      lane: location.conveyor ? "conveyor" : location.length && "queue",
    })),
    routes: elements.all("arrival", "process", "preemption").flatMap((node) => {
      const here = bindings.of(node.location, "location")?.index;
      if (here === undefined) return [];
      if (node.kind === "arrival") return { from: outside, to: here };
      const lines = node.blocks.flatMap((block) => block.lines);
      const ends = lines.map(({ destination }) => (destination ? bindings.named(destination)?.index : outside));
      return ends.flatMap((to) => (to === undefined || to === here ? [] : { from: here, to }));
    }),
    networks: Array.from(networks.values(), (plan) => sketchNetwork(plan, positions)),
    keepsHours: elements.all("start", "calendar").length > 0,
    homes: elements.table("resource").flatMap(({ name, on, home }) => {
      const plan = networks.get(bindings.of(on, "network"));
      const node = bindings.of(home, "node") ?? plan?.nodes[0];
      return plan && node ? { resource: name.text, network: plan.network.name.text, node: node.name.text } : [];
    }),
  };
}

function sketchNetwork(plan: NetworkPlan, positions: Positions): NetworkSketch {
  const { name, rows } = plan.network;
  const nodes = plan.nodes.map((node) => ({
    name: node.name.text,
    position: positions.get(node),
    serves: [] as number[],
  }));
  for (const [location, node] of plan.interfaces) nodes[node]?.serves.push(location.index);
  const segments = rows
    .filter((row) => row.kind === "path")
    .map(({ from, to, oneway }) => ({ from: plan.indexOf(from), to: plan.indexOf(to), isOneWay: Boolean(oneway) }));
  const direct = rows.flatMap((row) => {
    const ends = row.kind === "distances" ? row.nodes.map((node) => plan.indexOf(node)) : [];
    return ends.flatMap((from, index) => ends.slice(index + 1).map((to) => ({ from, to, isOneWay: false })));
  });
  return { name: name.text, nodes, segments: [...segments, ...direct] };
}
