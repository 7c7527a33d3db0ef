import type { Cursor } from "../../source/cursor.js";
import { ProblemSignal } from "../../source/problem.js";
import type { Token } from "./lexer.js";
import { countArguments } from "./lookahead.js";
import * as problems from "./problems.js";

const loopHint = "a macro is the loop: its clauses run once in each iteration, and `term` can end it early";
const rangeHint = `${loopHint}; a range is written \`sum(c[i] for i = 0 to n)\` or \`v[i] = 0 for i = 0 to n\``;

const declarationHint = "inside a macro, write `var x = 1`; outside, `x = 1` or `const x = 1`";

const constructs: readonly { readonly name: string; readonly words: RegExp; readonly hint?: string }[] = [
  { name: "`if` statements", words: /^(?:if|else|else_?if|end_?if)$/, hint: problems.choiceHint },
  { name: "`while` loops", words: /^(?:while|end_?while)$/, hint: loopHint },
  { name: "`for` loops", words: /^(?:for|end_?for)$/, hint: rangeHint },
  { name: "`do` loops", words: /^do$/, hint: loopHint },
  {
    name: "`function` definitions",
    words: /^(?:function|end_?function|return)$/,
    hint: "a function is written `name(a, b) = expression`",
  },
];

const typeWords = /^(?:int|integer|real|double|float|complex|string|array|vector|matrix|var|let|const|local|global)$/;

/**
 * Refuses a line of HMD's wider script language by name. Its words are not reserved here:
 * `if = 1` assigns a variable, and a later line may start with that variable.
 */
export function refuseScriptConstruct(cursor: Cursor<Token>, isName: (text: string) => boolean): void {
  const { kind, key, text, span } = cursor.peek();
  if (kind !== "word" || cursor.at("=", 1) || isName(text)) return;
  if (key === "if" && (cursor.at(":", 1) || (cursor.at("(", 1) && countArguments(cursor, 1) > 1))) return;
  const construct = constructs.find(({ words }) => words.test(key));
  if (construct) throw new ProblemSignal(problems.unsupported(construct.name, span, construct.hint));
  if (atDeclaration(cursor)) {
    throw new ProblemSignal(problems.unsupported(`Declarations, like \`${key} x\`,`, span, declarationHint));
  }
}

export function atDeclaration(cursor: Cursor<Token>): boolean {
  return cursor.peek(1).kind === "word" && typeWords.test(cursor.peek().key);
}
