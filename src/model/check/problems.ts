// Every mistake that checking a model can find.
import type { Problem } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { countOf, misspelling, quote, replacement } from "../../source/wording.js";
import { describeNoInterface, describeNoRoute } from "../runtime/features/networks/routes.js";
import { invalidMoment } from "../syntax/problems.js";
import { refusedName } from "../syntax/refusals.js";
import type { Name } from "../syntax/tree.js";
import type { Ability, Context } from "./contexts.js";

export { duplicateName, reservedName, unsupported } from "../syntax/problems.js";

function withArticle(noun: string): string {
  return `${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`;
}

export function unknownName(name: Name, noun: string, known: Iterable<string>): Problem {
  const message = `There is no ${noun} called ${quote(name.text)}.`;
  return refusedName(name) ?? { code: "unknown-name", message, span: name.span, ...misspelling(name, known) };
}

export function wrongKind(name: Name, kind: string, wanted: string, suggestion?: string): Problem {
  const message = `${quote(name.text)} is ${withArticle(kind)}, not ${withArticle(wanted)}.`;
  return { code: "wrong-kind", message, span: name.span, suggestion };
}

export function needsParentheses(problem: Problem, { text, span }: Name, what: "function" | "call"): Problem {
  return {
    ...problem,
    suggestion: `a ${what} needs parentheses: \`${text}()\``,
    fixes: replacement(span, `${text}()`),
  };
}

export function needsConverter(name: Name, kind: string, wanted: string, converter: string): Problem {
  const call = `${converter}(${name.text})`;
  const problem = wrongKind(name, kind, wanted, `write ${call} to use its value as an index`);
  return { ...problem, fixes: replacement(name.span, call) };
}

export function indexAsCount(name: Name, kind: string, index: number): Problem {
  const message = `${quote(name.text)} is ${withArticle(kind)}, so here it stands for its index, ${index}.`;
  return suspicious(message, "write a number, or the name of a variable", name.span);
}

export function expectedElement(wanted: string, converter: string | undefined, span: Span): Problem {
  const suggestion = converter && `${converter}(n) turns an index into a name`;
  return { code: "wrong-kind", message: `Expected the name of ${withArticle(wanted)}.`, span, suggestion };
}

export function misplacedUnit(name: Name): Problem {
  const message = `A single unit, such as \`${name.text}.${name.unit}\`, cannot be named here.`;
  return { code: "misplaced-unit", message, span: name.span };
}

export function misplacedString(what: string, span: Span): Problem {
  const places =
    "DISPLAY, PAUSE, PROMPT, STOP, TRACE, WRITE, WRITELINE, XWRITE, REPORT AS, XSUB(), string arrays and the label of OBSERVE";
  const message = `${what} is part of a string expression, and a number is needed here.`;
  return { code: "misplaced-string", message, span, suggestion: `string expressions belong in ${places}` };
}

export function wrongArgumentCount(name: Name, least: number, most: number, given: number): Problem {
  const range = least === most ? "" : most === Infinity ? "at least " : `${least} to `;
  const count = countOf(most === Infinity ? least : most, "argument");
  const message = `${quote(name.text)} takes ${range}${count}, not ${given}.`;
  return { code: "wrong-argument-count", message, span: name.span };
}

export function wrongSubscriptCount(name: Name, wanted: number, given: number): Problem {
  const message = `${quote(name.text)} takes ${countOf(wanted, "subscript")}, not ${given}.`;
  return { code: "wrong-subscript-count", message, span: name.span };
}

export function noResult(name: Name): Problem {
  const suggestion = "declare it with `returns integer` or `returns real`";
  return { code: "no-result", message: `${quote(name.text)} returns no value.`, span: name.span, suggestion };
}

export function missingReturnValue(span: Span): Problem {
  return { code: "invalid-return", message: "RETURN needs a value on its line in a subroutine with a result.", span };
}

export function unwantedReturnValue(span: Span): Problem {
  return { code: "invalid-return", message: "Only a subroutine with a result can return a value.", span };
}

export function notAStatement(span: Span): Problem {
  return { code: "not-a-statement", message: "This is neither a statement nor a time to wait.", span };
}

export function expectedTimeUnit(span: Span): Problem {
  return { code: "wrong-kind", message: "Expected SEC, MIN, HR, DAY or WK.", span };
}

