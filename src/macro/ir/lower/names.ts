import { argumentIndexOf, type Binding, type Macro } from "../../check/program.js";
import type * as syntax from "../../syntax/tree.js";
import * as ir from "../build.js";
import type { Expression, Statement, Variable } from "../nodes.js";
import { arithmetic } from "./expression.js";

/** Where a macro's arguments and declared variables are kept. */
export class Names {
  readonly arguments: Variable[] = [];
  readonly variables: readonly Variable[];
  readonly #macro: Macro;
  /**
   * Only numbers fit on the explicit stack. So if `rexec` passes lists in another order, all levels share the
   * arguments, and each keeps for a list parameter the index of the argument that it stands for.
   */
  readonly #choices = new Map<number, Variable>();
  readonly #allArguments = ir.variable("given", "object");
  /** The values of an assignment that wait for the others. All assignments share them, to keep the frame small. */
  readonly #waiting: Variable[] = [];

  constructor(macro: Macro) {
    this.#macro = macro;
    const isList = (index: number): boolean => macro.parameters[index]?.isList === true;
    for (let index = 0; index < macro.arity; index++) {
      this.arguments.push(ir.variable(`x${index + 1}`, isList(index) ? "object" : "number"));
    }
    this.variables = macro.variables.map((_, index) => ir.variable(`v${index + 1}`));
    const passed = macro.rexec?.value.kind === "rexec" ? macro.rexec.value.args : [];
    passed.forEach((node, index) => {
      if (!isList(index) || argumentIndexOf(node, macro) === index) return;
      this.#choices.set(index, ir.variable(`choice${index + 1}`));
    });
  }

  /** Must precede the outermost level of a recursion. */
  setUpChoices(): Statement[] {
    if (this.#choices.size === 0) return [];
    const choices = [...this.#choices].map(([index, choice]) => ir.assign(choice, ir.constant(index)));
    return [ir.assign(this.#allArguments, ir.list(this.arguments)), ...choices];
  }

  argument(index: number): Expression {
    const choice = this.#choices.get(index);
    return choice ? ir.apply("load", this.#allArguments, choice) : (this.arguments[index] as Variable);
  }

  /** How `rexec` passes the list `node` as the argument `index`, unless that is its own place. */
  choose(index: number, node: syntax.Expression): { target: Variable; value: Expression } | undefined {
    const target = this.#choices.get(index);
    const source = argumentIndexOf(node, this.#macro) as number;
    return target && { target, value: this.#choices.get(source) ?? ir.constant(source) };
  }

  read(name: string): Expression | undefined {
    const binding = this.#macro.names.get(name);
    return binding && (binding.kind === "parameter" ? this.argument(binding.index) : this.variables[binding.index]);
  }

  variable({ text }: syntax.Name): Variable {
    return this.variables[(this.#macro.names.get(text) as Binding).index] as Variable;
  }

  /** Evaluates all `values` before it assigns any. */
  assign({ targets, operator, span }: syntax.Assignment, values: readonly Expression[]): Statement[] {
    const evaluations: Statement[] = [];
    const copies: Statement[] = [];
    targets.forEach((name, position) => {
      const target = this.variable(name);
      const operand = values[position] as Expression;
      const value = operator ? ir.apply(arithmetic[operator], target, operand) : operand;
      const holder = position === targets.length - 1 ? target : this.#waitingAt(position);
      evaluations.push(ir.assign(holder, value, span));
      if (holder !== target) copies.push(ir.assign(target, holder, span));
    });
    return [...evaluations, ...copies];
  }

  #waitingAt(position: number): Variable {
    this.#waiting[position] ??= ir.variable(`new${position + 1}`);
    return this.#waiting[position];
  }
}
