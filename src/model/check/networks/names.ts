// Finds the network that a name stands for, or that a resource is on.

import { refuse } from "../../../source/problem.js";
import type { Name } from "../../syntax/tree.js";
import type { Element } from "../elements.js";
import type { Checking } from "../section.js";
import type { NetworkPlan } from "./plan.js";
import * as problems from "./problems.js";

export function planOf({ elements, networks }: Checking, name: Name): NetworkPlan {
  return networks.get(elements.expect(name, "network").slot) as NetworkPlan;
}

/** `what` needs the element to be on a network. */
export function planUnder(
  model: Checking,
  element: Element<"location" | "resource">,
  what: string,
  at: Name,
): NetworkPlan {
  if (element.kind === "resource" && element.on) return planOf(model, element.on);
  return refuse(problems.notMoving(element.name, what, at.span));
}

export function homeOf(plan: NetworkPlan, { home }: Element<"resource">): number {
  return home ? plan.indexOf(home) : 0;
}

/** The index of a node to which the units of a resource are sent. */
export function venueOf(model: Checking, element: Element<"location" | "resource">, node: Name): number {
  const plan = planUnder(model, element, "A `node`", node);
  const index = plan.indexOf(node);
  plan.checkReach(homeOf(plan, element as Element<"resource">), index, node.span);
  return index;
}
