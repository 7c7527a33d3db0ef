import * as js from "../../js/builders.js";
import { calleeOf } from "../check/program.js";
import * as ir from "../ir/build.js";
import { lowerExpression, type Surroundings } from "../ir/lower/expression.js";
import type { Variable } from "../ir/nodes.js";
import { newBudget } from "./entry.js";
import { type Context, generateExpression } from "./expression.js";
import type { Unit } from "./unit.js";

export const runName = js.id("run");

/** The function that runs a file's statements. Their variables are keys of a `Script`, since users name them. */
export function generateRun(unit: Unit): js.Statement {
  const { program } = unit;
  if (program.statements.length === 0) return js.func(runName, [], [js.returns(js.object({}))]);

  const script = js.id("script");
  const options = js.id("options");
  const callScript = (method: string, ...args: js.Expression[]): js.Expression =>
    js.call(js.member(script, method), args);

  const assigned = new Set<string>();
  const [budget] = newBudget(unit);
  const freshBudget = ir.variable("budget", "object");
  const surroundings: Surroundings = {
    symbol: unreachable,
    variable: (name) => (assigned.has(name) ? ir.variable(name) : undefined),
    call: (call, operands) =>
      ir.call(calleeOf(call, program), budget ? [freshBudget, ...operands] : operands, call.span),
  };
  const context: Context = {
    unit,
    variable: (variable: Variable) =>
      budget && variable === freshBudget ? budget : callScript("read", js.literal(variable.name)),
    site: (span) => unit.site(undefined, span),
    callRoutine: unreachable,
  };

  const steps = program.statements.map(({ target, value, span }) => {
    const result = generateExpression(lowerExpression(value, surroundings), context);
    if (target) assigned.add(target.text);
    const label = js.literal(target?.text ?? program.file.slice(span));
    return js.from(span, js.statement(callScript(target ? "assign" : "show", label, result)));
  });
  const start = js.declare("const", script, js.construct(unit.helper("Script"), [options]));
  return js.func(runName, [options], [start, ...steps, js.returns(callScript("variables"))]);
}

function unreachable(): never {
  throw new Error("The checks let through a statement that uses what only a macro has.");
}
