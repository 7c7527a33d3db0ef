import { numberValue } from "../../source/characters.js";
import type { Cursor } from "../../source/cursor.js";
import { ProblemSignal } from "../../source/problem.js";
import { isAccumulator, type Token } from "./lexer.js";
import { ExpressionParser } from "./parse-expression.js";
import * as problems from "./problems.js";
import type { BinaryOperator, Clause, Label } from "./tree.js";

const ordinals = ["first", "second", "third"];
export const labelWords: readonly string[] = [...ordinals, "nth", "last", "term"];

/** label = ("first" | "second" | "third" | "last" | "term") ":" | "nth" ":" integer "," */
export function parseLabel(cursor: Cursor<Token>): Label | undefined {
  if (!labelWords.includes(cursor.peek().key)) return undefined;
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

/** What follows a clause's label: [ accumulator ] value */
export function parseClauseBody(cursor: Cursor<Token>): Pick<Clause, "accumulator" | "value"> {
  const accumulator = isAccumulator(cursor.peek()) ? (cursor.next().key[0] as BinaryOperator) : undefined;
  return { accumulator, value: parseValue(cursor) };
}

/** value = expression | function ":" list | "rexec" [ ":" list ] */
function parseValue(cursor: Cursor<Token>): Clause["value"] {
  const expressions = new ExpressionParser(cursor, "clause");
  const { kind, key, span } = cursor.peek();
  if (cursor.eat("rexec")) {
    const list = cursor.eat(":") ? expressions.list() : { args: [] };
    if (cursor.peek().kind === "punctuation" && "(+-*/^".includes(cursor.peek().key)) {
      throw new ProblemSignal(problems.misplacedRexec(span));
    }
    return { kind: "rexec", ...list, span: cursor.spanFrom(span) };
  }
  if (kind === "word" && (cursor.at("=", 1) || isAccumulator(cursor.peek(1)))) {
    throw new ProblemSignal(problems.assignmentInMacro(span, cursor.peek(1).key));
  }
  if (labelWords.includes(key)) throw new ProblemSignal(problems.secondLabel(span));
  if (kind === "word" && cursor.at(":", 1)) return expressions.colonCall([...labelWords, "rexec"]);
  return expressions.sum();
}
