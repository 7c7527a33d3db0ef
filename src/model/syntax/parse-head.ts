// The parts that the heads of declarations are made of.

import type { Declarable, Referent } from "./notes.js";
import { parseExpression, parseTime } from "./parse-expression.js";
import * as problems from "./problems.js";
import { describe, type Reader } from "./reader.js";
import type { Place } from "./token.js";
import type { Decision, Expression, Flag, Name, NumberType, Quoted, Time } from "./tree.js";

/** For each keyword, what reads the rest of its clause. `span` is the keyword's. */
type Clauses = Readonly<Record<string, (reader: Reader, span: Place) => unknown>>;
type CamelCase<Key> = Key extends `${infer Head}_${infer Tail}` ? `${Head}${Capitalize<CamelCase<Tail>>}` : Key;
type Values<Table extends Clauses> = { [Key in keyof Table as CamelCase<Key> & string]?: ReturnType<Table[Key]> };

/** Reads the clauses of a head, each at most once and in any order. See `Reader.eatYielding` for the second table. */
export function parseClauses<Table extends Clauses, Yielding extends Clauses = Record<never, never>>(
  reader: Reader,
  table: Table,
  yielding?: Yielding,
): Values<Table> & Values<Yielding> {
  const [keys, yieldingKeys] = [Object.keys(table), Object.keys(yielding ?? {})];
  const values: Record<string, unknown> = {};
  for (;;) {
    const { span } = reader.peek();
    const key = reader.eatOnLine(...keys) ?? reader.eatYielding(...yieldingKeys);
    if (key === undefined) break;
    const field = key.includes("_") ? key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()) : key;
    if (field in values) reader.refuse(problems.repeatedClause({ text: key, span }));
    values[field] = (table[key] ?? yielding?.[key])?.(reader, span);
  }
  if (!reader.atLineEnd && !reader.at("do")) {
    reader.mayMeet("do");
    reader.refuse(problems.unknownClause(reader.peek(), [...keys, ...yieldingKeys]));
  }
  return values as Values<Table> & Values<Yielding>;
}

/** Refuses the first of `clauses` that is given, since the head lacks what they `need`. */
export function refuseWithout(
  reader: Reader,
  need: string,
  clauses: Readonly<Record<string, Flag | { readonly span: Place } | undefined>>,
): void {
  for (const [key, value] of Object.entries(clauses)) {
    if (value) reader.refuse(problems.clauseNeeds(key, need, "span" in value ? value.span : value));
  }
}

export function flag(_: Reader, span: Place): Flag {
  return span;
}

export function quoted(reader: Reader, wanted: string): Quoted {
  if (reader.atLineEnd || reader.peek().kind !== "string") reader.failOnLine(wanted);
  const { text, span } = reader.next();
  return { value: text, span };
}

export function namesOnLine(reader: Reader, referent: Referent): Name[] {
  reader.needMoreOnLine(describe(referent));
  return reader.list(() => reader.name(referent));
}

export function numberField(reader: Reader): Expression {
  return reader.field(parseExpression);
}

export function timeField(reader: Reader): Time {
  return reader.field(parseTime);
}

export function newName(reader: Reader, kind: Declarable): Name {
  if (reader.previous.key !== ",") reader.needMoreOnLine("a name");
  return reader.newName(kind);
}

export function nameOnLine(reader: Reader, referent: Referent, wanted = describe(referent)): Name {
  reader.needMoreOnLine(wanted);
  return reader.name(referent, wanted);
}

export function nodeField(reader: Reader): Name {
  return nameOnLine(reader, "node");
}

export function parseType(reader: Reader): NumberType {
  return reader.eatOnLine("int") ? "integer" : reader.expectOnLine("integer", "real");
}

export function decision<const Choice extends string, const Yielding extends string = never>(
  choices: readonly Choice[],
  yielding: readonly Yielding[] = [],
): (reader: Reader) => Decision<Choice | Yielding> {
  return (reader) => {
    const { span } = reader.peek();
    const choice = reader.eatOnLine(...choices) ?? reader.expectOnLine<Choice | Yielding>(...choices, ...yielding);
    const isByAttribute = choice === "highest" || choice === "lowest";
    return { choice, attribute: isByAttribute ? nameOnLine(reader, "attribute") : undefined, span };
  };
}
