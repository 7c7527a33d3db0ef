import { numberValue } from "../../source/characters.js";
import type { Cursor } from "../../source/cursor.js";
import { ProblemSignal } from "../../source/problem.js";
import { limits } from "../limits.js";
import { isAccumulator, type Token } from "./lexer.js";
import { indexAhead, isAssignmentAhead, tightComma } from "./lookahead.js";
import { ExpressionParser, type Vocabulary } from "./parse-expression.js";
import * as problems from "./problems.js";
import type { Assignment, BinaryOperator, Clause, Contract, Label, Target } from "./tree.js";

const ordinals = ["first", "second", "third"];
export const labelWords: readonly string[] = [...ordinals, "nth", "last", "term"];

export const contractWords: readonly string[] = ["require", "ensure"];

export interface MacroVocabulary extends Vocabulary {
  /** Whether the macro or the file gives the word a meaning. */
  isName(text: string): boolean;
}

/** `term` is a good name for a variable, so there only the colon makes a label. */
function atLabel(cursor: Cursor<Token>, vocabulary: MacroVocabulary, words = labelWords): boolean {
  const { key, text } = cursor.peek();
  return words.includes(key) && (cursor.at(":", 1) || !vocabulary.isName(text));
}

export function atContract(cursor: Cursor<Token>, vocabulary: MacroVocabulary): boolean {
  return atLabel(cursor, vocabulary, contractWords) && !isAssignmentAhead(cursor);
}

/** contract = ("require" | "ensure") ":" expression [ "," string ] */
export function parseContract(cursor: Cursor<Token>, vocabulary: MacroVocabulary): Contract {
  const { key, span } = cursor.next();
  cursor.expect(":");
  const value = new ExpressionParser(cursor, "clause", vocabulary).expression();
  const text = !tightComma(cursor) && cursor.eat(",") ? parseText(cursor) : undefined;
  return { kind: key as Contract["kind"], value, text, span: cursor.spanFrom(span) };
}

/** The text ends up on terminals, so it keeps no control character. */
function parseText(cursor: Cursor<Token>): string {
  const { kind, span } = cursor.peek();
  if (kind !== "string") throw new ProblemSignal(problems.textWanted(span));
  return cursor
    .next()
    .text.slice(1, -1)
    .replace(/\p{Cc}/gu, " ");
}

/** label = ("first" | "second" | "third" | "last" | "term") ":" | "nth" ":" integer "," */
export function parseLabel(cursor: Cursor<Token>, vocabulary: MacroVocabulary): Label | undefined {
  if (!atLabel(cursor, vocabulary)) return undefined;
  const { key, span } = cursor.next();
  cursor.expect(":");
  if (key === "last" || key === "term") return { kind: key, span };
  return { kind: "claim", iteration: key === "nth" ? parseNth(cursor) : ordinals.indexOf(key) + 1, span };
}

function parseNth(cursor: Cursor<Token>): number {
  const { kind, text, span } = cursor.peek();
  const iteration = kind === "number" ? numberValue(text) : 0;
  if (!Number.isSafeInteger(iteration) || iteration < 1) throw new ProblemSignal(problems.invalidNth(span));
  cursor.next();
  cursor.expect(",");
  return iteration;
}

/** What follows a clause's label: assignment | [ accumulator ] value */
export function parseClauseBody(
  cursor: Cursor<Token>,
  vocabulary: MacroVocabulary,
): Pick<Clause, "accumulator" | "value"> {
  if (isAssignmentAhead(cursor)) return { accumulator: undefined, value: parseAssignment(cursor, vocabulary) };
  return { accumulator: parseAccumulator(cursor), value: parseValue(cursor, vocabulary) };
}

function parseAccumulator(cursor: Cursor<Token>): BinaryOperator | undefined {
  return isAccumulator(cursor.peek()) ? (cursor.next().key[0] as BinaryOperator) : undefined;
}

/** assignment = target { "," target } ("=" | accumulator) (list | function ":" list) [ range ] */
function parseAssignment(cursor: Cursor<Token>, vocabulary: MacroVocabulary): Assignment {
  const start = cursor.peek().span;
  const expressions = new ExpressionParser(cursor, "clause", vocabulary);
  const read = (): Omit<Assignment, "kind" | "range" | "span"> => {
    const targets: [Target, ...Target[]] = [expressions.target()];
    while (cursor.eat(",")) targets.push(expressions.target());
    const operator = parseAccumulator(cursor);
    if (!operator) cursor.expect("=");
    const isColonCall = cursor.peek().kind === "word" && cursor.at(":", 1) && !cursor.at("rexec");
    const list = isColonCall ? { args: [expressions.colonCall([])] } : expressions.list(undefined, limits.variables);
    return { targets, operator, ...list };
  };
  const index = indexAhead(cursor, 0);
  const { body, range } = index === undefined ? { body: read(), range: undefined } : expressions.ranging(index, read);
  return { kind: "assignment", ...body, range, span: cursor.spanFrom(start) };
}

/** value = expression | function ":" list | "rexec" [ ":" list ] */
function parseValue(cursor: Cursor<Token>, vocabulary: MacroVocabulary): Clause["value"] {
  const expressions = new ExpressionParser(cursor, "clause", vocabulary);
  const { kind, span } = cursor.peek();
  if (cursor.eat("rexec")) {
    const list = cursor.eat(":") ? expressions.list() : { args: [] };
    if (cursor.peek().kind === "punctuation" && "(+-*/^".includes(cursor.peek().key)) {
      throw new ProblemSignal(problems.misplacedRexec(span));
    }
    return { kind: "rexec", ...list, span: cursor.spanFrom(span) };
  }
  if (atContract(cursor, vocabulary)) throw new ProblemSignal(problems.labelledContract(span));
  if (atLabel(cursor, vocabulary)) throw new ProblemSignal(problems.secondLabel(span));
  if (kind === "word" && cursor.at(":", 1)) return expressions.colonCall([...labelWords, ...contractWords, "rexec"]);
  return expressions.expression();
}
