import * as js from "../../js/builders.js";
import * as ir from "../ir/build.js";
import { ExpressionLowering } from "../ir/lower/expression.js";
import type { Variable } from "../ir/nodes.js";
import { type Expression, someNode } from "../syntax/tree.js";
import { newBudget } from "./entry.js";
import { generateExpression } from "./expression.js";
import { generateRoutine } from "./routine.js";
import type { Unit } from "./unit.js";

export const runName = js.id("run");

const script = js.id("script");

/** The function that runs a file's statements. Their variables are keys of a `Script`, since users name them. */
export function generateRun(unit: Unit): js.Statement {
  const { program } = unit;
  if (program.statements.length === 0) return js.func(runName, [], [js.returns(js.object({}))]);

  const options = js.id("options");
  const assigned = new Set<string>();
  const steps = program.statements.map(({ target, value, span }) => {
    const result = generateValue(value, assigned, unit);
    if (target) assigned.add(target.text);
    const label = js.literal(target?.text ?? program.file.slice(span));
    return js.from(span, js.statement(callScript(target ? "assign" : "show", label, result)));
  });
  const start = js.declare("const", script, js.construct(unit.helper("Script"), [options]));
  return js.func(runName, [options], [start, ...steps, js.returns(callScript("variables"))]);
}

function callScript(method: string, ...args: js.Expression[]): js.Expression {
  return js.call(js.member(script, method), args);
}

/** Each `mexec` gets a fresh budget. But a statement that has steps is a function of its own, with one budget for all. */
function generateValue(node: Expression, assigned: ReadonlySet<string>, unit: Unit): js.Expression {
  /** Where each variable gets its value. */
  const sources = new Map<Variable, js.Expression>();
  const from = (source: js.Expression, hint: string): Variable => {
    const variable = ir.variable(hint);
    sources.set(variable, source);
    return variable;
  };
  const [budget] = newBudget(unit).map((fresh) => from(fresh, "budget"));
  const read = new Map<string, Variable>();
  const variable = (name: string): Variable | undefined => {
    if (assigned.has(name) && !read.has(name)) read.set(name, from(callScript("read", js.literal(name)), "given"));
    return read.get(name);
  };
  const lowering = new ExpressionLowering(unit.program, budget);
  const value = lowering.value(node, { variable });
  const steps = lowering.takeSteps();

  if (steps.length === 0 && !someNode(node, ({ kind }) => kind === "apply")) {
    return generateExpression(value, {
      unit,
      variable: (each) => sources.get(each) as js.Expression,
      site: (span) => unit.site(undefined, span),
      callRoutine: unreachable,
    });
  }
  const routine = { parameters: [...sources.keys()], body: [...steps, ir.returns(value)] };
  const { parameters, body } = generateRoutine(routine, { macro: undefined, unit });
  const opening = [...sources.values()].map((source, index) =>
    js.declare("const", parameters[index] as js.Identifier, source),
  );
  return js.call(js.arrow([], js.block([...opening, ...body])));
}

function unreachable(): never {
  throw new Error("The checks let through a statement that uses what only a macro has.");
}
