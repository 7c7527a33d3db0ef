// Every mistake that reading a model can find.
import { describeCharacter } from "../../source/characters.js";
import type { Problem } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { countOf, misspelling, quote } from "../../source/wording.js";
import { outermostUse, type Place, type Token } from "./token.js";

interface Named {
  readonly text: string;
  readonly span: Span;
}

export function unexpectedCharacter(character: string, span: Span): Problem {
  return { code: "unexpected-character", message: `Unexpected character ${describeCharacter(character)}.`, span };
}

export function unterminatedString(span: Span): Problem {
  const suggestion = "close it on the same line, and write `\\n` for a line break";
  return { code: "unterminated-string", message: "This string has no closing quote.", span, suggestion };
}

export function unterminatedComment(span: Span): Problem {
  return { code: "unterminated-comment", message: "This comment has no closing `*/`.", span };
}

export function commentHidesRest(span: Span): Problem {
  const message = "This comment has no closing `*/`, so the rest of the file is left out.";
  return { severity: "warning", code: "suspicious-logic", message, span };
}

export function numberTooLarge(span: Span): Problem {
  return { code: "number-too-large", message: "This number is too large for a real.", span };
}

export function nameTooLong(limit: number, span: Span): Problem {
  return { code: "name-too-long", message: `A name can have at most ${limit} characters.`, span };
}

export function unexpectedToken(found: Token, wanted: string, span: Span = found.span): Problem {
  if (found.problem) return found.problem(found.span);
  const spelling = found.kind === "string" ? "a string" : quote(found.text);
  const message = `Expected ${wanted}, but found ${found.kind === "end" ? "the end of the file" : spelling}.`;
  return { code: "unexpected-token", message, span };
}

export function unfinishedLine(wanted: string, span: Span): Problem {
  return { code: "unexpected-token", message: `Expected ${wanted}, but the line ends here.`, span };
}

/** The closer belongs below `last`, if that is known. Where a BEGIN should end is for its author to say. */
export function unclosed({ text, span }: Named, closer: string, last?: Place): Problem {
  const fixes = last && [{ span: outermostUse(last), text: closer, isLineBelow: true } as const];
  return { code: "unclosed-block", message: `This ${quote(text)} has no \`${closer}\`.`, span, fixes };
}

export function emptyModel(): Problem {
  return { code: "empty-model", message: "The model declares nothing to simulate.", span: { start: 0, end: 0 } };
}

export function unknownDeclaration(word: Named, known: Iterable<string>): Problem {
  const message = `${quote(word.text)} does not begin a declaration.`;
  const suggestion = "logic goes in a section, such as `process` or `initialization`";
  return { code: "unknown-declaration", message, span: word.span, suggestion, ...misspelling(word, known) };
}

export function declarationInLogic(word: Named): Problem {
  const suggestion = "it begins a declaration, so the section above may lack its closer";
  return { ...unknownStatement(word, []), suggestion };
}

function unknownKeyword(found: Token, keys: readonly string[], alternative: string): Problem {
  const problem = unexpectedToken(found, `${keys.map((key) => `\`${key}\``).join(", ")} or ${alternative}`);
  return { ...problem, ...(found.kind === "word" && misspelling(found, keys)) };
}

export function unknownClause(found: Token, keys: readonly string[]): Problem {
  return unknownKeyword(found, keys, "the end of the line");
}

export function unknownRow(found: Token, keys: readonly string[], closer: string): Problem {
  return unknownKeyword(found, keys, `\`${closer}\``);
}

export function invalidClause(message: string, span: Span): Problem {
  return { code: "invalid-clause", message, span };
}

/** `reason` is a sentence without its capital and its stop. */
export function invalidFormula(reason: string, span: Span): Problem {
  const message = `${reason.charAt(0).toUpperCase()}${reason.slice(1)}${reason.endsWith("?") ? "" : "."}`;
  return { code: "invalid-formula", message, span };
}

export function clauseNeeds(key: string, need: string, span: Span): Problem {
  return invalidClause(`\`${key}\` needs ${need}.`, span);
}

