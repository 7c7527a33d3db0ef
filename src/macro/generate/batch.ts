import * as js from "../../js/builders.js";
import type { Macro } from "../check/program.js";
import { interleave } from "../ir/lanes/interleave.js";
import type { Variant } from "../ir/lower/machine.js";
import type { Routine } from "../ir/nodes.js";
import { argumentNames, choose, newBudget, routineName, stop } from "./entry.js";
import { generateRoutine } from "./routine.js";
import { callerSite, functionName, type Unit } from "./unit.js";

type Routines = Readonly<Record<Variant["stop"], Routine | undefined>>;

/** A macro's `map`, and for each of its routines the kernels that `runBatch` drives. */
export function generateBatch(macro: Macro, routines: Routines, unit: Unit): js.Statement[] {
  const site = unit.site(macro, macro.span);
  const args = js.id("args");
  const kernels: js.FunctionDeclaration[] = [];
  const body = choose(macro, unit, (kind) => {
    const routine = routines[kind];
    if (!routine) return js.call(routineName(macro, kind), [site]);
    const own = [generateEach(kind, macro, unit), ...generateLanes(routine, kind, macro, unit)];
    kernels.push(...own);
    const checkedStop = kind === "count" ? unit.callHelper("countOf", [site, stop]) : stop;
    return unit.callHelper("runBatch", [site, js.literal(macro.arity), checkedStop, args, ...own.map(({ id }) => id)]);
  });
  const map = js.func(functionName(macro, "Map"), [stop, { type: "RestElement", argument: args }], body);
  return [map, ...kernels].map((declaration) => js.from(macro.span, declaration));
}

function generateLanes(routine: Routine, kind: Variant["stop"], macro: Macro, unit: Unit): js.FunctionDeclaration[] {
  const lanes = unit.settings.optimize && !unit.settings.budgeted ? interleave(routine, macro.span) : undefined;
  if (!lanes) return [];
  const { parameters, body } = generateRoutine(lanes, { macro, unit, scalar: routineName(macro, kind) });
  return [js.func(routineName(macro, kind, "Lanes"), [callerSite, ...parameters], body)];
}

/** The plain loop over elements, which also tells an error which one it came from. */
function generateEach(kind: Variant["stop"], macro: Macro, unit: Unit): js.FunctionDeclaration {
  const results = js.id("results");
  const element = js.id("element");
  const offset = js.id("offset");
  const error = js.id("error");
  const columns = argumentNames(macro);

  const inputs = columns.map((column) => js.index(column, element));
  const result = js.call(routineName(macro, kind), [callerSite, ...newBudget(unit), stop, ...inputs]);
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
  return js.func(routineName(macro, kind, "Each"), [callerSite, stop, results, element, offset, ...columns], [guarded]);
}
