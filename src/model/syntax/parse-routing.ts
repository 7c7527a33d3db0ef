import { atExpression, parseElement, parseExpression, parseSum } from "./parse-expression.js";
import { parseAfter } from "./parse-patience.js";
import { atLogicEnd, parseStatement } from "./parse-statement.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import { writtenKey } from "./token.js";
import type { Expression, Logic, RoutingBlock, RoutingLine, Statement } from "./tree.js";

const rules = [
  "first",
  "most",
  "turn",
  "random",
  "lu",
  "full",
  "empty",
  "join",
  "load",
  "send",
  "cont",
  "alt",
  "backup",
  "dep",
] as const;

export function parseRoutingBlocks(reader: Reader): RoutingBlock[] {
  const blocks: RoutingBlock[] = [];
  for (let { span } = reader.peek(); reader.eatKeyword("routing"); span = reader.peek().span) {
    const number = Number(reader.peek().text);
    if (reader.peek().kind !== "number" || !Number.isInteger(number) || number < 1) reader.fail("a block number");
    reader.next();
    const head = reader.spanFrom(span);
    let isNew = reader.eatOnLine("new") !== undefined;
    const quantity = reader.eatOnLine("quantity") && reader.field(parseExpression);
    isNew ||= reader.eatOnLine("new") !== undefined;
    reader.expectLineEnd();
    const lines = [parseLine(reader)];
    while (atLine(reader) || !atLogicEnd(reader)) lines.push(parseLine(reader));
    const misplaced = lines.find(({ after }, index) => after && (index === 0 || index < lines.length - 1));
    if (misplaced) reader.refuse(problems.misplacedAfter(misplaced.span));
    blocks.push({ number, quantity, isNew, lines, span: head });
  }
  return blocks;
}

/** An entity may be called `Arrival` or `Process`. */
function atLine(reader: Reader): boolean {
  return reader.atName() && reader.at("to", 1) && !reader.peek(2).startsLine && !reader.at("at", 2);
}

function parseLine(reader: Reader): RoutingLine {
  const { span } = reader.peek();
  const output = reader.eat("all") ? undefined : reader.name("a routing line, `Output to Destination`");
  reader.expectOnLine("to");
  const destination = parseDestination(reader);
  const head = reader.spanFrom(span);
  const priority = reader.eatOnLine(",") && reader.field(parseSum);
  const after = parseAfter(reader);
  const rule = after ? undefined : parseRule(reader);
  // ProModel's tables show the block's quantity behind the rule, as in `FIRST 1`.
  if (rule && !reader.atLineEnd && reader.peek().kind === "number") {
    const { text, parameter } = reader.peek();
    if (text !== "1" || parameter !== undefined) reader.refuse(problems.misplacedQuantity(reader.peek().span));
    reader.next();
  }
  const move = reader.eatOnLine("do") && parseMoveLogic(reader);
  reader.expectLineEnd();
  return { output, destination, priority, rule, after, move, span: head };
}

function parseDestination(reader: Reader): Expression | undefined {
  reader.needMoreOnLine("a destination");
  return reader.eat("exit") ? undefined : parseElement(reader, "a location or `EXIT`", "loc");
}

function parseRule(reader: Reader): RoutingLine["rule"] {
  const token = reader.peek();
  const { key, span } = token;
  const kind = reader.eatOnLineUnless(() => key === "do" || reader.at("[", 1), rules);
  if (kind) return { kind, span: reader.peek() === token ? reader.previous.span : span };
  if (reader.atLineEnd || key === "do") return undefined;
  if (reader.eat("if")) return { kind: "if", test: reader.field(parseExpression), span };
  if (!atExpression(reader) || (token.kind === "word" && writtenKey(token) === key && !reader.at("[", 1))) {
    reader.fail(`a rule (${rules.join(", ").toUpperCase()}, IF, AFTER or a probability)`);
  }
  const test = reader.field(parseExpression);
  return { kind: "probability", test, span: test.span };
}

/** Whatever starts on the line of `do`, or one statement on the next. */
function parseMoveLogic(reader: Reader): Logic {
  const body: Statement[] = [parseStatement(reader)];
  while (!reader.atLineEnd) body.push(parseStatement(reader));
  return body;
}
