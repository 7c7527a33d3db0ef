// Warnings about numbers and signs that the language reads otherwise than their writer may.
import type { Problem, ProblemLog } from "../../source/problem.js";
import type { SourceFile, Span } from "../../source/source-file.js";
import { constants } from "../builtins.js";
import { type Token, tokenize } from "../syntax/lexer.js";
import { type Value, walk } from "../syntax/tree.js";
import type { CheckedProgram } from "./program.js";

/** Whole numbers that a double cannot hold, as literals and as what `mod` divides. */
export function warnOfRoundedWholes(value: Value, file: SourceFile, log: ProblemLog): void {
  walk(value, (node) => {
    if (node.kind === "number" && node.value >= 2 ** 53 && Number.isFinite(node.value)) {
      const digits = /^(\d+)(?:\.0*)?$/.exec(file.slice(node.span))?.[1];
      if (digits && isRounded(BigInt(digits))) log.report(roundedLiteral(node.span, BigInt(node.value)));
    }
    const dividend = node.kind === "call" && node.name === "mod" ? node.args[0] : undefined;
    const exact = dividend && dividend.kind !== "number" ? exactValueOf(dividend) : undefined;
    if (exact !== undefined && isRounded(exact)) log.report(inexactRemainder(node.span));
  });
}

function isRounded(whole: bigint): boolean {
  return !Number.isFinite(Number(whole)) || BigInt(Number(whole)) !== whole;
}

/** Of sums, products and powers of whole literals, as far as doubles reach. */
function exactValueOf(node: Value): bigint | undefined {
  if (node.kind === "number") return Number.isInteger(node.value) ? BigInt(node.value) : undefined;
  if (node.kind === "group") return exactValueOf(node.operand);
  if (node.kind !== "binary") return undefined;
  const [left, right] = [exactValueOf(node.left), exactValueOf(node.right)];
  if (left === undefined || right === undefined || !Number.isFinite(Number(left) + Number(right))) return undefined;
  if (node.operator === "^")
    return right >= 0 && Number.isFinite(Number(left) ** Number(right)) ? left ** right : undefined;
  return { "+": left + right, "-": left - right, "*": left * right }[node.operator as string];
}

/** `months // 12`: a comment that would go on with the formula before it, were `//` Python's division. */
export function warnOfFloorDivisions(program: CheckedProgram, log: ProblemLog): void {
  const { file, macros, functions, statements } = program;
  if (!file.text.includes("//")) return;
  const variables = new Set(statements.map(({ target }) => target?.text));
  const warnAfter = ({ end }: Span, own: { has(name: string): boolean }): void => {
    const isName = ({ text, key }: Token): boolean =>
      own.has(text) || program.constants.has(text) || constants.has(key);
    slashes.lastIndex = end;
    const [whole, comment] = slashes.exec(file.text) ?? [];
    if (!whole || !comment || !isFormula(tokenize(comment).slice(0, -1), isName)) return;
    log.report(floorDivision({ start: end + whole.indexOf("/"), end: end + whole.trimEnd().length }));
  };
  for (const { declarations, contracts, clauses, names } of macros.values()) {
    for (const { value, name } of declarations) if (value.span !== name.span) warnAfter(value.span, names);
    for (const { value } of [...contracts, ...clauses]) warnAfter(value.span, names);
  }
  for (const { extent, names } of [...program.constants.values(), ...functions.values()]) warnAfter(extent, names);
  for (const { span, target } of statements)
    warnAfter(span, { has: (name) => variables.has(name) && name !== target?.text });
}

const slashes = /[^\S\n]*\/\/([^\n#]*)/y;

/** Whether operands and operators take turns, with no word that means nothing. */
function isFormula(tokens: readonly Token[], isName: (token: Token) => boolean): boolean {
  const shape = tokens.map((token, position) => {
    if (token.kind === "word") return tokens[position + 1]?.key === "(" ? "" : isName(token) ? "x" : "?";
    return token.kind === "number" || token.kind === "symbol" ? "x" : token.key;
  });
  return /^\(*x\)*(?:[-+*/^,]-?\(*x\)*)*$/.test(shape.join(""));
}

function roundedLiteral(span: Span, value: bigint): Problem {
  const message = `Above 2^53 doubles skip whole numbers, so this is read as ${value}.`;
  return {
    severity: "warning",
    code: "rounded-literal",
    message,
    span,
    suggestion: "if that is near enough, write it with an exponent, as in `6.02e23`",
  };
}

function inexactRemainder(span: Span): Problem {
  return {
    severity: "warning",
    code: "inexact-remainder",
    message: "What this divides is above 2^53 and has been rounded, so the remainder is wrong.",
    span,
    suggestion: "`powmod(a, b, m)` and `mulmod(a, b, m)` are exact",
  };
}

function floorDivision(span: Span): Problem {
  return {
    severity: "warning",
    code: "floor-division",
    message: "`//` starts a comment, so nothing is divided here.",
    span,
    suggestion: "to divide and round down, write `floor(a / b)`; if this is a comment, start it with `#`",
  };
}
