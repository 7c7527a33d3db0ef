import type { Problem } from "../../source/problem.js";
import { closestTo } from "../../source/wording.js";
import { isTimeUnit } from "../runtime/kernel/time.js";
import {
  assemblyStatements,
  costStatements,
  hostStatements,
  modelStatements,
  parsePriority,
  type StatementParser,
} from "./parse-actions.js";
import { atExpression, parseCall, parseExpression, parseReference, parseTime } from "./parse-expression.js";
import { atObserveAsName, parseObserve } from "./parse-measures.js";
import { parseFree, parseGetList, parseLimit, parseMove, parseUseList } from "./parse-resources.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import {
  atLogicEnd,
  atRoutingLine,
  awaitsOperand,
  endAboveLine,
  type Footing,
  isExcusedEnd,
  skipPhrase,
  wordsFrom,
} from "./recovery.js";
import type { Place } from "./token.js";
import type { Expression, Logic, NumberType, Statement } from "./tree.js";
import { plantDeclarationWords, reservedWords } from "./words.js";

const statements = new Map<string, StatementParser>(
  Object.entries({
    begin: parseBlock,
    "{": parseBlock,
    if: parseIf,
    while: parseWhile,
    do: parseDo,
    goto: (reader, span) => ({ kind: "goto", name: reader.name("label"), span }),
    break: (_, span) => ({ kind: "break", span }),
    breakblk: (_, span) => ({ kind: "breakblk", span }),
    return: parseReturn,
    int: parseLocals("integer"),
    real: parseLocals("real"),
    inc: parseIncrement("+"),
    dec: parseIncrement("-"),
    activate: (reader, span) => ({ kind: "activate", call: parseCall(reader, "subroutine"), span }),
    wait: parseWait,
    "^": (reader, span) => ({ kind: "wait", time: parseTime(reader), span }),
    get: (reader, span) => ({ kind: "get", resources: parseGetList(reader), limit: parseLimit(reader), span }),
    jointly: parseJointlyGet,
    use: (reader, span) => ({ kind: "use", resources: parseUseList(reader), span }),
    free: parseFree,
    route: (reader, span) => ({ kind: "route", block: parseExpression(reader), span }),
    move: parseMove,
    down: (reader, span) => ({
      kind: "down",
      name: reader.name("called downtime"),
      priority: parsePriority(reader),
      span,
    }),
    ...modelStatements,
    ...assemblyStatements,
    ...hostStatements,
  } satisfies Record<string, StatementParser>),
);

/** A subroutine, a table or a distribution may have the name of one of these, and its call then hides it. */
const plantStatements = new Map<string, StatementParser>(
  Object.entries({
    skip: (_, span) => ({ kind: "skip", span }),
    priority: (reader, span) => ({ kind: "priority", value: parseExpression(reader), span }),
    observe: parseObserve,
    ...costStatements,
  } satisfies Record<string, StatementParser>),
);

/** Every word that begins a statement. */
export const statementWords: ReadonlySet<string> = new Set([...statements.keys(), ...plantStatements.keys()]);

/** Whether a word begins a statement even before a `(`, so that nothing of that name could be called. */
export function isStatementWord(key: string): boolean {
  return statements.has(key);
}

export function parseLogic(reader: Reader): Logic {
  const body: Statement[] = [];
  while (!atLogicEnd(reader)) body.push(parseStatement(reader));
  return body;
}

/** It never fails. It consumes something, unless the logic ends here or an arm is missing. */
export function parseStatement(reader: Reader, place: "in a list" | "as an arm" = "in a list"): Statement {
  const start = reader.position;
  return reader.phrase("statement", () => reader.attempt(readStatement) ?? recoverStatement(reader, start, place));
}

function readStatement(reader: Reader): Statement {
  const statement = reader.nested(dispatch);
  // What cannot begin a statement shows that this one is not what it seemed, so it must not be checked either.
  if (!standsClear(reader) && !mayFollowOnLine(reader)) refuseStray(reader);
  return statement;
}

function mayFollowOnLine(reader: Reader): boolean {
  const { key } = reader.peek();
  if (enders.includes(key) || statementWords.has(key) || (reservedWords.has(key) && reader.at("=", 1))) return true;
  return reader.atCaret || atLogicEnd(reader) || atBareCall(reader) || atLabel(reader) || atAssignment(reader);
}

