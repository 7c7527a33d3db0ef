// The statements that act on entities, on costs and on the host. None has another statement inside it.
import { unescapeString } from "./lexer.js";
import { atExpression, parseElement, parseExpression, parseReference, parseTime } from "./parse-expression.js";
import { parseResource, parseTerm } from "./parse-resources.js";
import type { Reader } from "./reader.js";
import type { Place } from "./token.js";
import type { Expression, Name, Statement } from "./tree.js";

/** Reads the rest of a statement, whose keyword is at `span`. */
export type StatementParser = (reader: Reader, span: Place) => Statement;

/** They make, merge, batch and call for entities. */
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
  match: (reader, span) => ({ kind: "match", attribute: reader.name("attribute"), span }),
  rename: parseRename,
};

function parseType(reader: Reader): Expression {
  return parseElement(reader, "entity", ["ent", "entity"]);
}

function parseLocation(reader: Reader): Expression {
  return parseElement(reader, "location", ["loc", "location"]);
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

/** They act on the model as a whole. */
export const modelStatements: Readonly<Record<string, StatementParser>> = {
  warmup: (_, span) => ({ kind: "endWarmup", span }),
  report: parseReport,
  maparr: parseMapping,
};

function parseReport(reader: Reader, span: Place): Statement {
  const resets = reader.eat("with") && reader.expect("reset", "`RESET`");
  const title = reader.eatOption("as") ? parseExpression(reader) : undefined;
  return { kind: "report", resets: resets !== undefined, title, span };
}

function parseMapping(reader: Reader, span: Place): Statement {
  const array = reader.name("array");
  return { kind: "maparr", array, first: reader.eatOption("to") ? reader.name("variable") : undefined, span };
}

export const costStatements: Readonly<Record<string, StatementParser>> = {
  incentcost: (reader, span) => ({ kind: "incEntCost", amount: parseExpression(reader), span }),
  incloccost: (reader, span) => ({ kind: "incLocCost", amount: parseExpression(reader), span }),
  increscost: (reader, span) => ({
    kind: "incResCost",
    amount: parseExpression(reader),
    resource: reader.eat(",") && parseResource(reader),
    span,
  }),
  setrate: parseSetRate,
};

function parseSetRate(reader: Reader, span: Place): Statement {
  const resource = parseResource(reader);
  reader.expect(",", "`,` and a rate");
  const rate = parseExpression(reader);
  reader.expect(",", "`,` and a unit's number or `ALL`");
  return { kind: "setRate", resource, rate, unit: reader.eat("all") ? "all" : parseExpression(reader), span };
}

/** About messages, files and animation. */
export const hostStatements: Readonly<Record<string, StatementParser>> = {
  display: (reader, span) => ({ kind: "display", text: parseExpression(reader), span }),
  pause: (reader, span) => ({ kind: "pause", text: parseOptionalText(reader), span }),
  stop: (reader, span) => ({ kind: "stop", text: parseOptionalText(reader), span }),
  trace: parseTrace,
  prompt: parsePrompt,
  write: parseWrite("write"),
  writeline: parseWrite("writeline"),
  xwrite: parseWrite("xwrite"),
  read: (reader, span) => ({ kind: "read", file: parseFileAndComma(reader), target: parseReference(reader), span }),
  reset: parseReset,
  close: (reader, span) => ({ kind: "close", file: parseFile(reader), span }),
  log: parseLog,
  graphic: (reader, span) => ({ kind: "animation", argument: parseExpression(reader), span }),
  animate: (reader, span) => ({ kind: "animation", argument: parseExpression(reader), span }),
  view: parseNamedAnimation,
  dynplot: parseNamedAnimation,
  debug: (_, span) => ({ kind: "debug", span }),
};

/** On the next line, only what is plainly a string belongs to this statement. */
function parseOptionalText(reader: Reader): Expression | undefined {
  const isText = reader.atLineEnd ? reader.peek().kind === "string" || reader.at("$") : atExpression(reader);
  return isText ? parseExpression(reader) : undefined;
}

function parseTrace(reader: Reader, span: Place): Statement {
  const eatMode = () => reader.eatOnLine("step", "cont", "off", "close");
  const alone = reader.at("$", 1) ? undefined : eatMode();
  const text = alone ? undefined : parseOptionalText(reader);
  return { kind: "trace", text, mode: alone ?? (text && eatMode()) ?? "step", span };
}

function parsePrompt(reader: Reader, span: Place): Statement {
  const text = parseExpression(reader);
  reader.expect(",");
  const target = parseReference(reader);
  const parseChoice = (): { label: Expression; value: Expression } => {
    const label = parseExpression(reader);
    reader.expect(":");
    return { label, value: parseExpression(reader) };
  };
  return { kind: "prompt", text, target, choices: reader.eat(",") ? reader.list(parseChoice) : [], span };
}

function parseFile(reader: Reader): Name {
  const isBracketed = reader.eat("(");
  const file = reader.name("file");
  if (isBracketed) reader.expect(")");
  return file;
}

function parseFileAndComma(reader: Reader): Name {
  const file = reader.name("file");
  reader.expect(",");
  return file;
}

function parseWrite(kind: "write" | "writeline" | "xwrite"): StatementParser {
  return (reader, span) => {
    const file = parseFileAndComma(reader);
    const value = parseExpression(reader);
    const digits: Expression[] = [];
    while (kind !== "xwrite" && digits.length < 2 && reader.eat(",")) digits.push(parseExpression(reader));
    return { kind, file, value, digits, span };
  };
}

function parseReset(reader: Reader, span: Place): Statement {
  if (reader.eat("stats")) return { kind: "resetStats", span: reader.spanFrom(span) };
  return { kind: "reset", file: parseFile(reader), span };
}

function parseStringLiteral(reader: Reader, wanted: string): string {
  return reader.peek().kind === "string" ? reader.next().text : reader.fail(wanted);
}

function parseLog(reader: Reader, span: Place): Statement {
  const label = unescapeString(parseStringLiteral(reader, "a label in quotes"));
  reader.expect(",", "`,` after the label, which is a plain string");
  return { kind: "log", label, since: parseExpression(reader), span };
}

function parseNamedAnimation(reader: Reader, span: Place): Statement {
  parseStringLiteral(reader, "a name in quotes");
  return { kind: "animation", argument: undefined, span };
}
