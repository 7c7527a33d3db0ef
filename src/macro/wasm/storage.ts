// Where a kernel keeps its values. Every variable has a home in memory, and a loop takes those it works on into locals.
import * as ir from "../ir/build.js";
import { varies } from "../ir/loops.js";
import type { Constant, Expression, Variable } from "../ir/nodes.js";
import type { Value } from "../ir/operators.js";
import type { VectorPlan } from "../ir/vectors/plan.js";
import { isWhole } from "../ir/vectors/wholes.js";
import { columnAt, sharedValueAt, workAt } from "../runtime/vectors/memory.js";
import type { Code } from "./encode.js";
import * as wasm from "./encode.js";

export const doubleSize = 8;
export const vectorSize = 16;
/** Added to an address that is known from the start. */
export const origin = wasm.i32.constant(0);

interface BufferLayout {
  readonly address: number;
  readonly length: number;
  /** The bytes from one index to the next: a double, or one for each element of a group. */
  readonly stride: number;
}

/** The addresses of one kernel, in bytes. */
export class Layout {
  readonly varying: ReadonlySet<Variable>;
  readonly vectors: number;
  readonly abreast: number;
  readonly #plan: VectorPlan;
  readonly #homes = new Map<Variable | Constant, number>();
  readonly #constants: Constant[] = [];
  #free = workAt * doubleSize;

  constructor(plan: VectorPlan) {
    this.#plan = plan;
    this.varying = plan.varying;
    this.vectors = plan.vectors;
    this.abreast = plan.abreast;
  }

  /** The vectors in flight: 0, 1, ... */
  get copies(): number[] {
    return Array.from({ length: this.vectors }, (_, copy) => copy);
  }

  /** Those that a value takes: all if it varies, and only the first if not. */
  copiesOf(value: Expression): number[] {
    return varies(value, this.varying) ? this.copies : [0];
  }

  home(variable: Variable): number {
    return this.#allocate(variable, vectorSize * (this.varying.has(variable) ? this.vectors : 1));
  }

  buffer(buffer: Variable): BufferLayout {
    const given = this.#plan.given.get(buffer);
    if (given) return { address: given.at * doubleSize, length: given.length, stride: doubleSize };
    const length = this.#plan.buffers.get(buffer) as number;
    const stride = this.varying.has(buffer) ? vectorSize * this.vectors : doubleSize;
    return { address: this.#allocate(buffer, length * stride), length, stride };
  }

  constant(value: Value): number {
    const known = this.#constants.find((each) => Object.is(each.value, value));
    const constant = known ?? ir.constant(value);
    if (!known) this.#constants.push(constant);
    return this.#allocate(constant, vectorSize);
  }

  /** Puts the constants that have been asked for in their places. */
  storeConstants(): Code {
    return this.#constants.map(({ value }) => [
      origin,
      wasm.v128.constant(value),
      wasm.v128.store(this.constant(value)),
    ]);
  }

  column(parameter: Variable): number {
    return columnAt(this.#plan.parameters.indexOf(parameter) + 1) * doubleSize;
  }

  sharedValue(parameter: Variable): number {
    return sharedValueAt(this.#plan.parameters.indexOf(parameter) + 1) * doubleSize;
  }

  #allocate(variable: Variable | Constant, size: number): number {
    if (!this.#homes.has(variable)) {
      this.#homes.set(variable, this.#free);
      this.#free += size;
    }
    return this.#homes.get(variable) as number;
  }
}

/** The variables and constants of one function. A counter is an integer, and all else is a vector. */
export class Storage {
  readonly layout: Layout;
  readonly #parameters: readonly wasm.Type[];
  readonly #locals: wasm.Type[] = [];
  /** The first local of each variable that has some. */
  readonly #taken = new Map<Variable, number>();
  /** The local of each constant, by its address. */
  readonly #constants = new Map<number, number>();
  readonly #prologue: Code[] = [];
  #origin: Code = origin;

  constructor(layout: Layout, parameters: readonly wasm.Type[] = []) {
    this.layout = layout;
    this.#parameters = parameters;
  }

  newLocal(type: wasm.Type): number {
    return this.#parameters.length + this.#locals.push(type) - 1;
  }

  /** From now on the variable is in locals. */
  take(variable: Variable): void {
    const type = this.isInteger(variable) ? wasm.types.i64 : wasm.types.v128;
    const [first] = this.layout.copiesOf(variable).map(() => this.newLocal(type));
    this.#taken.set(variable, first as number);
  }

  /**
   * For the top of a loop, given a small `i32` that changes. Later reads are from an origin that is still 0, but not
   * plainly so. Newer engines would merge those of successive iterations, and run out of registers to hold them.
   */
  renewOrigin(changing: Code): Code {
    const zero = this.newLocal(wasm.types.i32);
    this.#origin = wasm.local.get(zero);
    return [changing, wasm.i32.constant(2 ** 30), wasm.i32.and, wasm.local.set(zero)];
  }

  isInteger(variable: Variable): boolean {
    return isWhole(variable, this.layout.varying);
  }

  read(variable: Variable, copy: number): Code {
    const own = this.layout.varying.has(variable) ? copy : 0;
    const first = this.#taken.get(variable);
    return first === undefined ? this.#load(variable, own) : wasm.local.get(first + own);
  }

  write(variable: Variable, copy: number, value: Code): Code {
    const first = this.#taken.get(variable);
    return first === undefined ? this.#store(variable, copy, value) : [value, wasm.local.set(first + copy)];
  }

  fetch(variable: Variable): Code {
    return this.layout.copiesOf(variable).map((copy) => this.write(variable, copy, this.#load(variable, copy)));
  }

  putBack(variable: Variable): Code {
    return this.layout.copiesOf(variable).map((copy) => this.#store(variable, copy, this.read(variable, copy)));
  }

  /** Fetched once. An engine would build a literal anew at each iteration, in four instructions. */
  constant(value: Value): Code {
    const address = this.layout.constant(value);
    if (!this.#constants.has(address)) {
      const local = this.newLocal(wasm.types.v128);
      this.#constants.set(address, local);
      this.#prologue.push([origin, wasm.v128.load(address), wasm.local.set(local)]);
    }
    return wasm.local.get(this.#constants.get(address) as number);
  }

  /** The function with this body, which must leave an `i32`. `first` runs before any constant is fetched. */
  define(body: Code, first: Code = []): wasm.Definition {
    return {
      parameters: this.#parameters,
      result: wasm.types.i32,
      locals: this.#locals,
      body: [first, this.#prologue, body],
    };
  }

  #load(variable: Variable, copy: number): Code {
    const { load } = this.isInteger(variable) ? wasm.i64 : wasm.v128;
    return [this.#origin, load(this.layout.home(variable) + copy * vectorSize)];
  }

  #store(variable: Variable, copy: number, value: Code): Code {
    const { store } = this.isInteger(variable) ? wasm.i64 : wasm.v128;
    return [origin, value, store(this.layout.home(variable) + copy * vectorSize)];
  }
}