function dispatch(reader: Reader): Statement {
  const token = reader.peek();
  const { key, span } = token;
  if (atLogicEnd(reader)) reader.fail("a statement");
  const doubt = doubtAboutColon(reader);
  if (doubt) reader.log.report(doubt);
  if (atLabel(reader)) {
    reader.take("declares", "label");
    reader.next();
    return { kind: "label", name: token, span };
  }
  if (atAssignment(reader)) {
    const target = parseReference(reader);
    reader.expect("=");
    return { kind: "assign", target, value: parseExpression(reader), span: target.span };
  }
  if (reader.at("=", 1) && reservedWords.has(key)) reader.refuse(problems.reservedName(token));
  if (key === "^" && !standsClear(reader)) reader.fail("a statement");
  const parseRest =
    statements.get(key) ?? (reader.atOwnCall || atObserveAsName(reader) ? undefined : plantStatements.get(key));
  return parseRest ? parseRest(reader, reader.next().span) : parseBare(reader);
}

/** Words that end a statement, and belong to one around it. */
const enders = ["end", "}", "else", "until"];
/** A broken statement is skipped only as far as these, so that the blocks and arms around it still match up. */
const joints = [...enders, "begin", "{", "then", "do", "while"];

const statementFooting: Footing = {
  atNext: (reader) => atLogicEnd(reader) || atClearStatement(reader),
  atStop: (reader) => atLogicEnd(reader) || (joints.includes(reader.peek().key) && !atThenFree(reader)),
};

function atThenFree(reader: Reader): boolean {
  return (
    reader.at("then") &&
    reader.at("free", 1) &&
    (reader.peek(2).startsLine || !(reader.atName(2) || reader.at("all", 2)))
  );
}

/** Whether a statement begins here, and not the rest of an expression. */
export function atClearStatement(reader: Reader): boolean {
  if (statementWords.has(reader.peek().key) && !atQuantity(reader)) return true;
  return !awaitsOperand(reader.previous) && (atAssignment(reader) || atLabel(reader));
}

function recoverStatement(reader: Reader, start: number, place: "in a list" | "as an arm"): Statement {
  const { key, span, startsLine } = reader.peek(start - reader.position);
  if (endAboveLine(reader, atMeantRouting)) return { kind: "invalid", names: [], span };
  if (reader.isDeep) {
    // So many blocks and arms are open that they could not be matched up again.
    while (!atLogicEnd(reader)) reader.take("skipped");
    reader.excusedThrough = reader.position;
    reader.section.forcedEnd = reader.peek();
  }
  const isJunk = reader.position === start;
  if (isJunk && !atLogicEnd(reader) && (place === "in a list" || !enders.includes(key))) reader.take("skipped");
  // An ELSE that has lost its IF is still followed by a statement.
  if (isJunk && key === "else") return { kind: "invalid", names: [], span };
  const hasArm = key === "if" || key === "while";
  const invalid: Statement =
    hasArm && atClearStatement(reader)
      ? { kind: "invalid", names: wordsFrom(reader, start), span }
      : skipStatement(reader, start, span);
  const isLoop = reader.at("do") && (hasArm || !reader.atLineEnd);
  const isBeforeArm = isJunk && place === "as an arm" && !startsLine;
  if (!hasArm && !isLoop && !isBeforeArm && !reader.at("then")) return invalid;
  const kind = isLoop || key === "while" ? "while" : hasArm || reader.at("then") ? "if" : "arm";
  if (isLoop || reader.at("then")) reader.next();
  const rest = reader.attempt(() => reader.nested(() => parseArms(reader, kind, span)));
  return rest ? { kind: "block", body: [invalid, rest], span } : invalid;
}

function skipStatement(reader: Reader, start: number, span: Place): Statement {
  // The statement failed at the first word of a line, which begins no other. A word alone may be half typed.
  const isAlone = reader.atName() && reader.atLastWord;
  const isStray = reader.atLineEnd && reader.excusedThrough === reader.position && !isAlone;
  if (isStray && !statementFooting.atNext(reader) && !statementFooting.atStop(reader)) reader.take("skipped");
  const names = skipPhrase(reader, start, statementFooting);
  if (!reader.atLineEnd || reader.at("else") || reader.at("until")) {
    reader.excusedThrough = Math.max(reader.excusedThrough, reader.position);
  }
  return { kind: "invalid", names, span };
}

