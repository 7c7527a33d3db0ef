// Every mistake that the parser reports.
import type { Problem } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { countOf, misspelling, quote, replacement } from "../../source/wording.js";
import { builtin, builtinNames, isReducer, maxArityOf } from "../builtins.js";
import { limits } from "../limits.js";
import type { Clause, Contract, DefinitionSyntax, Name, TightComma } from "./tree.js";

export const lengthHint = "the size of a list is `length(c)`";
export const assignmentHint = "an assignment is written `x = 1`";
export const choiceHint = "choose between values with `if(condition, a, b)`, as in `if(x > 0, 1, -1)`";

export function unexpected(wanted: string, found: string, span: Span, suggestion?: string): Problem {
  return { code: "unexpected-token", message: `Expected ${wanted}, but found ${found}.`, span, suggestion };
}

export function unsupported(
  construct: string,
  span: Span,
  suggestion = "a file holds macros, constants, functions, and statements of the form `name = expression`",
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
    "Arrays other than those of a macro's `var` lines",
    span,
    "a list is read-only: write it whole, as in `c = [1, 2, 3]`; a macro can declare `var v[3]`, and assign `v[0] = 1`",
  );
}

const listHint = "name it in the head, as in `macro M(c[])`, and pass it; or define it outside, as `const c = [1, 2]`";

export function listInMacro(span: Span, what = "macro"): Problem {
  return {
    code: "list-in-macro",
    message: `A ${what} gets its lists as arguments or constants.`,
    span,
    suggestion: listHint,
  };
}

export function arrayWithoutSize(span: Span): Problem {
  return { code: "list-in-macro", message: "An array needs its size, as in `var v[10]`.", span, suggestion: listHint };
}

export function arrayWithValue(span: Span): Problem {
  const suggestion = "fill it in a clause, as in `first : v[i] = 1 for i = 0 to length(v) - 1`";
  return { code: "list-in-macro", message: "An array starts as zeros, and takes no first value.", span, suggestion };
}

export function lateVariables(span: Span, above: Clause | Contract): Problem {
  const what = "kind" in above ? "contract" : "clause";
  const notes = [{ message: `The first ${what} is here.`, span: above.span }];
  return { code: "misplaced-var", message: `\`var\` belongs above the macro's first ${what}.`, span, notes };
}

export function definitionInMacro(kind: DefinitionSyntax["kind"], span: Span): Problem {
  const suggestion =
    kind === "constant" ? "inside, write `var x = 1`" : "an element of an array is assigned with `v[i] = 1`";
  return { code: "misplaced-definition", message: `A ${kind} is defined outside any macro.`, span, suggestion };
}

export function textWanted(span: Span): Problem {
  const message = "A contract's test can be followed only by a text in double quotes, on one line.";
  return { code: "unexpected-token", message, span, suggestion: "to test two conditions, write `and(a, b)`" };
}

export function labelledContract(span: Span): Problem {
  return { code: "second-label", message: "A contract is no clause, and takes no label or accumulator.", span };
}

export function assignedIndex({ text, span }: Name): Problem {
  const message = `${quote(text)} is the index of this range, and only a variable can be assigned.`;
  return { code: "assignment-in-macro", message, span };
}

export function unusableName({ text, span }: Name): Problem {
  const message = `${quote(text)} has a meaning of its own in a macro, and cannot be a name.`;
  return { code: "unusable-name", message, span };
}

export function tooManyVariables(span: Span): Problem {
  return { code: "too-many-variables", message: `A macro has at most ${countOf(limits.variables, "variable")}.`, span };
}

export function chainedComparison(span: Span): Problem {
  const suggestion = "write `inside(x, a, b)`, or `and(a < x, x < b)`";
  return { code: "chained-comparison", message: "Comparisons do not chain.", span, suggestion };
}

