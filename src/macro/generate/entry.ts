// How a macro is called. Each of its routines is a function `(site, [budget,] stop, x1, x2, ...)` that checks what it
// is given, and blames `site`. An entry only chooses between the routine for a count and that for a precision.
import * as js from "../../js/builders.js";
import { type Definition, type Macro, type PrecisionObstacle, precisionObstacle } from "../check/program.js";
import type { Variant } from "../ir/lower/machine.js";
import type { Recording } from "../ir/lower/recorder.js";
import type { Routine } from "../ir/nodes.js";
import { generateRoutine } from "./routine.js";
import { type Callee, callerSite, functionName, type Helper, type Unit } from "./unit.js";

export const stop = js.id("stop");
const budget = js.id("budget");

/** The helpers that make the error of a macro that cannot run to a precision. */
export const precisionRefusals = {
  "down-counter": "precisionWithDownCounter",
  "no-term": "precisionWithoutTerm",
  "still-state": "precisionWithStillState",
} as const satisfies Record<PrecisionObstacle, Helper>;

export function routineName(macro: Macro, kind: Variant["stop"], suffix = ""): js.Identifier {
  return functionName(macro, roleOf(kind) + suffix);
}

function roleOf(kind: Variant["stop"]): Callee["role"] {
  return kind === "count" ? "Count" : "Precision";
}

export function suffixOf(records: Recording | undefined): string {
  return records ? { sequence: "Sequence", table: "Table", stream: "Stream", final: "Final" }[records] : "";
}

export function argumentNames(macro: Macro): js.Identifier[] {
  const names: js.Identifier[] = [];
  for (let position = 1; position <= macro.arity; position++) names.push(js.id(`x${position}`));
  return names;
}

/** The budget that an outermost call passes down, if there is one. */
export function newBudget({ settings }: Unit): js.Expression[] {
  return settings.budgeted ? [js.object({ left: js.literal(settings.maxIterations) })] : [];
}

/** What users call: `(stop, x1, x2, ...)`. */
export function generateEntry(macro: Macro, unit: Unit, records?: Recording): js.Statement {
  const suffix = suffixOf(records);
  const args = argumentNames(macro);
  const passed = [unit.site(macro, macro.span), ...newBudget(unit), stop, ...args];
  const body = choose(macro, unit, (kind) => js.call(routineName(macro, kind, suffix), passed));
  return js.from(macro.span, js.func(functionName(macro, suffix), [stop, ...args], body));
}

/** What a `mexec` with a computed stop calls, with its own place as the site, and its own budget. */
export function generateNestedEntry(macro: Macro, unit: Unit): js.Statement {
  const parameters = parametersOf(macro, stop, unit);
  const body = choose(macro, unit, (kind) => js.call(unit.callee(macro, roleOf(kind)), parameters));
  return js.from(macro.span, js.func(functionName(macro, "Nested"), parameters, body));
}

/** Returns what `run` makes of the kind of stop. */
function choose(macro: Macro, unit: Unit, run: (kind: Variant["stop"]) => js.Expression): js.Statement[] {
  const returning = (kind: Variant["stop"]): js.Statement => js.from(macro.span, js.returns(run(kind)));
  return [js.when(unit.callHelper("isPrecision", [stop]), [returning("precision")]), returning("count")];
}

/** A routine behind its checks. Without a routine, a function that says why the macro cannot run to a precision. */
export function generateChecked(
  routine: Routine | undefined,
  { stop: kind, traced, records }: Variant,
  macro: Macro,
  unit: Unit,
): js.FunctionDeclaration {
  const name = routineName(macro, kind, suffixOf(records));
  const atMacro = <Node extends js.Statement>(node: Node): Node => js.from(macro.span, node);
  if (!routine) {
    const refusal = precisionRefusals[precisionObstacle(macro) as PrecisionObstacle];
    return atMacro(js.func(name, [callerSite], [atMacro(js.throws(unit.callHelper(refusal, [callerSite])))]));
  }

  const { parameters, body } = generateRoutine(routine, { macro, unit });
  const checkedStop = parameters[0] as js.Identifier;
  const checks = checkArguments(macro, argumentNames(macro), callerSite, unit);
  if (kind === "count")
    checks.push(atMacro(js.declare("const", checkedStop, unit.callHelper("countOf", [callerSite, stop]))));

  // A generator does nothing until it is read, but a bad call should fail at once.
  const rows = js.id("rows");
  const work =
    traced || records === "stream" ? [js.func(rows, [], body, { generator: true }), js.returns(js.call(rows))] : body;
  return atMacro(js.func(name, parametersOf(macro, kind === "count" ? stop : checkedStop, unit), [...checks, ...work]));
}

/** Refuses what is not a number, or not a list where one is taken. */
export function checkArguments(
  { parameters, span }: Macro | Definition,
  args: readonly js.Identifier[],
  site: js.Expression,
  unit: Unit,
): js.Statement[] {
  return args.map((argument, index) => {
    const parameter = parameters[index];
    const details = [site, js.literal(index + 1), argument, ...(parameter ? [js.literal(parameter.name.text)] : [])];
    const isWrong = parameter?.isList
      ? js.unary("!", unit.callHelper("isArrayOrView", [argument]))
      : js.binary("!==", js.unary("typeof", argument), js.literal("number"));
    const error = unit.callHelper(parameter?.isList ? "invalidList" : "invalidArgument", details);
    return js.when(isWrong, [js.from(span, js.throws(error))]);
  });
}

function parametersOf(macro: Macro, stopName: js.Identifier, { settings }: Unit): js.Identifier[] {
  return [callerSite, ...(settings.budgeted ? [budget] : []), stopName, ...argumentNames(macro)];
}
