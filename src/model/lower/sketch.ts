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
  const routes = elements.all("arrival", "process", "preemption").flatMap((node) => {
    const here = bindings.of(node.location, "location")?.index;
    if (here === undefined) return [];
    if (node.kind === "arrival") return { from: outside, to: here };
    const lines = node.blocks.flatMap((block) => block.lines);
    const ends = lines.map(({ destination }) => (destination ? bindings.named(destination)?.index : outside));
    return ends.flatMap((to) => (to === undefined || to === here ? [] : { from: here, to }));
  });
  return {
    locations: elements.table("location").map((location) => ({
      name: location.name.text,
      position: positions.get(location),
      lane: location.conveyor ? "conveyor" : location.length && "queue",
    })),
    routes,
    networks: Array.from(networks.values(), (plan) => sketchNetwork(plan, positions, routes)),
    keepsHours: elements.all("start", "calendar").length > 0,
    homes: elements.table("resource").flatMap(({ name, on, home }) => {
      const plan = networks.get(bindings.of(on, "network"));
      const node = bindings.of(home, "node") ?? plan?.nodes[0];
      return plan && node ? { resource: name.text, network: plan.network.name.text, node: node.name.text } : [];
    }),
  };
}

function sketchNetwork(plan: NetworkPlan, positions: Positions, routes: Sketch["routes"]): NetworkSketch {
  const { name, rows } = plan.network;
  const nodes = plan.nodes.map((node) => ({
    name: node.name.text,
    position: positions.get(node),
    serves: [] as number[],
  }));
  const ofTables = new Set(rows.flatMap((row) => (row.kind === "distances" ? row.nodes.map(({ key }) => key) : [])));
  for (const [location, index] of plan.interfaces) {
    const node = nodes[index] as (typeof nodes)[number];
    node.serves.push(location.index);
    // The node that a table of distances makes for a location stands with it.
    if (ofTables.has(location.name.key)) node.position ??= positions.get(location);
  }
  const segments = rows
    .filter((row) => row.kind === "path")
    .map(({ from, to, oneway }) => ({ from: plan.indexOf(from), to: plan.indexOf(to), isOneWay: Boolean(oneway) }));
  return { name: name.text, nodes, segments: [...segments, ...tripsOfTables(plan, routes)] };
}

/** A line for every pair in a table of distances would hide all else. So only the trips that a routing names are drawn. */
function tripsOfTables(plan: NetworkPlan, routes: Sketch["routes"]): NetworkSketch["segments"] {
  const nodeOf = new Map(Array.from(plan.interfaces, ([location, node]) => [location.index, node]));
  return plan.network.rows.flatMap((row) => {
    if (row.kind !== "distances") return [];
    const own = new Set<number | undefined>(row.nodes.map((node) => plan.indexOf(node)));
    const trips = new Map<string, NetworkSketch["segments"][number]>();
    for (const route of routes) {
      const ends = [nodeOf.get(route.from), nodeOf.get(route.to)];
      const [from, to] = ends as [number, number];
      if (from !== to && ends.every((node) => own.has(node)))
        trips.set(ends.sort().join(), { from, to, isOneWay: false });
    }
    return [...trips.values()];
  });
}
