import { isTimeUnit, type TimeUnit } from "../runtime/kernel/time.js";
import { unescapeString } from "./lexer.js";
import type { Referent } from "./notes.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import { joinPlaces } from "./token.js";
import type { BinaryOperator, Call, Expression, Reference, Time } from "./tree.js";
import { timeUnits } from "./words.js";

/** From the loosest to the tightest. `$` is looser still. */
const ranks = ["or", "and", "not", "comparison", "sum", "product", "negation", "power"] as const;
type Rank = (typeof ranks)[number];

const binaryOperators: ReadonlyMap<string, readonly [BinaryOperator, Rank]> = new Map([
  ["or", ["or", "or"]],
  ["and", ["and", "and"]],
  ["=", ["=", "comparison"]],
  ["<>", ["<>", "comparison"]],
  ["<", ["<", "comparison"]],
  ["<=", ["<=", "comparison"]],
  [">", [">", "comparison"]],
  [">=", [">=", "comparison"]],
  ["+", ["+", "sum"]],
  ["-", ["-", "sum"]],
  ["*", ["*", "product"]],
  ["/", ["/", "product"]],
  ["mod", ["mod", "product"]],
  ["@", ["mod", "product"]],
  ["**", ["**", "power"]],
]);

/** For each rank, the operators of that rank and tighter that are words. */
const wordOperators = ranks.map((_, lowest) =>
  [...binaryOperators].flatMap(([key, [, rank]]) => (/^\w/.test(key) && ranks.indexOf(rank) >= lowest ? key : [])),
);

/** Reserved words that can begin an expression. */
const expressionWords = ["not", "inf", "infinite"];

export function atExpression(reader: Reader): boolean {
  const { kind, key } = reader.peek();
  if (kind === "word") return reader.atName() || expressionWords.includes(key) || atCall(reader);
  return kind === "symbol" ? ["(", "-", "+", "$"].includes(key) : kind !== "end";
}

/** `REAL(x)` is a call, although `REAL` is reserved. */
function atCall(reader: Reader): boolean {
  return (reader.atName() || reader.at("real")) && reader.at("(", 1) && !reader.peek(1).startsLine;
}

/** Any expression, a string expression too: where each is allowed is for the checks to say. */
export function parseExpression(reader: Reader): Expression {
  const { span } = reader.peek();
  const hasPrefix = reader.eat("$") !== undefined;
  const first = parseRank(reader, 0);
  if (!hasPrefix && !reader.at("$")) return first;
  const parts = [first];
  while (reader.eat("$")) parts.push(parseRank(reader, 0));
  return { kind: "join", parts, span: reader.spanFrom(span) };
}

/** An expression that ends before AND, OR or a comparison, as in a list of resources. */
export function parseSum(reader: Reader): Expression {
  return parseRank(reader, ranks.indexOf("sum"));
}

/** An expression that ends before a `-`, as in a range. */
export function parseProduct(reader: Reader): Expression {
  return parseRank(reader, ranks.indexOf("product"));
}

/** Operators of `lowest` rank and tighter. Equal ranks group leftwards, `**` too. */
function parseRank(reader: Reader, lowest: number): Expression {
  const outer = reader.deepen();
  let left = parsePrefixed(reader, lowest);
  for (;;) {
    reader.mayMeetAny(wordOperators[lowest]);
    const infix = binaryOperators.get(reader.peek().key);
    const rank = infix ? ranks.indexOf(infix[1]) : -1;
    if (!infix || rank < lowest || (reader.isWithinLine && reader.atLineEnd)) break;
    reader.next();
    reader.deepen();
    const right = parseRank(reader, rank + 1);
    left = { kind: "binary", operator: infix[0], left, right, span: joinPlaces(left.span, reader.previous.span) };
  }
  reader.nesting = outer;
  return left;
}

function parsePrefixed(reader: Reader, lowest: number): Expression {
  const { key, span } = reader.peek();
  if (key !== "not" && key !== "-" && key !== "+") return parsePrimary(reader);
  reader.take(key === "not" ? "syntax" : "sign");
  const operand = parseRank(reader, Math.max(lowest, ranks.indexOf(key === "not" ? "not" : "negation")));
  return key === "+" ? operand : { kind: "unary", operator: key, operand, span: reader.spanFrom(span) };
}

