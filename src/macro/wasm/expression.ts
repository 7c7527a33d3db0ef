import { varies } from "../ir/loops.js";
import type { Call, Expression, Operation, Variable } from "../ir/nodes.js";
import { callsOut } from "../ir/obstacle.js";
import { isWhole } from "../ir/vectors/wholes.js";
import type { Code } from "./encode.js";
import * as wasm from "./encode.js";
import { doubleSize, origin, type Storage, vectorSize } from "./storage.js";

const { f64, f64x2, i32, i64, v128 } = wasm;

/** Added to a whole number, it leaves that number in the low bits of the sum. */
const toLowBits = 2 ** 52 + 2 ** 51;

/** Translates the expressions of one function. `copy` tells which of the vectors in flight is meant. */
export class ExpressionWriter {
  readonly #storage: Storage;
  readonly #varying: ReadonlySet<Variable>;
  /** The calls out of the kernel, in the order of its imports. */
  readonly #calls: readonly Expression[];

  constructor(storage: Storage, calls: readonly Expression[]) {
    this.#storage = storage;
    this.#varying = storage.layout.varying;
    this.#calls = calls;
  }

  /** As two doubles, or as a mask. */
  vector(expression: Expression, copy: number): Code {
    if (expression.kind === "constant") return this.#storage.constant(expression.value);
    if (isWhole(expression, this.#varying)) return [this.integer(expression), f64.fromI64, f64x2.twice];
    if (expression.kind === "variable") return this.#storage.read(expression, copy);
    if (expression.kind === "call" || callsOut(expression)) return this.#callOut(expression, copy);

    const { operator, operands } = expression;
    const [first, second] = operands as [Expression, Expression];
    if (operator === "load") return this.#load(first as Variable, second, copy);
    if (operator === "select") return this.#select(expression, copy);
    if (operator === "not") return [this.vector(first, copy), v128.not];
    if (operator === "min" || operator === "max") return this.#extreme(operator, operands, copy);
    if (!(operator in f64x2)) throw new Error(`No vector instruction stands for ${operator}.`);
    return [operands.map((operand) => this.vector(operand, copy)), f64x2[operator as "add"]];
  }

  /** As an `i64`, for a whole number that all elements share. */
  integer(expression: Expression): Code {
    if (!isWhole(expression, this.#varying)) return [this.#lane(expression, 0, 0), i64.fromF64];
    if (expression.kind === "constant") return i64.constant(expression.value as number);
    if (expression.kind === "variable") return this.#storage.read(expression, 0);
    const { operator, operands } = expression as Operation;
    // The length of a list is kept where the list's own variable would be.
    if (operator === "length") return [origin, i64.load(this.#storage.layout.home(operands[0] as Variable))];
    return [operands.map((operand) => this.integer(operand)), i64[operator as "add"]];
  }

  /** As an `i32` that tells whether the test holds for any element. */
  any(test: Expression): Code {
    if (test.kind === "constant") return i32.constant(Number(test.value));
    if (
      test.kind === "operation" &&
      test.operator in i64 &&
      test.operands.every((each) => isWhole(each, this.#varying))
    ) {
      return [test.operands.map((operand) => this.integer(operand)), i64[test.operator as "less"]];
    }
    const copies = this.#storage.layout.copiesOf(test);
    return [copies.map((copy) => [this.vector(test, copy), copy > 0 ? v128.or : []]), v128.any];
  }

  store(buffer: Variable, index: Expression, value: Expression, copy: number): Code {
    const { address } = this.#storage.layout.buffer(buffer);
    const storeLane = (lane: number): Code => [
      this.#offset(buffer, index, copy, lane),
      this.#lane(value, copy, lane),
      f64.store(this.#laneAddress(buffer, copy, lane)),
    ];
    if (!this.#varying.has(buffer)) return storeLane(0);
    if (varies(index, this.#varying)) return [storeLane(0), storeLane(1)];
    return [this.#offset(buffer, index, copy, 0), this.vector(value, copy), v128.store(address + copy * vectorSize)];
  }

  #load(buffer: Variable, index: Expression, copy: number): Code {
    const loadLane = (load: (offset: number) => Code, lane: number): Code => [
      this.#offset(buffer, index, copy, lane),
      load(this.#laneAddress(buffer, copy, lane)),
    ];
    if (varies(index, this.#varying)) return [loadLane(v128.loadTwice, 0), loadLane(f64.load, 1), f64x2.withLane(1)];
    return loadLane(this.#varying.has(buffer) ? v128.load : v128.loadTwice, 0);
  }

  /** The address of a lane's value at index 0. */
  #laneAddress(buffer: Variable, copy: number, lane: number): number {
    const { address } = this.#storage.layout.buffer(buffer);
    return this.#varying.has(buffer) ? address + copy * vectorSize + lane * doubleSize : address;
  }

  /** The index wraps round, since that of an element that has finished may be anything. */
  #offset(buffer: Variable, index: Expression, copy: number, lane: number): Code {
    const { length, stride } = this.#storage.layout.buffer(buffer);
    const position = isWhole(index, this.#varying)
      ? [this.integer(index), i32.fromI64]
      : [this.vector(index, copy), this.#storage.constant(toLowBits), f64x2.add, v128.lowBits(lane)];
    return [position, i32.constant(length - 1), i32.and, i32.constant(stride), i32.multiply];
  }

  #lane(expression: Expression, copy: number, lane: number): Code {
    return [this.vector(expression, copy), f64x2.lane(lane)];
  }

  #callOut(call: Call | Operation, copy: number): Code {
    const forLane = (lane: number): Code => [
      call.operands.map((operand) => (operand.kind === "constant" ? [] : this.#lane(operand, copy, lane))),
      wasm.call(this.#calls.indexOf(call)),
    ];
    return [forLane(0), f64x2.twice, varies(call, this.#varying) ? [forLane(1), f64x2.withLane(1)] : []];
  }

  /** A full select takes three instructions on x86, and one with an arm of all zeros or ones takes one. */
  #select({ operands }: Operation, copy: number): Code {
    const [test, then, otherwise] = operands.map((operand) => (): Code => this.vector(operand, copy)) as [
      () => Code,
      () => Code,
      () => Code,
    ];
    const [, thenValue, otherwiseValue] = operands.map((each) => (each.kind === "constant" ? each.value : undefined));
    const isBlank = (value: unknown): boolean => value === false || Object.is(value, 0);
    if (isBlank(otherwiseValue)) return [test(), then(), v128.and];
    if (isBlank(thenValue)) return [otherwise(), test(), v128.andNot];
    if (thenValue === true) return [test(), otherwise(), v128.or];
    return [then(), otherwise(), test(), v128.select];
  }

  /** Minding NaN and -0 takes eight instructions. Against a constant other than those and 0, one does. */
  #extreme(operator: "min" | "max", operands: readonly Expression[], copy: number): Code {
    const isPlain = (operand: Expression): boolean => operand.kind === "constant" && Boolean(operand.value);
    const quick = operator === "min" ? f64x2.quickMin : f64x2.quickMax;
    return [...operands.filter((operand) => !isPlain(operand)), ...operands.filter(isPlain)].map(
      (operand, position) => [
        this.vector(operand, copy),
        position === 0 ? [] : isPlain(operand) ? quick : f64x2[operator],
      ],
    );
  }
}
