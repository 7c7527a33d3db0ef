// Macros have their functions written out in them. These are the functions that JavaScript calls, and the stored constants.
import * as js from "../../js/builders.js";
import type { Definition } from "../check/program.js";
import * as ir from "../ir/build.js";
import { ExpressionLowering } from "../ir/lower/expression.js";
import { optimised } from "../ir/routine.js";
import { checkArguments, newBudget } from "./entry.js";
import { generateRoutine } from "./routine.js";
import { definitionName, type Unit } from "./unit.js";

/** Each call has a budget of its own, if there are budgets. */
export function generateFunction(definition: Definition, unit: Unit): js.FunctionDeclaration {
  const { program, settings } = unit;
  const { span } = definition;
  const args = definition.parameters.map(({ isList }, index) =>
    ir.variable(`x${index + 1}`, isList ? "object" : "number"),
  );
  const budget = settings.budgeted ? [ir.variable("budget", "object")] : [];
  const lowering = new ExpressionLowering(program, budget[0]);
  const value = lowering.writeOut(definition, args);
  const plain = {
    parameters: [...args, ...budget],
    body: [...lowering.takeSteps(), ir.action("return", [value], span)],
  };
  const { parameters, body } = generateRoutine(settings.optimize ? optimised(plain) : plain, {
    macro: definition,
    unit,
  });

  const given = parameters.slice(0, args.length);
  const checks = given.length > 0 ? checkArguments(definition, given, unit.site(definition, span), unit) : [];
  const opening = newBudget(unit).map((fresh) => js.declare("const", parameters.at(-1) as js.Identifier, fresh));
  return js.from(span, js.func(definitionName(definition), given, [...checks, ...opening, ...body]));
}

/** A function that computes the constant when it is first read. */
export function generateStoredConstant(constant: Definition, unit: Unit): js.Statement {
  const compute = js.arrow([], generateFunction(constant, unit).body);
  return js.declare("const", definitionName(constant), js.pure(unit.callHelper("once", [compute])));
}
