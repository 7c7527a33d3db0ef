// The declarations of a model file. Each begins a line, and its head takes up that line.
import { closestTo } from "../../source/wording.js";
import { dataDeclarations } from "./parse-data.js";
import { facilityDeclarations } from "./parse-facilities.js";
import { nameOnLine, newName, parseType } from "./parse-head.js";
import { measureDeclarations } from "./parse-measures.js";
import { parseRoutingBlocks } from "./parse-routing.js";
import { scheduleDeclarations } from "./parse-schedules.js";
import { close, type DeclarationParser, parseHead, parseSection, skipLine } from "./parse-section.js";
import { parseLogic, statementWords } from "./parse-statement.js";
import * as problems from "./problems.js";
import { type Reader, SectionState } from "./reader.js";
import { atDeclaration, distanceTo, isCloser, isCloserAhead, lose, missingName, wordsFrom } from "./recovery.js";
import { refusedDeclaration } from "./refusals.js";
import { type Place, type Token, writtenKey } from "./token.js";
import type { Declaration, Name, NumberType } from "./tree.js";
import { declarationWords, plantClosers, plantDeclarationWords, sectionClosers } from "./words.js";

const declarations = new Map<string, DeclarationParser>(
  Object.entries({
    ...scheduleDeclarations,
    ...facilityDeclarations,
    ...dataDeclarations,
    ...measureDeclarations,
    subroutine: parseSubroutine,
    initialization: (reader, span) => ({ kind: "initialization", body: parseSection(reader, span), span }),
    termination: (reader, span) => ({ kind: "termination", body: parseSection(reader, span), span }),
    process: parseProcess("process"),
    preemption: parseProcess("preemption"),
  } satisfies Record<string, DeclarationParser>),
);

const keywords = [...declarationWords, ...plantDeclarationWords, "macro", "parameter", "scenario"];

/** It never fails. The last declaration is `invalid` if any head or row was given up, and has the words of them all. */
export function parseModel(reader: Reader): Declaration[] {
  const model: Declaration[] = [];
  while (!reader.atEnd) for (const declaration of parseNext(reader)) model.push(declaration);
  const [lost] = reader.lostNames;
  return lost ? [...model, { kind: "invalid", names: reader.lostNames, span: lost.span }] : model;
}

function parseNext(reader: Reader): Declaration[] {
  const key = declarationKey(reader.peek());
  return declarations.has(key) ? parseDeclaration(reader, key) : parseUnknown(reader);
}

/** Reads a macro's text where it is defined, for an editor. It may hold logic, routing blocks and declarations. */
export function noteText(reader: Reader): void {
  reader.section = new SectionState("process");
  reader.section.awaitsRouting = true;
  parseLogic(reader);
  reader.section.awaitsRouting = false;
  parseRoutingBlocks(reader);
  parseModel(reader);
}

/** A macro may be named like one declaration, and stand for another. */
function declarationKey(token: Token): string {
  if (!token.standsFor) return token.key;
  // A stored model may have a macro called `Period` for a whole calendar.
  if (Object.hasOwn(measureDeclarations, writtenKey(token)) && plantDeclarationWords.has(token.key)) return token.key;
  for (const words of [declarationWords, plantDeclarationWords]) {
    const key = [writtenKey(token), token.key].find((candidate) => words.has(candidate));
    if (key) return key;
  }
  return writtenKey(token);
}

function parseDeclaration(reader: Reader, key: string): Declaration[] {
  const start = reader.position;
  const token = reader.peek();
  // The place of a keyword that was taken for a macro is its use.
  const span = key === token.key ? token.span : (token.span.expansion?.use ?? token.span);
  reader.section = new SectionState(key, start);
  const parseRest = (): Declaration[] => {
    if (!reader.eatKeyword(key)) reader.take("skipped");
    const parsed = declarations.get(key)?.(reader, span) ?? [];
    reader.expectLineEnd();
    return Array.isArray(parsed) ? parsed : [parsed];
  };
  return reader.phrase(
    "declaration",
    () => {
      const parsed = reader.attempt(parseRest);
      if (!parsed) skipLine(reader, start);
      return parsed && reader.section.isIncomplete
        ? parsed.map((node) => ({ ...node, isIncomplete: true }))
        : (parsed ?? []);
    },
    key,
  );
}

