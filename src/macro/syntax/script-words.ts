import type { Cursor } from "../../source/cursor.js";
import { ProblemSignal } from "../../source/problem.js";
import type { Token } from "./lexer.js";
import * as problems from "./problems.js";

const constructs: readonly (readonly [string, RegExp])[] = [
  ["`if` statements", /^(?:if|else|else_?if|end_?if)$/],
  ["`while` loops", /^(?:while|end_?while)$/],
  ["`for` loops", /^(?:for|end_?for)$/],
  ["`do` loops", /^do$/],
  ["`function` definitions", /^(?:function|end_?function|return)$/],
];

const typeWords = /^(?:int|integer|real|double|float|complex|string|array|vector|matrix|var|let|const|local|global)$/;

/**
 * Refuses a line of HMD's wider script language by name. Its words are not reserved here:
 * `if = 1` assigns a variable, and a later line may start with that variable.
 */
export function refuseScriptConstruct(cursor: Cursor<Token>, variables: ReadonlySet<string>): void {
  const { kind, key, text, span } = cursor.peek();
  if (kind !== "word" || cursor.at("=", 1) || variables.has(text)) return;
  const construct = constructs.find(([, words]) => words.test(key))?.[0];
  if (construct) throw new ProblemSignal(problems.unsupported(construct, span));
  if (typeWords.test(key) && cursor.peek(1).kind === "word") {
    throw new ProblemSignal(problems.unsupported(`Declarations, like \`${key} x\`,`, span));
  }
}
