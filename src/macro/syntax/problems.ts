// Every mistake that the parser reports.
import type { Problem } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { countOf, misspelling, quote, replacement } from "../../source/wording.js";
import { builtin, builtinNames, maxArityOf } from "../builtins.js";
import { limits } from "../limits.js";
import type { Name, TightComma } from "./tree.js";

export const lengthHint = "the size of a list is `length(c)`";
export const assignmentHint = "an assignment is written `x = 1`";
export const choiceHint = "choose between values with `true(condition, a, b)`, as in `true($1 > 0, 1, -1)`";

export function unexpected(wanted: string, found: string, span: Span, suggestion?: string): Problem {
  return { code: "unexpected-token", message: `Expected ${wanted}, but found ${found}.`, span, suggestion };
}

export function unsupported(
  construct: string,
  span: Span,
  suggestion = "a file holds macros, and statements of the form `name = expression`",
): Problem {
  return { code: "unsupported", message: `${construct} are not supported.`, span, suggestion };
}

const commaWordings = {
  decimal: {
    code: "decimal-comma",
    message: "This looks like a decimal comma, but numbers take a decimal point.",
    remedy: "write a point",
    separators: ["."],
  },
  thousands: {
    code: "thousands-separator",
    message: "This looks like a number with thousands separators, but numbers take none.",
    remedy: "write the digits alone",
    separators: [""],
  },
  either: {
    code: "decimal-comma",
    message: "This looks like a thousands separator or a decimal comma, but numbers take neither.",
    remedy: "leave it out, or write a point",
    separators: [".", ""],
  },
} as const;

export function commaInNumber({ meaning, text, isInList, span }: TightComma): Problem {
  const { code, message, remedy, separators } = commaWordings[meaning];
  const suggestion = `${remedy}; if these are separate values, put a space after the comma`;
  const fixes = [...separators, ...(isInList ? [", "] : [])].map((mark) => ({
    span,
    text: text.replaceAll(",", mark),
  }));
  return { code, message, span, suggestion, fixes };
}

export function misspeltEnd(text: string, span: Span): Problem {
  return { ...unexpected("`end_macro`", quote(text), span), fixes: replacement(span, "end_macro") };
}

export function macroCallWithColon(span: Span): Problem {
  return unexpected("`(`", "`:`", span, "`mexec` takes parentheses, as in `mexec(Name, 10)`");
}

/** `last` is where the macro seems to end. */
export function unterminatedMacro({ text, span }: Name, last: Span): Problem {
  const fixes = [{ span: last, text: "end_macro", isLineBelow: true } as const];
  return { code: "unterminated-macro", message: `Macro ${quote(text)} has no \`end_macro\`.`, span, fixes };
}

export function strayEnd(span: Span): Problem {
  return { code: "stray-end-macro", message: "This `end_macro` has no `macro` above it.", span };
}

export function clauseOutsideMacro(span: Span): Problem {
  return {
    code: "clause-outside-macro",
    message: "This is a clause, and belongs between `macro` and `end_macro`.",
    span,
  };
}

export function complexNumber(span: Span): Problem {
  return unsupported("Complex numbers", span, "keep the real and the imaginary part in two variables");
}

export function assignedElement(span: Span): Problem {
  return unsupported(
    "Arrays with elements that can be assigned",
    span,
    "a list is read-only: write it whole, as in `c = [1, 2, 3]`",
  );
}

const listHint = "name it in the head, as in `macro M(c[])`, and pass it";

export function listInMacro(span: Span): Problem {
  return { code: "list-in-macro", message: "A macro gets its lists as arguments.", span, suggestion: listHint };
}

export function listVariable(span: Span): Problem {
  return { code: "list-in-macro", message: "A variable holds a number, not a list.", span, suggestion: listHint };
}

export function lateVariables(span: Span, firstClause: Span): Problem {
  const notes = [{ message: "The first clause is here.", span: firstClause }];
  return { code: "misplaced-var", message: "`var` belongs above the macro's first clause.", span, notes };
}

export function unusableName({ text, span }: Name): Problem {
  const message = `${quote(text)} has a meaning of its own in a macro, and cannot name a parameter or variable.`;
  return { code: "unusable-name", message, span };
}

export function tooManyVariables(span: Span): Problem {
  return { code: "too-many-variables", message: `A macro has at most ${countOf(limits.variables, "variable")}.`, span };
}

export function chainedComparison(span: Span): Problem {
  const suggestion = "write `inside(x, a, b)`, or a product such as `(a < x) * (x < b)`";
  return { code: "chained-comparison", message: "Comparisons do not chain.", span, suggestion };
}

