// The declarations of a model file. Each begins a line, and its head takes up that line.
import type { ProblemLog } from "../../source/problem.js";
import { checkLane, laneClauses, travellerClauses } from "./parse-conveyors.js";
import { rateField } from "./parse-costs.js";
import { checkCycleClauses, cycleClauses, parseCycle } from "./parse-cycles.js";
import { momentField, timeOrMomentField } from "./parse-dates.js";
import { parseExpression } from "./parse-expression.js";
import {
  decision,
  flag,
  nameOnLine,
  newName,
  numberField,
  parseClauses,
  parseType,
  quoted,
  timeField,
} from "./parse-head.js";
import { checkMotion, motionClauses, motionDeclarations } from "./parse-motion.js";
import { networkDeclarations, nodeField } from "./parse-networks.js";
import { parsePosition } from "./parse-positions.js";
import { parseRoutingBlocks } from "./parse-routing.js";
import { atPlantDeclaration, close, type DeclarationParser, parseRows, parseSection } from "./parse-section.js";
import { sheetDeclarations } from "./parse-sheets.js";
import { shiftDeclarations } from "./parse-shifts.js";
import { parseLogic } from "./parse-statement.js";
import * as problems from "./problems.js";
import { Reader } from "./reader.js";
import { type Place, type Token, writtenKey } from "./token.js";
import type { Declaration, Name, NumberType, Point } from "./tree.js";
import { declarationWords, plantClosers, plantDeclarationWords, sectionClosers, timeUnits } from "./words.js";

const declarations = new Map<string, DeclarationParser>(
  Object.entries({
    time_unit: (reader, span) => ({ kind: "time_unit", unit: reader.expectOnLine(...timeUnits), span }),
    start: (reader, span) => ({ kind: "start", moment: momentField(reader), span }),
    run: parseRun,
    warmup: (reader, span) => ({ kind: "warmup", time: timeField(reader), span }),
    entity: parseEntities,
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
    initialization: (reader, span) => ({
      kind: "initialization",
      body: parseSection(reader, "initialization", span),
      span,
    }),
    termination: (reader, span) => ({ kind: "termination", body: parseSection(reader, "termination", span), span }),
    arrival: parseArrival,
    process: parseProcess("process"),
    preemption: parseProcess("preemption"),
    downtime: parseDowntime,
    cycle: parseCycle,
    position: parsePosition,
    ...shiftDeclarations,
    ...networkDeclarations,
    ...motionDeclarations,
    ...sheetDeclarations,
  } satisfies Record<string, DeclarationParser>),
);

/** Reports the first mistake of each declaration. */
export function parseModel(tokens: readonly Token[], log: ProblemLog): Declaration[] {
  const reader = new Reader(tokens, log);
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
  const key = declarationKey(token);
  // The place of a keyword that was taken for a macro is its use.
  const span = key === token.key ? token.span : (token.span.expansion?.use ?? token.span);
  const parseRest = declarations.get(key);
  if (!parseRest) {
    if (token.kind !== "word" || sectionClosers.has(key) || plantClosers.has(key)) reader.fail("a declaration");
    return reader.refuse(
      problems.unknownDeclaration(token, [...declarations.keys(), "macro", "parameter", "scenario"]),
    );
  }
  reader.sectionEnds = [];
  reader.locals.clear();
  reader.eatKeyword(key);
  const parsed = parseRest(reader, span);
  reader.expectLineEnd();
  return [parsed].flat();
}

/** A macro may be named like one declaration, and stand for another. */
function declarationKey(token: Token): string {
  for (const words of [declarationWords, plantDeclarationWords]) {
    const key = [writtenKey(token), token.key].find((candidate) => words.has(candidate));
    if (key) return key;
  }
  return writtenKey(token);
}

function skipDeclaration(reader: Reader, start: Token): void {
  if (reader.peek() === start) reader.next();
  const atDeclaration = (): boolean =>
    reader.atLineEnd &&
    declarationWords.has(writtenKey(reader.peek())) &&
    !["=", "(", "[", "to"].includes(reader.peek(1).key);
  while (!reader.atEnd && !atDeclaration() && !atPlantDeclaration(reader)) reader.next();
}

function parseRun(reader: Reader, span: Place): Declaration {
  if (reader.eatOnLine("until")) return { kind: "run until", moment: momentField(reader), span };
  return { kind: "run", time: timeField(reader), span };
}

