// Where parts of a model begin and end, and how the parser finds its footing again after a mistake.
import type { Reader } from "./reader.js";
import { type Place, type Token, writtenKey } from "./token.js";
import type { Name } from "./tree.js";
import {
  declarationWords,
  plantClosers,
  plantDeclarationWords,
  reservedWords,
  sectionClosers,
  timeUnits,
} from "./words.js";

type Test = (reader: Reader) => boolean;

/** Whether logic stops here: at a closer, at a routing block, or at a declaration that shows the closer is missing. */
export function atLogicEnd(reader: Reader): boolean {
  const token = reader.peek();
  if (reader.atEnd || sectionClosers.has(token.key) || token === reader.section.forcedEnd) return true;
  const key = writtenKey(token);
  const after = token.standsFor?.tokenCount ?? 1;
  if (reader.section.ends.includes(key) && reader.atLastWord) return true;
  if (!token.startsLine) return false;
  if (reader.peek(after).startsLine) return key === "initialization" || key === "termination";
  if (key === "routing") return reader.peek(after).kind === "number";
  // WARMUP is a statement too.
  return key !== "warmup" && declarationWords.has(key) && (reader.atName(after) || reader.at("all", after));
}

/** Whether a line begins with one of `plantDeclarationWords`, and goes on as no expression could. */
export function atPlantDeclaration(reader: Reader): boolean {
  const token = reader.peek();
  if (!token.startsLine || token.standsFor || !plantDeclarationWords.has(token.key)) return false;
  const { kind, key, startsLine } = reader.peek(1);
  // A row of a cycle may begin `Period hr`.
  if (reader.known.quantities.has(token.key) && timeUnits.some((unit) => unit === key)) return false;
  return !startsLine && key !== "to" && (kind === "string" || reader.atName(1));
}

/** Whether a line looks like a declaration. Unlike `atLogicEnd` this may guess, since it serves only after a mistake. */
export function atDeclaration(reader: Reader): boolean {
  const key = writtenKey(reader.peek());
  if (!reader.atLineEnd || !(declarationWords.has(key) || plantDeclarationWords.has(key))) return false;
  if (reader.atLastWord) return ["initialization", "termination", "skip_off_shift_downtimes"].includes(key);
  return !["=", "(", "[", ":", "to"].includes(reader.peek(1).key) && !isInfix(reader.peek(1));
}

/** An entity may be called `Arrival` or `Process`. */
export function atRoutingLine(reader: Reader): boolean {
  return reader.atName() && reader.at("to", 1) && !reader.peek(2).startsLine && !reader.at("at", 2);
}

export function isCloser({ key }: Token): boolean {
  return sectionClosers.has(key) || plantClosers.has(key);
}

function isInfix({ kind, key }: Token): boolean {
  return kind === "symbol" ? !"(){}[]^:".includes(key) : key === "and" || key === "or" || key === "mod";
}

/** Whether a token ties the next line to its own. */
export function awaitsOperand(token: Token): boolean {
  return isInfix(token) || ["(", "[", "not"].includes(token.key);
}

/** Whether the line at the reader goes on with the one above. A sign may also begin a row of a table. */
function isContinued(reader: Reader): boolean {
  const token = reader.peek();
  return (
    awaitsOperand(reader.peek(reader.previous.kind === "invalid" ? -2 : -1)) ||
    (isInfix(token) && token.key !== "-") ||
    token.key === ")" ||
    token.key === "]"
  );
}

/** What `test` says at another position. */
function holdsAt(reader: Reader, position: number, test: Test): boolean {
  const present = reader.position;
  reader.moveTo(position);
  const holds = test(reader);
  reader.moveTo(present);
  return holds;
}

/** How to pass over the rest of a phrase. */
export interface Footing {
  /** Whether a line clearly begins the next phrase, whatever stands before it. */
  readonly atNext: Test;
  /** Whether to stop anywhere on a line. */
  readonly atStop: Test;
}

/** Goes on to the end of the phrase that began at `start`, and has failed. Returns its words. */
export function skipPhrase(reader: Reader, start: number, { atNext, atStop }: Footing): Name[] {
  const isOver = (): boolean => atStop(reader) || (reader.atLineEnd && (atNext(reader) || !isContinued(reader)));
  if (!backUp(reader, atNext)) while (!reader.atEnd && !isOver()) reader.take("skipped");
  return wordsFrom(reader, start);
}

/** A line that stops short takes the first word of the next for its operand. If so, goes back to that word. */
function backUp(reader: Reader, atNext: Test): boolean {
  const failure = reader.position;
  for (let position = reader.lastLead + 1; position < failure; position++) {
    const { startsLine, key } = reader.peek(position - failure);
    if (startsLine && !reservedWords.has(key) && holdsAt(reader, position, atNext)) return reader.retreat(position);
  }
  return false;
}

export function wordsFrom(reader: Reader, start: number): Name[] {
  const tokens = Array.from({ length: reader.position - start }, (_, index) =>
    reader.peek(start + index - reader.position),
  );
  return tokens.filter(({ kind }) => kind === "word");
}

/**
 * After a mistake: ends the logic or the rows above the broken line, if that was meant to end them. It may be a closer or
 * a heading with junk behind it, or a declaration in a section that is never closed.
 */
export function endAboveLine(reader: Reader, isMeant: Test = () => false): boolean {
  const { lastLead, section } = reader;
  const isHeading = holdsAt(reader, lastLead, () => section.ends.includes(reader.peek().key) || isMeant(reader));
  const isDeclaration =
    !isHeading &&
    holdsAt(reader, lastLead, () => atDeclaration(reader) && !isCloserAhead(reader, `end_${section.keyword}`));
  if (!(isHeading || isDeclaration) || !reader.retreat(lastLead)) return false;
  // The mistake was the missing closer. Whatever is wrong with the declaration has yet to be said.
  if (isDeclaration) reader.excusedThrough = lastLead;
  else if (!reader.atLastWord) reader.excusedThrough = Math.max(reader.excusedThrough, lastLead + 1);
  section.forcedEnd = reader.peek();
  return true;
}

/** Whether `closer` comes before any other closer, and before any sure declaration. */
export function isCloserAhead(reader: Reader, closer: string): boolean {
  const isOver = (): boolean => isCloser(reader.peek()) || (atLogicEnd(reader) && atDeclaration(reader));
  return reader.peek(distanceTo(reader, isOver)).key === closer;
}

/** How far ahead the next token is at which `test` holds, or else the end. */
export function distanceTo(reader: Reader, test: Test): number {
  const start = reader.position;
  do reader.moveTo(reader.position + 1);
  while (!reader.atEnd && !test(reader));
  const distance = reader.position - start;
  reader.moveTo(start);
  return distance;
}

/** Whether a mistake that has been reported explains why the logic or the rows end here, with things left open. */
export function isExcusedEnd(reader: Reader): boolean {
  if (reader.peek() === reader.section.forcedEnd) return true;
  // The file may stop in the middle of a statement, or a comment may have taken the rest of it.
  return reader.atEnd && (reader.excusedThrough >= reader.position || reader.previous.text === "/*");
}

/** The stand-in for a name that a head lacks. */
export function missingName(reader: Reader, span: Place): Name {
  const name = { text: "", key: "", span };
  reader.lostNames.push(name);
  return name;
}

/** Notes that a head or a row has been given up. */
export function lose(reader: Reader, words: readonly Name[]): void {
  for (const word of words) reader.lostNames.push(word);
  reader.section.isIncomplete = true;
}
