// Lowers the statements that wait, capture resources, move, route, and make or gather entities. The plainest forms are
// written out as their few operations, and a model carries only what it needs at each location.
import type { Element, Elements } from "../check/elements.js";
import { gatheringStatements, offspringStatements, partsOf, type Setting, termsOf } from "../check/logic.js";
import * as ir from "../ir.js";
import { call, perform, site, suspend, task } from "../ir.js";
import type { Handover } from "../runtime/features/assembly/docks.js";
import type { Place } from "../syntax/token.js";
import type * as tree from "../syntax/tree.js";
import { type Condition, ExpressionLowering, isWhole } from "./expressions.js";
import type { Held, Slots } from "./slots.js";

type Statement = tree.EntityStatement | tree.AssemblyStatement | (tree.Statement & { kind: "move" | "moveOn" });
type StatementOf<Kind> = Statement & { readonly kind: Kind };

/** By number: the routing blocks of a record that send the entity itself and nothing else. */
export type SimpleBlocks = ReadonlyMap<number, ir.Slot<ir.Gives<"addBlock">>>;

interface Term {
  readonly resource: ir.Expression<Held["resource"]>;
  readonly quantity: ir.Numeric;
  readonly priority: ir.Numeric;
  readonly time: ir.Numeric | undefined;
  readonly site: ir.Site;
}

export function wait(time: ir.Numeric, span: Place): ir.Statement {
  return suspend("always", call.wait(task, time, site(span)));
}

export function docksFor(slots: Slots, rule: Handover) {
  return slots.shared(`docks ${rule}`, call.addDocks(rule));
}

/** What comes before a routing. One that `stays` where it is keeps its place in the line. */
export function finishTravel(
  elements: Elements,
  place: Setting["place"],
  span: Place,
  { stays = false } = {},
): ir.Body {
  if (!elements.mayTravel(place)) return [];
  const travel = suspend("ifTrue", call.finishTravel(task, site(span)));
  return stays ? [travel] : [travel, suspend("ifTrue", call.awaitTurn(task, site(span))), perform.takeTurn(task)];
}

/** For one logic section or subroutine. */
export class EntityLowering {
  /** A GROUP without AS, and what its members do if an UNGROUP further on lets them out. */
  #openGroup: { readonly gathering: ir.Slot<ir.Gives<"addGathering">>; readonly onRelease: ir.Statement[] } | undefined;

  constructor(
    private readonly values: ExpressionLowering,
    private readonly setting: Setting,
    private readonly blocks?: SimpleBlocks,
  ) {}

