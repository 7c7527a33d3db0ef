// The nodes and segments of a network, who is on them, and who may go next.
import { Fault, type Site } from "../../kernel/fault.js";
import { maxCapacity } from "../../kernel/limits.js";
import { wholeBetween } from "../../kernel/numbers.js";
import { type Ticket, WaitingLine } from "../../kernel/waiting-line.js";
import type { Actor, Field, Obstacle, Wait } from "../../plant/actor.js";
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

export interface SegmentRow {
  readonly from: number;
  readonly to: number;
  readonly isOneWay?: boolean;
  readonly length?: number;
  readonly factor?: number;
  readonly time?: Field;
  /** What routes keep least, if that is not the length: the time, if all those of the network are constants. */
  readonly cost?: number;
  readonly site: Site;
}

/** Nodes are given by their indexes. */
export interface NetworkRow {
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

  #waysAlong({ from, to, isOneWay, length = 0, factor = 1, time, cost = time ? 1 : length, site }: SegmentRow): Way[] {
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
      cost: Math.max(cost, 0),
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

const maxNamesShown = 3;

function hasRoomAt({ limit, occupants }: PathNode): boolean {
  return occupants.size < limit;
}

/** Takes a place, whether or not there is room. */
export function takePlace(node: PathNode, occupant: Occupant): void {
  if (node.limit < Infinity) node.occupants.add(occupant);
}

/** Does nothing for one who has no place there. */
export function leavePlace(node: PathNode, occupant: Occupant): void {
  if (node.limit === Infinity || !node.occupants.delete(occupant) || !hasRoomAt(node)) return;
  const oldest = node.claims.first;
  if (oldest === undefined) {
    node.onRoom?.();
    return;
  }
  oldest.leave();
  takePlace(node, oldest.item);
  oldest.item.admitted();
}

/** Takes a place, or else returns the wait for one. */
export function claimNode(node: PathNode, occupant: Occupant): Wait | undefined {
  if (hasRoomAt(node)) {
    takePlace(node, occupant);
    return undefined;
  }
  const ticket = node.claims.add(occupant, 0, occupant.task.sim.nextOrder());
  return waitBehind(`node ${node.name}`, node.occupants, ticket);
}

/** Joins the convoy, or else returns the wait for the oncoming one to clear. */
export function claimWay({ segment, start, end }: Way, occupant: Occupant): Wait | undefined {
  if (segment.convoy.length === 0 || segment.heading === end) {
    segment.heading = end;
    segment.convoy.push(occupant);
    return undefined;
  }
  const ticket = segment.oncoming.add(occupant, 0, occupant.task.sim.nextOrder());
  return waitBehind(`the path from ${start.name} to ${end.name}`, segment.convoy, ticket);
}

/** The wait of one who is at the end of a segment, if somebody is still ahead. */
export function followOn({ convoy }: Segment, occupant: Occupant): Wait | undefined {
  return convoy[0] === occupant ? undefined : waitBehind("the end of its path", convoy.slice(0, 1));
}

/** Does nothing for one who is not in the convoy. */
export function leaveWay({ segment, start }: Way, occupant: Occupant): void {
  const { convoy, oncoming } = segment;
  const place = convoy.indexOf(occupant);
  if (place < 0) return;
  convoy.splice(place, 1);
  const [front] = convoy;
  if (front !== undefined) {
    if (front.task.awaiting !== undefined) front.admitted();
    return;
  }
  segment.heading = start;
  for (let ticket = oncoming.first; ticket !== undefined; ticket = oncoming.first) {
    ticket.leave();
    convoy.push(ticket.item);
    ticket.item.admitted();
  }
}

function waitBehind(what: string, others: Iterable<Occupant>, ticket?: Ticket<Occupant>): Wait {
  return {
    describe() {
      const names = Array.from(others, ({ name }) => name);
      const more = names.length > maxNamesShown ? ` and ${names.length - maxNamesShown} more` : "";
      return `${what}, taken by ${names.slice(0, maxNamesShown).join(", ")}${more}`;
    },
    obstacles() {
      const movers = Array.from(others, (other) => other.movers());
      return movers.includes(undefined) ? undefined : (movers.flat() as Obstacle[]);
    },
    withdraw: () => ticket?.leave(),
  };
}
