// Lowers the declarations of networks.

import { refuse } from "../../../source/problem.js";
import { misspelling, quote } from "../../../source/wording.js";
import * as ir from "../../ir.js";
import { factorRange } from "../../runtime/features/networks/network.js";
import { Atlas, endlessWay, type Link, type Mapping } from "../../runtime/features/networks/routes.js";
import { maxCapacity } from "../../runtime/kernel/limits.js";
import type { Place } from "../../syntax/token.js";
import type { Expression, Name, NetworkRow, Segment } from "../../syntax/tree.js";
import { lowerCount } from "../amounts.js";
import { constantValue } from "../constants.js";
import { contexts } from "../contexts.js";
import { lowerNumber, lowerTime } from "../expressions.js";
import { lowerEach } from "../lower-each.js";
import { outOfRange, repeatedDeclaration, tooMany } from "../problems.js";
import { type Checking, Section } from "../section.js";
import type { NetworkPlan } from "./plan.js";
import * as problems from "./problems.js";

const maxNodes = 20_000;

type RowOf<Kind> = NetworkRow & { readonly kind: Kind };

export function lowerNetworks(model: Checking): ir.Body {
  return lowerEach(model, [...model.networks.values()], (plan) => new NetworkLowering(model, plan).lower());
}

interface Path {
  readonly row: Segment;
  /** Its length or its time. */
  readonly measure: ir.Expression;
  readonly factor: ir.Expression | undefined;
}

class NetworkLowering {
  readonly #fixed: Section;
  readonly #links: Link[] = [];
  /** Where each thing that may be said only once was said. */
  readonly #said = new Map<string, Place>();

  constructor(
    readonly model: Checking,
    readonly plan: NetworkPlan,
  ) {
    this.#fixed = new Section(model, contexts.setup);
  }

  lower(): ir.Statement {
    const { plan } = this;
    const { name, slot, isPassing } = plan.network;
    if (plan.nodes.length === 0) refuse(problems.invalidNetwork("A network needs at least one node.", name.span));
    if (plan.nodes.length > maxNodes) refuse(tooMany("node", maxNodes, name.span));
    const timing = new Section(this.model, contexts.pathTime);
    const paths = this.#each("path", (row) => this.#path(row, timing));
    const isConstant = paths.every(({ measure }) => constantValue(measure) !== undefined);
    const segments = paths.map((path) => this.#segment(path, isConstant));
    const mappings = plan.isFlawed ? [] : this.#each("map", (row) => this.#mapping(row));
    plan.hasPaths = paths.length > 0;
    if (!plan.isFlawed && mappings.length > 0 && (isConstant || paths[0]?.row.time)) {
      plan.atlas = new Atlas(plan.nodes.length, this.#links, mappings);
      this.#each("map", (row) => this.#checkLoops(row));
    }
    if (plan.hasPaths && !plan.isFlawed) this.#checkIsolation();
    const row = ir.record({
      name: ir.literal(name.text),
      isPassing: ir.literal(isPassing),
      nodes: ir.list(plan.nodes.map(({ text }) => ir.literal(text))),
      limits: ir.list(this.#each("node", (node) => this.#limit(node))),
      segments: ir.list(segments),
      mappings: ir.list(
        mappings.map(({ link, destinations }) =>
          ir.record({ link: ir.literal(link), destinations: destinations && ir.list(destinations.map(ir.literal)) }),
        ),
      ),
      interfaces: ir.list(this.#each("interface", (node) => this.#interfaces(node)).flat()),
    });
    return ir.define(slot, ir.helper("addNetwork", ir.sim, row));
  }

  #each<Kind extends NetworkRow["kind"], Result>(
    kind: Kind,
    lower: (row: RowOf<Kind>) => Result | undefined,
  ): Result[] {
    const outcomes = this.plan.network.rows
      .filter((row): row is RowOf<Kind> => row.kind === kind)
      .map((row) => this.model.log.attempt(() => ({ result: lower(row) })));
    if (outcomes.includes(undefined)) this.plan.isFlawed = true;
    return outcomes.map((outcome) => outcome?.result).filter((result) => result !== undefined);
  }

  #sayOnce(what: string, span: Place): void {
    const earlier = this.#said.get(what);
    if (earlier) refuse(repeatedDeclaration(what, span, earlier));
    this.#said.set(what, span);
  }

  #spell(name: Name): string {
    return quote((this.plan.nodes[this.plan.indexOf(name)] as Name).text);
  }

  #path(row: Segment, timing: Section): Path {
    const { from, to, length, time, factor, span } = row;
    if (from.key === to.key) refuse(problems.invalidNetwork("A path joins two different nodes.", span));
    return {
      row,
      measure: time
        ? lowerTime(timing, time)
        : this.#between(length as Expression, 0, Infinity, "The length of a path"),
      factor: factor && this.#between(factor, ...factorRange, "A speed factor"),
    };
  }

