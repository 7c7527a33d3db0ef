import { varies } from "../ir/loops.js";
import type { Call, Constant, Expression, Operation, Variable } from "../ir/nodes.js";
import { callsOut } from "../ir/obstacle.js";
import type { Operator } from "../ir/operators.js";
import { shortSelect } from "../ir/vectors/logic.js";
import { passedOperands } from "../ir/vectors/plan.js";
import { isWhole } from "../ir/vectors/wholes.js";
import type { Code } from "./encode.js";
import * as wasm from "./encode.js";
import { doubleSize, origin, type Storage, vectorSize } from "./storage.js";

const { f64, f64x2, i32, i64, i64x2, local, types, v128 } = wasm;

const instructions: Partial<Record<Operator, Code>> = {
  ...f64x2,
  not: v128.not,
  bitsAnd: v128.and,
  bitsClear: v128.andNot,
  bitsOr: v128.or,
  bitsXor: v128.xor,
  bitsAdd: i64x2.add,
};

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
    switch (operator) {
      case "load":
        return this.#load(first as Variable, second, copy);
      case "select":
        return this.#select(expression, copy);
      case "min":
      case "max":
        return this.#extreme(operator, operands, copy);
      case "shiftLeft":
      case "shiftRight":
        return [this.vector(first, copy), i32.constant((second as Constant).value as number), i64x2[operator]];
      case "wordProduct": {
        const word = this.#storage.newLocal(types.v128);
        const words = [this.vector(first, copy), local.tee(word), local.get(word), i64x2.lowWords];
        return [words, this.vector(second, copy), i64x2.multiplyWords];
      }
    }
    const instruction = instructions[operator];
    if (!instruction) throw new Error(`No vector instruction stands for ${operator}.`);
    return [operands.map((operand) => this.vector(operand, copy)), instruction];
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
    const second = varies(call, this.#varying) ? [this.#callFor(call, copy, 1), f64x2.withLane(1)] : [];
    return [this.#callFor(call, copy, 0), f64x2.twice, second];
  }

  #callFor(call: Call | Operation, copy: number, lane: number): Code {
    const operands = passedOperands(call);
    return [operands.map((operand) => this.#lane(operand, copy, lane)), wasm.call(this.#calls.indexOf(call))];
  }

  /** Makes the call only for the lanes that choose it. */
  #selectCall(test: Expression, call: Operation, otherwise: Expression, copy: number): Code {
    const result = this.#storage.newLocal(types.v128);
    const forLane = (lane: number): Code =>
      wasm.when(
        [this.vector(test, copy), v128.lowBits(lane)],
        [local.get(result), this.#callFor(call, copy, lane), f64x2.withLane(lane), local.set(result)],
      );
    return [this.vector(otherwise, copy), local.set(result), forLane(0), forLane(1), local.get(result)];
  }

  #select({ operands }: Operation, copy: number): Code {
    const [condition, call, usual] = operands as [Expression, Operation, Expression];
    if (callsOut(call)) return this.#selectCall(condition, call, usual, copy);
    const [test, then, otherwise] = operands.map((operand) => (): Code => this.vector(operand, copy)) as [
      () => Code,
      () => Code,
      () => Code,
    ];
    switch (shortSelect(operands)) {
      case "and":
        return [test(), then(), v128.and];
      case "clear":
        return [otherwise(), test(), v128.andNot];
      case "or":
        return [test(), otherwise(), v128.or];
      default:
        return [then(), otherwise(), test(), v128.select];
    }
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
