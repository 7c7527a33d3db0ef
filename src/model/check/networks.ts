// Checks networks, and the trips that are asked of them.
import { quote } from "../../source/wording.js";
import { wrongShape } from "../runtime/features/networks/distances.js";
import { factorRange } from "../runtime/features/networks/network.js";
import { Atlas, endlessWay, type Link, type Mapping, noWay } from "../runtime/features/networks/routes.js";
import { maxCapacity } from "../runtime/kernel/limits.js";
import type { Place } from "../syntax/token.js";
import type { Expression, Name, NetworkRow, Segment } from "../syntax/tree.js";
import { addTo, type Element, type NetworkNode } from "./elements.js";
import type { ExpressionChecker } from "./expressions.js";
import * as problems from "./problems.js";
import type { Scope } from "./scope.js";
import { doubtFewValues } from "./whole-arrays.js";

const maxNodes = 20_000;
/** Of one `distances` row, which has a link for each pair. */
const maxTableNodes = 200;

export type NetworkPlans = ReadonlyMap<Element<"network"> | undefined, NetworkPlan>;

/** A network as the compiler knows it: its nodes, its interfaces, and which trips can be made. */
export class NetworkPlan {
  readonly nodes: readonly NetworkNode[];
  readonly interfaces = new Map<Element<"location">, number>();
  readonly mappings: Mapping[] = [];
  /** Whether the length or the time of every path is a constant. */
  isConstant = true;
  readonly #links: Link[] = [];
  readonly #leaving = new Map<number, Link[]>();
  readonly #reachable = new Map<number, ReadonlySet<number>>();
  /** Where each thing that may be said only once was said. */
  readonly #said = new Map<string, Place>();
  /** What has a mistake in it. Whatever that part seems to lack may be in the mistaken row, so it is not judged. */
  readonly #flawed = new Set<"paths" | "mappings" | "interfaces">();
  /** Only if there are mappings, and all that decides a route is constant. */
  #atlas: Atlas | undefined = undefined;

  constructor(
    readonly network: Element<"network">,
    private readonly scope: Scope,
  ) {
    this.nodes = [...scope.elements.nodesOf(network).values()];
  }

