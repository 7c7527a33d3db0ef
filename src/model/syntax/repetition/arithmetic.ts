// The whole numbers in the head of a `for`, and between the braces of a name. They are needed before anything is parsed.
import { pow } from "../../../math/index.js";
import { type Problem, type ProblemLog, refuse } from "../../../source/problem.js";
import { maxInteger } from "../../runtime/kernel/limits.js";
import { foresee } from "../foresight.js";
import { parseExpression } from "../parse-expression.js";
import { unfinishedLine } from "../problems.js";
import { Reader } from "../reader.js";
import { amend, type Place, type Token } from "../token.js";
import type { Expression } from "../tree.js";
import * as problems from "./problems.js";

const operations: Partial<Record<string, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  mod: (left, right) => left % right,
  "**": pow,
};

const functions = new Map<string, (...args: number[]) => number>([
  ["trunc", Math.trunc],
  ["abs", Math.abs],
  ["min", Math.min],
  ["max", Math.max],
]);

const known = /* @__PURE__ */ foresee([]);

/** `tokens` have their macros and counters replaced, and end with `closer` if one is due. A mistake gives undefined. */
export function wholeValue(tokens: readonly Token[], closer: string | undefined, log: ProblemLog): number | undefined {
  const last = tokens.at(-1) as Token;
  const problem = (span: Place): Problem => unfinishedLine("a number", span);
  const end = amend(last, { kind: "end", key: "", startsLine: true, span: { ...last.span }, problem });
  const reader = new Reader([...tokens, end], log, { known });
  return reader.attempt(() => {
    const expression = parseExpression(reader);
    if (closer) reader.expectOnLine(closer);
    if (!reader.atEnd) reader.fail("the end of the line");
    const value = evaluate(expression);
    if (Number.isInteger(value) && Math.abs(value) <= maxInteger) return value + 0;
    return refuse(problems.notWhole(value, expression.span));
  });
}

function evaluate(node: Expression): number {
  if (node.kind === "number") return node.value;
  if (node.kind === "unary" && node.operator === "-") return -evaluate(node.operand);
  const callee = node.kind === "call" && functions.get(node.name.key);
  if (callee && callee.length === node.args.length) return callee(...node.args.map(evaluate));
  const operation = node.kind === "binary" && operations[node.operator];
  if (operation) return operation(evaluate(node.left), evaluate(node.right));
  return refuse(problems.notKnownYet("name" in node ? node.name : undefined, node.span));
}