function parsePrimary(reader: Reader): Expression {
  const { kind, text, span, parameter } = reader.peek();
  if (kind === "number" || kind === "string") {
    reader.next();
    return kind === "number"
      ? { kind, value: Number(text), parameter, span }
      : { kind, value: unescapeString(text), span };
  }
  if (reader.eat("inf") ?? reader.eat("infinite")) return { kind: "infinite", span };
  if (reader.eat("(")) {
    const inner = parseExpression(reader);
    closeBracket(reader, ")");
    return inner;
  }
  if (reader.atName() && reader.at(".", 1)) {
    const network = reader.name("network");
    reader.next();
    return { kind: "nodeIndex", network, node: reader.name("node"), span: reader.spanFrom(span) };
  }
  return atCall(reader) ? parseCall(reader) : parseReference(reader, "value");
}

function closeBracket(reader: Reader, bracket: string): void {
  if (isTimeUnit(reader.peek().key)) {
    const suggestion = "a unit scales the whole time, and goes after it: `N(6, 1) HR`";
    reader.refuse({ ...problems.unexpectedToken(reader.peek(), `\`${bracket}\``), suggestion });
  }
  reader.expect(bracket);
}

export function parseCall(reader: Reader, callee: "function" | "subroutine" = "function"): Call {
  const name = reader.at("real") ? reader.take("mentions", callee) : reader.name(callee);
  reader.expect("(");
  const args = reader.at(")") ? [] : reader.list(parseExpression);
  closeBracket(reader, ")");
  return { kind: "call", name, args, span: reader.spanFrom(name.span) };
}

/** The name of an element, or a call of one of the `functions` that stand for such a name. */
export function parseElement(
  reader: Reader,
  referent: Referent,
  functions: readonly string[],
  wanted?: string,
): Expression {
  if (functions.includes(reader.peek().key) && reader.at("(", 1)) return parseCall(reader);
  const name = reader.name(referent, wanted);
  return { kind: "name", name, span: name.span };
}

export function parseReference(reader: Reader, referent: "storage" | "value" = "storage"): Reference {
  const name = reader.name(referent);
  if (name.key === "variable" && reader.at("(") && !reader.atLineEnd)
    reader.refuse(problems.variableAsTarget(name.span));
  if (!reader.eat("[")) return { kind: "name", name, span: name.span };
  const subscripts = reader.list(parseExpression);
  closeBracket(reader, "]");
  return { kind: "cell", name, subscripts, span: reader.spanFrom(name.span) };
}

export function parseTime(reader: Reader, parseAmount: (reader: Reader) => Expression = parseExpression): Time {
  const { span } = reader.peek();
  const parts = [reader.at(":") ? undefined : parseAmount(reader)];
  while (parts.length < 3 && reader.at(":") && (!reader.atLineEnd || reader.peek().span === span)) {
    const colon = reader.next().span;
    // In `every 2: first 1`, the space shows that the part is empty.
    const isAttached = reader.peek().span.start === colon.end || reader.peek().kind !== "word";
    parts.push(!reader.atLineEnd && atExpression(reader) && isAttached ? parseAmount(reader) : undefined);
  }
  if (parts.every((part) => part === undefined)) reader.fail("a time");
  return { parts, unit: parts.length === 1 ? parseUnit(reader) : undefined, span: reader.spanFrom(span) };
}

function parseUnit(reader: Reader): TimeUnit | undefined {
  // A variable may be called `Day`, and begin the next statement.
  const isTarget = (): boolean => reader.at("=", 1) || reader.at("[", 1);
  const unit = reader.eatOnLineUnless(isTarget, timeUnits);
  if (unit || !reader.atLineEnd || isTarget()) return unit;
  const { key } = reader.peek();
  if (!isTimeUnit(key)) return undefined;
  const standsAlone = reader.peek(1).startsLine || (reader.peek(1).kind === "word" && !reader.atName(1));
  if (!standsAlone) return undefined;
  reader.next();
  return key;
}
