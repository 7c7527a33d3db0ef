// The frame of a declaration that has a body: a head, then logic or rows, and a closer. None of these fails.
import { closestTo, replacement } from "../../source/wording.js";
import { parseLogic } from "./parse-statement.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import {
  atDeclaration,
  atLogicEnd,
  atPlantDeclaration,
  endAboveLine,
  type Footing,
  isCloser,
  isExcusedEnd,
  lose,
  skipPhrase,
} from "./recovery.js";
import type { Place } from "./token.js";
import type { Declaration, Logic } from "./tree.js";

/** Reads the rest of a declaration, whose keyword is at `span`. Only one without a body may fail. */
export type DeclarationParser = (reader: Reader, span: Place) => Declaration | Declaration[];

export const lineFooting: Footing = {
  atNext: (reader) =>
    atLogicEnd(reader) ||
    atDeclaration(reader) ||
    isCloser(reader.peek()) ||
    (reader.peek().kind === "word" && reader.section.rowWords.includes(reader.peek().key)),
  atStop: (reader) => reader.at(`end_${reader.section.keyword}`) || (reader.at("do") && !reader.atLineEnd),
};

/** Undefined after a mistake. The reader is then at the `do` or the end of the line, so that the body can be read. */
export function parseHead<Head>(reader: Reader, read: (reader: Reader) => Head): Head | undefined {
  const start = reader.position;
  const head = reader.attempt(read);
  if (head !== undefined) return head;
  const words = skipPhrase(reader, start, lineFooting);
  lose(reader, words);
  const { keyword, locals } = reader.section;
  if (keyword === "subroutine") for (const { key } of words) locals.add(key);
  // Its `do` may have gone with the rest of the line.
  if (keyword === "arrival" || keyword === "shift") reader.owed.add(`end_${keyword}`);
  return undefined;
}

export function parseSection(reader: Reader, span: Place): Logic {
  reader.section.ends = [`end_${reader.section.keyword}`];
  const body = parseLogic(reader);
  close(reader, span);
  return body;
}

/** Each row is a line. One with a mistake is left out. `words` are the keywords that begin a row, if any do. */
export function parseRows<Row>(
  reader: Reader,
  span: Place,
  parseRow: (reader: Reader) => Row,
  words: readonly string[] = [],
): Row[] {
  const rows: Row[] = [];
  reader.section.ends = [`end_${reader.section.keyword}`];
  reader.section.rowWords = words;
  endLine(reader);
  while (!atLogicEnd(reader) && !atPlantDeclaration(reader)) {
    const start = reader.position;
    reader.phrase("row", () => {
      const row = reader.attempt(() => {
        // A row may begin with a minus sign, which must not continue the row above.
        const read = reader.withinLine(parseRow);
        reader.expectLineEnd();
        return read;
      });
      if (row !== undefined) rows.push(row);
      else if (!endAboveLine(reader)) skipLine(reader, start);
    });
  }
  close(reader, span);
  return rows;
}

/** Demands that a line ends here, and passes over what is left of it. */
export function endLine(reader: Reader): void {
  if (reader.atLineEnd) return;
  const start = reader.position;
  reader.attempt(() => reader.expectLineEnd());
  if (!reader.at(`end_${reader.section.keyword}`)) skipLine(reader, start);
}

/** Gives up a line that began at `start`, and has a mistake. */
export function skipLine(reader: Reader, start: number): void {
  if (reader.position === start) reader.take("skipped");
  const atStop = (): boolean => reader.at(`end_${reader.section.keyword}`);
  lose(reader, skipPhrase(reader, start, { ...lineFooting, atStop }));
}

/** The keyword that begins a row. */
export function parseRowWord<Key extends string>(reader: Reader, keys: readonly Key[]): Key {
  const key = keys.find((candidate) => reader.eatKeyword(candidate));
  return key ?? reader.refuse(problems.unknownRow(reader.peek(), keys, `end_${reader.section.keyword}`));
}

export function close(reader: Reader, span: Place): void {
  const { keyword } = reader.section;
  const closer = `end_${keyword}`;
  reader.owed.delete(closer);
  if (!reader.atKeyword(closer)) reportUnclosed(reader, span, closer);
  // The wrong closer, or routing blocks in something that has none, must not seem to begin the next declaration.
  const isStray = (): boolean =>
    reader.atKeyword("routing") || (reader.peek().key !== closer && isCloser(reader.peek()));
  if (!reader.atKeyword(closer) && !isStray()) return;
  reader.phrase(
    "closer",
    () => {
      const start = reader.position;
      if (reader.atKeyword("routing"))
        while (!reader.atEnd && !isCloser(reader.peek()) && !atDeclaration(reader)) reader.take("skipped");
      if (!reader.eatKeyword(closer) && isCloser(reader.peek())) reader.take("skipped");
      // What follows the closer is no part of the declaration.
      const { isIncomplete } = reader.section;
      if (reader.position > start) endLine(reader);
      reader.section.isIncomplete = isIncomplete;
    },
    closer,
  );
}

function reportUnclosed(reader: Reader, span: Place, closer: string): void {
  reader.section.isIncomplete = true;
  // A statement that stops short takes the closer for its operand.
  if (reader.previous.key === closer) reader.lostNames.push(reader.previous);
  if (isExcusedEnd(reader)) return;
  if (reader.atKeyword("routing")) return void reader.attempt(() => reader.fail(`\`${closer}\``));
  // If the last line failed, it may be what is left of the closer.
  const lead = reader.peek(reader.lastLead - reader.position);
  if (reader.excusedThrough >= reader.lastLead && (lead.key.startsWith("end") || lead === reader.previous)) return;
  const isMisspelt = closestTo(lead.key, [closer]) !== undefined;
  const problem = problems.unclosed({ text: reader.section.keyword, span }, closer, reader.previous.span);
  const wrong = isMisspelt ? lead : isCloser(reader.peek()) ? reader.peek() : undefined;
  reader.log.report(wrong ? { ...problem, fixes: replacement(wrong.span, closer) } : problem);
  // Alone on its line, a misspelt closer has been read as a time to wait.
  if (wrong) reader.lostNames.push(wrong);
  else reader.owed.add(closer);
}