/** `count` is the number of its arguments, and `others` are the words besides built-in functions that could stand there. */
export function unknownFunction(name: Name, count: number, others: readonly string[]): Problem {
  const key = name.text.toLowerCase();
  if (isReducer(key)) {
    const suggestion = "write `a + b` or `a * b`, or give a range, as in `sum(i ^ 2 for i = 1 to n)`";
    return { ...noFunction(name, suggestion), message: `${quote(name.text)} takes one value and a range.` };
  }
  const ours = otherSpellings.get(key);
  if (ours) return { ...noFunction(name, `here it is called ${quote(ours)}`), fixes: replacement(name.span, ours) };
  const hint = hintForForeignFunction(key);
  if (hint) return noFunction(name, hint);

  const fitting = builtinNames.filter((name) => count >= builtin(name).arity && count <= maxArityOf(name));
  // Names this short are all near each other. A slip seldom changes the first letter and another as well.
  const alike = [...others, ...fitting, "sum", "product"].filter((other) => {
    const folded = other.toLowerCase();
    return (
      folded[0] === key[0] || folded.slice(1) === key.slice(1) || folded.slice(1) === key || key.slice(1) === folded
    );
  });
  return { ...noFunction(name, undefined), ...misspelling(name, alike) };
}

export function calledMacro(name: Name): Problem {
  const run = quote(`mexec(${name.text}, ...)`);
  return noFunction(name, `to run a macro, write ${run}; to define a function, ${quote(`${name.text}(x) = ...`)}`);
}

function noFunction({ text, span }: Name, suggestion: string | undefined): Problem {
  return { code: "unknown-function", message: `There is no function ${quote(text)}.`, span, suggestion };
}

const otherSpellings: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ln: "log",
    iif: "if",
    ceiling: "ceil",
    sgn: "sign",
    arcsin: "asin",
    arccos: "acos",
    arctan: "atan",
    modpow: "powmod",
    gammaln: "lgamma",
  }),
);

const foreignFunctions: readonly (readonly [names: RegExp, hint: string])[] = [
  [/^(?:len|size|count)$/, lengthHint],
  [/^(?:mean|average|avg)$/, "divide a sum by its count, as in `(a + b) / 2`"],
  [/^pow(?:er)?$/, "a power is written `a ^ b`"],
  [/^(?:rand|rnd|uniform|randbetween|randint)$/, "`random(seed, i)` is the i-th uniform draw of a seed"],
  [/^(?:randn|rnorm|gauss)$/, "`normal(seed, i)` is the i-th normal draw of a seed"],
  [/^(?:norms?dist|normcdf|pnorm)$/, "the normal distribution function is `erfc(-x / sqrt(2)) / 2`"],
  [/^fact(?:orial)?$/, "a factorial is `product(i for i = 1 to n)`"],
  [/^(?:int|fix)$/, "`floor` rounds down, and `trunc` towards zero"],
  [/^sqr$/, "a square is `x ^ 2`, and its root `sqrt(x)`"],
  [/^(?:pi|e)$/, "it is a constant, and takes no parentheses"],
];

const laterOrdinals = ["fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

function hintForForeignFunction(name: string): string | undefined {
  const position = laterOrdinals.indexOf(name);
  if (position >= 0) return `the ${name} iteration is claimed with \`nth : ${position + 4}, value\``;
  return foreignFunctions.find(([names]) => names.test(name))?.[1];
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
  return { code: "nesting-too-deep", message, span, suggestion: "split it into parts" };
}

export function tooManyOperators(span: Span): Problem {
  const message = `This expression is longer than the limit of ${countOf(limits.operators, "operator")}.`;
  return { code: "expression-too-long", message, span, suggestion: "split it into parts" };
}

/** `next` is the token after the name. */
export function calledName(name: Name, next: string): Problem {
  if (next !== "(") return noFunction(name, assignmentHint);
  return noFunction(name, `an element of a list is ${quote(`${name.text}[0]`)}, and a product is written with \`*\``);
}

export function defaultValue(span: Span): Problem {
  return unsupported("Default values", span, "a call passes every parameter that the head names");
}
