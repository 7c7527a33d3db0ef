// The lists of resources in GET, JOINTLY GET, USE, FREE and MOVE WITH.
import { isTimeUnit } from "../runtime/kernel/time.js";
import { parseCall, parseElement, parseSum, parseTime } from "./parse-expression.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import { type Place, writtenKey } from "./token.js";
import type { Expression, ResourceList, ResourceTerm, Statement, Time } from "./tree.js";

type TermReader = (reader: Reader) => ResourceTerm;

export function parseGetList(reader: Reader): ResourceList {
  return parseOr(reader, parsePrioritised);
}

export function parseUseList(reader: Reader): ResourceList {
  return parseOr(reader, () => {
    const term = parsePrioritised(reader);
    if (!reader.at("for") && (reader.at("or") || reader.at("and"))) {
      const suggestion = "each resource of USE has its own FOR; for a resource group, write GET, WAIT and FREE";
      reader.refuse({ ...problems.unexpectedToken(reader.peek(), "`FOR`"), suggestion });
    }
    reader.expect("for", "`FOR`");
    return { ...term, time: parseTime(reader, parseSum) };
  });
}

/** Whether IN is next, and cannot be a name that begins another statement or a routing line. */
function atLimit(reader: Reader): boolean {
  if (!reader.at("in") || reader.atOwnCall) return false;
  const next = reader.peek(1);
  if (!reader.atLineEnd) return !["=", "[", ":"].includes(next.key);
  if (next.startsLine || next.key === "to" || isTimeUnit(next.key) || isTimeUnit(writtenKey(next))) return false;
  return next.kind === "number" || reader.atName(1);
}

export function parseLimit(reader: Reader): Time | undefined {
  reader.mayMeet("in");
  return atLimit(reader) && reader.eat("in") ? parseTime(reader) : undefined;
}

export function parseFree(reader: Reader, span: Place): Statement {
  return { kind: "free", items: reader.eat("all") ? "all" : reader.list(parseTerm), span };
}

export function parseMove(reader: Reader, span: Place): Statement {
  if (reader.eat("for")) return { kind: "moveFor", time: parseTime(reader), span };
  if (!reader.eat("with")) return parseTravel(reader, span);
  const choices = [parsePrioritised(reader)];
  while (reader.eat("or")) choices.push(parsePrioritised(reader));
  const quantity = choices.find((choice) => choice.quantity)?.quantity;
  if (quantity) reader.refuse(problems.unsupported("MOVE WITH more than one unit", quantity.span));
  const time = reader.eat("for") && parseTime(reader);
  const frees = reader.eat("then") && reader.expect("free", "`FREE`");
  return { kind: "moveWith", choices, time, frees: frees !== undefined, span };
}

function parseTravel(reader: Reader, span: Place): Statement {
  const isOn = !reader.atOwnCall && !(reader.atLineEnd && reader.atLastWord) && reader.eatOption("on");
  return isOn ? { kind: "moveOn", network: reader.name("network"), span } : { kind: "move", span };
}

function parseOr(reader: Reader, readTerm: TermReader): ResourceList {
  return reader.nested(() =>
    parseJoined(reader, "or", () => parseJoined(reader, "and", () => parseGroup(reader, readTerm))),
  );
}

function parseJoined(reader: Reader, kind: "and" | "or", readItem: () => ResourceList): ResourceList {
  const first = readItem();
  const items = [first];
  while (reader.eat(kind)) items.push(readItem());
  return items.length === 1 ? first : { kind, items, span: reader.spanFrom(first.span) };
}

function parseGroup(reader: Reader, readTerm: TermReader): ResourceList {
  if (!atGroup(reader)) return readTerm(reader);
  reader.next();
  const list = parseOr(reader, readTerm);
  reader.expect(")");
  return list;
}

/** Parentheses hold a quantity, unless they name a resource other than as the argument of a function. */
function atGroup(reader: Reader): boolean {
  if (!reader.at("(")) return false;
  let depth = 0;
  let callDepth = Infinity;
  for (let ahead = 0; reader.peek(ahead).kind !== "end"; ahead++) {
    if (depth < callDepth && atResource(reader, ahead)) return true;
    if (reader.at("(", ahead) && ++depth < callDepth && ahead > 0 && reader.atName(ahead - 1)) callDepth = depth;
    if (!reader.at(")", ahead)) continue;
    if (depth === callDepth) callDepth = Infinity;
    if (--depth === 0) break;
  }
  return false;
}

function atResource(reader: Reader, ahead = 0): boolean {
  const { key } = reader.peek(ahead);
  return reader.known.resources.has(key) || ((key === "res" || key === "ownedresource") && reader.at("(", ahead + 1));
}

function parsePrioritised(reader: Reader): ResourceTerm {
  const term = parseTerm(reader);
  return reader.eat(",") ? { ...term, priority: parseSum(reader) } : term;
}

export function parseTerm(reader: Reader): ResourceTerm {
  const { span } = reader.peek();
  const term = (quantity: Expression | undefined, resource: Expression): ResourceTerm => ({
    kind: "term",
    quantity,
    resource,
    priority: undefined,
    time: undefined,
    span: reader.spanFrom(span),
  });
  reader.mayMeetA("resource");
  if (atResource(reader)) return term(undefined, parseResource(reader));
  const first = parseSum(reader);
  // With no resource after it, this was meant as the resource, and the checks will say what is wrong with it.
  const hasResource = atResource(reader) || (reader.atName() && !reader.atLineEnd && !atLimit(reader));
  return hasResource || first.kind === "number" ? term(first, parseResource(reader)) : term(undefined, first);
}

export function parseResource(reader: Reader): Expression {
  if (atResource(reader) && !reader.known.resources.has(reader.peek().key)) return parseCall(reader);
  return parseElement(reader, "resource", []);
}
