// The parts that the heads of declarations are made of.
import { parseExpression, parseTime } from "./parse-expression.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import type { Place } from "./token.js";
import type { Decision, Expression, Name, NumberType, Time } from "./tree.js";
import { unsupportedDeclarations } from "./words.js";

const unsupportedColumns: ReadonlyMap<string, string> = new Map([
  ["speed", "A `speed`, which needs a path network,"],
  ...unsupportedDeclarations,
]);

export function refuseUnsupportedColumn(reader: Reader): void {
  const what = reader.atLineEnd ? undefined : unsupportedColumns.get(reader.peek().key);
  if (what) reader.refuse(problems.unsupported(what, reader.peek().span));
}

type Clauses = Readonly<Record<string, (reader: Reader) => unknown>>;

/** Reads the clauses of a head, each at most once and in any order. */
export function parseClauses<Table extends Clauses>(
  reader: Reader,
  table: Table,
): { [Key in keyof Table]?: ReturnType<Table[Key]> } {
  const values: Record<string, unknown> = {};
  for (;;) {
    const { span } = reader.peek();
    const key = reader.eatOnLine(...Object.keys(table));
    if (key === undefined) break;
    if (key in values) reader.refuse(problems.repeatedClause({ text: key, span }));
    values[key] = table[key]?.(reader);
  }
  refuseUnsupportedColumn(reader);
  const wanted = Object.keys(table).map((key) => `\`${key}\``);
  if (!reader.atLineEnd && !reader.at("do")) reader.fail(`${wanted.join(", ")} or the end of the line`);
  return values as { [Key in keyof Table]?: ReturnType<Table[Key]> };
}

export function numberField(reader: Reader): Expression {
  return reader.field(parseExpression);
}

export function timeField(reader: Reader): Time {
  return reader.field(parseTime);
}

export function newName(reader: Reader): Name {
  if (reader.previous.key !== ",") reader.needMoreOnLine("a name");
  return reader.newName();
}

export function nameOnLine(reader: Reader, wanted: string): Name {
  reader.needMoreOnLine(wanted);
  return reader.name(wanted);
}

export function parseType(reader: Reader): NumberType {
  return reader.eatOnLine("int") ? "integer" : reader.expectOnLine("integer", "real");
}

export function close(reader: Reader, keyword: string, span: Place): void {
  if (!reader.eat(`end_${keyword}`)) {
    if (reader.atKeyword("routing")) reader.fail(`\`end_${keyword}\``);
    reader.refuse(problems.unclosed({ text: keyword, span }, `end_${keyword}`));
  }
}

export function decision<const Choice extends string>(...choices: Choice[]): (reader: Reader) => Decision<Choice> {
  return (reader) => {
    if (reader.at("nearest")) {
      reader.refuse(problems.unsupported("The rule `nearest`, which needs a path network,", reader.peek().span));
    }
    const choice = reader.expectOnLine(...choices);
    const isByAttribute = choice === "highest" || choice === "lowest";
    return { choice, attribute: isByAttribute ? nameOnLine(reader, "an attribute") : undefined };
  };
}
