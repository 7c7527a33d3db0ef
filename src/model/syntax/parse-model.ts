// The declarations of a model file. Each begins a line, and its head takes up that line.
import type { ProblemLog } from "../../source/problem.js";
import { parseExpression } from "./parse-expression.js";
import {
  close,
  decision,
  nameOnLine,
  newName,
  numberField,
  parseClauses,
  parseType,
  refuseUnsupportedColumn,
  timeField,
} from "./parse-head.js";
import { parseStringLiteral } from "./parse-host-statement.js";
import { parseRoutingBlocks } from "./parse-routing.js";
import { atLogicEnd, parseLogic } from "./parse-statement.js";
import * as problems from "./problems.js";
import { Reader, writtenKey } from "./reader.js";
import type { Place, Token } from "./token.js";
import type { Declaration, Logic, Name, NumberType, Point } from "./tree.js";
import { declarationWords, sectionClosers, unsupportedDeclarations } from "./words.js";

type DeclarationParser = (reader: Reader, span: Place) => Declaration;

const declarations = new Map<string, DeclarationParser>(
  Object.entries({
    time_unit: (reader, span) => ({
      kind: "time_unit",
      unit: reader.expectOnLine("sec", "min", "hr", "day", "wk"),
      span,
    }),
    run: (reader, span) => ({ kind: "run", time: timeField(reader), span }),
    warmup: (reader, span) => ({ kind: "warmup", time: timeField(reader), span }),
    location: parseLocation,
    resource: parseResource,
    variable: parseVariable,
    attribute: parseAttribute,
    array: parseArray,
    distribution: parseDistribution,
    table: (reader, span) => ({
      kind: "table",
      name: newName(reader),
      points: parsePoints(reader, "table", span),
      span,
    }),
    file: parseFile,
    stream: parseStream,
    subroutine: parseSubroutine,
    initialization: (reader, span) => ({ kind: "initialization", body: section(reader, "initialization", span), span }),
    termination: (reader, span) => ({ kind: "termination", body: section(reader, "termination", span), span }),
    arrival: parseArrival,
    process: parseProcess("process"),
    preemption: parseProcess("preemption"),
    downtime: parseDowntime,
  } satisfies Record<string, DeclarationParser>),
);

/** Reports the first mistake of each declaration. */
export function parseModel(tokens: readonly Token[], log: ProblemLog): Declaration[] {
  const reader = new Reader(tokens);
  const model: Declaration[] = [];
  if (reader.atEnd) log.report(problems.emptyModel());
  while (!reader.atEnd && !log.isFull) {
    const start = reader.peek();
    const parsed = log.attempt(() => parseDeclaration(reader));
    if (parsed) for (const declaration of parsed) model.push(declaration);
    else skipDeclaration(reader, start);
  }
  return model;
}

function parseDeclaration(reader: Reader): Declaration[] {
  const token = reader.peek();
  const key =
    declarationWords.has(token.key) && !declarationWords.has(writtenKey(token)) ? token.key : writtenKey(token);
  // The place of a keyword that was taken for a macro is its use.
  const span = key === token.key ? token.span : (token.span.expansion?.use ?? token.span);
  const unsupported = unsupportedDeclarations.get(key);
  if (unsupported) reader.refuse(problems.unsupported(`${unsupported} (\`${key}\`)`, span));
  if (!declarationWords.has(key)) {
    if (token.kind !== "word" || sectionClosers.has(key)) reader.fail("a declaration");
    reader.refuse(problems.unknownDeclaration(token, [...declarationWords, "macro", "parameter", "scenario"]));
  }
  reader.eatKeyword(key);
  const parseRest = declarations.get(key);
  const parsed = parseRest
    ? [parseRest(reader, span)]
    : reader.list((): Declaration => ({ kind: "entity", name: newName(reader), span }));
  refuseUnsupportedColumn(reader);
  reader.expectLineEnd();
  return parsed;
}

function skipDeclaration(reader: Reader, start: Token): void {
  if (reader.peek() === start) reader.next();
  const atDeclaration = (): boolean =>
    reader.atLineEnd &&
    declarationWords.has(writtenKey(reader.peek())) &&
    !["=", "(", "[", "to"].includes(reader.peek(1).key);
  while (!reader.atEnd && !atDeclaration()) reader.next();
}

function section(reader: Reader, keyword: string, span: Place): Logic {
  const body = parseLogic(reader);
  close(reader, keyword, span);
  return body;
}

function parseLocation(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  const clauses = parseClauses(reader, {
    capacity: numberField,
    units: numberField,
    admit: decision("oldest", "random", "fullest", "last_used", "highest", "lowest"),
    queue: decision("fifo", "lifo", "none", "by_type", "highest", "lowest"),
    pick: decision("first", "turn", "most", "fewest", "random", "longest_empty"),
  });
  return { kind: "location", name, ...clauses, span };
}

