// Proves, for simple models, that no entity can get stuck. They need not carry the search for deadlocks.
import type * as ir from "../ir.js";
import { someStatement } from "../ir-walk.js";
import type { Declaration } from "../syntax/tree.js";
import type { Checking } from "./section.js";

/** These never close a location, or make a wait longer. */
const harmlessDeclarations: ReadonlySet<string> = new Set(
  `time_unit run warmup stream entity location variable attribute array distribution table file subroutine
   initialization termination arrival process`.split(/\s+/),
);

/** These end by themselves, or when a place comes free. */
const harmlessWaits: ReadonlySet<ir.Helper> = new Set(["wait", "moveFor", "claimPlace", "claimExit"]);

/** An entity that waits only for time and for room will get both, unless the routings form a circle. */
export function mayDeadlock(model: Checking, declarations: readonly Declaration[]): boolean {
  const isHarmless = (node: Declaration): boolean =>
    harmlessDeclarations.has(node.kind) && !(node.kind === "location" && node.length);
  const mayLast = (node: ir.Statement): boolean =>
    node.kind === "suspend" && !(node.call.kind === "helper" && harmlessWaits.has(node.call.name));
  const parts = [...model.routines, ...model.journeys.flatMap((journey) => journey.parts)];
  return (
    !declarations.every(isHarmless) ||
    parts.some((part) => someStatement("body" in part ? part.body : part, mayLast)) ||
    mayRouteInCircle(model)
  );
}

function mayRouteInCircle({ records }: Checking): boolean {
  const onward = new Map<string | undefined, string[]>();
  const inbound = new Map<string | undefined, number>();
  for (const { node } of records.entries) {
    const destinations = onward.get(node.location?.key) ?? [];
    onward.set(node.location?.key, destinations);
    for (const { destination } of node.blocks.flatMap(({ lines }) => lines)) {
      if (!destination) continue;
      if (destination.kind !== "name") return true;
      destinations.push(destination.name.key);
      inbound.set(destination.name.key, (inbound.get(destination.name.key) ?? 0) + 1);
    }
  }
  // Locations that nothing leads to are peeled off, one after another. A circle is what remains.
  const peeled = [...onward.keys()].filter((key) => !inbound.has(key));
  for (const key of peeled) {
    for (const next of onward.get(key) ?? []) {
      inbound.set(next, (inbound.get(next) as number) - 1);
      if (inbound.get(next) === 0) peeled.push(next);
    }
  }
  return [...inbound.values()].some((count) => count > 0);
}
