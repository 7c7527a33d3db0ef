import { argumentIndexOf, type Binding, type Macro } from "../../check/program.js";
import type * as syntax from "../../syntax/tree.js";
import * as ir from "../build.js";
import type { Expression, Statement, Variable } from "../nodes.js";
import { arithmetic, type ExpressionLowering, elementAt, type Scope } from "./expression.js";

interface Choice {
  readonly target: Variable;
  readonly value: Expression;
  readonly setup?: Statement;
}

/** Where a macro's arguments and declared variables are kept. */
export class Names {
  readonly arguments: Variable[] = [];
  /** Those that hold a number. */
  readonly variables: readonly Variable[];
  readonly arrays: readonly Variable[];
  readonly #declared: readonly Variable[];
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
    this.#declared = macro.declarations.map(({ isArray }, index) =>
      ir.variable(`v${index + 1}`, isArray ? "object" : "number"),
    );
    this.variables = this.#declared.filter(({ role }) => role === "number");
    this.arrays = this.#declared.filter(({ role }) => role === "object");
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

  /**
   * How `rexec` passes the list `node` as the argument `index`, unless that is its own place. An array or a constant,
   * whose value is `list`, first takes a place behind the arguments.
   */
  choose(index: number, node: syntax.Expression, list: Expression): Choice | undefined {
    const target = this.#choices.get(index);
    if (!target) return undefined;
    const source = argumentIndexOf(node, this.#macro);
    if (source !== undefined) return { target, value: this.#choices.get(source) ?? ir.constant(source) };
    const place = ir.constant(this.arguments.length + index);
    return { target, value: place, setup: ir.store(this.#allArguments, place, list) };
  }

  read(name: string): Expression | undefined {
    const binding = this.#macro.names.get(name);
    return binding && (binding.kind === "parameter" ? this.argument(binding.index) : this.#declared[binding.index]);
  }

  variable({ text }: syntax.Name): Variable {
    return this.#declared[(this.#macro.names.get(text) as Binding).index] as Variable;
  }

  /**
   * Adds the steps of one assignment, which finds its elements and evaluates all values before it assigns any.
   * If the first target is an element, its new value is left in `first`.
   */
  assign(
    { targets, operator, args, span }: syntax.Assignment,
    lowering: ExpressionLowering,
    scope: Scope,
    first: Variable,
  ): void {
    const places = targets.map((target) => {
      if (target.kind === "name") return { old: this.variable(target) };
      const array = this.variable(target.list);
      const index = lowering.hold(lowering.value(target.index, scope));
      return { old: lowering.hold(elementAt(target, [index, array])), element: [array, index] };
    });
    const values = lowering.values(args, scope);
    const puts: Statement[] = [];
    const copies: Statement[] = [];
    const hasElements = places.some(({ element }) => element);
    places.forEach(({ old, element }, position) => {
      const operand = values[position] as Expression;
      const isDirect = position === targets.length - 1 && !hasElements;
      const holder = isDirect ? (old as Variable) : element && position === 0 ? first : this.#waitingAt(position);
      lowering.step(ir.assign(holder, operator ? ir.apply(arithmetic[operator], old, operand) : operand, span));
      if (element) puts.push(ir.action("evaluate", [ir.apply("put", ...element, holder)], span));
      else if (!isDirect) copies.push(ir.assign(old as Variable, holder, span));
    });
    for (const step of [...puts, ...copies]) lowering.step(step);
  }

  #waitingAt(position: number): Variable {
    this.#waiting[position] ??= ir.variable(`new${position + 1}`);
    return this.#waiting[position];
  }
}
