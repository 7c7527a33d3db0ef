// Prints a vector plan as C. Its only names are made here, and its only literals are numbers, so no user text enters it.
import { isInnerLoop, varies } from "../macro/ir/loops.js";
import type { Assign, Branch, Call, Expression, Label, Operation, Statement, Variable } from "../macro/ir/nodes.js";
import { callsOut } from "../macro/ir/obstacle.js";
import type { Operator, Value } from "../macro/ir/operators.js";
import { shortSelect } from "../macro/ir/vectors/logic.js";
import { passedOperands, type VectorPlan } from "../macro/ir/vectors/plan.js";
import { inTurns } from "../macro/ir/vectors/schedule.js";
import { isWhole } from "../macro/ir/vectors/wholes.js";
import { columnAt, sharedValueAt, talliesAt, workAt } from "../macro/runtime/vectors/memory.js";
import { callFrame, kernelHead, prelude } from "./prelude.js";

export interface PrintedKernel {
  readonly text: string;
  /** The elements in a group. */
  readonly width: number;
  /** Where a call out of the kernel is passed, and how much memory it needs in all, in doubles. */
  readonly frameAt: number;
  readonly memoryLength: number;
  /** How many operands each of the plan's calls is passed. */
  readonly arities: readonly number[];
}

/** For vectors of `lanes` doubles. */
export function printKernel(plan: VectorPlan, lanes: number): PrintedKernel {
  return new KernelPrinter(plan, lanes).print();
}

const infix: Partial<Record<Operator, string>> = { add: "+", subtract: "-", multiply: "*", divide: "/" };
const comparisons: Partial<Record<Operator, string>> = {
  less: "<",
  lessOrEqual: "<=",
  greater: ">",
  greaterOrEqual: ">=",
  equal: "==",
  notEqual: "!=",
};
const shifts: Partial<Record<Operator, string>> = { shiftLeft: "<<", shiftRight: ">>" };
/** Those of the prelude. */
const functions: Partial<Record<Operator, string>> = {
  not: "inverse",
  abs: "absOf",
  ceil: "ceilOf",
  floor: "floorOf",
  trunc: "truncOf",
  sqrt: "sqrtOf",
  bitsAnd: "bitsAnd",
  bitsClear: "bitsClear",
  bitsOr: "bitsOr",
  bitsXor: "bitsXor",
  bitsAdd: "bitsAdd",
  wordProduct: "wordProduct",
};

/** Only JavaScript notices that its thread is being stopped, so a loop calls it after so many iterations. */
const iterationsUnheard = 2 ** 18;

type Lines = string | readonly Lines[];

class KernelPrinter {
  readonly #plan: VectorPlan;
  readonly #lanes: number;
  readonly #width: number;
  readonly #copies: readonly number[];
  readonly #variables = new Map<Variable, string>();
  readonly #labels = new Map<Label, string>();
  readonly #constants = new Map<string, number>();
  readonly #bufferPlaces = new Map<Variable, number>();
  readonly #frameAt: number;

