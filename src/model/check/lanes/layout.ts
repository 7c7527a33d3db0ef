// Lowers the clauses that make a location a queue with a length, or a conveyor.

import * as ir from "../../ir.js";
import { tooLongFor } from "../../runtime/features/lanes/layout.js";
import type { Place } from "../../syntax/token.js";
import type { Declaration, Expression, Name } from "../../syntax/tree.js";
import { contexts } from "../contexts.js";
import type { Element } from "../elements.js";
import { lowerEach } from "../lower-each.js";
import { lowerAboveZero } from "../measures.js";
import { type Checking, Section } from "../section.js";

const defaultSpeeds = { ft: 60, m: 20 };

/** Both kinds have unlimited room and keep their order, unless they say otherwise. */
export function withLaneDefaults(node: Declaration): Declaration {
  if (node.kind !== "location" || !node.length) return node;
  const { span } = node.length;
  return {
    ...node,
    capacity: node.capacity ?? { kind: "infinite", span },
    queue: node.queue ?? { choice: "fifo", attribute: undefined, span },
  };
}

export function lowerLanes(model: Checking, declarations: readonly Declaration[]): ir.Body {
  const lanes = model.elements.table("location").filter(({ length }) => length);
  if (lanes.length > 0) checkLoads(model, declarations);
  return lowerEach(model, lanes, (location) => lowerLane(model, location));
}

function sideOn({ widthwise }: Element<"location">): "length" | "width" {
  return widthwise ? "width" : "length";
}

function lowerLane(model: Checking, location: Element<"location">): ir.Statement {
  const { slot, conveyor, speed, nonaccumulating } = location;
  const node = location.length as Expression;
  const section = new Section(model, contexts.setup);
  const [length, site] = [lowerAboveZero(section, node, "A length"), ir.site(node.span)];
  if (!conveyor) return ir.perform("layQueue", ir.read(slot), length, site);
  const row = ir.record({
    length,
    speed: speed ? lowerAboveZero(section, speed, "A speed") : ir.literal(defaultSpeeds[model.distanceUnit]),
    accumulates: ir.literal(!nonaccumulating),
    side: ir.literal(sideOn(location)),
    site,
  });
  return ir.perform("layConveyor", ir.read(slot), row);
}

/** Finds the loads that are plainly too long for a conveyor that they are sent to. The run finds the others. */
function checkLoads({ elements, log }: Checking, declarations: readonly Declaration[]): void {
  function check(entity: Name | undefined, destination: Name, span: Place): void {
    const [type, location] = [entity && elements.find(entity), elements.find(destination)];
    if (type?.kind !== "entity" || location?.kind !== "location" || !location.conveyor) return;
    const [size, { length }] = [type[sideOn(location)], location];
    if (size?.kind !== "number" || length?.kind !== "number" || size.value <= length.value) return;
    const message = tooLongFor(location.name.text, length.value, type.name.text, sideOn(location), size.value);
    log.report({
      code: "load-too-long",
      message,
      span,
      notes: [{ message: "Its length is here.", span: length.span }],
    });
  }
  for (const node of declarations) {
    if (node.kind === "arrival") check(node.entity, node.location, node.location.span);
    if (node.kind !== "process") continue;
    for (const { lines } of node.blocks) {
      // Under these rules an entity takes no new place.
      if (["join", "load", "cont"].includes(lines[0]?.rule?.kind ?? "")) continue;
      for (const { output, destination, span } of lines) {
        if (destination?.kind === "name") check(output ?? node.entity, destination.name, span);
      }
    }
  }
}