const homes: Partial<Record<Ability, string>> = {
  wait: "to wait from here, ACTIVATE a subroutine that waits",
  watch: "to wait from here, ACTIVATE a subroutine that waits",
  nodeEntry: "it belongs in `node_entry` logic",
  nodeExit: "it belongs in `node_exit` logic",
  route: "it belongs in operation logic",
  assemble: "it belongs in operation logic",
  shift: "it belongs in the logic of a `shift`",
  absence: "it belongs under `off_shift` or `on_break`, in a `shift`",
  downtime: "it belongs in the logic of a downtime",
  resource: "it belongs in the downtime of a resource, or in node logic",
  move: "it belongs in move logic, after `do` on a routing line, or in a queue with a `length`",
  travel: "it belongs in the operation logic of a conveyor, or of a queue with a `length`",
  costs: "it belongs in operation logic or move logic",
  rates: "it belongs in initialization logic",
  preemption: "it belongs in the logic of a `preemption` record",
};

export interface Use {
  readonly ability: Ability;
  /** The construct, as a message names it. */
  readonly what: string;
  readonly span: Span;
}

export function notAllowedHere({ ability, what, span }: Use, { description }: Context): Problem {
  return {
    code: "not-allowed-here",
    message: `${what} cannot be used in ${description}.`,
    span,
    suggestion: homes[ability],
  };
}

export function notAllowedInCallee(call: Name, use: Use, { description }: Context): Problem {
  const message = `${quote(call.text)} uses ${use.what}, which cannot be used in ${description}.`;
  return {
    code: "not-allowed-here",
    message,
    span: call.span,
    notes: [{ message: "It is used here.", span: use.span }],
  };
}

export function notAllowedInCondition(what: string, span: Span): Problem {
  const allowed = "variables, array cells, location attributes, CONTENTS(), FREECAP() and FREEUNITS()";
  const message = `WAIT UNTIL can use only ${allowed}, not ${what}.`;
  return { code: "not-allowed-here", message, span };
}

export function cannotActivate(name: Name): Problem {
  const message = `ACTIVATE needs a subroutine of the model, and ${quote(name.text)} is a built-in function.`;
  const suggestion = name.key === "xsub" ? "call XSUB() inside a subroutine, and activate that" : undefined;
  return { code: "wrong-kind", message, span: name.span, suggestion };
}

export function laterVariable(name: Name): Problem {
  const message = `An initial value can use only earlier variables, and ${quote(name.text)} is not one.`;
  return { code: "later-variable", message, span: name.span };
}

export function laterVariableInCallee(call: Name, variable: Name): Problem {
  const message = `${quote(call.text)} uses ${quote(variable.text)}, which does not have its initial value yet.`;
  const suggestion = "initial values are given in the order of their declarations";
  return {
    ...suspicious(message, suggestion, call.span),
    notes: [{ message: "It is given here.", span: variable.span }],
  };
}

export function wrongFileMode(name: Name, statement: string, mode: string): Problem {
  const message = `${statement} needs a file declared with \`${mode}\`, and ${quote(name.text)} is not.`;
  return { code: "wrong-file-mode", message, span: name.span };
}

export function sharedPath(path: string, span: Span, earlier: Span): Problem {
  const notes = [{ message: "It is also declared here.", span: earlier }];
  return {
    code: "shared-path",
    message: `${quote(path)} is written, so only one file can have this path.`,
    span,
    notes,
  };
}

export function repeatedDeclaration(what: string, span: Span, earlier: Span): Problem {
  const notes = [{ message: "The first is here.", span: earlier }];
  return { code: "repeated-declaration", message: `There can be only one ${what}.`, span, notes };
}

export function repeatedStream(number: number, span: Span, earlier: Span): Problem {
  const message = `Stream ${number} is declared again, so the earlier declaration does nothing.`;
  const notes = [{ message: "The earlier one is here.", span: earlier }];
  return { ...suspicious(message, "keep one, with all its clauses", span), notes };
}

export function outOfRange(what: string, range: string, value: number, span: Span): Problem {
  return { code: "out-of-range", message: `${what} must be ${range}, not ${value}.`, span };
}

