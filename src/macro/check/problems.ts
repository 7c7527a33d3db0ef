// The mistakes that the checks report. `warnings.ts` and `misreadings.ts` word their own.
import type { Advice, Problem } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { countOf, misspelling, quote } from "../../source/wording.js";
import { builtin, builtinNames, constants, isBuiltin } from "../builtins.js";
import { limits } from "../limits.js";
import { isUnderscoreSymbol } from "../syntax/symbols.js";
import type { Application, Assignment, BinaryOperator, Call, Contract, MacroCall, Name } from "../syntax/tree.js";
import type { Binding, Definition, FileNames, Macro } from "./program.js";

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
  const { arity, variadic, optional } = builtin(name);
  const wanted = optional
    ? `${arity} or ${arity + 1} arguments`
    : `${variadic ? "at least " : ""}${countOf(arity, "argument")}`;
  const suggestion = /^(?:random|normal)$/.test(name)
    ? `\`${name}(seed, i)\` is the i-th draw of a seed, as in \`${name}(1, @0)\``
    : undefined;
  return { code: "wrong-arity", message: `\`${name}\` takes ${wanted}, but has ${args.length}.`, span, suggestion };
}

export function wrongArguments({ args, span }: Application, callee: Definition): Problem {
  const message = `${quote(callee.name)} takes ${countOf(callee.parameters.length, "argument")}, but has ${args.length}.`;
  return { code: "wrong-arity", message, span, notes: definedHere(callee) };
}

function definedHere({ span }: Definition): NonNullable<Problem["notes"]> {
  return [{ message: "It is defined here.", span }];
}

export function alreadyDefined({ text, span }: Name, earlier: Definition): Problem {
  const message = `There is already a ${earlier.kind} ${quote(text)}.`;
  return { code: "duplicate-name", message, span, notes: definedHere(earlier) };
}

export function assignedConstant({ text, span }: Name, constant: Definition): Problem {
  const message = `${quote(text)} is a constant, and only a variable can be assigned.`;
  return { code: "assigned-constant", message, span, notes: definedHere(constant) };
}

export function assignedArray({ text, span }: Name): Problem {
  const suggestion = `assign its elements, as in ${quote(`${text}[i] = 0 for i = 0 to length(${text}) - 1`)}`;
  return {
    code: "list-as-number",
    message: `${quote(text)} is an array, and cannot be assigned whole.`,
    span,
    suggestion,
  };
}

export function laterConstant(span: Span, constant: Definition): Problem {
  const message = "A constant can read only the constants above it.";
  return { code: "read-before-declaration", message, span, notes: definedHere(constant) };
}

export function nameInDefinition(
  name: Name,
  kind: Definition["kind"],
  isOfFile: boolean,
  known: Iterable<string>,
): Problem {
  const { text, span } = name;
  if (isOfFile) {
    const message = `${quote(text)} is a variable of the file, and a ${kind} sees none of those.`;
    return {
      code: "unknown-name",
      message,
      span,
      suggestion: `make it a constant, with ${quote(`const ${text} = ...`)}`,
    };
  }
  const message = `There is no ${kind === "function" ? "parameter or " : ""}constant ${quote(text)}.`;
  return { code: "unknown-name", message, span, ...(misspelling(name, known) ?? hintForName(text)) };
}

export function symbolInContract(kind: Contract["kind"], span: Span): Problem {
  const result = kind === "ensure" ? "the result as `$0`, " : "";
  const message = `\`${kind}\` can read only ${result}arguments, variables, constants and the counters.`;
  return { code: "symbol-in-contract", message, span };
}

export function tooManyDefinitions(span: Span): Problem {
  const message = `A file has at most ${countOf(limits.definitions, "constant")} and functions.`;
  return { code: "too-many-definitions", message, span };
}

export function rangesTooDeep(span: Span): Problem {
  const message = `This has more than the limit of ${countOf(limits.ranges, "range")} inside each other.`;
  return { code: "nesting-too-deep", message, span };
}