function parseResource(reader: Reader, span: Place): Declaration {
  const columns = { units: numberField, serve: decision("oldest", "highest", "lowest") };
  return { kind: "resource", name: newName(reader), ...parseClauses(reader, columns), span };
}

function parseVariable(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  const type = parseType(reader);
  return { kind: "variable", name, type, initial: reader.eatOnLine("=") && numberField(reader), span };
}

function parseAttribute(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  const type = parseType(reader);
  const owner = reader.eatOnLine("on") ? reader.expectOnLine("location", "entity") : "entity";
  return { kind: "attribute", name, type, owner, span };
}

function parseArray(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  reader.expectOnLine("[");
  const sizes = reader.field(() => reader.list(parseExpression));
  reader.expect("]");
  const type = reader.eatOnLine("string", "expression") ?? parseType(reader);
  const values = reader.eatOnLine("=") ? reader.list(parseExpression) : [];
  return { kind: "array", name, sizes, type, values, span };
}

function parseDistribution(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  const isContinuous = reader.expectOnLine("discrete", "continuous") === "continuous";
  const isCumulative = reader.eatOnLine("cumulative") !== undefined;
  const points = parsePoints(reader, "distribution", span);
  return { kind: "distribution", name, isContinuous, isCumulative, points, span };
}

function parsePoints(reader: Reader, keyword: string, span: Place): Point[] {
  const points: Point[] = [];
  reader.expectLineEnd();
  while (!atLogicEnd(reader)) {
    // A row may begin with a minus sign, which must not continue the row above.
    const first = reader.withinLine(parseExpression);
    reader.expectOnLine(",");
    reader.needMoreOnLine("a value");
    points.push([first, reader.withinLine(parseExpression)]);
    reader.expectLineEnd();
  }
  close(reader, keyword, span);
  return points;
}

function parseFile(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  const mode = reader.eatOnLine("dll") ? "library" : reader.expectOnLine("read", "write", "library");
  reader.needMoreOnLine("a path in quotes");
  // A path is taken as written: the backslash of "data\new.txt" begins no escape.
  return { kind: "file", name, mode, path: parseStringLiteral(reader, "a path in quotes"), span };
}

function parseStream(reader: Reader, span: Place): Declaration {
  const number = numberField(reader);
  reader.expectOnLine("seed");
  return { kind: "stream", number, seed: numberField(reader), span };
}

function parseSubroutine(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  reader.expectOnLine("(");
  const parseParameter = (): { type: NumberType; name: Name } => {
    const isReal = reader.eat("real") !== undefined;
    if (!isReal && !reader.eat("int") && !reader.eatKeyword("integer")) reader.fail("`integer` or `real`");
    return { type: isReal ? "real" : "integer", name: reader.newName() };
  };
  const parameters = reader.at(")") ? [] : reader.list(parseParameter);
  reader.expect(")");
  const returns = reader.eatOnLine("returns") && parseType(reader);
  return { kind: "subroutine", name, parameters, returns, body: section(reader, "subroutine", span), span };
}

function parseArrival(reader: Reader, span: Place): Declaration {
  const entity = nameOnLine(reader, "an entity");
  reader.expectOnLine("at");
  const location = nameOnLine(reader, "a location");
  const columns = { quantity: numberField, first: timeField, occurrences: numberField, every: timeField };
  const row = { kind: "arrival", entity, location, ...parseClauses(reader, columns), span } as const;
  return reader.eatOnLine("do") ? { ...row, body: section(reader, "arrival", span) } : row;
}

function parseProcess(kind: "process" | "preemption"): DeclarationParser {
  return (reader, span) => {
    const entity = reader.eatOnLine("all") ? undefined : nameOnLine(reader, "an entity or `ALL`");
    reader.expectOnLine("at");
    const location = reader.eatOnLine("all") ? undefined : nameOnLine(reader, "a location or `ALL`");
    const head = reader.spanFrom(span);
    const body = parseLogic(reader);
    const blocks = parseRoutingBlocks(reader);
    close(reader, kind, span);
    return { kind, entity, location, body, blocks, span: head };
  };
}

function parseDowntime(reader: Reader, span: Place): Declaration {
  const target = nameOnLine(reader, "a location or a resource");
  const head = reader.spanFrom(span);
  const scheduled = (): true => true;
  const type = (): Name | "all" => reader.eatOnLine("all") ?? nameOnLine(reader, "an entity or `ALL`");
  const clauses = parseClauses(reader, {
    every: timeField,
    usage: timeField,
    entries: numberField,
    setup: type,
    after: type,
    called: newName,
    first: timeField,
    priority: numberField,
    scheduled,
  });
  reader.expectLineEnd();
  return { kind: "downtime", target, ...clauses, body: section(reader, "downtime", span), span: head };
}
