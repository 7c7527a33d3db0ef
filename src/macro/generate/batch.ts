import * as js from "../../js/builders.js";
import type { Macro } from "../check/program.js";
import { interleave } from "../ir/lanes/interleave.js";
import type { Variant } from "../ir/lower/machine.js";
import type { Routine } from "../ir/nodes.js";
import { argumentNames, generateDispatch, newBudget, routineName, stop } from "./entry.js";
import { generateRoutine } from "./routine.js";
import { functionName, type Unit } from "./unit.js";

/** A macro's `map`, and for each of its routines the kernels that `runBatch` drives. */
export function generateBatch(
  macro: Macro,
  routines: ReadonlyMap<Variant["stop"], Routine>,
  unit: Unit,
): js.Statement[] {
  const kernels = new Map<Variant["stop"], js.Identifier[]>();
  const functions: js.Statement[] = [];
  for (const [kind, routine] of routines) {
    const scalar = routineName(macro, kind);
    const each = routineName(macro, kind, "Each");
    functions.push(generateEach(each, scalar, macro, unit));
    kernels.set(kind, [each]);

    const lanes = unit.settings.optimize && !unit.settings.budgeted ? interleave(routine, macro.span) : undefined;
    if (!lanes) continue;
    const name = routineName(macro, kind, "Lanes");
    functions.push(generateRoutine(lanes, { name, macro, unit, scalar }));
    kernels.set(kind, [each, name]);
  }

  const site = unit.site(macro, macro.span);
  const args = js.id("args");
  const dispatch = generateDispatch(macro, site, unit, (kind, checkedStop) =>
    unit.callHelper("runBatch", [site, js.literal(macro.arity), checkedStop, args, ...(kernels.get(kind) ?? [])]),
  );
  const map = js.func(functionName(macro, "Map"), [stop, { type: "RestElement", argument: args }], dispatch);
  return [js.from(macro.span, map), ...functions];
}

/** The plain loop over elements, which also tells an error which one it came from. */
function generateEach(name: js.Identifier, scalar: js.Identifier, macro: Macro, unit: Unit): js.Statement {
  const results = js.id("results");
  const element = js.id("element");
  const offset = js.id("offset");
  const error = js.id("error");
  const columns = argumentNames(macro);

  const result = js.call(scalar, [stop, ...columns.map((column) => js.index(column, element)), ...newBudget(unit)]);
  const loop = js.forLoop(
    { test: js.binary("<", element, js.member(results, "length")), update: js.update("++", element) },
    [js.statement(js.assign(js.index(results, element), result))],
  );
  const rethrow = js.throws(unit.callHelper("atElement", [error, js.binary("+", offset, element)]));
  const guarded: js.Statement = {
    type: "TryStatement",
    block: js.block([loop]),
    handler: { type: "CatchClause", param: error, body: js.block([rethrow]) },
  };
  return js.from(macro.span, js.func(name, [stop, results, element, offset, ...columns], [guarded]));
}
