// The functions that stand between a caller and a macro's routines: they check the call, and pick the routine.
import * as js from "../../js/builders.js";
import { type Macro, precisionObstacle } from "../check/program.js";
import type { Variant } from "../ir/lower/machine.js";
import { functionName, type Unit } from "./unit.js";

export const stop = js.id("stop");

/** The kinds of stop that a macro can be run with. */
export function stopsOf(macro: Macro): Variant["stop"][] {
  return precisionObstacle(macro) ? ["count"] : ["count", "precision"];
}

export function routineName(macro: Macro, kind: Variant["stop"], suffix = ""): js.Identifier {
  return functionName(macro, `${kind === "count" ? "Count" : "Precision"}${suffix}`);
}

export function argumentNames(macro: Macro): js.Identifier[] {
  return Array.from({ length: macro.arity }, (_, index) => js.id(`x${index + 1}`));
}

/** The budget that an outermost call passes down, if there is one. */
export function newBudget({ settings }: Unit): js.Expression[] {
  return settings.budgeted ? [js.object({ left: js.literal(settings.maxIterations) })] : [];
}

/** What users call: `(stop, x1, x2, ...)`. With a `suffix`, it leads to the routines of that suffix. */
export function generateEntry(macro: Macro, unit: Unit, suffix = ""): js.Statement {
  const site = unit.site(macro, macro.span);
  const args = argumentNames(macro);
  const checks = args.map((argument, index) => {
    const refusal = js.throws(unit.callHelper("invalidArgument", [site, js.literal(index + 1), argument]));
    return js.when(isNotNumber(argument), [js.from(macro.span, refusal)]);
  });
  const dispatch = generateDispatch(macro, site, unit, (kind, checkedStop) =>
    js.call(routineName(macro, kind, suffix), [checkedStop, ...args, ...newBudget(unit)]),
  );
  return js.from(macro.span, js.func(functionName(macro, suffix), [stop, ...args], [...checks, ...dispatch]));
}

/** What `mexec` calls. It blames the place of the call, and shares the caller's budget. */
export function generateNestedEntry(macro: Macro, unit: Unit): js.Statement {
  const site = js.id("site");
  const budget = unit.settings.budgeted ? [js.id("budget")] : [];
  const args = argumentNames(macro);
  const dispatch = generateDispatch(macro, site, unit, (kind, checkedStop) =>
    js.call(routineName(macro, kind), [checkedStop, ...args, ...budget]),
  );
  return js.from(macro.span, js.func(functionName(macro, "Nested"), [site, ...budget, stop, ...args], dispatch));
}

/** Checks `stop`, and returns what `run` makes of it. */
export function generateDispatch(
  macro: Macro,
  site: js.Expression,
  unit: Unit,
  run: (kind: Variant["stop"], checkedStop: js.Expression) => js.Expression,
): js.Statement[] {
  const compare = (operator: "<" | "<=" | ">" | ">=", bound: number): js.Expression =>
    js.binary(operator, stop, js.literal(bound));
  const isInRange = js.logical("&&", compare(">=", 0), compare("<=", Number.MAX_SAFE_INTEGER));
  const isInvalid = js.logical("||", isNotNumber(stop), js.unary("!", isInRange));
  // `|| 0` turns a stop of -0 into 0, which the counters would otherwise inherit.
  const count = js.logical("||", js.call(js.member(js.id("Math"), "trunc"), [stop]), js.literal(0));

  const obstacle = precisionObstacle(macro);
  const withPrecision = obstacle
    ? js.throws(unit.callHelper(obstacle === "no-term" ? "precisionWithoutTerm" : "precisionWithDownCounter", [site]))
    : js.returns(run("precision", stop));
  const atMacro = (statement: js.Statement): js.Statement => js.from(macro.span, statement);
  return [
    js.when(isInvalid, [atMacro(js.throws(unit.callHelper("invalidStop", [site, stop])))]),
    js.when(js.logical("&&", compare(">", 0), compare("<", 1)), [atMacro(withPrecision)]),
    atMacro(js.returns(run("count", count))),
  ];
}

function isNotNumber(value: js.Expression): js.Expression {
  return js.binary("!==", js.unary("typeof", value), js.literal("number"));
}
