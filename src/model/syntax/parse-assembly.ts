// The statements that make, merge, batch and call for entities.
import { parseElement, parseExpression, parseTime } from "./parse-expression.js";
import type { StatementParser } from "./parse-host-statement.js";
import { parseTerm } from "./parse-resources.js";
import type { Reader } from "./reader.js";
import type { Place } from "./token.js";
import type { Expression, Statement } from "./tree.js";

export const assemblyStatements: Readonly<Record<string, StatementParser>> = {
  create: parseCreate,
  order: parseOrder,
  send: parseSend,
  split: parseSplit,
  combine: (reader, span) => ({ kind: "combine", count: parseExpression(reader), type: parseNewType(reader), span }),
  group: (reader, span) => ({ kind: "group", count: parseExpression(reader), type: parseNewType(reader), span }),
  ungroup: (reader, span) => ({ kind: "ungroup", isLifo: reader.eatOption("lifo"), span }),
  join: (reader, span) => ({ kind: "join", ...parseCountAndType(reader), priority: parsePriority(reader), span }),
  load: parseLoad,
  unload: (reader, span) => ({ kind: "unload", count: parseExpression(reader), test: parseTest(reader), span }),
  accum: (reader, span) => ({ kind: "accum", count: parseExpression(reader), span }),
  match: (reader, span) => ({ kind: "match", attribute: reader.name("an attribute"), span }),
  rename: parseRename,
};

function parseType(reader: Reader): Expression {
  return parseElement(reader, "an entity", "ent", "entity");
}

function parseLocation(reader: Reader): Expression {
  return parseElement(reader, "a location", "loc", "location");
}

function parseNewType(reader: Reader): Expression | undefined {
  return reader.eatOption("as") ? parseType(reader) : undefined;
}

function parseTest(reader: Reader): Expression | undefined {
  return reader.eatOption("iff") ? parseExpression(reader) : undefined;
}

export function parsePriority(reader: Reader): Expression | undefined {
  return reader.eat(",") && parseExpression(reader);
}

function parseCountAndType(reader: Reader): { count: Expression; type: Expression } {
  const count = parseExpression(reader);
  // `JOIN Wheel` would otherwise take the next line's first word for the entity.
  const isLastOnLine = count.kind === "name" && reader.atLineEnd;
  const mayFollow = reader.atName() && (reader.peek(1).startsLine || ["to", ",", "("].includes(reader.peek(1).key));
  if (reader.at("to") || (isLastOnLine && !mayFollow)) reader.fail("a quantity and then an entity");
  return { count, type: parseType(reader) };
}

function parseCreate(reader: Reader, span: Place): Statement {
  const count = parseExpression(reader);
  const type = parseNewType(reader);
  if (!reader.eatOption("take")) return { kind: "create", count, type, takes: [], span };
  return { kind: "create", count, type, takes: reader.eat("all") ? "all" : reader.list(parseTerm), span };
}

function parseOrder(reader: Reader, span: Place): Statement {
  const what = parseCountAndType(reader);
  return { kind: "order", ...what, location: reader.eatOption("to") ? parseLocation(reader) : undefined, span };
}

function parseSend(reader: Reader, span: Place): Statement {
  const what = parseCountAndType(reader);
  reader.expect("to", "`TO`");
  return { kind: "send", ...what, location: parseLocation(reader), priority: parsePriority(reader), span };
}

function parseSplit(reader: Reader, span: Place): Statement {
  const count = parseExpression(reader);
  reader.expect("as", "`AS`");
  return { kind: "split", count, type: parseType(reader), span };
}

function parseLoad(reader: Reader, span: Place): Statement {
  const count = parseExpression(reader);
  const isPermanent = reader.eatOption("perm");
  const test = parseTest(reader);
  const limit = reader.eatOption("in") ? parseTime(reader) : undefined;
  return { kind: "load", count, isPermanent, test, limit, priority: parsePriority(reader), span };
}

function parseRename(reader: Reader, span: Place): Statement {
  reader.eat("as");
  return { kind: "rename", type: parseType(reader), span };
}
