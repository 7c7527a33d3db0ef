// Entities, locations and resources, and the networks on which they move.
import { isTimeUnit } from "../runtime/kernel/time.js";
import {
  decision,
  flag,
  nameOnLine,
  namesOnLine,
  newName,
  nodeField,
  numberField,
  parseClauses,
  refuseWithout,
  timeField,
} from "./parse-head.js";
import { prioritiesField } from "./parse-schedules.js";
import { type DeclarationParser, parseHead, parseRows, parseRowWord, parseSection } from "./parse-section.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import { missingName } from "./recovery.js";
import * as refusals from "./refusals.js";
import type { Place } from "./token.js";
import type {
  Decision,
  Declaration,
  MotionClauses,
  Name,
  NetworkRow,
  Rate,
  ResourceAtNode,
  Segment,
  Time,
} from "./tree.js";
import { timeUnits } from "./words.js";

export const facilityDeclarations: Readonly<Record<string, DeclarationParser>> = {
  entity: parseEntities,
  location: parseLocation,
  resource: parseResource,
  position: parsePosition,
  distance_unit: (reader, span) => ({ kind: "distance_unit", unit: reader.expectOnLine("ft", "m"), span }),
  network: parseNetwork,
  work_search: parseWorkSearch,
  park_search: parseParkSearch,
  node_entry: parseNodeLogic("node_entry"),
  node_exit: parseNodeLogic("node_exit"),
};

function parseEntities(reader: Reader, span: Place): Declaration[] {
  const names = reader.list(() => newName(reader, "entity"));
  const clauses = parseClauses(
    reader,
    {},
    { speed: numberField, length: numberField, width: numberField, cost: numberField },
  );
  return names.map((name) => ({ kind: "entity", name, ...clauses, span }));
}

const locationClauses = {
  capacity: numberField,
  units: numberField,
  admit: decision(["oldest", "random", "fullest", "last_used", "highest", "lowest"]),
  queue: decision(["fifo", "lifo", "none", "by_type", "highest", "lowest"], ["random"]),
  pick: decision(["first", "turn", "most", "fewest", "random", "longest_empty"]),
};

const laneAndCostClauses = {
  length: numberField,
  conveyor: flag,
  speed: numberField,
  nonaccumulating: flag,
  widthwise: flag,
  driven_by: (reader: Reader): Name => nameOnLine(reader, "location"),
  cost: rateField,
};

function parseLocation(reader: Reader, span: Place): Declaration {
  const name = newName(reader, "location");
  if (!reader.atLineEnd && reader.at("tank")) reader.refuse(refusals.tank(reader.peek().span));
  const clauses = parseClauses(reader, locationClauses, laneAndCostClauses);
  const { length, conveyor, speed, nonaccumulating, widthwise, drivenBy } = clauses;
  if (!conveyor) refuseWithout(reader, "a `conveyor`", { speed, nonaccumulating, widthwise });
  if (!nonaccumulating) refuseWithout(reader, "a `nonaccumulating` conveyor", { driven_by: drivenBy });
  if (!length) refuseWithout(reader, "a `length`", { conveyor });
  return { kind: "location", name, ...clauses, span };
}

const resourceClauses = { units: numberField, serve: decision(["oldest", "highest", "lowest"], ["nearest", "random"]) };

const motionAndCostClauses = {
  on: (reader: Reader): Name => nameOnLine(reader, "network"),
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
  handover: flag,
  cost: rateField,
  use_cost: numberField,
  staffing: parseStaffing,
  priorities: prioritiesField(2, "two values: for going off duty, and for staying off"),
};

function parseResource(reader: Reader, span: Place): Declaration {
  const name = newName(reader, "resource");
  const clauses = parseClauses(reader, resourceClauses, motionAndCostClauses);
  checkMotion(reader, clauses);
  if (!clauses.staffing) refuseWithout(reader, "a `staffing` plan", { priorities: clauses.priorities?.[0] });
  else if (clauses.units) {
    const message = "A resource with `staffing` has as many units as its largest count, so it takes no `units`.";
    reader.refuse(problems.invalidClause(message, clauses.units.span));
  }
  return { kind: "resource", name, ...clauses, span };
}

function parseStaffing(reader: Reader): { plan: Name; every: Time } {
  const plan = nameOnLine(reader, "array", "the name of an array of counts");
  reader.expectOnLine("every");
  return { plan, every: timeField(reader) };
}

function rateField(reader: Reader): Rate {
  const amount = numberField(reader);
  if (reader.peek(-2).key === "/" && isTimeUnit(reader.previous.key)) {
    reader.refuse(
      problems.invalidClause("The unit of a rate follows `per`, as in `cost 30 per hr`.", reader.previous.span),
    );
  }
  const per = reader.eatOnLine("per") ? reader.expectOnLine(...timeUnits) : "hr";
  return { amount, per, span: reader.spanFrom(amount.span) };
}

