import * as ir from "../build.js";
import { columnsOf } from "../loops.js";
import type { Expression, Routine, Statement, Variable } from "../nodes.js";
import { renameVariables, substitute } from "../walk.js";

/** What a batch kernel is given: the stop, an array to fill, and an array for each of the macro's arguments. */
export class KernelInterface {
  readonly stop: Variable;
  readonly results = ir.variable("results", "object");
  readonly length = ir.variable("length", "counter");
  readonly #arguments: readonly Variable[];
  readonly #columns: ReadonlyMap<Variable, Variable>;

  constructor(scalar: Routine) {
    [this.stop, ...this.#arguments] = scalar.parameters as [Variable, ...Variable[]];
    this.#columns = new Map(
      columnsOf(scalar).map((argument) => [argument, ir.variable(`${argument.name}s`, "object")]),
    );
  }

  /** Whether it is the stop or a list, which no lane changes. */
  isShared(variable: Variable): boolean {
    return variable === this.stop || (this.#arguments.includes(variable) && !this.#columns.has(variable));
  }

  /** The kernel with this body, which must return the number of elements that it has done. */
  routine(body: readonly Statement[], depth?: Variable): Routine {
    const parameters = [this.stop, this.results, ...this.#arguments.map((each) => this.#columns.get(each) ?? each)];
    return { parameters, depth, body: [ir.assign(this.length, ir.apply("length", this.results)), ...body] };
  }

  argumentsAt(element: Expression): Expression[] {
    return this.#arguments.map((argument) => {
      const column = this.#columns.get(argument);
      return column ? ir.apply("load", column, element) : argument;
    });
  }

  loadArguments(lane: Lane, element: Expression): Statement[] {
    return [...this.#columns].map(([argument, column]) =>
      ir.assign(lane.variable(argument), ir.apply("load", column, element)),
    );
  }
}

/** One of the interleaved runs. It has its own copy of each variable for which `isOwn` holds. */
export class Lane {
  readonly position: number;
  readonly #isOwn: (variable: Variable) => boolean;
  readonly #copies = new Map<Variable, Variable>();

  constructor(position: number, isOwn: (variable: Variable) => boolean) {
    this.position = position;
    this.#isOwn = isOwn;
  }

  static several(count: number, isOwn: (variable: Variable) => boolean): Lane[] {
    return Array.from({ length: count }, (_, position) => new Lane(position, isOwn));
  }

  variable(original: Variable): Variable {
    if (!this.#isOwn(original)) return original;
    const copy = this.#copies.get(original) ?? ir.variable(original.name + "ABCDEFGH"[this.position], original.role);
    this.#copies.set(original, copy);
    return copy;
  }

  readonly expression = (original: Expression): Expression =>
    substitute(original, (variable) => this.variable(variable));

  statements(originals: readonly Statement[]): readonly Statement[] {
    return renameVariables(originals, (variable) => this.variable(variable));
  }
}
