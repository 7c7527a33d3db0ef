// The front end for a formula: one expression, in which every unknown name is a value that the caller supplies.
import { Cursor } from "../../source/cursor.js";
import { CompileError, type Diagnostic, toDiagnostics } from "../../source/diagnostic.js";
import { ProblemLog, refuse } from "../../source/problem.js";
import type { SourceFile } from "../../source/source-file.js";
import { countOf, quote } from "../../source/wording.js";
import { checkBuiltinCall } from "../check/arguments.js";
import { Footprints } from "../check/footprint.js";
import { warnOfRoundedWholes } from "../check/misreadings.js";
import type { CheckedProgram, Definition } from "../check/program.js";
import { limits } from "../limits.js";
import type { Token } from "../syntax/lexer.js";
import { ExpressionParser } from "../syntax/parse-expression.js";
import { type Expression, type Name, type Value, walk } from "../syntax/tree.js";
import { explainUnexpected, tokenizeFormula } from "./tokens.js";

export type HostFunction = (...args: number[]) => number;

export interface CheckedFormula {
  readonly expression: Expression;
  /** The first use of each name, `pi` and `e` included. */
  readonly inputs: readonly Name[];
  /** It defines nothing but the app's functions. */
  readonly program: CheckedProgram;
  readonly hasRanges: boolean;
  readonly callsHost: boolean;
  readonly warnings: Diagnostic[];
}

/** @throws {CompileError} if the text has errors. */
export function analyseFormula(file: SourceFile, hosts: ReadonlyMap<string, HostFunction>): CheckedFormula {
  const log = new ProblemLog();
  const expression = log.attempt(() => parseFormula(file.text, [...hosts.keys()]));
  if (!expression) throw new CompileError(toDiagnostics(log.problems, file));

  const inputs = new Map<string, Name>();
  const functions = new Map<string, Definition>();
  walk(expression, (node) => {
    if (node.kind === "name" && !inputs.has(node.text)) inputs.set(node.text, node);
    if (node.kind === "apply" && !functions.has(node.name.text))
      functions.set(node.name.text, hostDefinition(node.name, functions.size + 1));
    checkCall(node, hosts, log);
  });
  warnOfRoundedWholes(expression, file, log);
  const definitions = { constants: new Map(), functions };
  const { ranges } = new Footprints(definitions, log).of([expression], undefined, expression.span);
  const diagnostics = toDiagnostics(log.problems, file);
  if (log.hasErrors) throw new CompileError(diagnostics);

  const nothing = {
    macros: new Map(),
    statements: [],
    listStatements: new Set<never>(),
    storedConstants: new Set<never>(),
    longestChain: 0,
  };
  return {
    expression,
    inputs: [...inputs.values()],
    program: { file, ...definitions, ...nothing },
    hasRanges: ranges > 0,
    callsHost: functions.size > 0,
    warnings: diagnostics,
  };
}

function parseFormula(text: string, functions: readonly string[]): Expression {
  if (text.length > limits.formula) {
    const message = `The formula is longer than the limit of ${countOf(limits.formula, "character")}.`;
    refuse({ code: "formula-too-long", message, span: { start: limits.formula, end: limits.formula + 1 } });
  }
  const tokens = tokenizeFormula(text, new Map(functions.map((name) => [name.toLowerCase(), name])));
  const cursor: Cursor<Token> = new Cursor(tokens, (_found, wanted) => explainUnexpected(cursor, wanted));
  const expression = new ExpressionParser(cursor, "formula", { functions: new Set(functions) }).expression();
  return cursor.atEnd ? expression : cursor.fail("the end of the formula");
}

function hostDefinition({ text: name, span }: Name, ordinal: number): Definition {
  return {
    kind: "function",
    ordinal,
    name,
    span,
    extent: span,
    parameters: [],
    names: new Map(),
    value: undefined,
    isList: false,
  };
}

function checkCall(node: Value, hosts: ReadonlyMap<string, HostFunction>, log: ProblemLog): void {
  const { span } = node;
  if (node.kind === "call" && (node.name === "push" || node.name === "length")) {
    log.report({ code: "unknown-function", message: `There is no function ${quote(node.name)} in a formula.`, span });
  } else if (node.kind === "call") {
    checkBuiltinCall(node, log);
  } else if (node.kind === "apply") {
    // A function's length leaves out its optional and rest parameters, so only too few can be told.
    const { length } = hosts.get(node.name.text) as HostFunction;
    const message = `${quote(node.name.text)} needs ${countOf(length, "argument")}, but has ${node.args.length}.`;
    if (node.args.length < length) log.report({ code: "wrong-arity", message, span });
  }
}
