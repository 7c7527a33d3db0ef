// Lowers the statements that wait, move, route, or capture and free resources.
import * as ir from "../ir.js";
import type { Place } from "../syntax/token.js";
import type { EntityStatement, Expression } from "../syntax/tree.js";
import { constantValue } from "./constants.js";
import type { Element } from "./elements.js";
import { lowerNumber, lowerTime } from "./expressions.js";
import { lowerMoveAlong, lowerTravel, mayMoveAlong } from "./lanes/travel.js";
import { awaitArrivals } from "./networks/trips.js";
import { lowerFree, lowerGet, lowerMoveFor, lowerMoveWith, lowerUse } from "./requests.js";
import type { Section } from "./section.js";
import { checkGroups, termsOf } from "./suspicions.js";

export function lowerEntityStatement(section: Section, node: EntityStatement): ir.Body {
  const { span } = node;
  if ("resources" in node) checkGroups(section, termsOf(node.resources));
  if (node.kind === "moveWith") checkGroups(section, node.choices);
  if (node.kind === "free" && node.items !== "all") checkGroups(section, node.items);
  switch (node.kind) {
    case "wait":
      return lowerWait(section, lowerTime(section, node.time), "WAIT", span);
    case "waitUntil":
      section.require("watch", "WAIT UNTIL", span);
      return [section.suspend("ifTrue", lowerWaitUntil(section, node))];
    case "get":
    case "jointlyGet":
      section.require("capture", node.kind === "get" ? "GET" : "JOINTLY GET", span);
      return [...lowerGet(section, node), ...awaitArrivals(section, node.resources, span)];
    case "use":
      section.require("capture", "USE", span);
      return lowerUse(section, node.resources, span);
    case "free":
      section.require("capture", "FREE", span);
      return node.items === "all"
        ? [ir.perform("freeAll", ir.task)]
        : node.items.map((item) => lowerFree(section, item));
    case "route":
      section.require("route", "ROUTE", span);
      return [...lowerTravel(section, span), ...lowerRoute(section, node.block, span)];
    case "moveFor":
      if (mayMoveAlong(section)) return lowerMoveAlong(section, node.time, span);
      section.require("move", "MOVE FOR", span);
      return lowerMoveFor(section, lowerTime(section, node.time), span);
    case "moveWith":
      section.require("move", "MOVE WITH", span);
      return lowerMoveWith(section, node);
  }
}

export function lowerWait(section: Section, time: ir.Expression, what: string, span: Place): ir.Body {
  section.require("wait", what, span);
  return [section.suspend("always", ir.helper("wait", ir.task, time, ir.site(span)))];
}

function lowerRoute(section: Section, node: Expression, span: Place): ir.Body {
  const site = ir.site(span);
  const block = lowerNumber(section, node);
  const number = constantValue(block);
  if (number !== undefined) section.routes.push({ number: Math.trunc(number), span: node.span });
  const simple = block.kind === "literal" && section.simpleBlocks.get(Number(block.value));
  if (!simple) return [section.suspend("steps", ir.helper("route", ir.task, block, site))];
  return [
    ir.perform("assertUnrouted", ir.task, block, site),
    section.suspend("ifTrue", ir.helper("claimRoute", ir.task, ir.read(simple))),
    section.suspend("always", ir.helper("sendOriginal", ir.task, site)),
  ];
}

function lowerWaitUntil(
  section: Section,
  { test, limit, span }: EntityStatement & { kind: "waitUntil" },
): ir.Expression {
  const time = limit && lowerTime(section, limit);
  const watched = new Set<Element>();
  const locals: ir.Slot[] = [];
  section.condition = { watched, locals, isInSubscript: false };
  try {
    const field = ir.field(lowerNumber(section, test));
    for (const element of watched) section.awaited.add(element);
    const reads = ir.list([...watched].map(({ slot }) => ir.read(slot)));
    const readsLocation = ir.literal([...watched].some(({ kind }) => kind === "attribute"));
    const condition = section.constant("condition", ir.helper("addCondition", field, reads, readsLocation));
    const subscripts = locals.length > 0 ? [ir.list(locals.map(ir.read))] : [];
    const args = [condition, ir.site(span), ...subscripts];
    return time ? ir.helper("waitUntilWithin", ir.task, time, ...args) : ir.helper("waitUntil", ir.task, ...args);
  } finally {
    section.condition = undefined;
  }
}
