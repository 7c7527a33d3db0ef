import { numberValue } from "../../source/characters.js";
import type { Cursor } from "../../source/cursor.js";
import { ProblemSignal } from "../../source/problem.js";
import { limits } from "../limits.js";
import { isAccumulator, type Token } from "./lexer.js";
import { isAssignmentAhead } from "./lookahead.js";
import { ExpressionParser, parseName } from "./parse-expression.js";
import * as problems from "./problems.js";
import type { Assignment, BinaryOperator, Clause, Label, Name } from "./tree.js";

const ordinals = ["first", "second", "third"];
export const labelWords: readonly string[] = [...ordinals, "nth", "last", "term"];

/** `names` are those that the macro declares. `term` is a good name for a variable, so there only the colon makes a label. */
function atLabel(cursor: Cursor<Token>, names: ReadonlySet<string>): boolean {
  const { key, text } = cursor.peek();
  return labelWords.includes(key) && (cursor.at(":", 1) || !names.has(text));
}

/** label = ("first" | "second" | "third" | "last" | "term") ":" | "nth" ":" integer "," */
export function parseLabel(cursor: Cursor<Token>, names: ReadonlySet<string>): Label | undefined {
  if (!atLabel(cursor, names)) return undefined;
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
  names: ReadonlySet<string>,
): Pick<Clause, "accumulator" | "value"> {
  if (isAssignmentAhead(cursor)) return { accumulator: undefined, value: parseAssignment(cursor, names) };
  return { accumulator: parseAccumulator(cursor), value: parseValue(cursor, names) };
}

function parseAccumulator(cursor: Cursor<Token>): BinaryOperator | undefined {
  return isAccumulator(cursor.peek()) ? (cursor.next().key[0] as BinaryOperator) : undefined;
}

/** assignment = name { "," name } ("=" | accumulator) (list | function ":" list) */
function parseAssignment(cursor: Cursor<Token>, names: ReadonlySet<string>): Assignment {
  const targets: [Name, ...Name[]] = [parseName(cursor, "a variable")];
  while (cursor.eat(",")) targets.push(parseName(cursor, "a variable"));
  const operator = parseAccumulator(cursor);
  if (!operator) cursor.expect("=");
  const expressions = new ExpressionParser(cursor, "clause", names);
  const isColonCall = cursor.peek().kind === "word" && cursor.at(":", 1) && !cursor.at("rexec");
  const list = isColonCall ? { args: [expressions.colonCall([])] } : expressions.list(undefined, limits.variables);
  return { kind: "assignment", targets, operator, ...list, span: cursor.spanFrom(targets[0].span) };
}

/** value = expression | function ":" list | "rexec" [ ":" list ] */
function parseValue(cursor: Cursor<Token>, names: ReadonlySet<string>): Clause["value"] {
  const expressions = new ExpressionParser(cursor, "clause", names);
  const { kind, span } = cursor.peek();
  if (cursor.eat("rexec")) {
    const list = cursor.eat(":") ? expressions.list() : { args: [] };
    if (cursor.peek().kind === "punctuation" && "(+-*/^".includes(cursor.peek().key)) {
      throw new ProblemSignal(problems.misplacedRexec(span));
    }
    return { kind: "rexec", ...list, span: cursor.spanFrom(span) };
  }
  if (atLabel(cursor, names)) throw new ProblemSignal(problems.secondLabel(span));
  if (kind === "word" && cursor.at(":", 1)) return expressions.colonCall([...labelWords, "rexec"]);
  return expressions.expression();
}
