// Routes on a graph of numbered nodes. The compiler uses this too, to find the trips that cannot be made.

/** One direction of a segment. */
export interface Link {
  readonly from: number;
  readonly to: number;
  /** What a route keeps least. */
  readonly cost: number;
  /** What it adds to how far away the end of a route is. */
  readonly reach: number;
}

export interface Mapping {
  /** An index into the links. */
  readonly link: number;
  /** None for all that no other mapping from the same node names. */
  readonly destinations?: readonly number[] | undefined;
}

/** In place of a link: no way leads to the destination, or mappings lead round in a circle. */
export const noWay = -1;
export const endlessWay = -2;

/** The routes from every node to one. */
export interface RoutesTo {
  /** The link to take. */
  readonly next: Int32Array;
  /** Infinity where there is no route. */
  readonly reach: Float64Array;
}

/** Routes that are equally long on paper may differ by the rounding of their sums. */
const tolerance = 1e-12;
/** Routes are kept for this many pairs of nodes, and then worked out afresh. */
const maxPairsKept = 10_000_000;

export function isShorter(length: number, other: number): boolean {
  return length < other * (1 - tolerance);
}

/** Works out the routes to a node when they are first wanted, so that a large network starts at once. */
export class Atlas {
  readonly #leaving: number[][];
  readonly #entering: number[][];
  readonly #known = new Map<number, RoutesTo>();

  constructor(
    readonly size: number,
    readonly links: readonly Link[],
    readonly mappings: readonly Mapping[],
  ) {
    this.#leaving = Array.from({ length: size }, () => []);
    this.#entering = Array.from({ length: size }, () => []);
    links.forEach(({ from, to }, index) => {
      this.#leaving[from]?.push(index);
      this.#entering[to]?.push(index);
    });
  }

  routesTo(destination: number): RoutesTo {
    let routes = this.#known.get(destination);
    if (routes === undefined) {
      if (this.#known.size * this.size > maxPairsKept) this.#known.clear();
      const next = this.#shortest(destination);
      this.#applyMappings(next, destination);
      routes = { next, reach: this.#follow(next, destination) };
      this.#known.set(destination, routes);
    }
    return routes;
  }

  /** Dijkstra's algorithm, backwards. A node chooses among those settled before it, so free links make no circle. */
  #shortest(destination: number): Int32Array {
    const next = new Int32Array(this.size).fill(noWay);
    const settled = new Float64Array(this.size).fill(Infinity);
    const frontier = new Frontier();
    frontier.add(destination, 0);
    for (let nearest = frontier.take(); nearest !== undefined; nearest = frontier.take()) {
      const { node, cost } = nearest;
      if (settled[node] !== Infinity) continue;
      for (const index of this.#leaving[node] as number[]) {
        const link = this.links[index] as Link;
        if (isShorter(cost, link.cost + (settled[link.to] as number))) continue;
        next[node] = index;
        break;
      }
      settled[node] = cost;
      for (const index of this.#entering[node] as number[]) {
        const link = this.links[index] as Link;
        if (settled[link.from] === Infinity) frontier.add(link.from, cost + link.cost);
      }
    }
    return next;
  }

  #applyMappings(next: Int32Array, destination: number): void {
    const general = this.mappings.filter(({ destinations }) => destinations === undefined);
    const particular = this.mappings.filter(({ destinations }) => destinations?.includes(destination));
    for (const { link } of [...general, ...particular]) next[(this.links[link] as Link).from] = link;
  }

  /** Measures each route, and marks in `next` those that never arrive. */
  #follow(next: Int32Array, destination: number): Float64Array {
    const unmeasured = -1;
    const reach = new Float64Array(this.size).fill(unmeasured);
    reach[destination] = 0;
    const trail: number[] = [];
    for (let start = 0; start < this.size; start++) {
      let node = start;
      while (reach[node] === unmeasured) {
        reach[node] = Infinity;
        if (next[node] === noWay) break;
        trail.push(node);
        node = (this.links[next[node] as number] as Link).to;
      }
      const failure = next[node] === noWay ? noWay : endlessWay;
      let total = reach[node] as number;
      for (let earlier = trail.pop(); earlier !== undefined; earlier = trail.pop()) {
        total += (this.links[next[earlier] as number] as Link).reach;
        reach[earlier] = total;
        if (total === Infinity) next[earlier] = failure;
      }
    }
    return reach;
  }
}

interface Candidate {
  readonly node: number;
  readonly cost: number;
}

/** A binary heap by cost. */
class Frontier {
  readonly #items: Candidate[] = [];

  add(node: number, cost: number): void {
    const items = this.#items;
    let hole = items.length;
    for (let above = (hole - 1) >> 1; hole > 0 && (items[above] as Candidate).cost > cost; above = (hole - 1) >> 1) {
      items[hole] = items[above] as Candidate;
      hole = above;
    }
    items[hole] = { node, cost };
  }

  take(): Candidate | undefined {
    const items = this.#items;
    const [first] = items;
    const last = items.pop();
    if (last === undefined || last === first) return first;
    let hole = 0;
    for (let child = 1; child < items.length; child = 2 * hole + 1) {
      if (child + 1 < items.length && (items[child + 1] as Candidate).cost < (items[child] as Candidate).cost) child++;
      if ((items[child] as Candidate).cost >= last.cost) break;
      items[hole] = items[child] as Candidate;
      hole = child;
    }
    items[hole] = last;
    return first;
  }
}

/** Why a trip cannot be made, given what stands in place of its first link. */
export function describeNoRoute(failure: number, network: string, from: string, to: string): string {
  return failure === endlessWay
    ? `On ${network}, the mappings lead from ${from} round in a loop, and never to ${to}.`
    : `On ${network}, no route leads from ${from} to ${to}.`;
}

export function describeNoInterface(network: string, location: string | undefined): string {
  return location === undefined
    ? `EXIT has no node on ${network}; route the entity to a location first.`
    : `${location} has no interface on ${network}.`;
}
