// Lowers the decision rules of locations and resources. A default needs nothing.
import * as ir from "../ir.js";
import type { Decision } from "../syntax/tree.js";
import type { Element } from "./elements.js";
import type { Checking } from "./section.js";

/** The key of a rule that goes by an attribute, as an optional argument. */
function keyOf({ elements }: Checking, { choice, attribute }: Decision<string>): ir.Expression[] {
  if (!attribute) return [];
  return [ir.helper("attributeKey", ir.literal(choice), ir.literal(elements.expectEntityAttribute(attribute).index))];
}

export function lowerLocationRules(model: Checking, { slot, admit, queue, pick }: Element<"location">): ir.Body {
  const location = ir.read(slot);
  const rules: ir.Statement[] = [];
  const attribute = admit?.attribute && model.elements.expect(admit.attribute, "attribute");
  if (admit && attribute?.owner === "location") {
    rules.push(ir.perform("admitBySource", location, ir.literal(admit.choice), ir.literal(attribute.index)));
  } else if (admit && admit.choice !== "oldest") {
    rules.push(ir.perform("admitBy", location, ir.literal(admit.choice), ...keyOf(model, admit)));
  }
  if (queue?.attribute) rules.push(ir.perform("queueByKey", location, ...keyOf(model, queue)));
  else if (queue?.choice === "random") rules.push(ir.perform("queueAtRandom", location));
  else if (queue?.choice === "by_type") rules.push(ir.perform("queueByType", location));
  else if (queue && queue.choice !== "none") rules.push(ir.perform("queueByAge", location, ir.literal(queue.choice)));
  if (pick && pick.choice !== "first") rules.push(ir.perform("pickUnitsBy", location, ir.literal(pick.choice)));
  return rules;
}

export function lowerServeRule(model: Checking, { slot, serve }: Element<"resource">): ir.Body {
  if (serve?.choice === "random") return [ir.perform("serveAtRandom", ir.read(slot))];
  return serve?.attribute ? [ir.perform("serveByKey", ir.read(slot), ...keyOf(model, serve))] : [];
}