/** Those of an IF or a WHILE whose test could not be read, or the arm that follows junk. They may have been skipped. */
function parseArms(reader: Reader, kind: "if" | "while" | "arm", span: Place): Statement {
  const test: Expression = { kind: "invalid", span };
  const isMissing = atLogicEnd(reader) || atRoutingLine(reader) || enders.includes(reader.peek().key);
  const body: Statement = isMissing ? { kind: "invalid", names: [], span } : parseStatement(reader);
  if (kind === "if") return { kind, test, consequent: body, alternate: reader.eat("else") && parseArm(reader), span };
  return kind === "while" ? { kind, test, body, span } : body;
}

/** Whether a broken line in the logic of a process is a routing line that lacks its heading, or a misspelt heading. */
function atMeantRouting(reader: Reader): boolean {
  const isHeading = (): boolean => closestTo(reader.peek().key, ["routing"]) !== undefined && !reader.at("route");
  return (
    reader.section.awaitsRouting && (atRoutingLine(reader) || (reader.at("all") && reader.at("to", 1)) || isHeading())
  );
}

/** `Again:` is a label, but `Minutes:30` and `Hours::` are times, which stand alone as waits. */
function atLabel(reader: Reader): boolean {
  if (!atNameAndColon(reader)) return false;
  if (reader.known.targets.has(reader.peek())) return true;
  if (reader.at(":", 2) && isAttached(reader, 2)) return false;
  return !atQuantity(reader) || atLabelledStatement(reader);
}

function atNameAndColon(reader: Reader): boolean {
  return reader.at(":", 1) && reader.atName() && !reader.peek(1).startsLine;
}

function atQuantity(reader: Reader, ahead = 0): boolean {
  const { key } = reader.peek(ahead);
  return reader.section.locals.has(key) || reader.known.quantities.has(key);
}

function isAttached(reader: Reader, ahead: number): boolean {
  return reader.peek(ahead).span.start === reader.peek(ahead - 1).span.end;
}

/** Whether what follows a name and a colon on their line can only be a statement. */
function atLabelledStatement(reader: Reader): boolean {
  const { key, startsLine } = reader.peek(2);
  if (startsLine) return false;
  if (atAssignment(reader, 2)) return true;
  if (atQuantity(reader, 2)) return false;
  return statementWords.has(key) || (reader.atName(2) && reader.at("(", 3) && !isAttached(reader, 2));
}

/** A label that nothing jumps to, where it looks much like a time; and the reverse. */
function doubtAboutColon(reader: Reader): Problem | undefined {
  if (!atNameAndColon(reader) || reader.known.targets.has(reader.peek())) return undefined;
  const [name, after] = [reader.peek(), reader.peek(2)];
  if (atQuantity(reader)) return after.startsLine ? problems.readAsTime(name) : undefined;
  // A declaration that could not be read may have made it a variable.
  if (reader.lostNames.length > 0) return undefined;
  return after.kind === "number" && isAttached(reader, 2) ? problems.readAsLabel(name) : undefined;
}

function atAssignment(reader: Reader, start = 0): boolean {
  if (!reader.atName(start)) return false;
  let ahead = start + 1;
  if (!reader.at("[", ahead)) return reader.at("=", ahead);
  let depth = 0;
  do {
    if (reader.at("[", ahead)) depth++;
    if (reader.at("]", ahead)) depth--;
  } while (reader.peek(ahead++).kind !== "end" && depth > 0);
  return reader.at("=", ahead);
}

/** After these, a statement must begin, wherever on the line they are. */
const statementLeaders = ["then", "else", "do", "begin", "{", ":", "end", "}"];

/** A time alone is a wait, and so is `^`, so they must stand clear: `2 E(5)` and `2 ^ 3` would otherwise hold a delay. */
function standsClear(reader: Reader): boolean {
  const { startsLine, key } = reader.peek();
  if ((key === "+" || key === "-") && isTimeUnit(reader.previous.key)) return false;
  return startsLine || statementLeaders.includes(reader.previous.key);
}

function atBareCall(reader: Reader): boolean {
  return reader.atName() && reader.at("(", 1) && reader.previous.kind !== "string";
}

function atTime(reader: Reader): boolean {
  return atExpression(reader) || reader.at(":");
}

function refuseStray(reader: Reader): never {
  const stray = reader.peek();
  if (!atTime(reader)) reader.fail("a statement");
  return reader.refuse(stray.problem?.(stray.span) ?? problems.strayExpression(stray, reader.previous));
}

