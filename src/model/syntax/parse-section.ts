// What stands between the head of a declaration and its closer: logic, or rows.
import { atLogicEnd, parseLogic } from "./parse-statement.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import type { Place } from "./token.js";
import type { Declaration, Logic } from "./tree.js";
import { plantDeclarationWords } from "./words.js";

/** Reads the rest of a declaration, whose keyword is at `span`. */
export type DeclarationParser = (reader: Reader, span: Place) => Declaration | Declaration[];

export function close(reader: Reader, keyword: string, span: Place): void {
  if (reader.eatKeyword(`end_${keyword}`)) return;
  if (reader.atKeyword("routing")) reader.fail(`\`end_${keyword}\``);
  reader.refuse(problems.unclosed({ text: keyword, span }, `end_${keyword}`, reader.previous.span));
}

export function parseSection(reader: Reader, keyword: string, span: Place): Logic {
  reader.sectionEnds = [`end_${keyword}`];
  const body = parseLogic(reader);
  close(reader, keyword, span);
  return body;
}

/** Each row is a line. */
export function parseRows<Row>(reader: Reader, keyword: string, span: Place, parseRow: (reader: Reader) => Row): Row[] {
  const rows: Row[] = [];
  reader.sectionEnds = [`end_${keyword}`];
  reader.expectLineEnd();
  while (!atLogicEnd(reader) && !atPlantDeclaration(reader)) {
    // A row may begin with a minus sign, which must not continue the row above.
    rows.push(reader.withinLine(parseRow));
    reader.expectLineEnd();
  }
  close(reader, keyword, span);
  return rows;
}

/** The keyword that begins a row. */
export function parseRowWord<Key extends string>(reader: Reader, closer: string, ...keys: readonly Key[]): Key {
  const key = keys.find((candidate) => reader.eatKeyword(candidate));
  return key ?? reader.refuse(problems.unknownRow(reader.peek(), keys, closer));
}

/** Whether a line begins with one of `plantDeclarationWords`, and goes on as no expression could. */
export function atPlantDeclaration(reader: Reader): boolean {
  const token = reader.peek();
  if (!token.startsLine || token.standsFor || !plantDeclarationWords.has(token.key)) return false;
  const { kind, key, startsLine } = reader.peek(1);
  return !startsLine && key !== "to" && (kind === "string" || reader.atName(1));
}