  constructor(plan: VectorPlan, lanes: number) {
    this.#plan = plan;
    this.#lanes = lanes;
    this.#width = lanes * plan.vectors;
    this.#copies = Array.from({ length: plan.vectors }, (_, copy) => copy);
    let free = workAt;
    for (const [buffer, length] of plan.buffers) {
      this.#bufferPlaces.set(buffer, free);
      free += length * (plan.varying.has(buffer) ? this.#width : 1);
    }
    this.#frameAt = free;
  }

  print(): PrintedKernel {
    const { controls, parameters, carried, setup, body, calls } = this.#plan;
    const [result, ...tallies] = (body.at(-1) as Statement).operands as [Expression, ...Expression[]];
    const group = [
      controls.map((control, index) => this.#share(control, `controls[${index}]`)),
      parameters.map((parameter) => this.#take(parameter)),
      this.#statements(body.slice(0, -1)),
      this.#give(result, 0),
      carried.map((parameter) => this.#give(parameter, parameters.indexOf(parameter) + 1)),
      tallies.map((tally, index) => `memory[${talliesAt + 2 * index}] += total(${this.#joined(tally, "+")});`),
    ];
    const statements = [this.#statements(setup), `for (; first < length; first += ${this.#width}) {`, group, "}"];
    const kernel: Lines = [
      `${kernelHead} {`,
      "double *const memory = host->memory;",
      `whole first = 0, unheard = ${iterationsUnheard};`,
      this.#declarations(),
      `const vec table[] = {${[...this.#constants.keys(), "all(0)"].join(", ")}}, *constants = table;`,
      '__asm__("" : "+r"(constants) : : "memory");',
      statements,
      "givenUp: return first;",
      "}",
    ];
    const arities = calls.map((call) => passedOperands(call).length);
    return {
      text: `${prelude(this.#lanes, this.#frameAt)}\n${joinLines(kernel)}\n`,
      width: this.#width,
      frameAt: this.#frameAt,
      memoryLength: this.#frameAt + callFrame.columns + (1 + Math.max(0, ...arities)) * this.#width,
      arities,
    };
  }

  #declarations(): Lines {
    return Array.from(this.#variables.keys(), (variable) => {
      if (variable.role === "object" || this.#isWhole(variable)) return `whole ${this.#name(variable, 0)} = 0;`;
      const names = this.#copiesOf(variable).map((copy) => `${this.#name(variable, copy)} = {0}`);
      return `vec ${names.join(", ")};`;
    });
  }

  /** The variable of a list holds its length. */
  #name(variable: Variable, copy: number): string {
    const name = this.#variables.get(variable) ?? `v${this.#variables.size}`;
    this.#variables.set(variable, name);
    return this.#plan.varying.has(variable) ? `${name}_${copy}` : name;
  }

  #label(label: Label): string {
    const name = this.#labels.get(label) ?? `after${this.#labels.size}`;
    this.#labels.set(label, name);
    return name;
  }

  #copiesOf(value: Expression): readonly number[] {
    return varies(value, this.#plan.varying) ? this.#copies : [0];
  }

  #isWhole(value: Expression): boolean {
    return isWhole(value, this.#plan.varying);
  }

  #share(variable: Variable, value: string): string {
    const isInteger = variable.role === "object" || this.#isWhole(variable);
    return `${this.#name(variable, 0)} = ${isInteger ? "(whole)" : "all"}(${value});`;
  }

  #take(parameter: Variable): Lines {
    const position = this.#plan.parameters.indexOf(parameter) + 1;
    if (!this.#plan.varying.has(parameter)) return this.#share(parameter, `memory[${sharedValueAt(position)}]`);
    return this.#copies.map((copy) => `${this.#name(parameter, copy)} = ${this.#inColumn(position, copy)};`);
  }

  #give(value: Expression, position: number): Lines {
    return this.#copies.map((copy) => `${this.#inColumn(position, copy)} = ${this.#vector(value, copy)};`);
  }

