// What the page's controls need to know of a file without errors. The public interface does not tell this much.

import { compile } from "../../index.js";
import { analyse } from "../../macro/analyse.js";
import type { CheckedProgram } from "../../macro/check/program.js";
import { resolveOptions } from "../../macro/options.js";
import { type Expression, type MacroCall, type Statement, someNode, walk } from "../../macro/syntax/tree.js";
import { analyse as analyseModel } from "../../model/analyse.js";
import { SourceFile } from "../../source/source-file.js";
import { formatValue } from "../../source/wording.js";
import { type MacroOutline, math } from "../protocol.js";

/** For a macro that no statement calls. */
const fallback = { stop: "10", argument: "2", list: "[1, 2, 3]" };

/** Keeps the search for a default quick. A value that takes longer gets the fallback. */
const probeIterations = 1_000_000;

export function outlineScenarios(text: string): string[] {
  return analyseModel(new SourceFile(text)).model?.header.scenarios.map(({ name }) => name) ?? [];
}

export function outlineMacros(text: string): MacroOutline[] {
  const program = checked(text);
  const calls = firstCalls(program);
  const values = evaluateOperands(program, calls);
  const textOf = (operand: Expression | undefined): string | undefined =>
    operand && (isConstant(operand) ? onOneLine(program.file.slice(operand.span)) : values.get(operand));

  return [...new Set([...calls.keys(), ...program.macros.keys()])].map((name) => {
    const call = calls.get(name)?.call;
    const { arity = 0, parameters = [], variables = [] } = program.macros.get(name) ?? {};
    return {
      name,
      stop: textOf(call?.stop) ?? fallback.stop,
      parameters: Array.from({ length: arity }, (_, index) => {
        const isList = parameters[index]?.isList ?? false;
        const text = textOf(call?.args[index]) ?? (isList ? fallback.list : fallback.argument);
        return { name: parameters[index]?.name.text ?? `$${index + 1}`, isList, text };
      }),
      variables: variables.map((variable) => variable.name.text),
    };
  });
}

function onOneLine(text: string): string {
  return text.replace(/((#|\/\/).*)?\n\s*/g, " ");
}

/** What was inside a call's parentheses may span lines. A list cannot be put in parentheses, and has no need to be. */
function standalone(text: string): string {
  return text.includes("\n") && !text.startsWith("[") ? `(${text})` : text;
}

/** What the rows of a macro's trace do not tell. */
export interface Landmarks {
  /** The line of that clause. */
  readonly last: number | undefined;
  readonly isRecursion: boolean;
}

export function landmarksOf(text: string, name: string): Landmarks {
  const { macros, file } = checked(text);
  const { last, rexec } = macros.get(name) ?? {};
  return { last: last && file.locate(last.span.start).line, isRecursion: rexec !== undefined };
}

function checked(text: string): CheckedProgram {
  return analyse(new SourceFile(text), resolveOptions({})).program;
}

type FirstCalls = ReadonlyMap<string, { readonly call: MacroCall; readonly statement: Statement }>;

function firstCalls({ statements }: CheckedProgram): FirstCalls {
  const calls = new Map<string, { call: MacroCall; statement: Statement }>();
  for (const statement of statements) {
    walk(statement.value, (call) => {
      if (call.kind === "mexec" && !calls.has(call.macro.text)) calls.set(call.macro.text, { call, statement });
    });
  }
  return calls;
}

function isConstant(operand: Expression): boolean {
  let answer = true;
  walk(operand, ({ kind }) => {
    answer &&= kind !== "name" && kind !== "mexec" && kind !== "apply" && kind !== "index";
  });
  return answer;
}

/** An operand that reads the index of a range may have no one value. */
function readsIndex(operand: Expression): boolean {
  return someNode(operand, ({ kind }) => kind === "index");
}

/** Runs the operands that read variables or call macros, each in its place, and only the statements that they need. */
function evaluateOperands(
  { file, macros, constants, functions, statements }: CheckedProgram,
  calls: FirstCalls,
): Map<Expression, string> {
  const operandsOf = new Map<Statement, Expression[]>();
  for (const { call, statement } of calls.values()) {
    const operands = [call.stop, ...call.args].filter((operand) => !isConstant(operand) && !readsIndex(operand));
    operandsOf.set(statement, [...(operandsOf.get(statement) ?? []), ...operands]);
  }

  const needed = new Set<string>();
  const steps: { target: string; value: Expression }[] = [];
  const add = (target: string, value: Expression): void => {
    steps.push({ target, value });
    walk(value, (node) => node.kind === "name" && needed.add(node.text));
  };
  for (const statement of statements.toReversed()) {
    if (statement.target && needed.delete(statement.target.text)) add(`${statement.target.text} = `, statement.value);
    for (const operand of operandsOf.get(statement) ?? []) add("", operand);
  }
  steps.reverse();

  const values = new Map<Expression, string>();
  if (steps.length === 0) return values;
  const definitions = [...constants.values(), ...functions.values(), ...macros.values()].map(({ extent }) =>
    file.slice(extent),
  );
  const probe = [...definitions, ...steps.map(({ target, value }) => target + standalone(file.slice(value.span)))];
  const onResult = (_label: string, result: number | readonly number[]): void => {
    const step = steps[values.size];
    if (step) values.set(step.value, formatValue(result));
  };
  try {
    compile(probe.join("\n"), { maxIterations: probeIterations, math }).run({ onResult, onList: onResult });
  } catch {
    // These are only defaults. A fault of the file's own shows when its statements run.
  }
  return values;
}
