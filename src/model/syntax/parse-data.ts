// A model's data: variables, arrays, tables, cycles, streams, and the files that it reads and writes.
import { parseRange } from "../../table/range.js";
import { parseExpression, parseTime } from "./parse-expression.js";
import { flag, nameOnLine, newName, numberField, parseClauses, parseType, quoted, timeField } from "./parse-head.js";
import { type DeclarationParser, parseHead, parseRows } from "./parse-section.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import { atDeclaration, isCloserAhead } from "./recovery.js";
import { calendarFile } from "./refusals.js";
import type { Place } from "./token.js";
import type { Cells, CycleDeclaration, CycleRow, Declaration, Name, Point, Quoted } from "./tree.js";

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
  cycle: parseCycle,
  import: parseImport,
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

function parseCycle(reader: Reader, span: Place): Declaration | [] {
  let isFromArray = false;
  const head = parseHead(reader, () => {
    const name = newName(reader, "cycle");
    for (let ahead = 0; !reader.peek(ahead).startsLine; ahead++) isFromArray ||= reader.at("from", ahead);
    const measure = reader.expectOnLine("percent", "quantity", "poisson");
    const form = { name, measure, isCumulative: reader.eatOnLine("cumulative") !== undefined };
    if (!reader.eatOnLine("from")) return form;
    isFromArray = true;
    return { ...form, source: parseCycleSource(reader) };
  });
  const hasRows =
    !isFromArray || reader.at("end_cycle") || (!atDeclaration(reader) && isCloserAhead(reader, "end_cycle"));
  const rows = hasRows ? parseRows(reader, span, parseCycleRow) : [];
  if (hasRows && (isFromArray || rows.length === 0) && !reader.section.isIncomplete) {
    reader.log.report(
      isFromArray
        ? problems.invalidClause("A cycle `from` an array has no rows of its own, and no `end_cycle`.", span)
        : problems.clauseNeeds("cycle", "at least one row of a time and an amount", span),
    );
    reader.section.isIncomplete = true;
  }
  return head ? { kind: "cycle", ...head, rows, span } : [];
}

function parseCycleSource(reader: Reader): NonNullable<CycleDeclaration["source"]> {
  const array = nameOnLine(reader, "array");
  reader.expectOnLine("every");
  return { array, every: timeField(reader) };
}

function parseCycleRow(reader: Reader): CycleRow {
  const end = parseTime(reader);
  reader.expectOnLine(",");
  return { end, amount: numberField(reader) };
}

const fileModes = ["read", "write", "library"] as const;

function parseFile(reader: Reader, span: Place): Declaration {
  const name = newName(reader, "file");
  if (!reader.atLineEnd && (reader.at("calendar") || reader.at("shift")))
    reader.refuse(calendarFile(reader.peek().span));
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

function parseImport(reader: Reader, span: Place): Declaration {
  const transfer = parseTransfer(reader, "from");
  const columns = (): Quoted[] => reader.list(() => quoted(reader, "a heading in quotes"));
  const clauses = parseClauses(reader, sheetClauses, { columns });
  if (clauses.cells && clauses.columns)
    reader.refuse(problems.invalidClause("An import takes either `cells` or `columns`.", clauses.cells.span));
  const blank = clauses.columns?.find(({ value }) => value.trim() === "");
  if (blank) reader.refuse(problems.invalidClause("A heading cannot be blank.", blank.span));
  return { kind: "import", ...transfer, ...clauses, span };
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
