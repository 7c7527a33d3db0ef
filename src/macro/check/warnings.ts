// What follows the rules, but can hardly be what was meant. Each test errs on the side of silence.
import { plainOperator } from "../../source/characters.js";
import type { Problem, ProblemLog } from "../../source/problem.js";
import type { SourceFile, Span } from "../../source/source-file.js";
import { quote } from "../../source/wording.js";
import {
  type BinaryOperator,
  type Clause,
  isPush,
  type Name,
  nameOfTarget,
  type Statement,
  someNode,
  type Value,
  walk,
} from "../syntax/tree.js";
import { warnOfFloorDivisions, warnOfRoundedWholes } from "./misreadings.js";
import { allValuesOf, type CheckedProgram, calleeOf, type Macro } from "./program.js";

export function warnOfProgram(program: CheckedProgram, log: ProblemLog): void {
  const { file, macros, statements } = program;
  for (const macro of macros.values()) warnOfMacro(macro, file, log);
  warnOfStatements(statements, file, log);
  warnOfMissingResults(program, log);
  warnOfFloorDivisions(program, log);
  for (const value of allValuesOf(program)) {
    warnOfConstantSigns(value, log);
    warnOfRoundedWholes(value, file, log);
  }
}

function warnOfMacro(macro: Macro, file: SourceFile, log: ProblemLog): void {
  const linesRead = new Set(macro.lineReads.values());
  const isKept = (clause: Clause): boolean => linesRead.has(clause) || isPush(clause);
  const iterations = iterationsOf(macro);
  for (const clauses of iterations.values()) warnOfReplacedValues(clauses, isKept, file, log);
  const scaling = scalingsOfZero(macro, iterations).find((clause) => !isKept(clause));
  if (scaling) log.report(stateAlwaysZero(scaling, macro));
  warnOfZeroVariables(macro, log);
  macro.clauses.forEach((clause, position) => {
    const followsAssignment = macro.clauses[position - 1]?.value.kind === "assignment";
    if (followsAssignment && startsLikeATerm(clause, file)) log.report(wrappedFormula(clause.span));
  });
}

function warnOfStatements(statements: readonly Statement[], file: SourceFile, log: ProblemLog): void {
  statements.forEach((statement, position) => {
    const followsAssignment = statements[position - 1]?.target;
    if (followsAssignment && startsLikeATerm(statement, file)) log.report(wrappedFormula(statement.span));
  });
}

/** The call is at fault and not the macro, whose `table` is of use without a state. */
function warnOfMissingResults(program: CheckedProgram, log: ProblemLog): void {
  const macros = [...program.macros.values()];
  const stateless = new Set(macros.filter(hasOnlyVariables));
  if (stateless.size === 0) return;
  for (const value of allValuesOf(program)) {
    walk(value, (node) => {
      const callee = node.kind === "mexec" && calleeOf(node, program);
      if (callee && stateless.has(callee)) log.report(noResult(node.span, callee));
    });
  }
}

function hasOnlyVariables({ declarations, clauses, term }: Macro): boolean {
  return declarations.length > 0 && clauses.every((clause) => clause === term || clause.value.kind === "assignment");
}

/** The clauses that run one after the other, by the iteration that they claim. The unlabelled ones are under 0. */
function iterationsOf({ clauses }: Macro): Map<number, Clause[]> {
  const iterations = new Map<number, Clause[]>();
  for (const clause of clauses) {
    const { label } = clause;
    if (label && label.kind !== "claim") continue;
    const group = iterations.get(label?.iteration ?? 0) ?? [];
    group.push(clause);
    iterations.set(label?.iteration ?? 0, group);
  }
  return iterations;
}

function warnOfReplacedValues(
  clauses: readonly Clause[],
  isKept: (clause: Clause) => boolean,
  file: SourceFile,
  log: ProblemLog,
): void {
  /** The clause that set the state, while nothing has read it. */
  let unread: Clause | undefined;
  for (const clause of clauses) {
    const { accumulator, value } = clause;
    if (accumulator || someNode(value, (node) => node.kind === "symbol" && node.reading.of === "state"))
      unread = undefined;
    if (value.kind === "assignment") continue;
    if (unread) {
      const looksWrapped = /^[-+]/.test(signOf(clause, file));
      log.report(unusedValue(unread.span, clause.span, { looksWrapped }));
    }
    // The result of `rexec` also enters the history.
    unread = isKept(clause) || value.kind === "rexec" ? undefined : clause;
  }
}