function parseEntities(reader: Reader, span: Place): Declaration[] {
  const names = reader.list(newName);
  const clauses = parseClauses(reader, {}, { ...travellerClauses, cost: numberField });
  return names.map((name) => ({ kind: "entity", name, ...clauses, span }));
}

const locationClauses = {
  capacity: numberField,
  units: numberField,
  admit: decision(["oldest", "random", "fullest", "last_used", "highest", "lowest"]),
  queue: decision(["fifo", "lifo", "none", "by_type", "highest", "lowest"], ["random"]),
  pick: decision(["first", "turn", "most", "fewest", "random", "longest_empty"]),
};

function parseLocation(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  const clauses = parseClauses(reader, locationClauses, { ...laneClauses, cost: rateField });
  checkLane(reader, clauses);
  return { kind: "location", name, ...clauses, span };
}

function parseResource(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  const clauses = parseClauses(
    reader,
    { units: numberField, serve: decision(["oldest", "highest", "lowest"], ["nearest", "random"]) },
    { ...motionClauses, handover: flag, cost: rateField, use_cost: numberField },
  );
  checkMotion(reader, clauses);
  return { kind: "resource", name, ...clauses, span };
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
  const keep = !reader.at("=") && reader.eatYielding("keep") ? reader.previous.span : undefined;
  const values = reader.eatOnLine("=") ? reader.list(parseExpression) : [];
  return { kind: "array", name, sizes, type, values, keep, span };
}

function parseDistribution(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  const isContinuous = reader.expectOnLine("discrete", "continuous") === "continuous";
  const isCumulative = reader.eatOnLine("cumulative") !== undefined;
  const points = parsePoints(reader, "distribution", span);
  return { kind: "distribution", name, isContinuous, isCumulative, points, span };
}

function parsePoints(reader: Reader, keyword: string, span: Place): Point[] {
  return parseRows(reader, keyword, span, (): Point => {
    const first = parseExpression(reader);
    reader.expectOnLine(",");
    reader.needMoreOnLine("a value");
    return [first, parseExpression(reader)];
  });
}

const fileModes = ["read", "write", "library"] as const;

function parseFile(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  const mode = reader.eatOnLine("dll")
    ? "library"
    : (reader.eatOnLine(...fileModes) ?? reader.expectOnLine(...fileModes, "arrivals"));
  const path = quoted(reader, "a path in quotes");
  if (mode === "arrivals") return { kind: "arrival file", name, path, span };
  return { kind: "file", name, mode, path: path.value, span };
}

function parseStream(reader: Reader, span: Place): Declaration {
  const number = numberField(reader);
  const clauses = parseClauses(reader, { seed: numberField }, { reset: flag });
  if (!clauses.seed && !clauses.reset) reader.failOnLine("`seed` or `reset`");
  return { kind: "stream", number, ...clauses, span };
}

function parseSubroutine(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  reader.expectOnLine("(");
  const parseParameter = (): { type: NumberType; name: Name } => {
    const isReal = reader.eat("real") !== undefined;
    if (!isReal && !reader.eat("int") && !reader.eatKeyword("integer")) reader.fail("`integer` or `real`");
    return { type: isReal ? "real" : "integer", name: reader.newLocal() };
  };
  const parameters = reader.at(")") ? [] : reader.list(parseParameter);
  reader.expect(")");
  const returns = reader.eatOnLine("returns") && parseType(reader);
  return { kind: "subroutine", name, parameters, returns, body: parseSection(reader, "subroutine", span), span };
}

function parseArrival(reader: Reader, span: Place): Declaration {
  const entity = nameOnLine(reader, "an entity");
  reader.expectOnLine("at");
  const location = nameOnLine(reader, "a location");
  const columns = { quantity: numberField, first: timeOrMomentField, occurrences: numberField, every: timeField };
  const { first, ...clauses } = parseClauses(reader, columns, cycleClauses);
  checkCycleClauses(reader, clauses);
  const start = first && ("kind" in first ? { firstMoment: first } : { first });
  const row = { kind: "arrival", entity, location, ...clauses, ...start, span } as const;
  return reader.eatOnLine("do") ? { ...row, body: parseSection(reader, "arrival", span) } : row;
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
  const columns = {
    every: timeField,
    usage: timeField,
    entries: numberField,
    setup: type,
    after: type,
    called: newName,
    first: timeField,
    priority: numberField,
    scheduled,
  };
  const clauses = parseClauses(reader, columns, { node: nodeField });
  reader.expectLineEnd();
  return { kind: "downtime", target, ...clauses, body: parseSection(reader, "downtime", span), span: head };
}
