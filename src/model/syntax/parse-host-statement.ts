// Statements about messages, files and animation.
import { unescapeString } from "./lexer.js";
import { atExpression, parseExpression, parseReference } from "./parse-expression.js";
import type { Reader } from "./reader.js";
import type { Place } from "./token.js";
import type { Expression, Name, Statement } from "./tree.js";

/** Reads the rest of a statement, whose keyword is at `span`. */
export type StatementParser = (reader: Reader, span: Place) => Statement;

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
  debug: (_, span) => ({ kind: "animation", argument: undefined, span }),
};

/** On the next line, only what is plainly a string belongs to this statement. */
function parseOptionalText(reader: Reader): Expression | undefined {
  const isText = reader.atLineEnd ? reader.peek().kind === "string" || reader.at("$") : atExpression(reader);
  return isText ? parseExpression(reader) : undefined;
}

function parseTrace(reader: Reader, span: Place): Statement {
  const eatMode = (): string | undefined => reader.eatOnLine("step", "cont", "off", "close");
  const text = !reader.at("$", 1) && eatMode() ? undefined : parseOptionalText(reader);
  if (text) eatMode();
  return { kind: "trace", text, span };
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
  const file = reader.name("the name of a file");
  if (isBracketed) reader.expect(")");
  return file;
}

function parseFileAndComma(reader: Reader): Name {
  const file = reader.name("the name of a file");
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
