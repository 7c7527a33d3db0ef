import * as ir from "../build.js";
import type { Assign, Branch, Label, Statement, Variable } from "../nodes.js";
import { forEachRead, neverCompletes, variablesRead } from "../walk.js";
import { VariableSet } from "./variable-set.js";

/** Each round follows values once more round a loop. Few need more; those keep all that the loop reads. */
const maxRounds = 20;

/**
 * Drops whatever cannot reach the result or an error: clauses, slots of the history and the stack,
 * and values saved across `rexec`. It works backwards, keeping the set of variables that are still to be read.
 */
export function eliminateDeadCode(body: readonly Statement[]): Statement[] {
  return new Sweep().statements(body, new VariableSet()).kept;
}

class Sweep {
  readonly #liveAfterBlock = new Map<Label, VariableSet>();
  #usesStack = false;

  /** Consumes `liveAfter`, and returns the statements kept with the variables live before them. */
  statements(body: readonly Statement[], liveAfter: VariableSet): { kept: Statement[]; live: VariableSet } {
    const kept: Statement[] = [];
    let live = liveAfter;
    const markLive = (variable: Variable): void => {
      live.add(variable);
      this.#usesStack ||= variable.role === "slot";
    };
    for (let position = body.length - 1; position >= 0; position--) {
      const statement = body[position] as Statement;
      let survivor: Statement | undefined = statement;
      switch (statement.kind) {
        case "assign":
          survivor = this.#assign(statement, live);
          break;
        case "evaluate":
          if (statement.operands.every(ir.isPure)) survivor = undefined;
          break;
        case "reserve":
          if (!this.#usesStack) survivor = undefined;
          break;
        case "if":
          survivor = this.#if(statement, live);
          break;
        case "while":
          survivor = this.#while(statement, live);
          break;
        case "block": {
          this.#liveAfterBlock.set(statement.label, live.copy());
          const inside = this.statements(statement.body, live);
          survivor = { ...statement, body: inside.kept };
          live = inside.live;
          break;
        }
        case "exit":
          live = (this.#liveAfterBlock.get(statement.label) as VariableSet).copy();
          break;
        case "return":
        case "fail":
        case "exhaust":
          live = live.empty();
          break;
        case "report":
        case "yield":
          break;
      }
      if (!survivor) continue;
      forEachRead(survivor, markLive);
      kept.push(survivor);
    }
    return { kept: kept.reverse(), live };
  }

  #assign(statement: Assign, live: VariableSet): Statement | undefined {
    const { target, operands, span } = statement;
    if (!live.has(target)) return ir.isPure(operands[0]) ? undefined : ir.action("evaluate", operands, span);
    // Saving to a slot at one depth leaves those of the other depths to be read.
    if (target.role !== "slot") live.delete(target);
    return statement;
  }

  #if(branch: Branch, live: VariableSet): Statement | undefined {
    const inside = this.statements(branch.body, neverCompletes(branch.body.at(-1)) ? live.empty() : live.copy());
    live.addAll(inside.live);
    return inside.kept.length > 0 || !ir.isPure(branch.operands[0]) ? { ...branch, body: inside.kept } : undefined;
  }

  #while(loop: Branch, live: VariableSet): Statement {
    forEachRead(loop, (variable) => live.add(variable));
    for (let round = 1; ; round++) {
      if (round === maxRounds) for (const variable of variablesRead(loop.body)) live.add(variable);
      const inside = this.statements(loop.body, live.copy());
      if (!live.addAll(inside.live)) return { ...loop, body: inside.kept };
    }
  }
}
