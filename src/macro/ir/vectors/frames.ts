import * as ir from "../build.js";
import type { Expression, Routine, Statement, Variable } from "../nodes.js";
import { mapStatement, rewriteStatements, substitute, variablesWritten } from "../walk.js";
import { giveUpIf } from "./logic.js";

/** Levels times slots. With the most vectors in flight, they take 8 MiB. */
const maxSaved = 65536;

/** Gives each slot of the explicit stack a buffer, and adds that to `buffers` with its length. */
export function framesAsBuffers({ body, depth }: Routine, buffers: Map<Variable, number>): readonly Statement[] {
  const slots = [...variablesWritten(body)].filter(({ role }) => role === "slot");
  const levels = maxSaved >> Math.ceil(Math.log2(slots.length || 1));
  const bufferOf = new Map(slots.map((slot) => [slot, ir.variable(slot.name, "object")]));
  for (const buffer of bufferOf.values()) buffers.set(buffer, levels);

  const load = (slot: Variable): Expression | undefined => {
    const buffer = bufferOf.get(slot);
    return buffer && ir.apply("load", buffer, depth as Variable);
  };
  return rewriteStatements(body, (original) => {
    const statement = mapStatement(original, (operand) => substitute(operand, load));
    const first = statement.operands[0] as Expression;
    if (statement.kind === "reserve") {
      return slots.length > 0 ? giveUpIf(ir.apply("greater", first, ir.constant(levels))) : [];
    }
    const buffer = statement.kind === "assign" && bufferOf.get(statement.target);
    return buffer ? ir.store(buffer, depth as Variable, first) : statement;
  });
}