  #between(node: Expression, least: number, most: number, what: string): ir.Expression {
    const value = lowerNumber(this.#fixed, node);
    const constant = constantValue(value) ?? least;
    if (constant >= least && constant <= most) return value;
    return refuse(
      outOfRange(what, most < Infinity ? `from ${least} to ${most}` : `at least ${least}`, constant, node.span),
    );
  }

  #segment({ row, measure, factor }: Path, isConstant: boolean): ir.Expression {
    const [from, to] = [this.plan.indexOf(row.from), this.plan.indexOf(row.to)];
    const cost = isConstant ? Math.max(constantValue(measure) ?? 0, 0) : 1;
    this.#addLink({ from, to, cost, reach: 1 });
    if (!row.oneway) this.#addLink({ from: to, to: from, cost, reach: 1 });
    return ir.record({
      from: ir.literal(from),
      to: ir.literal(to),
      isOneWay: row.oneway && ir.literal(true),
      ...(row.time ? { time: ir.field(measure), cost: isConstant ? measure : undefined } : { length: measure, factor }),
      site: ir.site(row.span),
    });
  }

  #addLink(link: Link): void {
    this.#links.push(link);
    this.plan.leaving[link.from]?.push(link);
  }

  #mapping({ from, to, destinations, span }: RowOf<"map">): Mapping {
    const { plan } = this;
    const link = plan.leaving[plan.indexOf(from)]?.find((it) => it.to === plan.indexOf(to));
    if (!link) refuse(problems.invalidNetwork(`No path leads from ${quote(from.text)} to ${quote(to.text)}.`, span));
    const what = `mapping from ${this.#spell(from)}`;
    if (!destinations) this.#sayOnce(`${what} without \`for\``, span);
    for (const name of destinations ?? []) this.#sayOnce(`${what} for ${this.#spell(name)}`, name.span);
    return { link: this.#links.indexOf(link), destinations: destinations?.map((name) => plan.indexOf(name)) };
  }

  /** A mapping without `for` may loop for places that nobody is bound for, so it is judged by the trips that are made. */
  #checkLoops({ from, destinations = [] }: RowOf<"map">): undefined {
    const { plan } = this;
    for (const name of destinations) {
      if (plan.atlas?.routesTo(plan.indexOf(name)).next[plan.indexOf(from)] !== endlessWay) continue;
      refuse(problems.noRoute(endlessWay, plan.network.name.text, from.text, name.text, name.span));
    }
  }

  #checkIsolation(): void {
    const { nodes } = this.plan;
    const joined = new Set(this.#links.flatMap(({ from, to }) => [from, to]));
    const known = nodes.flatMap(({ text }, index) => (joined.has(index) ? text : []));
    const isolated = nodes.find((_, index) => !joined.has(index));
    if (isolated) this.model.log.report({ ...problems.isolatedNode(isolated), ...misspelling(isolated, known) });
  }

  #limit({ node, limit }: RowOf<"node">): ir.Expression | undefined {
    this.#sayOnce(`\`node\` line for ${this.#spell(node)}`, node.span);
    if (!limit) return undefined;
    const value = lowerCount(this.#fixed, limit, { what: "A node's limit", low: 1, high: maxCapacity });
    return ir.list([ir.literal(this.plan.indexOf(node)), value, ir.site(limit.span)]);
  }

  #interfaces({ locations, node }: RowOf<"interface">): ir.Expression[] {
    const index = this.plan.indexOf(node);
    return locations.map((name) => {
      const location = this.model.elements.expect(name, "location");
      this.#sayOnce(`interface of ${quote(location.name.text)} on a network`, name.span);
      this.plan.interfaces.set(location.slot, index);
      return ir.list([ir.read(location.slot), ir.literal(index)]);
    });
  }
}
