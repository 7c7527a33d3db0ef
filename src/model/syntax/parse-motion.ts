// Resources that move: their clauses, their searches and their node logic.
import { decision, flag, nameOnLine, namesOnLine, numberField, refuseWithout, timeField } from "./parse-head.js";
import { nodeField } from "./parse-networks.js";
import { type DeclarationParser, parseSection } from "./parse-section.js";
import type { Reader } from "./reader.js";
import type { Place } from "./token.js";
import type { Decision, Declaration, MotionClauses, Name, ResourceAtNode } from "./tree.js";

export const motionClauses = {
  on: (reader: Reader): Name => nameOnLine(reader, "a network"),
  home: nodeField,
  return_home: flag,
  off_shift_node: nodeField,
  break_node: nodeField,
  speed: numberField,
  full_speed: numberField,
  accelerate: numberField,
  decelerate: numberField,
  pickup: timeField,
  deposit: timeField,
  pick: decision(["first", "nearest", "least_used", "longest_idle"]),
};

export function checkMotion(reader: Reader, clauses: MotionClauses & { readonly serve?: Decision<string> }): void {
  if (clauses.on) return;
  refuseWithout(reader, "a resource that is `on` a network", {
    home: clauses.home,
    return_home: clauses.returnHome,
    off_shift_node: clauses.offShiftNode,
    break_node: clauses.breakNode,
    speed: clauses.speed,
    full_speed: clauses.fullSpeed,
    accelerate: clauses.accelerate,
    decelerate: clauses.decelerate,
    nearest: [clauses.pick, clauses.serve].find((rule) => rule?.choice === "nearest"),
  });
}

export const motionDeclarations: Readonly<Record<string, DeclarationParser>> = {
  work_search: parseWorkSearch,
  park_search: parseParkSearch,
  node_entry: parseNodeLogic("node_entry"),
  node_exit: parseNodeLogic("node_exit"),
};

function parseHead(reader: Reader, keyword: Place): ResourceAtNode & { span: Place } {
  const resource = nameOnLine(reader, "a resource");
  reader.expectOnLine("at");
  return { resource, node: nodeField(reader), span: reader.spanFrom(keyword) };
}

function parseWorkSearch(reader: Reader, span: Place): Declaration {
  const head = parseHead(reader, span);
  const isExclusive = reader.eatOnLine("exclusive") !== undefined;
  reader.expectOnLine("in");
  return { kind: "work_search", ...head, isExclusive, locations: namesOnLine(reader, "a location") };
}

function parseParkSearch(reader: Reader, span: Place): Declaration {
  const head = parseHead(reader, span);
  reader.expectOnLine("to");
  return { kind: "park_search", ...head, nodes: namesOnLine(reader, "a node") };
}

function parseNodeLogic(kind: "node_entry" | "node_exit"): DeclarationParser {
  return (reader, span) => ({ kind, ...parseHead(reader, span), body: parseSection(reader, kind, span) });
}
