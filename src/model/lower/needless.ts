// Finds what a model can do without: bookkeeping that nothing reads, and the search for deadlocks.
import type { Facts } from "../check/call-graph.js";
import { addTo, type Elements } from "../check/elements.js";
import * as ir from "../ir.js";
import type { Declaration } from "../syntax/tree.js";

function suspendsIn({ body }: ir.Routine, ...helpers: readonly ir.Helper[]): boolean {
  return ir.someStatement(body, (node) => node.kind === "suspend" && isCallOf(node.call, helpers));
}

function isCallOf(node: ir.Expression, helpers: readonly ir.Helper[]): boolean {
  return node.kind === "helper" && helpers.includes(node.name);
}

/** Logic is lowered with all the bookkeeping that it could need. This finds what no part of the model ever reads. */
export function needlessUpkeep({ used }: Facts, routines: readonly ir.Routine[]): Set<ir.Helper> {
  const mayRepeat = ({ parameters, body }: ir.Routine): boolean =>
    parameters !== undefined || ir.someStatement(body, ({ kind }) => kind === "goto" || kind === "loop");
  // The runtime's own forms of MOVE WITH always note the move.
  const mayMoveTwice =
    (used.has("move") || used.has("travel")) &&
    routines.some(
      (routine) =>
        suspendsIn(routine, "carry", "moveWith") ||
        (suspendsIn(routine, "moveFor", "moveOn", "moveAlong") && mayRepeat(routine)),
    );
  const needs: readonly (readonly [ir.Helper, boolean])[] = [
    ["beginThread", used.has("asksForThread")],
    ["setWaitsOnResults", used.has("dropsResults")],
    ["noteMove", mayMoveTwice],
    ["forgetMoves", mayMoveTwice],
    ["expectLeftovers", used.has("assemble") || used.has("docks")],
    ["countContents", used.has("asksForContents")],
  ];
  return new Set(needs.flatMap(([helper, isNeeded]) => (isNeeded ? [] : helper)));
}

/** These never close a location, or make a wait longer. */
const harmlessDeclarations: ReadonlySet<string> = new Set(
  `time_unit run warmup stream entity location variable attribute array distribution table file subroutine
   initialization termination arrival process measure period`.split(/\s+/),
);

/** These end by themselves, or when a place comes free. */
const harmlessWaits: readonly ir.Helper[] = ["wait", "moveFor", "claimPlace", "claimExit"];

/** Whether a declaration can put later entities before one that waits, however long it has waited. */
function mayPassOver(node: Declaration): boolean {
  if (node.kind === "process") return node.blocks.some(({ lines }) => lines.some(({ priority }) => priority));
  const rules = node.kind === "location" ? [node.admit, node.queue] : [];
  return rules.some((rule) => rule && ["lifo", "highest", "lowest", "fullest", "last_used"].includes(rule.choice));
}

/** An entity that waits only for time and for room will get both, unless it is passed over or the routings form a circle. */
export function mayDeadlock(elements: Elements, parts: readonly (ir.Routine | ir.Body)[]): boolean {
  const isHarmless = (node: Declaration): boolean =>
    harmlessDeclarations.has(node.kind) && !(node.kind === "location" && node.length) && !mayPassOver(node);
  const mayLast = (node: ir.Statement): boolean => node.kind === "suspend" && !isCallOf(node.call, harmlessWaits);
  return (
    !elements.declarations.every(isHarmless) ||
    parts.some((part) => ir.someStatement("body" in part ? part.body : part, mayLast)) ||
    mayRouteInCircle(elements)
  );
}

function mayRouteInCircle(elements: Elements): boolean {
  const onward = new Map<string | undefined, string[]>();
  const inbound = new Map<string | undefined, number>();
  for (const { location, blocks } of elements.all("process")) {
    for (const { destination } of blocks.flatMap(({ lines }) => lines)) {
      if (!destination) continue;
      if (destination.kind !== "name") return true;
      addTo(onward, location?.key, destination.name.key);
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
