// The nodes and segments of a network, and who is on them.
import { Fault, type Site } from "../../kernel/fault.js";
import { maxCapacity } from "../../kernel/limits.js";
import { wholeBetween } from "../../kernel/numbers.js";
import { WaitingLine } from "../../kernel/waiting-line.js";
import type { Actor, Field, Obstacle } from "../../plant/actor.js";
import type { Location } from "../../plant/location.js";
import type { Simulation } from "../../plant/simulation.js";
import { Atlas, describeNoInterface, describeNoRoute, type Link, type Mapping, type RoutesTo } from "./routes.js";

export const factorRange = [0.01, 99] as const;

/** An entity or a unit, as others on the network know it. */
export interface Occupant {
  readonly task: Actor;
  readonly name: string;
  /** What has to move before it does. Undefined if that cannot be told. */
  movers(): readonly Obstacle[] | undefined;
  /** It has been given what it waited for. */
  admitted(): void;
}

export class PathNode {
  /** Those who stand here, or have claimed a place. Only a node with a limit keeps them. */
  readonly occupants = new Set<Occupant>();
  readonly claims = new WaitingLine<Occupant>();
  /** Hears that a place has come free, and that no claim wants it. */
  onRoom: (() => void) | undefined = undefined;
  entries = 0;
  blockedEntries = 0;

  constructor(
    readonly name: string,
    readonly index: number,
    readonly limit: number,
  ) {}
}

export class Segment {
  /** On a non-passing network: who is on it, front first, and where they are going. */
  readonly convoy: Occupant[] = [];
  heading: PathNode | undefined = undefined;
  /** Those who wait to go the other way. */
  readonly oncoming = new WaitingLine<Occupant>();

  constructor(
    /** 0 on a timed network. */
    readonly length: number,
    readonly factor: number,
    readonly time: Field | undefined,
    readonly site: Site,
  ) {}
}

export interface Way extends Link {
  readonly segment: Segment;
  readonly start: PathNode;
  readonly end: PathNode;
}

interface SegmentRow {
  readonly from: number;
  readonly to: number;
  readonly isOneWay?: boolean;
  readonly length?: number;
  readonly factor?: number;
  readonly time?: Field;
  /** The time, if all those of the network are constants. */
  readonly cost?: number;
  readonly site: Site;
}

/** Nodes are given by their indexes. */
interface NetworkRow {
  readonly name: string;
  readonly isPassing: boolean;
  readonly nodes: readonly string[];
  readonly limits: readonly (readonly [node: number, limit: number, site: Site])[];
  /** Each makes a link, and then one back unless it is one-way. */
  readonly segments: readonly SegmentRow[];
  readonly mappings: readonly Mapping[];
  readonly interfaces: readonly (readonly [Location, number])[];
}

export class Networks {
  readonly all: Network[] = [];
}

export class Network {
  readonly name: string;
  readonly isPassing: boolean;
  readonly isTimed: boolean;
  readonly nodes: readonly PathNode[];
  readonly ways: readonly Way[];
  readonly interfaces: ReadonlyMap<Location | undefined, PathNode>;
  readonly #atlas: Atlas;

  constructor(row: NetworkRow) {
    const limits = new Map(
      row.limits.map(([node, limit, site]) => [node, wholeBetween(limit, 1, maxCapacity, "A node's limit", site)]),
    );
    this.name = row.name;
    this.isPassing = row.isPassing;
    this.isTimed = row.segments[0]?.time !== undefined;
    this.nodes = row.nodes.map((name, index) => new PathNode(name, index, limits.get(index) ?? Infinity));
    this.ways = row.segments.flatMap((segment) => this.#waysAlong(segment));
    this.interfaces = new Map(row.interfaces.map(([location, node]) => [location, this.nodeAt(node)]));
    this.#atlas = new Atlas(this.nodes.length, this.ways, row.mappings);
  }

  nodeAt(index: number): PathNode {
    return this.nodes[index] as PathNode;
  }

  /** `task` is the one who needs it. With no location, that is EXIT. */
  nodeOf(location: Location | undefined, task: Actor): PathNode {
    const node = this.interfaces.get(location);
    if (node !== undefined) return node;
    task.sim.current = task;
    throw new Fault("no-interface", describeNoInterface(this.name, location?.name), task.site);
  }

  routesTo({ index }: PathNode): RoutesTo {
    return this.#atlas.routesTo(index);
  }

  /** The length of the route or, on a timed network, the count of its nodes. Infinity if there is none. */
  reach(from: PathNode, to: PathNode): number {
    return this.ways.length === 0 ? 0 : (this.routesTo(to).reach[from.index] as number);
  }

  assertRoute(from: PathNode, to: PathNode, task: Actor): void {
    if (this.reach(from, to) < Infinity) return;
    const reason = describeNoRoute(this.routesTo(to).next[from.index] as number, this.name, from.name, to.name);
    task.sim.current = task;
    throw new Fault("no-route", reason, task.site);
  }

  #waysAlong({ from, to, isOneWay, length = 0, factor = 1, time, cost = 1, site }: SegmentRow): Way[] {
    const [least, most] = factorRange;
    if (!(length >= 0 && length < Infinity)) {
      throw new Fault("out-of-range", `The length of a path must be at least 0, not ${length}.`, site);
    }
    if (!(factor >= least && factor <= most)) {
      throw new Fault("out-of-range", `A speed factor must be from ${least} to ${most}, not ${factor}.`, site);
    }
    const segment = new Segment(length, factor, time, site);
    const way = (start: number, end: number): Way => ({
      from: start,
      to: end,
      cost: time ? Math.max(cost, 0) : length,
      reach: time ? 1 : length,
      segment,
      start: this.nodeAt(start),
      end: this.nodeAt(end),
    });
    return isOneWay ? [way(from, to)] : [way(from, to), way(to, from)];
  }
}

export function addNetwork(sim: Simulation, row: NetworkRow): Network {
  const network = new Network(row);
  sim.part(Networks).all.push(network);
  return network;
}