function checkMotion(reader: Reader, clauses: MotionClauses & { readonly serve?: Decision<string> }): void {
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

function parseResourceAtNode(reader: Reader, keyword: Place): ResourceAtNode & { span: Place } {
  const resource = nameOnLine(reader, "resource");
  reader.expectOnLine("at");
  return { resource, node: nodeField(reader), span: reader.spanFrom(keyword) };
}

function parseWorkSearch(reader: Reader, span: Place): Declaration {
  const head = parseResourceAtNode(reader, span);
  const isExclusive = reader.eatOnLine("exclusive") !== undefined;
  reader.expectOnLine("in");
  return { kind: "work_search", ...head, isExclusive, locations: namesOnLine(reader, "location") };
}

function parseParkSearch(reader: Reader, span: Place): Declaration {
  const head = parseResourceAtNode(reader, span);
  reader.expectOnLine("to");
  return { kind: "park_search", ...head, nodes: namesOnLine(reader, "node") };
}

function parseNodeLogic(kind: "node_entry" | "node_exit"): DeclarationParser {
  return (reader, span) => {
    const head = parseHead(reader, () => parseResourceAtNode(reader, span));
    const place = head ?? { resource: missingName(reader, span), node: missingName(reader, span), span };
    return { kind, ...place, body: parseSection(reader, span) };
  };
}

function parsePosition(reader: Reader, span: Place): Declaration {
  const target = nameOnLine(reader, "location or network");
  const node = reader.eatOnLine(".") && nodeField(reader);
  const x = numberField(reader);
  reader.expectOnLine(",");
  return { kind: "position", target, node, x, y: numberField(reader), span };
}

const networkRows = ["path", "node", "interface", "map", "distances"] as const;

function parseNetwork(reader: Reader, span: Place): Declaration | [] {
  const head = parseHead(reader, () => {
    const name = newName(reader, "network");
    if (!reader.atLineEnd && reader.at("crane")) reader.refuse(problems.unsupported("A crane", reader.peek().span));
    return { name, isPassing: reader.atLineEnd || reader.expectOnLine("passing", "nonpassing") === "passing" };
  });
  const rows = parseRows(reader, span, parseRow, networkRows);
  const segments = rows.filter((row) => row.kind === "path");
  const odd = segments.find(({ time }) => !time !== !segments[0]?.time);
  if (odd) {
    reader.log.report(problems.invalidClause("The paths of a network all have a `length`, or all a `time`.", odd.span));
    if (head) reader.lostNames.push(head.name);
  }
  return head && !odd ? { kind: "network", ...head, rows, span } : [];
}

function parseRow(reader: Reader): NetworkRow {
  const { span } = reader.peek();
  const kind = parseRowWord(reader, networkRows);
  switch (kind) {
    case "path":
      return parseSegment(reader, span);
    case "node":
      return {
        kind,
        node: newName(reader, "node"),
        ...parseClauses(reader, { limit: numberField }),
        span: reader.spanFrom(span),
      };
    case "interface": {
      const locations = namesOnLine(reader, "location");
      reader.expectOnLine("at");
      return { kind, locations, node: newName(reader, "node"), span: reader.spanFrom(span) };
    }
    case "distances": {
      const array = nameOnLine(reader, "array");
      reader.expectOnLine("for");
      const locations = namesOnLine(reader, "location");
      // Each name also declares a node, and a name has one binding.
      return { kind, array, locations, nodes: locations.map((name) => ({ ...name })), span: reader.spanFrom(span) };
    }
    case "map": {
      const ends = parseEnds(reader);
      const destinations = reader.eatOnLine("for") && namesOnLine(reader, "node");
      return { kind, ...ends, destinations, span: reader.spanFrom(span) };
    }
  }
}

function parseEnds(reader: Reader): { from: Name; to: Name } {
  const from = newName(reader, "node");
  reader.expectOnLine("to");
  return { from, to: newName(reader, "node") };
}

function parseSegment(reader: Reader, keyword: Place): Segment {
  const ends = parseEnds(reader);
  const span = reader.spanFrom(keyword);
  const clauses = parseClauses(reader, { length: numberField, time: timeField, factor: numberField, oneway: flag });
  if (!clauses.length === !clauses.time)
    reader.refuse(problems.clauseNeeds("path", "either a `length` or a `time`", span));
  if (clauses.time) refuseWithout(reader, "a path with a `length`", { factor: clauses.factor });
  return { kind: "path", ...ends, ...clauses, span };
}