/** `count` is the number of its arguments, and `others` are the words besides functions that could stand there. */
export function unknownFunction(name: Name, count: number, others: readonly string[]): Problem {
  const fitting = builtinNames.filter((name) => count >= builtin(name).arity && count <= maxArityOf(name));
  const key = name.text.toLowerCase();
  if (key === "ln")
    return { ...noFunction(name, "the natural logarithm is `log`"), fixes: replacement(name.span, "log") };
  const hint = hintForForeignFunction(key);
  return hint ? noFunction(name, hint) : { ...calledMacro(name), ...misspelling(name, [...fitting, ...others]) };
}

export function calledMacro(name: Name): Problem {
  return noFunction(name, `to run a macro, write ${quote(`mexec(${name.text}, ...)`)}`);
}

function noFunction({ text, span }: Name, suggestion: string): Problem {
  return { code: "unknown-function", message: `There is no function ${quote(text)}.`, span, suggestion };
}

const laterOrdinals = ["fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

function hintForForeignFunction(name: string): string | undefined {
  if (name === "len" || name === "size") return lengthHint;
  if (/^(?:sum|mean|average)$/.test(name))
    return "a macro is the loop: `+= c[@0]`, run `length(c)` times, adds up a list";
  if (name === "pow" || name === "power") return "a power is written `a ^ b`";
  if (name === "if" || name === "iif") return choiceHint;
  const position = laterOrdinals.indexOf(name);
  return position < 0 ? undefined : `the ${name} iteration is claimed with \`nth : ${position + 4}, value\``;
}

export function misplacedRexec(span: Span): Problem {
  return {
    code: "misplaced-rexec",
    message: "`rexec` can only be the whole value of a clause.",
    span,
    suggestion: "write `rexec` or `rexec : a, b` on a line of its own, and read its result below as `&0`",
  };
}

export function secondLabel(span: Span): Problem {
  return { code: "second-label", message: "A clause takes one label, in front of any accumulator.", span };
}

export function invalidNth(span: Span): Problem {
  return { code: "invalid-nth", message: "`nth` takes a whole number from 1 to 2^53 - 1.", span };
}

export function ambiguousSign(base: string, span: Span): Problem {
  return {
    code: "ambiguous-sign",
    message: `${quote(`-${base} ^ x`)} is ambiguous: the sign may belong to the base or to the power.`,
    span,
    suggestion: `write ${quote(`(-${base}) ^ x`)} or ${quote(`-(${base} ^ x)`)}`,
    fixes: replacement(span, `(-${base})`),
  };
}

export function historyWithoutZero(text: string, span: Span): Problem {
  return {
    code: "invalid-symbol",
    message: `There is no symbol ${quote(text)}.`,
    span,
    suggestion: `did you mean ${quote(`&0${text.slice(1)}`)}, an earlier iteration's state?`,
    fixes: replacement(span, `&0${text.slice(1)}`),
  };
}

export function leadingZero(text: string, span: Span): Problem {
  const suggestion = `these are numbered \`${text[0]}1\`, \`${text[0]}2\`, ...`;
  return { code: "invalid-symbol", message: `There is no symbol ${quote(text)}.`, span, suggestion };
}

export function offsetTooLarge(span: Span): Problem {
  return { code: "invalid-symbol", message: "A counter's offset is at most 2^53 - 1.", span };
}

export function historyTooDeep(span: Span): Problem {
  const message = `The history reaches back at most ${countOf(limits.historyDepth, "iteration")}.`;
  return { code: "history-too-deep", message, span };
}

export function tooManyArguments(span: Span): Problem {
  return {
    code: "too-many-arguments",
    message: `A call takes at most ${countOf(limits.arguments, "argument")}.`,
    span,
  };
}

export function nestedTooDeeply(span: Span): Problem {
  const message = `This expression is nested deeper than the limit of ${countOf(limits.nesting, "level")}.`;
  return { code: "nesting-too-deep", message, span, suggestion: "split it into several clauses or statements" };
}

export function tooManyOperators(span: Span): Problem {
  const message = `This expression is longer than the limit of ${countOf(limits.operators, "operator")}.`;
  return { code: "expression-too-long", message, span, suggestion: "split it into several clauses or statements" };
}

/** `next` is the token after the name. */
export function calledName(name: Name, next: string): Problem {
  if (next !== "(") return noFunction(name, assignmentHint);
  return noFunction(name, `an element of a list is ${quote(`${name.text}[0]`)}, and a product is written with \`*\``);
}

export function defaultValue(span: Span): Problem {
  return unsupported("Default values", span, "a call passes every parameter that the head names");
}
