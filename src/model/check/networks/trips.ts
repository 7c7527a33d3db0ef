// What networks add to the statements that move entities and capture resources.
import * as ir from "../../ir.js";
import type { Place } from "../../syntax/token.js";
import type { Name, ResourceList } from "../../syntax/tree.js";
import type { Element } from "../elements.js";
import type { Section } from "../section.js";
import { homeOf, planOf } from "./names.js";
import type { NetworkPlan } from "./plan.js";

type Resource = Element<"resource">;

/** The resources that a list names, and whether it also has some that only the run can tell. */
function resourcesIn({ model }: Section, list: ResourceList): { named: Resource[]; isOpen: boolean } {
  const termsOf = (node: ResourceList): (Element | undefined)[] =>
    node.kind === "term"
      ? [node.resource.kind === "name" ? model.elements.find(node.resource.name) : undefined]
      : node.items.flatMap(termsOf);
  const terms = termsOf(list);
  return { named: terms.filter((term) => term?.kind === "resource"), isOpen: terms.includes(undefined) };
}

function mayTake(section: Section, list: ResourceList, test: (resource: Resource) => unknown): boolean {
  const { named, isOpen } = resourcesIn(section, list);
  return (isOpen ? section.model.elements.table("resource") : named).some(test);
}

/** The resources of a list that move, each with its network. */
function vehiclesIn(section: Section, list: ResourceList): (readonly [Resource, NetworkPlan])[] {
  const { elements, networks } = section.model;
  return resourcesIn(section, list).named.flatMap((resource) => {
    // A network that is not there has been reported with the resource.
    const network = resource.on && elements.find(resource.on);
    const plan = network && networks.get(network.slot);
    return plan ? [[resource, plan] as const] : [];
  });
}

function namedLocation({ model }: Section, name: Name | undefined): Element<"location"> | undefined {
  const element = name && model.elements.find(name);
  return element?.kind === "location" ? element : undefined;
}

function checkCall(
  resource: Resource,
  plan: NetworkPlan,
  location: Element<"location"> | undefined,
  span: Place,
): void {
  if (location) plan.checkReach(homeOf(plan, resource), plan.nodeOf(location, span), span);
}

/** Checks the trip of move logic, as far as its ends are known. */
function checkMove(section: Section, plan: NetworkPlan, span: Place): void {
  if (!section.move) return;
  const { source, destination } = section.move;
  const [start, end] = [
    namedLocation(section, source),
    namedLocation(section, destination?.kind === "name" ? destination.name : undefined),
  ];
  const from = start && plan.nodeOf(start, span);
  const to = end || !destination ? plan.nodeOf(end, span) : undefined;
  plan.checkTrip(from, to, span);
}

/** Follows a capture: the wait for the units that have to travel. */
export function awaitArrivals(section: Section, list: ResourceList, span: Place): ir.Body {
  if (!mayTake(section, list, ({ on }) => on)) return [];
  for (const [resource, plan] of vehiclesIn(section, list)) checkCall(resource, plan, section.place, span);
  return [section.suspend("ifTrue", ir.helper("awaitUnits", ir.task))];
}

/** Follows a move. */
export function bringUnits({ model }: Section): ir.Body {
  return model.elements.table("resource").some(({ on }) => on) ? [ir.perform("bringUnits", ir.task)] : [];
}

/** Whether MOVE WITH these resources may be more than a capture and a time. If so, its trips are checked. */
export function needsCarrying(section: Section, choices: ResourceList, span: Place): boolean {
  for (const [resource, plan] of vehiclesIn(section, choices)) {
    checkMove(section, plan, span);
    checkCall(resource, plan, namedLocation(section, section.move?.source), span);
  }
  return mayTake(section, choices, ({ on, pickup, deposit }) => on ?? pickup ?? deposit);
}

export function lowerMoveOn(section: Section, network: Name, span: Place): ir.Body {
  section.require("move", "MOVE ON", span);
  const plan = planOf(section.model, network);
  checkMove(section, plan, span);
  const site = ir.site(span);
  return [
    ir.perform("noteMove", ir.task, site),
    section.suspend("steps", ir.helper("moveOn", ir.task, ir.read(plan.network.slot), site)),
    ...bringUnits(section),
  ];
}
