// A model's data: variables, arrays, tables, streams, and the files that it reads and writes.
import { parseRange } from "../../table/range.js";
import { parseExpression } from "./parse-expression.js";
import { flag, nameOnLine, newName, numberField, parseClauses, parseType, quoted } from "./parse-head.js";
import { type DeclarationParser, parseHead, parseRows } from "./parse-section.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import type { Place } from "./token.js";
import type { Cells, Declaration, Name, Point, Quoted } from "./tree.js";

const sheetClauses = {
  sheet: (reader: Reader): Quoted => quoted(reader, "a sheet's name in quotes"),
  cells: cellsField,
};

export const dataDeclarations: Readonly<Record<string, DeclarationParser>> = {
  variable: parseVariable,
  attribute: parseAttribute,
  array: parseArray,
  distribution: parseDistribution,
  table: parseTable,
  file: parseFile,
  stream: parseStream,
  import: (reader, span) => ({
    kind: "import",
    ...parseTransfer(reader, "from"),
    ...parseClauses(reader, sheetClauses),
    span,
  }),
  export: (reader, span) => ({
    kind: "export",
    ...parseTransfer(reader, "to"),
    ...parseClauses(reader, { ...sheetClauses, final: flag }),
    span,
  }),
};

function parseVariable(reader: Reader, span: Place): Declaration {
  const name = newName(reader, "variable");
  const type = parseType(reader);
  return { kind: "variable", name, type, initial: reader.eatOnLine("=") && numberField(reader), span };
}

function parseAttribute(reader: Reader, span: Place): Declaration {
  const name = newName(reader, "attribute");
  const type = parseType(reader);
  const owner = reader.eatOnLine("on") ? reader.expectOnLine("location", "entity") : "entity";
  return { kind: "attribute", name, type, owner, span };
}

function parseArray(reader: Reader, span: Place): Declaration {
  const name = newName(reader, "array");
  reader.expectOnLine("[");
  const sizes = reader.field(() => reader.list(parseExpression));
  reader.expect("]");
  const type = reader.eatOnLine("string", "expression") ?? parseType(reader);
  const keep = !reader.at("=") && reader.eatYielding("keep") ? reader.previous.span : undefined;
  const values = reader.eatOnLine("=") ? reader.list(parseExpression) : [];
  return { kind: "array", name, sizes, type, values, keep, span };
}

function parseDistribution(reader: Reader, span: Place): Declaration | [] {
  const head = parseHead(reader, () => ({
    name: newName(reader, "distribution"),
    isContinuous: reader.expectOnLine("discrete", "continuous") === "continuous",
    isCumulative: reader.eatOnLine("cumulative") !== undefined,
  }));
  const points = parseRows(reader, span, parsePoint);
  return head ? { kind: "distribution", ...head, points, span } : [];
}

function parseTable(reader: Reader, span: Place): Declaration | [] {
  const name = parseHead(reader, () => newName(reader, "table"));
  const points = parseRows(reader, span, parsePoint);
  return name ? { kind: "table", name, points, span } : [];
}

function parsePoint(reader: Reader): Point {
  const first = parseExpression(reader);
  reader.expectOnLine(",");
  reader.needMoreOnLine("a value");
  return [first, parseExpression(reader)];
}

const fileModes = ["read", "write", "library"] as const;

function parseFile(reader: Reader, span: Place): Declaration {
  const name = newName(reader, "file");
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

function parseTransfer(reader: Reader, preposition: string): { array: Name; path: Quoted } {
  const array = nameOnLine(reader, "array");
  reader.expectOnLine(preposition);
  return { array, path: quoted(reader, "a path in quotes") };
}

function cellsField(reader: Reader): Cells {
  const { value, span } = quoted(reader, 'cells in quotes, such as "B2:D13"');
  return { ...(parseRange(value) ?? reader.refuse(problems.invalidCells(value, span))), span };
}
