import { isInnerLoop } from "../ir/loops.js";
import type { Assign, Branch, Expression, Label, Statement } from "../ir/nodes.js";
import { inTurns } from "../ir/vectors/schedule.js";
import type { Code } from "./encode.js";
import * as wasm from "./encode.js";
import { ExpressionWriter } from "./expression.js";
import type { Storage } from "./storage.js";

const { i32 } = wasm;

/** Where a group goes that is given up. */
export const givenUp: Label = { name: "givenUp" };

/** What differs between the function of a loop and the one that calls it. */
interface Surroundings {
  /** Goes to a label that this function does not have. */
  leave?(label: Label): Code;
  /** Runs a loop that has a function of its own. */
  innerLoop?(loop: Branch): Code;
}

/** Translates the statements of one function. */
export class StatementWriter {
  readonly expressions: ExpressionWriter;
  readonly #storage: Storage;
  readonly #surroundings: Surroundings;
  /** The constructs that are open, outermost first. A branch names its target by how far out it is. */
  readonly #open: (Label | undefined)[] = [];

  constructor(storage: Storage, calls: readonly Expression[], surroundings: Surroundings) {
    this.expressions = new ExpressionWriter(storage, calls);
    this.#storage = storage;
    this.#surroundings = surroundings;
  }

  /** `body` may leave the block by `goTo(label)`. */
  block(label: Label, body: () => Code): Code {
    return wasm.block(this.#inside(label, body));
  }

  /** `body` may start again by `goTo(label)`. */
  loop(label: Label, body: () => Code): Code {
    return wasm.loop(this.#inside(label, body));
  }

  when(test: Code, body: () => Code): Code {
    return wasm.when(test, this.#inside(undefined, body));
  }

  goTo(label: Label): Code {
    if (this.#open.includes(label)) return wasm.branch(this.#distanceTo(label));
    if (!this.#surroundings.leave) throw new Error(`There is no block ${label.name} to leave.`);
    return this.#surroundings.leave(label);
  }

  goToIf(test: Code, label: Label): Code {
    return [test, wasm.branchIf(this.#distanceTo(label))];
  }

  statements(statements: readonly Statement[]): Code {
    return inTurns(statements, this.#storage.layout).map(({ statement, copy }) => this.#statement(statement, copy));
  }

  #statement(statement: Statement, copy: number): Code {
    const { expressions } = this;
    const { layout } = this.#storage;
    const first = statement.operands[0] as Expression;
    switch (statement.kind) {
      case "assign":
        return this.#assign(statement, copy);
      case "evaluate":
        return layout.copiesOf(first).map((copy) => [expressions.vector(first, copy), wasm.drop]);
      case "exit":
        return this.goTo(statement.label);
      case "exhaust":
        return this.goTo(givenUp);
      case "block":
        return this.block(statement.label, () => this.statements(statement.body));
      case "if":
        return this.when(expressions.any(first), () => this.statements(statement.body));
      case "while": {
        if (isInnerLoop(statement) && this.#surroundings.innerLoop) return this.#surroundings.innerLoop(statement);
        const again = { name: "again" };
        const round = (): Code => [this.statements(statement.body), this.goTo(again)];
        return this.loop(again, () => this.when(expressions.any(first), round));
      }
      default:
        throw new Error(`A vector kernel has no ${statement.kind}.`);
    }
  }

  #assign({ target, operands: [value] }: Assign, copy: number): Code {
    const { expressions } = this;
    if (target.role !== "object") {
      const code = this.#storage.isInteger(target) ? expressions.integer(value) : expressions.vector(value, copy);
      return this.#storage.write(target, copy, code);
    }
    if (value.kind === "operation" && value.operator === "store") {
      return expressions.store(target, value.operands[1] as Expression, value.operands[2] as Expression, copy);
    }
    // It is `zeros`. The vectors of a buffer lie side by side, so the first clears them all.
    const { address, length, stride } = this.#storage.layout.buffer(target);
    return copy > 0 ? [] : [i32.constant(address), i32.constant(0), i32.constant(length * stride), wasm.fillMemory];
  }

  #inside(label: Label | undefined, body: () => Code): Code {
    this.#open.push(label);
    const code = body();
    this.#open.pop();
    return code;
  }

  #distanceTo(label: Label): number {
    return this.#open.length - 1 - this.#open.lastIndexOf(label);
  }
}
