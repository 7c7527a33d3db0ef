import type { Assign, Block, Branch, Constant, Expression, Label, Statement, Variable } from "../nodes.js";
import { mapOperands, mapStatement, neverCompletes, variablesWritten } from "../walk.js";
import { fold } from "./fold.js";

/**
 * Replaces variables by the constants or the variables they are known to equal, folds the results, and drops the
 * branches that cannot run. A value that `first` computes and the loop never changes is such a constant.
 */
export function propagate(body: readonly Statement[]): Statement[] {
  return new Propagation().statements(body);
}

/** What an assignment left in a variable. Each assignment makes a new one, so it also serves as a version. */
interface Contents {
  readonly equals?: Constant | Variable | undefined;
  /** For a copy, what the original held then. The copy is good while it still does. */
  readonly original?: Contents | undefined;
}

class Propagation {
  readonly #contents = new Map<Variable, Contents | undefined>();
  /** What each change replaced, so that leaving a branch costs no more than the branch did. */
  readonly #changes: [Variable, Contents | undefined][] = [];
  /** A slot is saved in one place and read at the same depth. So a constant saved there holds across loops. */
  readonly #slotConstants = new Map<Variable, Constant>();
  readonly #labelsUsed = new Set<Label>();

  statements(body: readonly Statement[], result: Statement[] = []): Statement[] {
    for (const statement of body) {
      if (neverCompletes(result.at(-1))) break;
      if (statement.kind === "assign") this.#assign(statement, result);
      else if (statement.kind === "block") this.#block(statement, result);
      else if ("body" in statement) this.#branch(statement, result);
      else result.push(mapStatement(statement, this.#simplify));
      if (statement.kind === "exit") this.#labelsUsed.add(statement.label);
    }
    return result;
  }

  readonly #simplify = (expression: Expression): Expression => {
    if (expression.kind !== "variable") return fold(mapOperands(expression, this.#simplify));
    if (expression.role === "slot") return this.#slotConstants.get(expression) ?? expression;
    const { equals, original } = this.#contents.get(expression) ?? {};
    const isStale = equals?.kind === "variable" && this.#contents.get(equals) !== original;
    return equals && !isStale ? equals : expression;
  };

  #assign(original: Assign, result: Statement[]): void {
    const statement = mapStatement(original, this.#simplify);
    const { target } = statement;
    const [value] = statement.operands;
    if (value === target) return;
    result.push(statement);
    if (value.kind === "constant") {
      if (target.role === "slot") this.#slotConstants.set(target, value);
      this.#set(target, { equals: value });
    } else if (value.kind === "variable" && value.role !== "slot") {
      this.#set(target, { equals: value, original: this.#contents.get(value) });
    } else {
      this.#set(target, {});
    }
  }

  #branch(branch: Branch, result: Statement[]): void {
    const onEntry = this.#simplify(branch.operands[0]);
    if (onEntry.kind === "constant" && !onEntry.value) return;
    if (onEntry.kind === "constant" && branch.kind === "if") {
      this.statements(branch.body, result);
      return;
    }

    if (branch.kind === "while") this.#forget(branch.body);
    const test = branch.kind === "while" ? this.#simplify(branch.operands[0]) : onEntry;
    const mark = this.#changes.length;
    const body = this.statements(branch.body);
    this.#undoTo(mark);
    if (!neverCompletes(body.at(-1))) this.#forget(body);
    result.push({ ...branch, operands: [test], body });
  }

  #block(block: Block, result: Statement[]): void {
    const mark = this.#changes.length;
    const body = this.statements(block.body);
    if (this.#labelsUsed.delete(block.label)) {
      this.#undoTo(mark);
      this.#forget(body);
      result.push({ ...block, body });
    } else {
      for (const statement of body) result.push(statement);
    }
  }

  #forget(body: readonly Statement[]): void {
    for (const variable of variablesWritten(body)) this.#set(variable, {});
  }

  #set(variable: Variable, contents: Contents): void {
    this.#changes.push([variable, this.#contents.get(variable)]);
    this.#contents.set(variable, contents);
  }

  #undoTo(mark: number): void {
    for (const [variable, contents] of this.#changes.splice(mark).reverse()) this.#contents.set(variable, contents);
  }
}