export function tooLargeWrittenOut(excess: string, limit: number, span: Span): Problem {
  return {
    code: "too-large-written-out",
    message: `With its functions, constants and ranges written out, this ${excess} than the limit of ${countOf(limit, "operation")}.`,
    span,
    suggestion: "a macro is compiled once, however often `mexec` calls it",
  };
}

export function misplacedPush(span: Span): Problem {
  return { code: "misplaced-push", message: "`push` can only be the whole value of a clause.", span };
}

export function nameInMacro(name: Name, declared: Iterable<string>): Problem {
  const { text, span } = name;
  const advice = misspelling(name, declared) ??
    hintForName(text) ??
    misspelling(name, [...builtinNames, ...constants.keys(), "rexec", "end_macro"]) ?? {
      suggestion: `name it in the macro's head, or declare it with ${quote(`var ${text}`)}`,
    };
  return { code: "unknown-name", message: `This macro has no parameter or variable ${quote(text)}.`, span, ...advice };
}

export function fileVariableInMacro({ text, span }: Name): Problem {
  return {
    code: "unknown-name",
    message: `${quote(text)} is a variable of the file, and a macro sees none of those.`,
    span,
    suggestion: `pass it as an argument, and read it as \`$1\` or name it in the head: ${quote(`macro M(${text})`)}; or make it a constant, with \`const\``,
  };
}

export function duplicateName({ text, span }: Name, earlier: Span): Problem {
  const notes = [{ message: "It is declared here.", span: earlier }];
  return { code: "duplicate-name", message: `This macro already declares ${quote(text)}.`, span, notes };
}

export function readTooEarly(span: Span, { span: declaration }: Binding): Problem {
  return {
    code: "read-before-declaration",
    message: "A variable's first value can read only the variables before it.",
    span,
    notes: [{ message: "This one is declared here.", span: declaration }],
  };
}

export function symbolInDeclaration(span: Span): Problem {
  return {
    code: "symbol-in-declaration",
    message: "A variable's first value can read only arguments and earlier variables.",
    span,
    suggestion: "assign it in a clause",
  };
}

export function undeclaredTarget(
  { text, span }: Name,
  operator: BinaryOperator | undefined,
  names: ReadonlyMap<string, Binding>,
): Problem {
  const variables = [...names].filter(([, { kind }]) => kind === "variable").map(([name]) => name);
  const otherwise = operator ? `; to change the state, start the clause with \`${operator}=\`` : "";
  return {
    code: "assignment-in-macro",
    message: `This macro declares no variable ${quote(text)}.`,
    span,
    suggestion: `write ${quote(`var ${text}`)} above the first clause${otherwise}`,
    ...misspelling({ text, span }, variables),
  };
}

export function assignedParameter({ text, span }: Name): Problem {
  return {
    code: "assignment-in-macro",
    message: `${quote(text)} is a parameter, and only a variable can be assigned.`,
    span,
    suggestion: `start a variable from it, as in ${quote(`var current = ${text}`)}`,
  };
}

export function assignedTwice({ text, span }: Name): Problem {
  return { code: "duplicate-name", message: `This clause already assigns ${quote(text)}.`, span };
}

export function unevenAssignment({ targets, args, span }: Assignment): Problem {
  const message = `This assigns ${countOf(args.length, "value")} to ${countOf(targets.length, "variable")}.`;
  return { code: "uneven-assignment", message, span };
}

export function assigningTerm(span: Span): Problem {
  const message = "`term` is a test, and cannot assign.";
  return { code: "assigning-term", message, span, suggestion: "to compare, write `==`" };
}

export function numberWanted(span: Span): Problem {
  const suggestion = "`c[0]` is an element of the list `c`, and a macro takes a list if its head has `c[]`";
  return { code: "list-as-number", message: "This is a list, where a number is needed.", span, suggestion };
}

export function listWanted(span: Span): Problem {
  const suggestion = "a list is written `[1, 2, 3]` in a statement, and `c[]` in a macro's head";
  return { code: "number-as-list", message: "This is a number, where a list is needed.", span, suggestion };
}