export function zeroFrequency(what: string, span: Span): Problem {
  return {
    code: "zero-frequency",
    message: `The frequency of ${what} must be above 0, or time would never advance.`,
    span,
  };
}

export function invalidDowntime(message: string, span: Span): Problem {
  return { code: "invalid-downtime", message, span };
}

export function invalidRouting(message: string, span: Span): Problem {
  return { code: "invalid-routing", message, span };
}

export function invalidProbability(message: string, span: Span): Problem {
  return { code: "invalid-probability", message, span };
}

export function unknownRouting(number: number, span: Span): Problem {
  return { code: "unknown-routing", message: `This process has no routing ${number}.`, span };
}

export function tooMany(things: string, limit: number, span: Span): Problem {
  return { code: "too-many", message: `The limit is ${countOf(limit, things)}.`, span };
}

export function tooManyStatements(limit: number, span: Span): Problem {
  const message = `A logic section or a subroutine has at most ${countOf(limit, "statement")}.`;
  return { code: "too-many", message, span, suggestion: "split it into subroutines, or put data in an array" };
}

export function tooManyUnits(limit: number, span: Span): Problem {
  const message = `With this one, the locations and resources exceed the limit of ${countOf(limit, "unit")} in all.`;
  return { code: "too-many-units", message, span };
}

export function mixedStatements(later: string, span: Span, earlier: { what: string; span: Span }): Problem {
  return {
    code: "mixed-statements",
    message: `${later} cannot follow ${earlier.what} in one logic section.`,
    span,
    notes: [{ message: `${earlier.what} is here.`, span: earlier.span }],
    suggestion: "end the record with a routing to CONT, and go on in another record at the same location",
  };
}

export function invalidTable(message: string, span: Span): Problem {
  return { code: "invalid-table", message, span };
}

export function readOnlyArray(name: Name): Problem {
  const message = `The cells of ${quote(name.text)} are expressions, and cannot be assigned.`;
  return { code: "wrong-kind", message, span: name.span };
}

export function fixedPlan({ text, span }: Name): Problem {
  const message = `${quote(text)} is a staffing plan, which is fixed before the run, so it cannot be assigned.`;
  return {
    code: "not-allowed-here",
    message,
    span,
    suggestion: "give its counts as values or parameters, or import them",
  };
}

export function needlessKeep(name: Name): Problem {
  const message = `The cells of ${quote(name.text)} are expressions, so there is nothing to keep.`;
  return suspicious(message, "leave out `keep`", name.span);
}

export function unusedMoveLogic(span: Span): Problem {
  return { severity: "warning", code: "unused-logic", message: "Under CONT, move logic is not run.", span };
}

export function strayValue(span: Span): Problem {
  const suggestion = "put an operator before it or, if it is a time to wait, WAIT";
  return { code: "not-a-statement", message: "Expected a statement, but found a value.", span, suggestion };
}

export function needsDate(what: string, span: Span): Problem {
  return invalidMoment(`${what} needs a \`start\` with a date.`, span, 'declare one, as in start "2027-03-01 06:00"');
}

export function invalidMove(message: string, span: Span, suggestion?: string): Problem {
  return { code: "invalid-move", message, span, suggestion };
}

export function noInterface(network: string, location: string | undefined, span: Span): Problem {
  const suggestion = location && `add \`interface ${location} at\` and a node to the network`;
  return { code: "no-interface", message: describeNoInterface(network, location), span, suggestion };
}

export function noRoute(failure: number, network: string, from: string, to: string, span: Span): Problem {
  return { code: "no-route", message: describeNoRoute(failure, network, from, to), span };
}

export function invalidNetwork(message: string, span: Span): Problem {
  return { code: "invalid-network", message, span };
}

export function notMoving(name: Name, what: string, span: Span): Problem {
  const message = `${what} needs a resource that is \`on\` a network, and ${quote(name.text)} is not.`;
  return { code: "wrong-kind", message, span };
}

export function isolatedNode(name: Name, known: Iterable<string>): Problem {
  const message = `The node ${quote(name.text)} is on no path.`;
  return { severity: "warning", code: "isolated-node", message, span: name.span, ...misspelling(name, known) };
}

export function suspicious(message: string, suggestion: string, span: Span): Problem {
  return { severity: "warning", code: "suspicious-logic", message, span, suggestion };
}