  statement(node: Statement): ir.Statement | ir.Body {
    const { values } = this;
    const { elements } = values.model;
    const { place, context } = this.setting;
    const here = site(node.span);
    switch (node.kind) {
      case "wait":
        return wait(values.time(node.time), node.span);
      case "waitUntil":
        return suspend("ifTrue", this.#waitUntil(node));
      case "get":
      case "jointlyGet":
        return [suspend("ifTrue", this.#get(node, here)), ...this.#awaitUnits(node.resources)];
      case "use":
        return this.#use(node.resources, here);
      case "free":
        return node.items === "all" ? perform.freeAll(task) : node.items.map((term) => this.#free(term));
      case "route":
        return [...finishTravel(elements, place, node.span), ...this.#route(values.number(node.block), here)];
      case "move":
        return suspend("ifTrue", call.moveAlong(task, here));
      case "moveFor":
        if (context?.abilities.has("move") || !elements.mayTravel(place))
          return this.#moveFor(values.time(node.time), here);
        return suspend("ifTrue", call.moveAlong(task, here, values.time(node.time)));
      case "moveWith":
        return this.#moveWith(node, here);
      case "moveOn":
        return this.#move(suspend("steps", call.moveOn(task, values.slots.named(node.network, "network"), here)), here);
      case "order":
        return this.#order(node, here);
      case "send": {
        const [docks, count] = [docksFor(values.slots, "send"), values.number(node.count)];
        const [type, location] = [values.element(node.type, "entity"), values.element(node.location, "location")];
        return perform.sendFor(task, here, docks, count, type, location, values.number(node.priority));
      }
      default: {
        const makes = offspringStatements.includes(node.kind);
        const isGuarded = (makes || gatheringStatements.includes(node.kind)) && elements.mayTravel(place);
        const guard = perform[makes ? "beforeOffspring" : "beforeGathering"](task, node.kind.toUpperCase(), here);
        return (isGuarded ? [guard] : []).concat(this.#assembly(node, here));
      }
    }
  }

  #waitUntil({ test, limit, span }: StatementOf<"waitUntil">): ir.Expression<boolean> {
    const { model, slots } = this.values;
    const { watched, gauges, locals }: Condition = { watched: new Set(), gauges: [], locals: [] };
    const field = ir.field(new ExpressionLowering(model, slots, { watched, gauges, locals }).number(test));
    const reads = [...Array.from(watched, (element) => slots.of(element)), ...gauges];
    const readsLocation = [...watched].some(({ kind }) => kind === "attribute");
    const condition = slots.constant("condition", call.addCondition(field, reads, readsLocation));
    const args = [condition, site(span), locals.length > 0 ? locals : undefined] as const;
    return limit ? call.waitUntilWithin(task, this.values.time(limit), ...args) : call.waitUntil(task, ...args);
  }

  #route(block: ir.Numeric, here: ir.Site): ir.Body {
    const simple = block.kind === "literal" && this.blocks?.get(Number(block.value));
    if (!simple) return [suspend("steps", call.route(task, block, here))];
    return [
      perform.assertUnrouted(task, block, here),
      suspend("ifTrue", call.claimRoute(task, simple)),
      suspend("always", call.sendOriginal(task, here)),
    ];
  }

  #term({ resource, quantity, priority, time, span }: tree.ResourceTerm): Term {
    const { values } = this;
    return {
      resource: values.element(resource, "resource"),
      quantity: values.number(quantity, 1),
      priority: values.number(priority),
      time: time && values.time(time),
      site: site(span),
    };
  }

  /** It is made once, before the run, if nothing in it can change. */
  #want(list: tree.ResourceList, { isJoint = false } = {}): ir.Expression<ir.Gives<"want">> {
    const { slots } = this.values;
    const nodes: tree.ResourceTerm[] = [];
    const shape = ir.expression<ir.Takes<"want">[0]>(multiplyOut(list, nodes));
    const terms = nodes.map((node) => this.#term(node));
    const isFixed = terms.every(
      ({ resource, quantity, priority, time }) =>
        !time && resource.kind === "slot" && isWhole(quantity) && isWhole(priority),
    );
    const want = call.want(isFixed ? shape : slots.constant("shape", shape), terms.map(needOf), isJoint);
    return isFixed ? slots.constant("want", want) : want;
  }

  #get({ kind, resources, limit }: StatementOf<"get" | "jointlyGet" | "use">, here: ir.Site): ir.Expression<boolean> {
    const isJoint = kind === "jointlyGet";
    if (resources.kind === "term" && !isJoint && !limit) return getUnits(this.#term(resources), here);
    const wants = (isJoint ? [resources] : partsOf(resources)).map((part) => this.#want(part, { isJoint }));
    if (limit) return call.getWithin(task, wants, this.values.time(limit), here);
    return wants[0] && wants.length === 1 ? call.getWant(task, wants[0], here) : call.getWants(task, wants, here);
  }

  #use(list: tree.ResourceList, here: ir.Site): ir.Statement | ir.Body {
    if (list.kind !== "term") {
      const wants = partsOf(list).map((part) => this.#want(part));
      return suspend("steps", call.useWants(task, wants, here));
    }
    const term = this.#term(list);
    if (term.quantity.kind !== "literal" || term.quantity.value !== 1 || callsSubroutine(term.time))
      return suspend("steps", call.useOne(task, needOf(term), here));
    return [
      suspend("ifTrue", getUnits(term, here)),
      ...this.#awaitUnits(list),
      suspend("always", call.startUse(task, term.time ?? 0, here)),
      perform.freeLatest(task),
    ];
  }

  /** Whether a list may take a resource that passes a test. Only the run can tell which one `RES(n)` is. */
  #mayTake(list: tree.ResourceList, test: (resource: Element<"resource">) => unknown): boolean {
    const { bindings, elements } = this.values.model;
    return termsOf(list).some(({ resource }) =>
      resource.kind === "name"
        ? test(bindings.known(resource.name, "resource"))
        : elements.table("resource").some(test),
    );
  }

  /** Follows a capture: the wait for the units that have to travel. */
  #awaitUnits(list: tree.ResourceList): ir.Body {
    return this.#mayTake(list, ({ on }) => on) ? [suspend("ifTrue", call.awaitUnits(task))] : [];
  }

  #free({ resource, quantity, span }: tree.ResourceTerm): ir.Statement {
    const { values } = this;
    const [count, here] = [values.number(quantity, 1), site(span)];
    if (resource.kind !== "call") return perform.freeUnits(task, values.element(resource, "resource"), count, here);
    const [rank] = resource.args;
    if (resource.name.key === "ownedresource") return perform.freeOwned(task, count, here, rank && values.number(rank));
    return perform.freeUnits(task, call.resourceOrNone(task, values.index(resource), here), count, here);
  }

  /** The units that the entity holds come along. */
  #move(trip: ir.Statement, here: ir.Site): ir.Body {
    const mayBring = this.values.model.elements.table("resource").some(({ on }) => on);
    return [perform.noteMove(task, here), trip, ...(mayBring ? [perform.bringUnits(task)] : [])];
  }

