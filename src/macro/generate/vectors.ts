// The JavaScript beside a vector kernel.
import * as js from "../../js/builders.js";
import type { Macro } from "../check/program.js";
import * as ir from "../ir/build.js";
import type { Variant } from "../ir/lower/machine.js";
import type { Call, Operation, Routine, Variable } from "../ir/nodes.js";
import { isObstacle } from "../ir/obstacle.js";
import { planLongCall, planSweep } from "../ir/vectors/choose.js";
import type { VectorPlan } from "../ir/vectors/plan.js";
import { mapOperands } from "../ir/walk.js";
import { encodeKernel } from "../wasm/kernel.js";
import { generateRoutine } from "./routine.js";
import { callerSite, functionName, type Unit } from "./unit.js";

/** The `imports` of a kernel. Each does what the plain routine would, and so gives the same bits. */
export function generateImports(calls: readonly (Call | Operation)[], macro: Macro, unit: Unit): js.Expression {
  const imports = calls.map((call) => {
    // An engine calls its own function sooner than one of ours.
    if (call.kind === "operation" && isPlainMath(call)) return js.member(js.id("Math"), call.operator);
    const parameters: Variable[] = [];
    const result = mapOperands(call, (operand) =>
      operand.kind === "constant" ? operand : (parameters[parameters.push(ir.variable("operand")) - 1] as Variable),
    );
    const written = generateRoutine({ parameters, body: [ir.returns(result)] }, { macro, unit });
    return js.arrow(written.parameters, js.block(written.body));
  });
  return js.array(imports);
}

function isPlainMath({ operator, operands }: Operation): boolean {
  return operator in Math && operands.every(({ kind }) => kind !== "constant");
}

export function generateProbe(probe: Routine, macro: Macro, unit: Unit): js.Expression {
  const { parameters, body } = generateRoutine(probe, { macro, unit });
  return js.arrow([callerSite, ...parameters], js.block(body));
}

export function mayEndEarly(macro: Macro, stop: Variant["stop"]): boolean {
  return stop === "precision" || macro.term !== undefined;
}

export function listFlags({ parameters }: VectorPlan): boolean[] {
  return parameters.slice(1).map(({ role }) => role === "object");
}

/** For a module: the `VectorSweep` of a routine, if it has a kernel. */
export function embedSweep(macro: Macro, stop: Variant["stop"], unit: Unit): js.Expression | undefined {
  const plan = planSweep(macro, stop, unit);
  if (isObstacle(plan)) return undefined;
  const facts = js.object({ mayEndEarly: js.literal(mayEndEarly(macro, stop)) });
  return js.pure(js.call(unit.helper("vectorSweep"), [embedCode(plan, plan.vectors, macro, unit), facts]));
}

/** For a module: the macro's function, which runs long calls without branches if it can. */
export function embedLongCalls(macro: Macro, unit: Unit): js.Expression {
  const planned = planLongCall(macro, unit);
  if (isObstacle(planned)) return functionName(macro);
  const branchFree = js.object({
    probe: generateProbe(planned.probe, macro, unit),
    code: embedCode(planned.plan, 1, macro, unit),
    isList: js.array(listFlags(planned.plan).map(js.literal)),
  });
  const parts = [functionName(macro), unit.site(macro, macro.span), js.arrow([], branchFree)];
  return js.pure(js.call(unit.helper("withLongCalls"), parts));
}

/** A function that returns the `VectorCode`. */
function embedCode(plan: VectorPlan, vectors: number, macro: Macro, unit: Unit): js.Expression {
  const { bytes, calls, facts } = encodeKernel(plan, vectors, unit.settings);
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const literals = Object.entries(facts).map(([name, value]) => [
    name,
    typeof value === "number" ? js.literal(value) : js.array(value.map(js.literal)),
  ]);
  const code = js.object({
    bytes: unit.callHelper("bytesOf", [js.literal(base64)]),
    imports: generateImports(calls, macro, unit),
    ...Object.fromEntries(literals),
  });
  return js.arrow([], code);
}
