// Every mistake that the checks report.
import type { Problem } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { countOf, didYouMean, quote } from "../../source/wording.js";
import { builtin, builtinNames, constants, isBuiltin } from "../builtins.js";
import { limits } from "../limits.js";
import { isUnderscoreSymbol } from "../syntax/symbols.js";
import type { Call, MacroCall, Name } from "../syntax/tree.js";
import type { Macro } from "./program.js";

export function duplicateMacro(name: Name, earlier: Span): Problem {
  return {
    code: "duplicate-macro",
    message: `There is already a macro ${quote(name.text)}.`,
    span: name.span,
    notes: [{ message: "It is defined here.", span: earlier }],
  };
}

export function duplicateClause(word: string, span: Span, earlier: Span): Problem {
  return {
    code: `duplicate-${word}`,
    message: `A macro has at most one \`${word}\`.`,
    span,
    notes: [{ message: "The first is here.", span: earlier }],
  };
}

export function missingLast(span: Span): Problem {
  return {
    code: "missing-last",
    message: "A macro with `rexec` needs a `last` clause, which gives the innermost level its value.",
    span,
  };
}

export function labelledRexec(span: Span): Problem {
  return { code: "labelled-rexec", message: "`rexec` cannot have a label.", span };
}

export function claimInRecursion(span: Span, rexec: Span): Problem {
  return {
    code: "claim-in-recursion",
    message: "`first`, `second`, `third` and `nth` belong to looping macros.",
    span,
    notes: [{ message: "This makes the macro recursive.", span: rexec }],
  };
}

export function accumulatingTerm(span: Span): Problem {
  return { code: "accumulating-term", message: "`term` leaves the state alone, so it takes no accumulator.", span };
}

export function lineAboveTop(clausesAbove: number, span: Span): Problem {
  const message = `This points above the macro's first clause: it has ${countOf(clausesAbove, "clause")} above it.`;
  return { code: "line-out-of-range", message, span };
}

export function stackNeverPushed(span: Span): Problem {
  const message = "This reads the stack, but the macro has no `push`, so it is always 0.";
  return { severity: "warning", code: "stack-never-pushed", message, span };
}

export function wrongArity({ name, args, span }: Call): Problem {
  const { arity, variadic } = builtin(name);
  const wanted = `${variadic ? "at least " : ""}${countOf(arity, "argument")}`;
  return { code: "wrong-arity", message: `\`${name}\` takes ${wanted}, but has ${args.length}.`, span };
}

export function misplacedPush(span: Span): Problem {
  return { code: "misplaced-push", message: "`push` can only be the whole value of a clause.", span };
}

export function nameInMacro({ text, span }: Name): Problem {
  const suggestion =
    hintForName(text) ??
    didYouMean(text, [...builtinNames, ...constants.keys(), "rexec", "end_macro"]) ??
    "pass the value as an argument, and read it as `$1`";
  return { code: "unknown-name", message: `${quote(text)} is unknown: a macro sees no variables.`, span, suggestion };
}

export function unknownVariable({ text, span }: Name, variables: Iterable<string>, isMacro: boolean): Problem {
  if (isUnderscoreSymbol(text)) return symbolOutsideMacro(span);
  const suggestion = isMacro
    ? `to run this macro, write ${quote(`mexec(${text}, ...)`)}`
    : (hintForName(text) ?? didYouMean(text, variables));
  return { code: "unknown-name", message: `No earlier statement assigns ${quote(text)}.`, span, suggestion };
}

function hintForName(text: string): string | undefined {
  const name = text.toLowerCase();
  if (name === "infinity" || name === "inf") return "infinity is written `1/0`";
  if (name === "nan") return "NaN is written `0/0`";
  return isBuiltin(name) ? `this function needs its arguments, as in \`${name}(x)\`` : undefined;
}

export function symbolOutsideMacro(span: Span): Problem {
  return { code: "symbol-outside-macro", message: "This symbol has a meaning only inside a macro.", span };
}

export function unknownMacro({ text, span }: Name, macros: Iterable<string>): Problem {
  const suggestion = didYouMean(text, macros);
  return { code: "unknown-macro", message: `There is no macro ${quote(text)}.`, span, suggestion };
}

export function missingArgument(call: MacroCall, callee: Macro): Problem {
  const given = countOf(call.args.length, "argument");
  return {
    code: "missing-argument",
    message: `${quote(callee.name)} reads \`$${callee.arity}\`, but this call passes ${given} after the stop.`,
    span: call.span,
    notes: [{ message: "The macro is defined here.", span: callee.span }],
  };
}

export function callCycle(cycle: readonly Macro[], span: Span): Problem {
  const names = cycle.map(({ name }) => quote(name));
  const shown = names.length > 6 ? [...names.slice(0, 3), "...", ...names.slice(-2)] : names;
  return {
    code: "call-cycle",
    message: `This call closes a cycle: ${[...shown, names[0]].join(" -> ")}.`,
    span,
    suggestion: "a macro calls itself with `rexec`",
  };
}

export function chainTooLong(span: Span): Problem {
  const message = `The chain of calls that starts here is longer than the limit of ${countOf(limits.callChain, "macro")}.`;
  return { code: "call-chain-too-long", message, span };
}

export function tooManyClauses(span: Span): Problem {
  const message = `This macro, with those it calls, is longer than the limit of ${countOf(limits.clauses, "clause")}.`;
  return { code: "too-many-clauses", message, span };
}

export function chainTooWide(span: Span): Problem {
  return {
    code: "call-chain-too-wide",
    message: `The chain of calls that starts here is wider than the limit of ${countOf(limits.width, "value")}.`,
    span,
    suggestion: "spread calls with many arguments over several lines, rather than nest them",
  };
}

export function extension(what: string, span: Span): Problem {
  return { code: "strict-extension", message: `${what} is an extension to HMD, which \`strict\` forbids.`, span };
}