  #moveFor(time: ir.Numeric, here: ir.Site): ir.Body {
    return this.#move(suspend("always", call.moveFor(task, time, here)), here);
  }

  #moveWith(node: StatementOf<"moveWith">, here: ir.Site): ir.Statement | ir.Body {
    const list: tree.ResourceList = { kind: "or", items: node.choices, span: node.span };
    const [choices, time] = [this.#want(list), this.values.time(node.time)];
    if (this.#mayTake(list, ({ on, pickup, deposit }) => on ?? pickup ?? deposit))
      return suspend("steps", call.carry(task, choices, node.frees, here, node.time && ir.deferred(time)));
    if (choices.kind !== "slot" || callsSubroutine(time))
      return suspend("steps", call.moveWith(task, choices, ir.deferred(time), node.frees, here));
    return [
      suspend("ifTrue", call.getCarrier(task, choices, here)),
      ...this.#moveFor(time, here),
      ...(node.frees ? [perform.freeCarrier(task, choices)] : []),
    ];
  }

  #order(node: StatementOf<"order">, here: ir.Site): ir.Statement {
    const { values } = this;
    const { slots, model } = values;
    const possible = <Kind extends "entity" | "location">(value: ir.Expression<Held[Kind]> | undefined, kind: Kind) =>
      value?.kind === "slot" ? [value] : model.elements.table(kind).map((element) => slots.of<Kind>(element));
    const [count, type] = [values.number(node.count), values.element(node.type, "entity")];
    const location = node.location && values.element(node.location, "location");
    const destination = location ?? (this.setting.place && slots.of(this.setting.place));
    slots.later.push(perform.expectOrders(possible(type, "entity"), possible(destination, "location")));
    return perform.orderEntities(task, here, count, type, location);
  }

  #assembly(node: Exclude<tree.AssemblyStatement, { kind: "order" | "send" }>, here: ir.Site): ir.Statement | ir.Body {
    const { values } = this;
    const { slots } = values;
    const count = values.number("count" in node ? node.count : undefined);
    const typeOf = (type: tree.Expression) => values.element(type, "entity");
    const gather = () => slots.constant("gathering", call.addGathering());
    switch (node.kind) {
      case "create": {
        const take = ({ resource, quantity }: tree.ResourceTerm) => ({
          resource: values.element(resource, "resource"),
          quantity: values.number(quantity, 1),
        });
        const takes = node.takes === "all" ? node.takes : node.takes.map(take);
        return suspend("ifTrue", call.createEntities(task, here, count, takes, node.type && typeOf(node.type)));
      }
      case "split":
        return suspend("always", call.splitEntity(task, here, count, typeOf(node.type)));
      case "rename":
        return suspend("steps", call.renameEntity(task, here, typeOf(node.type)));
      case "accum":
        return suspend("ifTrue", call.accumulate(task, here, gather(), count));
      case "combine":
        return suspend("steps", call.combineEntities(task, here, gather(), count, node.type && typeOf(node.type)));
      case "group": {
        if (node.type) return suspend("steps", call.groupEntities(task, here, gather(), count, typeOf(node.type)));
        this.#openGroup = { gathering: gather(), onRelease: [] };
        const { gathering, onRelease } = this.#openGroup;
        return suspend("steps", call.groupEntities(task, here, gathering, count), onRelease);
      }
      case "ungroup": {
        const ungroup = suspend("steps", call.ungroup(task, here, node.isLifo, this.#openGroup?.gathering));
        // The members wait at the GROUP while their shell runs the logic in between, and go on from here.
        const target = ir.slot("label");
        this.#openGroup?.onRelease.push({ kind: "goto", target });
        return this.#openGroup ? [ungroup, { kind: "label", target }] : ungroup;
      }
      case "join": {
        const [docks, priority] = [docksFor(slots, "join"), values.number(node.priority)];
        return suspend("ifTrue", call.joinEntities(task, here, docks, count, typeOf(node.type), priority));
      }
      case "load": {
        const selector = node.test && this.#selectorOf(node.test);
        const load = call.loadEntities(task, here, docksFor(slots, "load"), count, {
          isPermanent: node.isPermanent,
          key: selector?.key ?? "any",
          value: values.number(selector?.value),
          test: node.test === selector?.source ? undefined : values.field(node.test),
          limit: node.limit && values.time(node.limit),
          priority: values.number(node.priority),
        });
        return [suspend("ifTrue", load), ...(node.limit ? [suspend("ifTrue", call.closeLoad(task))] : [])];
      }
      case "unload":
        return suspend("steps", call.unload(task, here, count, values.field(node.test)));
      case "match": {
        const { index } = values.model.bindings.known(node.attribute, "attribute");
        const unmatched = slots.shared(`unmatched ${index}`, call.addUnmatched());
        return suspend("always", call.matchEntity(task, here, unmatched, index));
      }
    }
  }

  /**
   * Finds the `attribute = value` or `ENTITY() = value` that a condition begins with, where the value cannot change
   * while the carrier waits. Candidates are then looked up by that value, and no others are tested.
   */
  #selectorOf(
    test: tree.Expression,
  ): { key: "type" | number; value: tree.Expression; source: tree.Expression } | undefined {
    if (test.kind !== "binary" || (test.operator !== "and" && test.operator !== "=")) return undefined;
    if (test.operator === "and") return this.#selectorOf(test.left);
    const { bindings } = this.values.model;
    const isFixed = (node: tree.Expression): unknown =>
      node.kind === "name"
        ? (bindings.of(node.name, "local", "argument") ?? bindings.named(node))
        : node.kind === "number";
    const [subject, value] = isFixed(test.right) ? [test.left, test.right] : [test.right, test.left];
    const attribute = subject.kind === "name" ? bindings.of(subject.name, "attribute") : undefined;
    const isType = subject.kind === "call" && subject.name.key === "entity" && subject.args.length === 0;
    if (!isFixed(value) || !(isType || attribute?.owner === "entity")) return undefined;
    return { key: attribute?.index ?? "type", value, source: test };
  }
}

function needOf({ resource, quantity, priority, time, site }: Term) {
  return call.need(resource, quantity, priority, site, time && ir.deferred(time));
}

function getUnits({ resource, quantity, priority, site }: Term, here: ir.Site): ir.Expression<boolean> {
  const count = isWhole(quantity) ? quantity : call.toQuantity(quantity, site);
  return call.getUnits(task, resource, count, isWhole(priority) ? priority : call.toPriority(priority, site), here);
}

/** A subroutine may wait, so a time that calls one has to be evaluated before the request and kept. */
function callsSubroutine(time: ir.Numeric | undefined): boolean {
  return time !== undefined && ir.someWithin(time, ({ kind }) => kind === "subroutine");
}

/** The ways to satisfy a list, leftmost first, each as indexes into `terms`, which this adds to. */
function multiplyOut(list: tree.ResourceList, terms: tree.ResourceTerm[]): number[][] {
  if (list.kind === "term") return [[terms.push(list) - 1]];
  return list.items
    .map((item) => multiplyOut(item, terms))
    .reduce((ways, more) =>
      list.kind === "or" ? ways.concat(more) : ways.flatMap((way) => more.map((rest) => [...way, ...rest])),
    );
}
