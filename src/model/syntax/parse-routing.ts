import { atExpression, parseElement, parseExpression, parseSum, parseTime } from "./parse-expression.js";
import { lineFooting, parseHead, skipLine } from "./parse-section.js";
import { atClearStatement, parseStatement } from "./parse-statement.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import { atDeclaration, atLogicEnd, atRoutingLine, endAboveLine, isCloser, lose, skipPhrase } from "./recovery.js";
import { writtenKey } from "./token.js";
import type { Expression, Logic, RoutingBlock, RoutingLine, Statement, Time } from "./tree.js";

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

/** A block whose lines all have mistakes is left out. */
export function parseRoutingBlocks(reader: Reader): RoutingBlock[] {
  const blocks: RoutingBlock[] = [];
  const isHeadless = (): boolean =>
    reader.peek() === reader.section.forcedEnd &&
    !reader.atEnd &&
    !isCloser(reader.peek()) &&
    (atRoutingLine(reader) || !atDeclaration(reader));
  while (reader.atKeyword("routing") || isHeadless()) {
    const block = reader.phrase("heading", () => parseBlock(reader, blocks.length), "routing");
    if (block.lines.length > 0) blocks.push(block);
  }
  return blocks;
}

function parseBlock(reader: Reader, index: number): RoutingBlock {
  const { span } = reader.peek();
  const isForced = reader.peek() === reader.section.forcedEnd;
  const head = isForced ? skipHeading(reader) : parseHead(reader, parseHeading);
  const lines: RoutingLine[] = [];
  let isIncomplete = !head;
  const isOver = (): boolean =>
    atLogicEnd(reader) && (!atRoutingLine(reader) || reader.peek() === reader.section.forcedEnd);
  // A block without lines is a mistake.
  for (let isDue = head !== undefined; isDue || !isOver(); isDue = false) {
    const line = reader.phrase("routing line", parseLine);
    if (line) lines.push(line);
    else isIncomplete = true;
  }
  const misplaced = lines.find(({ after }, row) => after && (row === 0 || row < lines.length - 1));
  if (misplaced && !isIncomplete) reader.log.report(problems.misplacedAfter(misplaced.span));
  // The number of a stand-in is one that no other block has.
  const block = { ...(head ?? { number: -index, quantity: undefined, isNew: true, span }), lines };
  return isIncomplete || misplaced ? { ...block, isIncomplete: true } : block;
}

function parseHeading(reader: Reader): Omit<RoutingBlock, "lines"> {
  const keyword = reader.peek().span;
  reader.eatKeyword("routing");
  const number = Number(reader.peek().text);
  if (reader.peek().kind !== "number" || !Number.isInteger(number) || number < 1) reader.fail("a block number");
  reader.next();
  const span = reader.spanFrom(keyword);
  let isNew = reader.eatOnLine("new") !== undefined;
  const quantity = reader.eatOnLine("quantity") && reader.field(parseExpression);
  isNew ||= reader.eatOnLine("new") !== undefined;
  reader.expectLineEnd();
  return { number, quantity, isNew, span };
}

/** The logic above has failed at a misspelt heading, or at a line that has none. */
function skipHeading(reader: Reader): undefined {
  reader.section.forcedEnd = undefined;
  // A heading without its number has been read as a time to wait.
  lose(reader, reader.previous.startsLine ? [reader.previous] : []);
  if (!reader.at("to", 1)) skipLine(reader, reader.position);
}

function parseLine(reader: Reader): RoutingLine | undefined {
  const start = reader.position;
  const line = reader.attempt(readLine);
  if (line) return line;
  reader.section.isIncomplete = true;
  if (endAboveLine(reader)) return undefined;
  const atStrayLogic = (): boolean => atClearStatement(reader) && !atRoutingLine(reader) && !atLogicEnd(reader);
  if (reader.position > start || !(atStrayLogic() || atLogicEnd(reader))) {
    if (reader.position === start) reader.take("skipped");
    const atNext = (): boolean => atRoutingLine(reader) || lineFooting.atNext(reader);
    lose(reader, skipPhrase(reader, start, { ...lineFooting, atNext }));
  }
  if (reader.eatOnLine("do")) parseMoveLogic(reader);
  // Move logic that lacks its `do` or its BEGIN is one mistake, however many lines it has.
  while (atStrayLogic()) parseStatement(reader);
  return undefined;
}

function readLine(reader: Reader): RoutingLine {
  const { span } = reader.peek();
  const output = reader.eat("all") ? undefined : reader.name("entity", "a routing line, `Output to Destination`");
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
  if (!move) reader.expectLineEnd();
  return { output, destination, priority, rule, after, move, span: head };
}

function parseDestination(reader: Reader): Expression | undefined {
  reader.needMoreOnLine("a destination");
  return reader.eat("exit") ? undefined : parseElement(reader, "location", ["loc"], "a location or `EXIT`");
}

/** An array called `After` may hold a probability. */
function parseAfter(reader: Reader): Time | undefined {
  return !reader.atLineEnd && !reader.at("[", 1) && reader.eat("after") ? reader.field(parseTime) : undefined;
}

function parseRule(reader: Reader): RoutingLine["rule"] {
  const token = reader.peek();
  const { key, span } = token;
  const kind = reader.eatOnLineUnless(() => key === "do" || reader.at("[", 1), rules);
  if (kind) return { kind, span: reader.peek() === token ? reader.previous.span : span };
  if (reader.atLineEnd || key === "do") return undefined;
  if (reader.eat("if")) return { kind: "if", test: reader.field(parseExpression), span };
  if (!atExpression(reader) || (token.kind === "word" && writtenKey(token) === key && !reader.at("[", 1))) {
    reader.mayMeet("do");
    reader.fail(`a rule (${rules.join(", ").toUpperCase()}, IF, AFTER or a probability)`);
  }
  const test = reader.field(parseExpression);
  return { kind: "probability", test, span: test.span };
}

/** Whatever starts on the line of `do`, or one statement on the next. */
function parseMoveLogic(reader: Reader): Logic {
  const body: Statement[] = [parseStatement(reader, "as an arm")];
  while (!reader.atLineEnd && !atLogicEnd(reader)) body.push(parseStatement(reader));
  if (!reader.atLineEnd) reader.attempt(() => reader.fail("a statement"));
  return body;
}