/** A section with a misspelt keyword is read all the same. Anything else is skipped, up to the next declaration. */
function parseUnknown(reader: Reader): Declaration[] {
  const start = reader.position;
  const first = reader.peek();
  const meant = misspeltKeyword(reader);
  const end =
    start + distanceTo(reader, () => isCloser(reader.previous) || atDeclaration(reader) || !!misspeltKeyword(reader));
  const last = reader.peek(end - start - 1);
  // This is the rest of a section that a declaration has cut in two.
  if (reader.owed.delete(last.key) && !meant) reader.excusedThrough = start;
  reader.attempt(() => {
    const key = writtenKey(first);
    if (first.kind !== "word" || sectionClosers.has(key) || plantClosers.has(key)) reader.fail("a declaration");
    reader.refuse(refusedDeclaration(first) ?? problems.unknownDeclaration(first, keywords));
  });
  if ((meant === "macro" || meant === "parameter") && reader.atName(1)) reader.lostMacros.add(reader.peek(1).key);
  if (meant && declarations.has(meant) && isCloserAhead(reader, `end_${meant}`)) return parseDeclaration(reader, meant);
  reader.phrase(
    "declaration",
    () => {
      reader.mayMeetA("declaration");
      while (reader.position < end || !reader.atLineEnd) reader.take("skipped");
    },
    "",
  );
  // With a misspelt `start`, the model must not seem to lack one.
  lose(reader, [...wordsFrom(reader, start), { ...first, key: meant ?? first.key }]);
  return [];
}

function misspeltKeyword(reader: Reader): string | undefined {
  const { kind, key, startsLine } = reader.peek();
  const mayBeHead =
    startsLine &&
    kind === "word" &&
    !statementWords.has(key) &&
    !["=", "[", "(", ":", "to"].includes(reader.peek(1).key);
  return mayBeHead ? closestTo(key, keywords) : undefined;
}

function parseSubroutine(reader: Reader, span: Place): Declaration {
  const parseParameter = (): { type: NumberType; name: Name } => {
    const isReal = reader.eat("real") !== undefined;
    if (!isReal && !reader.eat("int") && !reader.eatKeyword("integer")) reader.fail("`integer` or `real`");
    return { type: isReal ? "real" : "integer", name: reader.newLocal("argument") };
  };
  const head = parseHead(reader, () => {
    const name = newName(reader, "subroutine");
    reader.expectOnLine("(");
    const parameters = reader.at(")") ? [] : reader.list(parseParameter);
    reader.expect(")");
    return { name, parameters, returns: reader.eatOnLine("returns") && parseType(reader) };
  }) ?? { name: missingName(reader, span), parameters: [], returns: undefined };
  return { kind: "subroutine", ...head, body: parseSection(reader, span), span };
}

function parseProcess(kind: "process" | "preemption"): DeclarationParser {
  return (reader, span) => {
    const head = parseHead(reader, () => {
      const entity = reader.eatOnLine("all") ? undefined : nameOnLine(reader, "entity", "an entity or `ALL`");
      reader.expectOnLine("at");
      const location = reader.eatOnLine("all") ? undefined : nameOnLine(reader, "location", "a location or `ALL`");
      return { entity, location, span: reader.spanFrom(span) };
    }) ?? { entity: missingName(reader, span), location: missingName(reader, span), span };
    reader.section.awaitsRouting = true;
    const body = parseLogic(reader);
    reader.section.awaitsRouting = false;
    const blocks = parseRoutingBlocks(reader);
    close(reader, span);
    return { kind, ...head, body, blocks };
  };
}
