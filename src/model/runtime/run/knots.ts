// Tells those who cause a deadlock from those who only queue behind them.
import { Actor, disturbedAt, type Holders, type Obstacle, type Waits } from "../plant/actor.js";

/** Actors who wait only for each other, or one that waits for what nobody has. */
export interface Knot {
  readonly members: readonly Actor[];
  /** When the last of them came to a halt, in ticks. */
  readonly formedAt: number;
}

/** For each actor what it waits for, and for each such thing the actors that keep it. */
type Graph = ReadonlyMap<Obstacle, readonly Obstacle[]>;

/** The knots that the stuck entities wait for or are part of, oldest first. There is one if any entity is stuck. */
export function findKnots(stuck: Waits, holders: Holders): Knot[] {
  const all = closedCircles(waitGraph(stuck, holders));
  // A partner may be missing only because it is caught in another knot.
  const certain = all.filter((circle) => !circle.some((node) => typeof node === "string"));
  const knots = (certain.length > 0 ? certain : all).map((circle) => {
    const members = circle.filter((node) => node instanceof Actor);
    return { members, formedAt: members.reduce((latest, task) => Math.max(latest, haltedAt(task)), 0) };
  });
  return knots.sort((left, right) => left.formedAt - right.formedAt);
}

/** Its logic has not run since, and nothing has been handed to it or taken from it. */
function haltedAt(task: Actor): number {
  const { ranAt, awaiting, entity } = task;
  return Math.max(ranAt, awaiting?.progressedAt ?? 0, entity?.countedUntil ?? 0, disturbedAt.of(task) ?? 0);
}

export function append<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

/** Holds only what can be reached from an entity. */
function waitGraph(stuck: Waits, holders: Holders): Graph {
  const keepers = new Map<Obstacle, Actor[]>();
  for (const [held, tasks] of holders) for (const task of tasks) if (stuck.has(task)) append(keepers, held, task);
  // Nobody holds a partner. All who wait for one count as a single knot, since any of them might have been another's.
  for (const [task, wait] of stuck) {
    for (const obstacle of wait.obstacles() ?? []) if (typeof obstacle === "string") append(keepers, obstacle, task);
  }
  const isStuck = (node: Obstacle): boolean => (node instanceof Actor ? stuck.has(node) : keepers.has(node));
  const graph = new Map<Obstacle, readonly Obstacle[]>();
  const reached = new Set<Obstacle>([...stuck.keys()].filter(({ entity }) => entity));
  for (const node of reached) {
    const onward = (node instanceof Actor ? stuck.get(node)?.obstacles()?.filter(isStuck) : keepers.get(node)) ?? [];
    graph.set(node, onward);
    for (const next of onward) reached.add(next);
  }
  return graph;
}

/** The strongly connected components that nothing leads out of. It does not recurse, since a queue can be very long. */
function closedCircles(graph: Graph): Obstacle[][] {
  const reversed = new Map<Obstacle, Obstacle[]>();
  for (const [node, onward] of graph) for (const next of onward) append(reversed, next, node);
  /** Those of the nodes that lead to none before them. */
  function leaders(nodes: readonly Obstacle[]): Obstacle[] {
    const covered = new Set<Obstacle>();
    return nodes.filter((node) => !covered.has(node) && spread(node, reversed, covered).length > 0);
  }
  // What leads to no other leader, before it or after it, lies in such a component.
  return leaders(leaders([...graph.keys()]).reverse()).map((leader) => spread(leader, graph, new Set()));
}

/** Adds to `seen` all that `start` leads to, and returns what was new. */
function spread(start: Obstacle, graph: Graph, seen: Set<Obstacle>): Obstacle[] {
  const found = [start];
  seen.add(start);
  for (const node of found) {
    for (const next of graph.get(node) ?? []) {
      if (!seen.has(next)) found.push(next);
      seen.add(next);
    }
  }
  return found;
}