function parseBare(reader: Reader): Statement {
  const first = reader.peek();
  const isClear = standsClear(reader);
  if (isClear) reader.mayMeetA("statement");
  const isCall = atBareCall(reader);
  if (!atTime(reader) || !(isClear || isCall)) refuseStray(reader);
  if (isCall && first.key === "variable") return parseVariableStatement(reader);
  const time = parseTime(reader);
  if (time.parts[0]?.kind === "name" && reader.previous === first && !reader.atLineEnd && atExpression(reader)) {
    if (plantDeclarationWords.has(first.key)) reader.refuse(problems.declarationInLogic(first));
    const known = [...statementWords].map((key) => key.toUpperCase());
    reader.refuse(problems.unknownStatement(first, known));
  }
  return { kind: "bare", time, isClear, span: time.span };
}

/** Like any assignment, this would otherwise be read as a comparison. */
function parseVariableStatement(reader: Reader): Statement {
  const target = parseCall(reader);
  reader.expect("=");
  return { kind: "assignVariable", target, value: parseExpression(reader), span: target.span };
}

function parseBlock(reader: Reader, span: Place): Statement {
  const opener = reader.previous;
  const body: Statement[] = [];
  // An ELSE that stands in the block itself has been reported, and is where the END is missing.
  let hasElse = false;
  while (!(reader.eat("end") ?? reader.eat("}"))) {
    hasElse ||= reader.at("else");
    if (atLogicEnd(reader)) {
      if (!hasElse && !isExcusedEnd(reader))
        reader.log.report(problems.unclosed(opener, opener.key === "{" ? "}" : "END"));
      break;
    }
    body.push(parseStatement(reader));
  }
  return { kind: "block", body, span };
}

function parseIf(reader: Reader, span: Place): Statement {
  const test = parseExpression(reader);
  reader.expect("then", "`THEN`");
  const consequent = parseArm(reader);
  return { kind: "if", test, consequent, alternate: reader.eat("else") && parseArm(reader), span };
}

/** The one statement of an arm or a loop. A label is not that statement, so it would silently leave it empty. */
function parseArm(reader: Reader): Statement {
  if (atLabel(reader)) reader.fail("a statement or a block");
  return parseStatement(reader, "as an arm");
}

function parseWhile(reader: Reader, span: Place): Statement {
  const test = parseExpression(reader);
  reader.expect("do", "`DO`");
  return { kind: "while", test, body: parseArm(reader), span };
}

function parseDo(reader: Reader, span: Place): Statement {
  return parseLoopTest(reader, parseArm(reader), span);
}

function parseLoopTest(reader: Reader, body: Statement, span: Place): Statement {
  const start = reader.position;
  const loop = reader.attempt((): Statement => {
    const { key } = reader.eat("while") ?? reader.expect("until", "`WHILE` or `UNTIL`");
    return { kind: key === "while" ? "doWhile" : "doUntil", test: parseExpression(reader), body, span };
  });
  if (loop) return loop;
  const isMissing = reader.position === start;
  const rest = skipStatement(reader, start, span);
  if (isMissing && (reader.at("until") || reader.at("while"))) return parseLoopTest(reader, body, span);
  if (isMissing) reader.owed.add("until");
  return { kind: "block", body: [{ kind: "doUntil", test: { kind: "invalid", span }, body, span }, rest], span };
}

function parseReturn(reader: Reader, span: Place): Statement {
  const hasValue = !reader.atLineEnd && atExpression(reader);
  return { kind: "return", value: hasValue ? parseExpression(reader) : undefined, span };
}

function parseLocals(type: NumberType): StatementParser {
  return (reader, span) => {
    const locals = reader.list(() => ({
      name: reader.newLocal("local"),
      value: reader.eat("=") && parseExpression(reader),
    }));
    return { kind: "declare", type, locals, span };
  };
}

function parseIncrement(operator: "+" | "-"): StatementParser {
  return (reader, span) => {
    const target = parseReference(reader);
    return { kind: "increment", operator, target, amount: reader.eat(",") && parseExpression(reader), span };
  };
}

function parseWait(reader: Reader, span: Place): Statement {
  if (reader.eat("until")) return { kind: "waitUntil", test: parseExpression(reader), limit: parseLimit(reader), span };
  return { kind: "wait", time: parseTime(reader), span };
}

function parseJointlyGet(reader: Reader, span: Place): Statement {
  reader.expect("get", "`GET`");
  return { kind: "jointlyGet", resources: parseGetList(reader), limit: parseLimit(reader), span };
}