  /** Comes before any trip is judged. `fixed` checks what is fixed before the run, and `timing` the times of paths. */
  checkRows(fixed: ExpressionChecker, timing: ExpressionChecker): void {
    const { scope, nodes } = this;
    const { name, rows, isIncomplete } = this.network;
    if (nodes.length === 0 && !isIncomplete)
      scope.report(problems.invalidNetwork("A network needs at least one node.", name.span));
    if (nodes.length > maxNodes) scope.report(problems.tooMany("node", maxNodes, name.span));
    if (isIncomplete || nodes.length > maxNodes) this.#flawed.add("paths").add("interfaces");
    const paths = rows.filter((row) => row.kind === "path");
    const costs = paths.map((row) => this.#path(row, fixed, timing));
    this.isConstant = !costs.includes(undefined);
    paths.forEach(({ from, to, oneway }, index) => {
      const cost = this.isConstant ? Math.max(costs[index] as number, 0) : 1;
      this.#addLink(from, to, cost);
      if (!oneway) this.#addLink(to, from, cost);
    });
    for (const row of rows) if (row.kind === "distances") this.#distances(row, paths);
    const maps = this.#flawed.has("paths") ? [] : rows.filter((row) => row.kind === "map");
    for (const row of maps) this.#mapping(row);
    const areKnown = !costs.some(Number.isNaN) && (this.isConstant || paths[0]?.time);
    if (this.#flawed.size === 0 && maps.length > 0 && areKnown) this.#checkLoops(maps);
    if (this.#links.length > 0 && this.#flawed.size === 0) this.#checkIsolation();
    for (const row of rows) {
      if (row.kind === "interface") for (const location of row.locations) this.#interface(location, row.node);
      if (row.kind !== "node") continue;
      this.#isFirst(`\`node\` line for ${this.#spell(row.node)}`, row.node.span);
      fixed.count(row.limit, "A node's limit", 1, maxCapacity);
    }
  }

  /** Of a node that is known to be one of its own. */
  indexOf(name: Name): number {
    return (this.scope.bindings.get(name) as NetworkNode).index;
  }

  /** The node of a location. */
  interfaceOf(location: Element<"location"> | "exit" | undefined, span: Place): number | undefined {
    const named = location === "exit" ? undefined : location;
    const node = named && this.interfaces.get(named);
    if (!location || node !== undefined || this.#flawed.has("interfaces")) return node;
    return this.scope.report(problems.noInterface(this.network.name.text, named?.name.text, span));
  }

  /** A unit of the resource must be able to come from its home. Like the other checks, it passes an unknown end. */
  checkReach({ home }: Element<"resource">, to: number | undefined, span: Place): void {
    const from = home ? this.scope.bindings.of(home, "node")?.index : 0;
    if (from !== undefined && to !== undefined && !this.#leadsTo(from, to)) this.#noRoute(noWay, from, to, span);
  }

  checkCall(resource: Element<"resource">, location: Element<"location"> | undefined, span: Place): void {
    this.checkReach(resource, this.interfaceOf(location, span), span);
  }

  /** Whether nothing is wrong with it. */
  checkMove(
    source: Element<"location"> | undefined,
    goal: Element<"location"> | "exit" | undefined,
    span: Place,
  ): boolean {
    const [from, to] = [this.interfaceOf(source, span), goal === source ? undefined : this.interfaceOf(goal, span)];
    return from !== undefined && this.checkTrip(from, to, span);
  }

  checkTrip(from: number | undefined, to: number | undefined, span: Place): boolean {
    if (from === undefined || to === undefined) return true;
    const routes = this.#atlas?.routesTo(to);
    if (!this.#leadsTo(from, to)) this.#noRoute(noWay, from, to, span);
    else if (routes?.reach[from] === Infinity) this.#noRoute(routes.next[from] as number, from, to, span);
    else return true;
    return false;
  }

  #leadsTo(from: number, to: number): boolean {
    return (
      this.#flawed.has("paths") || this.#links.length === 0 || (this.#reachable.get(from) ?? this.#search(from)).has(to)
    );
  }

  #search(start: number): ReadonlySet<number> {
    const reached = new Set([start]);
    for (const node of reached) for (const { to } of this.#leaving.get(node) ?? []) reached.add(to);
    // Those who can go both ways reach the same nodes, so the usual network is searched once.
    const mutual = new Set([start]);
    for (const node of mutual) {
      this.#reachable.set(node, reached);
      for (const { to } of this.#leaving.get(node) ?? []) {
        if (!mutual.has(to) && this.#leaving.get(to)?.some((back) => back.to === node)) mutual.add(to);
      }
    }
    return reached;
  }

  #noRoute(failure: number, from: number, to: number, span: Place): void {
    this.scope.report(problems.noRoute(failure, this.network.name.text, this.#nameOf(from), this.#nameOf(to), span));
  }

  #nameOf(node: number): string {
    return (this.nodes[node] as NetworkNode).name.text;
  }

  #spell(name: Name): string {
    return quote(this.#nameOf(this.indexOf(name)));
  }

  #isFirst(what: string, span: Place): boolean {
    return this.scope.isFirst(this.#said, what, what, span);
  }

  #invalid(part: "paths" | "mappings", message: string, span: Place): void {
    this.scope.report(problems.invalidNetwork(message, span));
    this.#flawed.add(part);
  }

  /** Gives its length or its time, if that is a constant. */
  #path(row: Segment, fixed: ExpressionChecker, timing: ExpressionChecker): number | undefined {
    const between = (node: Expression | undefined, least: number, most: number, what: string): number | undefined => {
      const value = fixed.number(node);
      if (!node || value === undefined || !(value < least || value > most)) return value;
      const range = most < Infinity ? `from ${least} to ${most}` : `at least ${least}`;
      this.scope.report(problems.outOfRange(what, range, value, node.span));
      return Number.NaN;
    };
    if (row.from.key === row.to.key) this.#invalid("paths", "A path joins two different nodes.", row.span);
    between(row.factor, ...factorRange, "A speed factor");
    return row.time ? timing.time(row.time) : between(row.length, 0, Infinity, "The length of a path");
  }

  /** Its links follow those of the paths, in the order that `withDistances` gives them. */
  #distances(
    { array: name, locations, nodes, span }: NetworkRow & { kind: "distances" },
    paths: readonly Segment[],
  ): void {
    const { scope } = this;
    const count = nodes.length;
    this.isConstant = false;
    const array = scope.expectNumbers(name);
    const sizes = array?.sizes.map((size) => Math.trunc(scope.bindings.constant(size) ?? count)) ?? [count, count];
    if (sizes.length !== 2 || sizes.some((size) => size < count || size > count))
      scope.report(problems.invalidTable(wrongShape(name.text, sizes, count), name.span));
    else if (array?.values.length) doubtFewValues(array, "the distance is 0", scope);
    locations.forEach((location, index) => {
      this.#interface(location, nodes[index] as Name);
    });
    const keys = new Set(nodes.map(({ key }) => key));
    const rival = paths.find(({ from, to }) => keys.has(from.key) && keys.has(to.key));
    if (paths[0]?.time)
      this.#invalid("paths", "`distances` are lengths, and the paths of this network have a `time`.", span);
    else if (rival) this.#invalid("paths", "`distances` already gives the trip between these two.", rival.span);
    else if (count > maxTableNodes)
      this.#invalid("paths", `\`distances\` takes at most ${maxTableNodes} locations.`, span);
    else for (const from of nodes) for (const to of nodes) if (from !== to) this.#addLink(from, to, 1);
  }

  #addLink(from: Name, to: Name, cost: number): void {
    const link = { from: this.indexOf(from), to: this.indexOf(to), cost, reach: 1 };
    this.#links.push(link);
    addTo(this.#leaving, link.from, link);
  }

  #mapping({ from, to, destinations, span }: NetworkRow & { kind: "map" }): void {
    const link = this.#leaving.get(this.indexOf(from))?.find((it) => it.to === this.indexOf(to));
    const what = `mapping from ${this.#spell(from)}`;
    const areFirst = destinations?.map((name) => this.#isFirst(`${what} for ${this.#spell(name)}`, name.span));
    if (areFirst ? areFirst.includes(false) : !this.#isFirst(`${what} without \`for\``, span))
      this.#flawed.add("mappings");
    if (!link) this.#invalid("mappings", `No path leads from ${quote(from.text)} to ${quote(to.text)}.`, span);
    else
      this.mappings.push({
        link: this.#links.indexOf(link),
        destinations: destinations?.map((it) => this.indexOf(it)),
      });
  }

  /** A mapping without `for` may loop for places that nobody is bound for, so it is judged by the trips that are made. */
  #checkLoops(maps: readonly (NetworkRow & { kind: "map" })[]): void {
    const atlas = new Atlas(this.nodes.length, this.#links, this.mappings);
    this.#atlas = atlas;
    for (const { from, destinations } of maps) {
      const to = destinations?.find(
        (name) => atlas.routesTo(this.indexOf(name)).next[this.indexOf(from)] === endlessWay,
      );
      if (!to) continue;
      this.scope.report(problems.noRoute(endlessWay, this.network.name.text, from.text, to.text, to.span));
      this.#atlas = undefined;
    }
  }

  #checkIsolation(): void {
    const joined = new Set(this.#links.flatMap(({ from, to }) => [from, to]));
    const isolated = this.nodes.find(({ index }) => !joined.has(index))?.name;
    const known = this.nodes.flatMap(({ name, index }) => (joined.has(index) ? name.text : []));
    if (isolated) this.scope.report(problems.isolatedNode(isolated, known));
  }

  #interface(name: Name, node: Name): void {
    const location = this.scope.expect(name, "location");
    const isFirst = location && this.#isFirst(`interface of ${quote(location.name.text)} on a network`, name.span);
    if (isFirst) this.interfaces.set(location, this.indexOf(node));
    else this.#flawed.add("interfaces");
    if (location && !isFirst) this.interfaces.delete(location);
  }
}