export function invalidMoment(message: string, span: Span, suggestion?: string): Problem {
  return { code: "invalid-moment", message, span, suggestion };
}

export function invalidCells(found: string, span: Span): Problem {
  const message = `${quote(found)} is neither a cell nor a range of cells.`;
  return { code: "invalid-cells", message, span, suggestion: 'write "B2", or "B2:D13"' };
}

export function misplacedAfter(span: Span): Problem {
  const message = "An AFTER line comes last in its block, below the lines that it gives up on.";
  return { code: "invalid-routing", message, span };
}

export function strayExpression(first: Named, previous: Token): Problem {
  const message = `Expected a statement, but found ${quote(first.text)}.`;
  const suggestion = previous.kind === "string" ? "join the parts of a string with `$`" : undefined;
  return { code: "unexpected-token", message, span: first.span, suggestion };
}

export function unknownStatement(word: Named, known: Iterable<string>): Problem {
  const message = `${quote(word.text)} is not a statement.`;
  return { code: "unknown-statement", message, span: word.span, ...misspelling(word, known) };
}

export function readAsTime({ text, span }: Named): Problem {
  const message = `No GOTO jumps here, so ${quote(`${text}:`)} is read as a wait of that many minutes.`;
  const suggestion = "write WAIT before it, or give the label a name of its own";
  return { severity: "warning", code: "suspicious-logic", message, span, suggestion };
}

export function readAsLabel({ text, span }: Named): Problem {
  const message = `${quote(text)} is no variable or attribute, so it is read as a label, and only the rest as a time.`;
  return { severity: "warning", code: "suspicious-logic", message, span };
}

export function repeatedClause(word: Named): Problem {
  return { code: "repeated-clause", message: `${quote(word.text)} is given twice.`, span: word.span };
}

export function reservedName(name: Named): Problem {
  return { code: "reserved-name", message: `${quote(name.text)} is a keyword, and cannot be a name.`, span: name.span };
}

export function duplicateName(name: Named, earlier: Span): Problem {
  const notes = [{ message: "It is also declared here.", span: earlier }];
  return { code: "duplicate-name", message: `${quote(name.text)} is declared twice.`, span: name.span, notes };
}

export function unsupported(what: string, span: Span): Problem {
  return { code: "unsupported", message: `${what} is not supported.`, span };
}

export function nestedTooDeeply(limit: number, span: Span): Problem {
  const message = `This is nested too deeply; the limit is ${countOf(limit, "level")}, counting each operator in a row.`;
  return { code: "nested-too-deeply", message, span };
}

export function macroCycle(path: readonly string[], span: Span): Problem {
  const message = `The macro \`${path[0]}\` uses itself: ${path.join(" -> ")}.`;
  return { code: "macro-cycle", message, span };
}

export function expansionTooLarge(limit: string, span: Span): Problem {
  return { code: "expansion-too-large", message: `The macros expand past the limit of ${limit}.`, span };
}

export function multilineField(span: Span): Problem {
  return { code: "multiline-field", message: "A macro in an expression field must be a single line.", span };
}

export function unknownParameter(name: Named, known: Iterable<string>): Problem {
  const message = `${quote(name.text)} is not a parameter, so a scenario cannot set it.`;
  return { code: "unknown-parameter", message, span: name.span, ...misspelling(name, known) };
}

export function parameterOutOfRange(message: string, span: Span): Problem {
  return { code: "parameter-out-of-range", message, span };
}

export function variableAsTarget(span: Span): Problem {
  const message = "VARIABLE() cannot be the target of INC, DEC, READ or PROMPT.";
  return { code: "not-allowed-here", message, span, suggestion: "assign to it: `VARIABLE(n) = VARIABLE(n) + 1`" };
}

export function misplacedQuantity(span: Span): Problem {
  const message = "A quantity other than 1 goes in the head of the block, as in `routing 1 quantity 2`.";
  return { code: "unexpected-token", message, span };
}

export function invalidTimeOfDay(span: Span): Problem {
  return invalidMoment("A time of day is from 00:00 to 24:00, with at most 59 minutes or seconds.", span);
}