export function unknownVariable(
  { text, span }: Name,
  variables: Iterable<string>,
  { macros, functions }: FileNames,
): Problem {
  if (isUnderscoreSymbol(text)) return symbolOutsideMacro(span);
  const advice = macros.has(text)
    ? { suggestion: `to run this macro, write ${quote(`mexec(${text}, ...)`)}` }
    : (hintForName(text, functions.has(text) || undefined) ?? misspelling({ text, span }, variables));
  return { code: "unknown-name", message: `No earlier statement assigns ${quote(text)}.`, span, ...advice };
}

function hintForName(text: string, isFunction = isBuiltin(text.toLowerCase())): Advice | undefined {
  const name = text.toLowerCase();
  if (name === "infinity" || name === "inf") return { suggestion: "infinity is written `1/0`" };
  if (name === "nan") return { suggestion: "NaN is written `0/0`" };
  return isFunction ? { suggestion: `this function needs its arguments, as in ${quote(`${text}(x)`)}` } : undefined;
}

export function symbolOutsideMacro(span: Span): Problem {
  return { code: "symbol-outside-macro", message: "This symbol has a meaning only inside a macro.", span };
}

export function unknownMacro({ text, span }: Name, macros: Iterable<string>): Problem {
  const advice = misspelling({ text, span }, macros);
  return { code: "unknown-macro", message: `There is no macro ${quote(text)}.`, span, ...advice };
}

export function missingArgument(call: MacroCall, callee: Macro): Problem {
  const given = countOf(call.args.length, "argument");
  const named = callee.parameters[call.args.length]?.name;
  const need = named ? `needs ${quote(named.text)}` : `reads \`$${callee.arity}\``;
  return {
    code: "missing-argument",
    message: `${quote(callee.name)} ${need}, but this call passes ${given} after the stop.`,
    span: call.span,
    notes: [{ message: "The macro is defined here.", span: callee.span }],
  };
}

export function callCycle(cycle: readonly { readonly name: string }[], span: Span): Problem {
  const names = cycle.map(({ name }) => quote(name));
  const shown = names.length > 6 ? [...names.slice(0, 3), "...", ...names.slice(-2)] : names;
  return {
    code: "call-cycle",
    message: `This call closes a cycle: ${[...shown, names[0]].join(" -> ")}.`,
    span,
    suggestion: "a macro calls itself with `rexec`",
  };
}

export function definitionCycle(cycle: readonly Definition[], span: Span): Problem {
  return {
    ...callCycle(cycle, span),
    suggestion: "a function or constant cannot use itself; a macro can, with `rexec`",
  };
}

export function chainTooLong(span: Span): Problem {
  const message = `The chain of calls that starts here is longer than the limit of ${countOf(limits.callChain, "macro")}.`;
  return { code: "call-chain-too-long", message, span };
}

export function tooManyClauses(span: Span, hasWrittenOut: boolean): Problem {
  const counted = `and variables${hasWrittenOut ? ", counting the operations of its functions" : ""}`;
  const message = `This macro, with those it calls, is longer than the limit of ${countOf(limits.clauses, "clause")} ${counted}.`;
  return { code: "too-many-clauses", message, span };
}

export function tooManyStatements(span: Span): Problem {
  const message = `This file is longer than the limit of ${countOf(limits.statements, "statement")}.`;
  return {
    code: "too-many-statements",
    message,
    span,
    suggestion: "to run a macro on many arguments, use `mexec sweep` or `map`",
  };
}

export function chainTooWide(span: Span): Problem {
  return {
    code: "call-chain-too-wide",
    message: `The chain of calls that starts here is wider than the limit of ${countOf(limits.width, "value")}.`,
    span,
    suggestion: "give calls with many arguments a clause each, rather than nest them",
  };
}

export function extension(what: string, span: Span): Problem {
  return { code: "strict-extension", message: `${what} is an extension to HMD, which \`strict\` forbids.`, span };
}
