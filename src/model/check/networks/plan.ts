// A network as the compiler knows it: its nodes, its interfaces, and which trips can be made.

import { refuse } from "../../../source/problem.js";
import type { Slot } from "../../ir.js";
import { type Atlas, type Link, noWay } from "../../runtime/features/networks/routes.js";
import type { Place } from "../../syntax/token.js";
import type { Name, NetworkRow } from "../../syntax/tree.js";
import type { Element } from "../elements.js";
import { unknownName } from "../problems.js";
import * as problems from "./problems.js";

function nodesIn(row: NetworkRow): readonly Name[] {
  if (row.kind === "path") return [row.from, row.to];
  return row.kind === "map" ? [row.from, row.to, ...(row.destinations ?? [])] : [row.node];
}

export class NetworkPlan {
  /** In the order of their first mention. */
  readonly nodes: Name[] = [];
  /** These are filled in as the network is lowered. */
  readonly interfaces = new Map<Slot, number>();
  readonly leaving: Link[][] = [];
  hasPaths = false;
  /** Whether one of its rows was refused. Then what it seems to lack may be in that row, and no trip is judged. */
  isFlawed = false;
  /** Only if there are mappings, and all that decides a route is constant. */
  atlas: Atlas | undefined = undefined;
  readonly #indexes = new Map<string, number>();
  readonly #reachable = new Map<number, ReadonlySet<number>>();

  constructor(readonly network: Element<"network">) {
    for (const name of network.rows.flatMap(nodesIn)) {
      if (this.#indexes.has(name.key)) continue;
      this.#indexes.set(name.key, this.nodes.push(name) - 1);
      this.leaving.push([]);
    }
  }

  indexOf(name: Name): number {
    const index = this.#indexes.get(name.key);
    if (index !== undefined) return index;
    const known = this.nodes.map(({ text }) => text);
    return refuse(unknownName(name, `node of ${this.network.name.text}`, known));
  }

  /** With no location, of EXIT. */
  nodeOf(location: Element<"location"> | undefined, span: Place): number | undefined {
    const node = location && this.interfaces.get(location.slot);
    if (node !== undefined || this.isFlawed) return node;
    return refuse(problems.noInterface(this.network.name.text, location?.name.text, span));
  }

  /** Refuses a node that no series of trips from another can reach. Like `checkTrip`, it passes an unknown end. */
  checkReach(from: number, to: number | undefined, span: Place): void {
    if (to === undefined || this.isFlawed || !this.hasPaths) return;
    if (!this.#reachableFrom(from).has(to)) this.#refuse(noWay, from, to, span);
  }

  checkTrip(from: number | undefined, to: number | undefined, span: Place): void {
    if (from === undefined || to === undefined || this.isFlawed) return;
    this.checkReach(from, to, span);
    const routes = this.atlas?.routesTo(to);
    if (routes?.reach[from] === Infinity) this.#refuse(routes.next[from] as number, from, to, span);
  }

  #reachableFrom(start: number): ReadonlySet<number> {
    const known = this.#reachable.get(start);
    if (known) return known;
    const reached = new Set([start]);
    for (const node of reached) for (const { to } of this.leaving[node] ?? []) reached.add(to);
    // Those who can go both ways reach the same nodes, so the usual network is searched once.
    const mutual = new Set([start]);
    for (const node of mutual) {
      this.#reachable.set(node, reached);
      for (const { to } of this.leaving[node] ?? []) {
        if (!mutual.has(to) && this.leaving[to]?.some((back) => back.to === node)) mutual.add(to);
      }
    }
    return reached;
  }

  #refuse(failure: number, from: number, to: number, span: Place): never {
    const nameOf = (node: number): string => (this.nodes[node] as Name).text;
    return refuse(problems.noRoute(failure, this.network.name.text, nameOf(from), nameOf(to), span));
  }
}

/** By the slot of their network. */
export type NetworkPlans = ReadonlyMap<Slot, NetworkPlan>;

export function planNetworks(networks: readonly Element<"network">[]): NetworkPlans {
  return new Map(networks.map((network) => [network.slot, new NetworkPlan(network)]));
}