  #inColumn(position: number, copy: number): string {
    return `AT(memory + ${columnAt(position) + copy * this.#lanes} + first)`;
  }

  #statements(statements: readonly Statement[]): Lines {
    return inTurns(statements, this.#plan).map(({ statement, copy }) => this.#statement(statement, copy));
  }

  #statement(statement: Statement, copy: number): Lines {
    const first = statement.operands[0] as Expression;
    switch (statement.kind) {
      case "assign":
        return this.#assign(statement, copy);
      case "evaluate":
        return callsOut(first) ? this.#callOut(first as Call) : [];
      case "exit":
        return `goto ${this.#label(statement.label)};`;
      case "exhaust":
        return "goto givenUp;";
      case "block":
        return [this.#statements(statement.body), `${this.#label(statement.label)}:;`];
      case "if":
        return [`if (__builtin_expect(!!(${this.#any(first)}), 0)) {`, this.#statements(statement.body), "}"];
      case "while":
        return this.#loop(statement);
      default:
        throw new Error(`A vector kernel has no ${statement.kind}.`);
    }
  }

  /** The call stands outside the loop proper, or the compiler would keep less in registers. */
  #loop(loop: Branch): Lines {
    const test = this.#any(loop.operands[0]);
    if (!isInnerLoop(loop)) return [`while (${test}) {`, this.#statements(loop.body), "}"];
    return [
      "for (;;) {",
      [`while (${test} && __builtin_expect(--unheard > 0, 1)) {`, this.#statements(loop.body), "}"],
      "if (__builtin_expect(unheard > 0, 1)) break;",
      `unheard = ${iterationsUnheard};`,
      "if (callFails(host, 0, 0)) goto givenUp;",
      "}",
    ];
  }

  #assign({ target, operands: [value] }: Assign, copy: number): Lines {
    const [first, second, third] = ("operands" in value ? value.operands : []) as [Expression, Expression, Expression];
    const operator = value.kind === "operation" ? value.operator : undefined;
    if (operator === "store") return this.#store(target, second, third, copy);
    if (operator === "zeros") {
      const { at, length, stride } = this.#buffer(target);
      return copy > 0 ? [] : `__builtin_memset(memory + ${at}, 0, ${length * stride} * sizeof(double));`;
    }
    const isChosenCall = operator === "select" && callsOut(second);
    const call = isChosenCall ? second : callsOut(value) ? value : undefined;
    const name = this.#name(target, copy);
    if (!call) return `${name} = ${this.#isWhole(target) ? this.#integer(value) : this.#vector(value, copy)};`;

    // One call serves all the vectors in flight.
    const isEach = isChosenCall || varies(call, this.#plan.varying);
    const returned = isEach ? this.#inFrame(0, copy) : `all(${this.#inFrame(0, 0)}[0])`;
    const chosen = isChosenCall
      ? `choose(${this.#vector(first, copy)}, ${returned}, ${this.#vector(third, copy)})`
      : returned;
    return [copy > 0 ? [] : this.#callOut(call as Call, isChosenCall ? first : undefined), `${name} = ${chosen};`];
  }

  /** Leaves the results in the frame's first column, which until then tells the elements that want one. */
  #callOut(call: Call | Operation, test?: Expression): Lines {
    const isEach = test !== undefined || varies(call, this.#plan.varying);
    const operands = passedOperands(call);
    const passed = (isEach ? this.#copies : [0]).map((copy) => [
      `${this.#inFrame(0, copy)} = ${test ? this.#vector(test, copy) : "all(1)"};`,
      operands.map((operand, index) => `${this.#inFrame(index + 1, copy)} = ${this.#vector(operand, copy)};`),
    ]);
    return [
      passed,
      `if (callFails(host, ${this.#plan.calls.indexOf(call)}, ${isEach ? this.#width : 1})) goto givenUp;`,
    ];
  }

  #inFrame(column: number, copy: number): string {
    return `AT(memory + ${this.#frameAt + callFrame.columns + column * this.#width + copy * this.#lanes})`;
  }

  /** `stride` is the doubles from one index to the next: 1, or one for each element of a group. */
  #buffer(buffer: Variable): { at: number; length: number; stride: number } {
    const { given, buffers, varying } = this.#plan;
    const place = given.get(buffer) ?? {
      at: this.#bufferPlaces.get(buffer) as number,
      length: buffers.get(buffer) as number,
    };
    return { ...place, stride: varying.has(buffer) ? this.#width : 1 };
  }

  /** The address of a vector's first lane at index 0, and the index, wrapped round: in each lane if it varies. */
  #access(buffer: Variable, index: Expression, copy: number): { start: string; position: string; stride: number } {
    const { at, length, stride } = this.#buffer(buffer);
    const start = `memory + ${stride > 1 ? at + copy * this.#lanes : at}`;
    if (this.#isWhole(index)) return { start, stride, position: `(${this.#integer(index)} & ${length - 1})` };
    const wrapped = `wrapped(${this.#vector(index, copy)}, ${length})`;
    return { start, stride, position: varies(index, this.#plan.varying) ? wrapped : `${wrapped}[0]` };
  }

  #load(buffer: Variable, index: Expression, copy: number): string {
    const { start, position, stride } = this.#access(buffer, index, copy);
    if (varies(index, this.#plan.varying)) return `gather(${start}, ${position}, ${stride}, ${Number(stride > 1)})`;
    return stride > 1 ? `AT(${start} + ${position} * ${stride})` : `all((${start})[${position}])`;
  }

  #store(buffer: Variable, index: Expression, value: Expression, copy: number): string {
    const { start, position, stride } = this.#access(buffer, index, copy);
    const vector = this.#vector(value, copy);
    if (varies(index, this.#plan.varying)) return `scatter(${start}, ${position}, ${stride}, ${vector});`;
    return stride > 1
      ? `AT(${start} + ${position} * ${stride}) = ${vector};`
      : `(${start})[${position}] = (${vector})[0];`;
  }

  #vector(expression: Expression, copy: number): string {
    if (expression.kind === "constant") return this.#constant(expression.value);
    if (this.#isWhole(expression)) return `all((double)${this.#integer(expression)})`;
    if (expression.kind === "variable") return this.#name(expression, copy);
    const { operator, operands } = expression as Operation;
    const [first, second] = operands as [Expression, Expression];
    if (operator === "load") return this.#load(first as Variable, second, copy);
    if (shifts[operator])
      return `(vec)((bits)${this.#vector(first, copy)} ${shifts[operator]} ${this.#integer(second)})`;

    const terms = operands.map((operand) => this.#vector(operand, copy));
    if (infix[operator]) return `(${terms.join(` ${infix[operator]} `)})`;
    if (comparisons[operator]) return `(vec)(${terms.join(` ${comparisons[operator]} `)})`;
    if (functions[operator]) return `${functions[operator]}(${terms.join(", ")})`;
    if (operator === "negate") return `(-${terms[0]})`;
    if (operator === "min" || operator === "max")
      return terms.reduce((left, right) => `${operator}Of(${left}, ${right})`);
    if (operator === "select") return select(operands, terms);
    throw new Error(`No C stands for ${operator}.`);
  }

  /** A compiler would build a literal anew at each use, in up to three instructions. From a table it takes none. */
  #constant(value: Value): string {
    const text = literalOf(value);
    if (!this.#constants.has(text)) this.#constants.set(text, this.#constants.size);
    return `constants[${this.#constants.get(text)}]`;
  }

  /** For a whole number that all elements share. */
  #integer(expression: Expression): string {
    if (!this.#isWhole(expression)) return `(whole)(${this.#vector(expression, 0)})[0]`;
    if (expression.kind === "constant") return `(${expression.value}LL)`;
    if (expression.kind === "variable") return this.#name(expression, 0);
    const { operator, operands } = expression as Operation;
    if (operator === "length") return this.#name(operands[0] as Variable, 0);
    return `(${operands.map((operand) => this.#integer(operand)).join(` ${infix[operator] ?? "&"} `)})`;
  }

  /** Whether the test holds for any element. */
  #any(test: Expression): string {
    if (test.kind === "constant") return test.value ? "1" : "0";
    const comparison =
      test.kind === "operation" && test.operands.every((each) => this.#isWhole(each)) && comparisons[test.operator];
    if (comparison) return `(${test.operands.map((operand) => this.#integer(operand)).join(` ${comparison} `)})`;
    const masks = this.#copiesOf(test).map((copy) => `(bits)${this.#vector(test, copy)}`);
    return `any((vec)(${masks.join(" | ")}))`;
  }

  #joined(value: Expression, operator: string): string {
    return this.#copies.map((copy) => this.#vector(value, copy)).join(` ${operator} `);
  }
}

function literalOf(value: Value): string {
  if (typeof value === "boolean") return value ? "inverse(all(0))" : "all(0)";
  if (Number.isNaN(value)) return 'all(__builtin_nan(""))';
  const size = Math.abs(value) === Infinity ? "__builtin_inf()" : Math.abs(value).toExponential();
  return `all(${value < 0 || Object.is(value, -0) ? "-" : ""}${size})`;
}

function select(operands: readonly Expression[], [test, then, otherwise]: readonly string[]): string {
  switch (shortSelect(operands)) {
    case "and":
      return `bitsAnd(${test}, ${then})`;
    case "clear":
      return `bitsClear(${otherwise}, ${test})`;
    case "or":
      return `bitsOr(${test}, ${otherwise})`;
    default:
      return `choose(${test}, ${then}, ${otherwise})`;
  }
}

function joinLines(lines: Lines): string {
  return typeof lines === "string" ? lines : lines.map(joinLines).filter(Boolean).join("\n");
}
