import * as js from "../../js/builders.js";
import type { Macro } from "../check/program.js";
import { interleave } from "../ir/lanes/interleave.js";
import type { Variant } from "../ir/lower/machine.js";
import type { Routine } from "../ir/nodes.js";
import { isObstacle } from "../ir/obstacle.js";
import { argumentNames, newBudget, routineName, stop, suffixOf } from "./entry.js";
import { generateRoutine } from "./routine.js";
import { callerSite, functionName, type Unit } from "./unit.js";
import { embedSweep } from "./vectors.js";

type Routines = Readonly<Record<Variant["stop"], Routine | undefined>>;

/** For a module: the macro's `Batch`, and the kernels of its routines. */
export function generateBatch(macro: Macro, routines: Routines, unit: Unit): js.Statement[] {
  const site = unit.site(macro, macro.span);
  const declarations: js.Statement[] = [];
  const kernelsFor = (kind: Variant["stop"]): js.Expression => {
    const routine = routines[kind];
    if (!routine) return js.arrow([], js.call(routineName(macro, kind), [site]));
    const vectors = unit.settings.vectorize ? embedSweep(macro, kind, unit) : undefined;
    declarations.push(...generateKernels(routine, kind, macro, unit, vectors));
    return js.arrow([], routineName(macro, kind, "Kernels"));
  };
  const parameters = js.array(
    argumentNames(macro).map((_, index) => {
      const { name, isList } = macro.parameters[index] ?? {};
      return js.object({ ...(name && { name: js.literal(name.text) }), ...(isList && { isList: js.literal(true) }) });
    }),
  );
  const batch = js.object({ site, parameters, count: kernelsFor("count"), precision: kernelsFor("precision") });
  declarations.push(js.declare("const", functionName(macro, "Batch"), batch));
  if (macro.variables.length === 0) return declarations;

  const finalKernels = (kind: Variant["stop"]): js.Expression =>
    routines[kind] ? js.arrow([], generateFinalKernels(kind, macro, unit)) : kernelsFor(kind);
  const final = js.object({ site, parameters, count: finalKernels("count"), precision: finalKernels("precision") });
  return [...declarations, js.declare("const", functionName(macro, "FinalBatch"), final)];
}

/** The `Kernels` of `mapTable`. */
export function generateFinalKernels(kind: Variant["stop"], macro: Macro, unit: Unit): js.Expression {
  const outputs = macro.variables.map((_, index) => js.id(`v${index + 1}`));
  return js.object({ each: js.eager(generateEach(kind, macro, unit, outputs)) });
}

/** Declares the `Kernels` of a routine. */
export function generateKernels(
  routine: Routine,
  kind: Variant["stop"],
  macro: Macro,
  unit: Unit,
  vectors?: js.Expression,
): js.Statement[] {
  const each = generateEach(kind, macro, unit);
  const lanes = generateLanes(routine, kind, macro, unit);
  const kernels = js.object({ each: each.id, ...(lanes[0] && { lanes: lanes[0].id }), ...(vectors && { vectors }) });
  return [
    ...[each, ...lanes].map((declaration) => js.from(macro.span, declaration)),
    js.declare("const", routineName(macro, kind, "Kernels"), kernels),
  ];
}

function generateLanes(routine: Routine, kind: Variant["stop"], macro: Macro, unit: Unit): js.FunctionDeclaration[] {
  const interleaved = interleave(routine, macro.span, unit.settings);
  if (isObstacle(interleaved)) return [];
  const { parameters, body } = generateRoutine(interleaved.kernel, { macro, unit, scalar: routineName(macro, kind) });
  return [js.func(routineName(macro, kind, "Lanes"), [callerSite, ...parameters], body)];
}

/** The plain loop over elements, which also tells an error which one it came from. `outputs` take the variables. */
function generateEach(
  kind: Variant["stop"],
  macro: Macro,
  unit: Unit,
  outputs: readonly js.Identifier[] = [],
): js.FunctionDeclaration {
  const results = js.id("results");
  const element = js.id("element");
  const end = js.id("end");
  const error = js.id("error");
  const columns = argumentNames(macro);

  const inputs = columns.map((column, index) => (macro.parameters[index]?.isList ? column : js.index(column, element)));
  const routine = routineName(macro, kind, outputs.length > 0 ? suffixOf("final") : "");
  const result = js.call(routine, [callerSite, ...newBudget(unit), stop, ...inputs]);
  const row = js.id("row");
  const keep = (column: js.Identifier, value: js.Expression): js.Statement =>
    js.statement(js.assign(js.index(column, element), value));
  const cells = [results, ...outputs].map((column, position) => keep(column, js.index(row, js.literal(position))));
  const body = outputs.length > 0 ? [js.declare("const", row, result), ...cells] : [keep(results, result)];
  const loop = js.forLoop({ test: js.binary("<", element, end), update: js.update("++", element) }, body);
  const rethrow = js.throws(unit.callHelper("failedAt", [error, element]));
  const guarded: js.Statement = {
    type: "TryStatement",
    block: js.block([loop]),
    handler: { type: "CatchClause", param: error, body: js.block([rethrow]) },
  };
  return js.func(
    routineName(macro, kind, "Each"),
    [callerSite, stop, results, element, end, ...columns, ...outputs],
    [guarded],
  );
}
