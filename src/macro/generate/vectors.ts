// The JavaScript beside a vector kernel.
import * as js from "../../js/builders.js";
import type { Macro } from "../check/program.js";
import * as ir from "../ir/build.js";
import type { Variant } from "../ir/lower/machine.js";
import type { Call, Operation, Routine, Variable } from "../ir/nodes.js";
import { isObstacle } from "../ir/obstacle.js";
import { usesOurs } from "../ir/operators.js";
import { planEmbeddedSweep, planLongCall, twinsToCheck, workloadOf } from "../ir/vectors/choose.js";
import { factsOfKernel, readsTable, type VectorPlan } from "../ir/vectors/plan.js";
import { mapOperands } from "../ir/walk.js";
import type { KernelFacts } from "../runtime/vectors/kernel.js";
import type { Workload } from "../runtime/vectors/sweep.js";
import { encodeKernel } from "../wasm/kernel.js";
import { generateRoutine } from "./routine.js";
import { callerSite, functionName, type Unit } from "./unit.js";

/** The `imports` of a kernel. Each does what the plain routine would, and so gives the same bits. */
export function generateImports(calls: readonly (Call | Operation)[], macro: Macro, unit: Unit): js.Expression {
  const imports = calls.map((call) => {
    // An engine calls its own function sooner than one of ours.
    if (call.kind === "operation" && isPlainMath(call, unit)) return js.member(js.id("Math"), call.operator);
    const parameters: Variable[] = [];
    const result = mapOperands(call, (operand) =>
      operand.kind === "constant" ? operand : (parameters[parameters.push(ir.variable("operand")) - 1] as Variable),
    );
    const written = generateRoutine({ parameters, body: [ir.returns(result)] }, { macro, unit });
    return js.arrow(written.parameters, js.block(written.body));
  });
  return js.array(imports);
}

function isPlainMath({ operator, operands }: Operation, { settings }: Unit): boolean {
  return operator in Math && !usesOurs(operator, settings) && operands.every(({ kind }) => kind !== "constant");
}

export function generateProbe(probe: Routine, macro: Macro, unit: Unit): js.Expression {
  const { parameters, body } = generateRoutine(probe, { macro, unit });
  return js.arrow([callerSite, ...parameters], js.block(body));
}

export function listFlags({ parameters }: VectorPlan): boolean[] {
  return parameters.map(({ role }) => role === "object");
}

/** For a module: the `VectorSweep` of a routine, if it has a kernel. */
export function embedSweep(macro: Macro, stop: Variant["stop"], unit: Unit): js.Expression | undefined {
  const plan = planEmbeddedSweep(macro, stop, unit);
  if (isObstacle(plan)) return undefined;
  const workload = js.object(literalsOf(workloadOf(macro, stop, unit)));
  return js.pure(js.call(unit.helper("vectorSweep"), [embedCode(plan, macro, unit), workload]));
}

/** For a module: the macro's function, which runs long calls without branches if it can. */
export function embedLongCalls(macro: Macro, unit: Unit): js.Expression {
  const planned = planLongCall(macro, unit);
  if (isObstacle(planned)) return functionName(macro);
  const branchFree = js.object({
    probe: generateProbe(planned.probe, macro, unit),
    code: embedCode(planned.plan, macro, unit),
    isList: js.array(listFlags(planned.plan).map(js.literal)),
  });
  const parts = [functionName(macro), unit.site(macro, macro.span), js.arrow([], branchFree)];
  return js.pure(js.call(unit.helper("withLongCalls"), parts));
}

/** A function that returns the `VectorCode`, unless the engine's functions are not those that it holds. */
function embedCode(plan: VectorPlan, macro: Macro, unit: Unit): js.Expression {
  const base64 = btoa(Array.from(encodeKernel(plan), (byte) => String.fromCharCode(byte)).join(""));
  let code: js.Expression = js.object({
    bytes: unit.callHelper("bytesOf", [js.literal(base64)]),
    imports: generateImports(plan.calls, macro, unit),
    ...(readsTable(plan) && { table: unit.callHelper("powerTable") }),
    ...literalsOf(factsOfKernel(plan, 2 * plan.vectors, unit.settings)),
  });
  for (const twin of [...plan.inlined].flatMap((operator) => twinsToCheck(operator, unit.settings) ?? [])) {
    const isSame = unit.callHelper("isSameFunction", [unit.helper(twin.ours), js.member(js.id("Math"), twin.engines)]);
    code = js.conditional(isSame, code, js.id("undefined"));
  }
  return js.arrow([], code);
}

function literalsOf(facts: KernelFacts | Workload): Record<string, js.Expression> {
  return Object.fromEntries(
    Object.entries(facts).map(([name, value]) => [
      name,
      Array.isArray(value) ? js.array(value.map(js.literal)) : js.literal(value),
    ]),
  );
}
