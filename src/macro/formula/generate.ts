import * as js from "../../js/builders.js";
import { constants } from "../builtins.js";
import { generateRoutine } from "../generate/routine.js";
import type { Unit } from "../generate/unit.js";
import * as ir from "../ir/build.js";
import { ExpressionLowering } from "../ir/lower/expression.js";
import { reduceStrength } from "../ir/passes/strength.js";
import type { CheckedFormula } from "./analyse.js";

/** What the generated code returns. */
export interface FormulaCode {
  call(values: unknown): number;
  /** Fills `results`, from a column for each input. It stops at an element that throws. */
  each(results: Float64Array, ...columns: Float64Array[]): { error: unknown; element: number } | undefined;
}

/** Makes the error for the input at a position, or without one for what should have been the object of values. */
export const refusal = js.id("refusal");

const evaluate = js.id("evaluate");

export function generateFormula(checked: CheckedFormula, unit: Unit): js.Statement[] {
  const args = checked.inputs.map((_, index) => js.id(`x${index + 1}`));
  const code = js.object({ call: js.eager(generateCall(checked, args)), each: js.eager(generateEach(args)) });
  return unit.section([generateEvaluate(checked, unit), js.returns(code)]);
}

/** A formula has no loop of its own, so an engine does what the other passes would. */
function generateEvaluate({ expression, inputs, program, hasRanges }: CheckedFormula, unit: Unit): js.Statement {
  const variables = new Map(inputs.map(({ text }, index) => [text, ir.variable(`x${index + 1}`)]));
  const budget = hasRanges ? [ir.variable("budget", "object")] : [];
  const lowering = new ExpressionLowering(program, budget[0]);
  const value = lowering.value(expression, { variable: (name) => variables.get(name) });
  const routine = {
    parameters: [...variables.values(), ...budget],
    body: reduceStrength([...lowering.takeSteps(), ir.returns(value)]),
  };
  const { parameters, body } = generateRoutine(routine, { macro: undefined, unit });
  const fresh = js.object({ left: js.literal(unit.settings.maxIterations) });
  const opening = parameters.slice(variables.size).map((name) => js.declare("const", name, fresh));
  return js.func(evaluate, parameters.slice(0, variables.size), [...opening, ...body]);
}

/**
 * Only own properties are read. `Object.hasOwn` would take most of a call's time, so it is spared a plain object, for
 * any name that `Object.prototype` lacks. An engine that has seen the object's shape, as `in` makes it, knows both.
 */
function generateCall({ inputs }: CheckedFormula, args: readonly js.Identifier[]): js.FunctionDeclaration {
  const values = js.id("values");
  const onObject = (method: string, ...operands: js.Expression[]): js.Expression =>
    js.call(js.member(js.id("Object"), method), operands);
  const prototype = js.member(js.id("Object"), "prototype");
  const isPlain = js.binary("===", onObject("getPrototypeOf", values), prototype);
  const isNo = (type: string, value: js.Expression): js.Expression =>
    js.binary("!==", js.unary("typeof", value), js.literal(type));

  const reads = inputs.flatMap(({ text }, index) => {
    const name = js.literal(text);
    const arg = args[index] as js.Identifier;
    const cannotInherit = js.logical("&&", isPlain, js.unary("!", js.binary("in", name, prototype)));
    const isOwn = js.logical(
      "&&",
      js.binary("in", name, values),
      js.logical("||", cannotInherit, onObject("hasOwn", values, name)),
    );
    const constant = constants.get(text.toLowerCase());
    return [
      js.declare(
        "const",
        arg,
        js.conditional(isOwn, js.index(values, name), constant ? js.literal(constant) : js.id("undefined")),
      ),
      js.when(isNo("number", arg), [js.throws(js.call(refusal, [arg, js.literal(index)]))]),
    ];
  });
  const isNoObject = js.logical("||", isNo("object", values), js.binary("===", values, js.literal(null)));
  const opening = [
    js.when(js.binary("===", values, js.id("undefined")), [js.statement(js.assign(values, js.object({})))]),
    js.when(isNoObject, [js.throws(js.call(refusal, [values]))]),
  ];
  return js.func(js.id("formula"), [values], [...opening, ...reads, js.returns(js.call(evaluate, args))]);
}

function generateEach(columns: readonly js.Identifier[]): js.FunctionDeclaration {
  const results = js.id("results");
  const element = js.id("element");
  const head = {
    test: js.binary("<", element, js.member(results, "length")),
    update: js.update("++", element),
  };
  const value = js.call(
    evaluate,
    columns.map((column) => js.index(column, element)),
  );
  const loop = js.forLoop(head, [js.statement(js.assign(js.index(results, element), value))]);
  const error = js.id("error");
  const guarded: js.Statement = {
    type: "TryStatement",
    block: js.block([loop]),
    handler: { type: "CatchClause", param: error, body: js.block([js.returns(js.object({ error, element }))]) },
  };
  return js.func(js.id("each"), [results, ...columns], [js.declare("let", element, js.literal(0)), guarded]);
}