/** The `*=` and `/=` clauses that never meet a state other than 0. */
function scalingsOfZero({ rexec, last }: Macro, iterations: ReadonlyMap<number, readonly Clause[]>): Clause[] {
  const keepsZero = ({ accumulator, value }: Clause): boolean => scales(accumulator) || value.kind === "assignment";
  const untilChanged = (clauses: readonly Clause[] = []): readonly Clause[] => {
    const change = clauses.findIndex((clause) => !keepsZero(clause));
    return change < 0 ? clauses : clauses.slice(0, change);
  };
  const all = [...iterations.values()].flat();
  const closing = last ? [last] : [];
  // Each level of a recursion starts at 0, but only the first iteration of a loop.
  const fromZero = rexec
    ? [...untilChanged(all), ...closing]
    : all.every(keepsZero)
      ? [...all, ...closing]
      : untilChanged(iterations.get(1));
  return fromZero.filter(({ accumulator }) => scales(accumulator));
}

function warnOfZeroVariables({ variables, clauses }: Macro, log: ProblemLog): void {
  const scaled = new Set<string>();
  const changed = new Set<string>();
  for (const { value } of clauses) {
    if (value.kind !== "assignment") continue;
    for (const { text } of value.targets.map(nameOfTarget)) (scales(value.operator) ? scaled : changed).add(text);
  }
  for (const { name, value } of variables) {
    const startsAtZero = value.kind === "number" && value.value === 0;
    if (startsAtZero && scaled.has(name.text) && !changed.has(name.text)) log.report(variableAlwaysZero(name));
  }
}

function scales(operator: BinaryOperator | undefined): boolean {
  return operator === "*" || operator === "/";
}

function warnOfConstantSigns(value: Value, log: ProblemLog): void {
  walk(value, (node) => {
    // Only the alternating sign is parsed as a negative number.
    if (node.kind !== "binary" || node.left.kind !== "number" || node.left.value !== -1) return;
    const varies = someNode(
      node.right,
      ({ kind }) => kind === "symbol" || kind === "name" || kind === "index" || kind === "mexec",
    );
    if (!varies) log.report(constantAlternation(node.span));
  });
}

/** Whether it starts with a sign that stands apart, as an operator does: `- x`, and not `-x`. */
function startsLikeATerm(line: Clause | Statement, file: SourceFile): boolean {
  return /^[-+]\s/.test(signOf(line, file));
}

/** The first two characters of a line, with a pasted minus made plain. */
function signOf({ span: { start } }: Clause | Statement, file: SourceFile): string {
  return plainOperator(file.text.charAt(start)) + file.text.charAt(start + 1);
}

const wrappingHint = "to go on with a formula, end the line above with the operator, or put it all in parentheses";

function unusedValue(span: Span, replacement: Span, { looksWrapped }: { looksWrapped: boolean }): Problem {
  return {
    severity: "warning",
    code: "unused-value",
    message: "This clause's value can never matter: it is replaced before anything reads it.",
    span,
    suggestion: looksWrapped ? wrappingHint : "a later clause can read it as `$0` or `_1`, or add to it with `+=`",
    notes: [{ message: "This clause replaces the state.", span: replacement }],
  };
}

function wrappedFormula(span: Span): Problem {
  const message = "This line stands on its own, and is no part of the assignment above.";
  return { severity: "warning", code: "wrapped-formula", message, span, suggestion: wrappingHint };
}

function stateAlwaysZero({ accumulator, span }: Clause, { rexec }: Macro): Problem {
  return {
    severity: "warning",
    code: "always-zero",
    message: `The state is always 0 here, so \`${accumulator}=\` makes nothing of it.`,
    span,
    suggestion: rexec
      ? "each level starts at 0, and has the inner result only below `rexec`"
      : "start a product from 1, with `first : 1`",
  };
}

function variableAlwaysZero({ text, span }: Name): Problem {
  const message = `${quote(text)} starts at 0 and is only multiplied or divided, so it is always 0.`;
  return { severity: "warning", code: "always-zero", message, span, suggestion: `write ${quote(`var ${text} = 1`)}` };
}

function noResult(span: Span, { name, span: definition, variables, declarations }: Macro): Problem {
  const result = variables[0]?.name.text ?? `${declarations[0]?.name.text}[0]`;
  return {
    severity: "warning",
    code: "no-result",
    message: `This call always gives 0: the result is the state, and ${quote(name)} sets only variables.`,
    span,
    suggestion: `to return a variable, end the macro with a clause like ${quote(`last : ${result}`)}`,
    notes: [{ message: "The macro is defined here.", span: definition }],
  };
}

function constantAlternation(span: Span): Problem {
  return {
    severity: "warning",
    code: "constant-alternation",
    message: "`-1 ^ x` is the alternating sign `(-1) ^ x`, but this exponent never changes.",
    span,
    suggestion: "write `(-1) ^ x` or `-(1 ^ x)`",
  };
}
