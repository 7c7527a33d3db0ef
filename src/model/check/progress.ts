// What the search for deadlocks needs to know of a model, and the proof that a simple one need not carry it.
import * as ir from "../ir.js";
import { someStatement } from "../ir-walk.js";
import type { Declaration } from "../syntax/tree.js";
import type { CallGraph } from "./call-graph.js";
import { type Context, contexts } from "./contexts.js";
import type { Element } from "./elements.js";
import type { Checking } from "./section.js";

/** These never close a location, or make a wait longer. */
const harmlessDeclarations: ReadonlySet<string> = new Set(
  `time_unit run warmup stream entity location variable attribute array distribution table file subroutine
   initialization termination arrival process`.split(/\s+/),
);

/** These end by themselves, or when a place comes free. */
const harmlessWaits: ReadonlySet<ir.Helper> = new Set(["wait", "moveFor", "claimPlace", "claimExit"]);

/** An entity that waits only for time and for room will get both, unless it is passed over or the routings form a circle. */
export function mayDeadlock(model: Checking, declarations: readonly Declaration[]): boolean {
  const isHarmless = (node: Declaration): boolean =>
    harmlessDeclarations.has(node.kind) && !(node.kind === "location" && (node.length || mayPassOver(node)));
  const mayLast = (node: ir.Statement): boolean =>
    node.kind === "suspend" && !(node.call.kind === "helper" && harmlessWaits.has(node.call.name));
  const parts = [...model.routines, ...model.journeys.flatMap((journey) => journey.parts)];
  return (
    !declarations.every(isHarmless) ||
    parts.some((part) => someStatement("body" in part ? part.body : part, mayLast)) ||
    model.records.entries.some(({ node }) => node.blocks.some(({ lines }) => lines.some(({ priority }) => priority))) ||
    mayRouteInCircle(model)
  );
}

/** Whether a location can prefer later entities to one that waits, however long it has waited. */
function mayPassOver({ admit, queue }: Declaration & { kind: "location" }): boolean {
  return [admit, queue].some(
    (rule) => rule && ["lifo", "highest", "lowest", "fullest", "last_used"].includes(rule.choice),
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

/** Tells the search what may happen although no entity moves, and who can change what a WAIT UNTIL reads. */
export function lowerProspects({ sections }: Checking, graph: CallGraph): ir.Statement[] {
  const outsideRun: readonly Context[] = [
    contexts.size,
    contexts.constant,
    contexts.setup,
    contexts.initialization,
    contexts.termination,
  ];
  const changesAnyVariable = sections.some(({ traits }) => traits.has("assignsAnyVariable"));
  const assignedIn = (accepts: (context: Context) => boolean): Set<Element> =>
    new Set([...graph.runIn(accepts)].flatMap(({ assigned }) => [...assigned]));
  const byEntities = assignedIn(({ abilities }) => abilities.has("entity"));
  const byOthers = assignedIn((context) => !context.abilities.has("entity") && !outsideRun.includes(context));
  const awaited = new Set(sections.flatMap((section) => [...section.awaited]));
  return [
    ...(graph.usesUnprompted("dispatch") ? [ir.perform("expectDispatches", ir.sim)] : []),
    ...(graph.usesUnprompted("capture") ? [ir.perform("expectCaptures", ir.sim)] : []),
    ...[...awaited]
      .filter((element) => !byOthers.has(element) && !(changesAnyVariable && element.kind === "variable"))
      .map((element) =>
        ir.perform("limitWriters", ir.read(element.slot), ir.literal(byEntities.has(element) ? "entities" : "nobody")),
      ),
  ];
}
