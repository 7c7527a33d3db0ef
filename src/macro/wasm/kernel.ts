// Turns a plan into a module of WebAssembly.
//
// An engine starts a function in quick, poor code, and never swaps that for better while the function runs. So each
// inner loop is a function of its own, which returns after a bounded number of iterations and is called again.
import { liveRound } from "../ir/loops.js";
import type { Branch, Expression, Label, Statement, Variable } from "../ir/nodes.js";
import { passedOperands, type VectorPlan } from "../ir/vectors/plan.js";
import { rewriteStatements, variablesRead, variablesWritten } from "../ir/walk.js";
import { columnAt, talliesAt } from "../runtime/vectors/memory.js";
import type { Code } from "./encode.js";
import * as wasm from "./encode.js";
import { givenUp, StatementWriter } from "./statements.js";
import { doubleSize, Layout, origin, Storage, vectorSize } from "./storage.js";

const { f64, f64x2, i32, i64, local, types, v128 } = wasm;

const iterationsInTurn = 16384;

/** What the function of a loop returns. A higher number stands for one of the labels that it leaves for. */
const ended = 0;
const paused = 1;

export function encodeKernel(plan: VectorPlan): Uint8Array<ArrayBuffer> {
  const imports = plan.calls.map((call) => ({
    parameters: passedOperands(call).map(() => types.f64),
    result: types.f64,
  }));
  return wasm.moduleOf(imports, new KernelWriter(plan).functions());
}

class KernelWriter {
  readonly #plan: VectorPlan;
  readonly #layout: Layout;
  readonly #loops: wasm.Definition[] = [];

  constructor(plan: VectorPlan) {
    this.#plan = plan;
    this.#layout = new Layout(plan);
  }

  /** Those of the loops, and then the `Entry`, which takes the elements group by group. */
  functions(): wasm.Definition[] {
    const layout = this.#layout;
    const { controls, parameters, carried, setup, body, calls } = this.#plan;
    const storage = new Storage(layout, [types.i32, ...controls.map((): wasm.Type => types.f64)]);
    const first = storage.newLocal(types.i32);
    const outcome = storage.newLocal(types.i32);
    const writer: StatementWriter = new StatementWriter(storage, calls, {
      innerLoop: (loop) => this.#callLoop(loop, writer, outcome),
    });

    const group = [local.get(first), i32.constant(doubleSize), i32.multiply];
    const eachVector = (write: (copy: number) => Code): Code => layout.copies.map(write);
    const share = (variable: Variable, value: Code): Code =>
      storage.write(variable, 0, [value, storage.isInteger(variable) ? i64.fromF64 : f64x2.twice]);
    const take = (parameter: Variable): Code => {
      const shared = [origin, f64.load(layout.sharedValue(parameter))];
      if (parameter.role === "object") return [origin, shared, i64.fromF64, i64.store(layout.home(parameter))];
      if (!layout.varying.has(parameter)) return share(parameter, shared);
      const column = layout.column(parameter);
      return eachVector((copy) => storage.write(parameter, copy, [group, v128.load(column + copy * vectorSize)]));
    };
    const give = (value: Expression, column: number): Code =>
      eachVector((copy) => [group, writer.expressions.vector(value, copy), v128.store(column + copy * vectorSize)]);

    const [result, ...tallies] = (body.at(-1) as Statement).operands as [Expression, ...Expression[]];
    const giveResults = [
      give(result, columnAt(0) * doubleSize),
      carried.map((each) => give(each, layout.column(each))),
    ];
    const addTallies = tallies.map((tally, position) => {
      const address = talliesAt * doubleSize + position * vectorSize;
      const terms = eachVector((copy) => [writer.expressions.vector(tally, copy), f64x2.add]);
      return [origin, origin, v128.load(address), terms, v128.store(address)];
    });

    const nextGroup = { name: "nextGroup" };
    const advance = [local.get(first), i32.constant(2 * layout.vectors), i32.add, local.tee(first)];
    const groups = writer.block(givenUp, () =>
      writer.loop(nextGroup, () => [
        controls.map((control, index) => share(control, local.get(index + 1))),
        parameters.map(take),
        writer.statements(body.slice(0, -1)),
        [giveResults, addTallies],
        writer.goToIf([advance, local.get(0), i32.less], nextGroup),
      ]),
    );
    const run = [writer.statements(setup), groups, local.get(first)];
    return [...this.#loops, storage.define(run, layout.storeConstants())];
  }

  #callLoop(loop: Branch, caller: StatementWriter, outcome: number): Code {
    const exits: Label[] = [];
    const index = this.#plan.calls.length + this.#loops.push(this.#defineLoop(loop, exits)) - 1;
    const is = (code: number): Code => [local.get(outcome), i32.constant(code), i32.equal];
    const resume = { name: "resume" };
    return [
      caller.loop(resume, () => [wasm.call(index), local.set(outcome), caller.goToIf(is(paused), resume)]),
      exits.map((label, position) => caller.goToIf(is(paused + 1 + position), label)),
    ];
  }

  /** Adds to `exits` the labels outside the loop that it may leave for. */
  #defineLoop(loop: Branch, exits: Label[]): wasm.Definition {
    const storage = new Storage(this.#layout);
    const outcome = storage.newLocal(types.i32);
    const turn = storage.newLocal(types.i32);
    const out = { name: "out" };
    const again = { name: "again" };
    const endWith = (code: number): Code => [i32.constant(code), local.set(outcome), writer.goTo(out)];
    const writer: StatementWriter = new StatementWriter(storage, this.#plan.calls, {
      leave(label) {
        if (!exits.includes(label)) exits.push(label);
        return endWith(paused + 1 + exits.indexOf(label));
      },
    });

    const { taken, fetched, changed } = this.#variablesOf(loop);
    for (const variable of taken) storage.take(variable);
    const iterations = writer.block(out, () => [
      writer.loop(again, () => [
        writer.when([writer.expressions.any(loop.operands[0]), i32.isZero], () => endWith(ended)),
        storage.renewOrigin(local.get(turn)),
        writer.statements(loop.body),
        writer.goToIf([local.get(turn), i32.constant(1), i32.subtract, local.tee(turn)], again),
      ]),
      endWith(paused),
    ]);
    return storage.define([
      fetched.map((variable) => storage.fetch(variable)),
      [i32.constant(iterationsInTurn), local.set(turn), iterations],
      changed.map((variable) => storage.putBack(variable)),
      local.get(outcome),
    ]);
  }

  /**
   * Registers are scarce, so a loop takes only what each iteration assigns, and what all elements share. Of those it
   * fetches the ones that come from before an iteration, or outlast it, and puts back the ones that it changes.
   */
  #variablesOf(loop: Branch): Record<"taken" | "fetched" | "changed", Variable[]> {
    const assigned = variablesWritten(loop.body.filter((statement) => !("body" in statement)));
    const written = variablesWritten(loop.body);
    const isShared = (variable: Variable): boolean => !written.has(variable) && !this.#plan.varying.has(variable);
    const taken = [...assigned, ...[...variablesRead([loop])].filter(isShared)].filter(({ role }) => role !== "object");
    const elsewhere = variablesRead(
      rewriteStatements(this.#plan.body, (statement) => (statement === loop ? [] : statement)),
    );
    const carried = liveRound(loop);
    const fetched = taken.filter((variable) => carried.has(variable) || elsewhere.has(variable));
    return { taken, fetched, changed: fetched.filter((variable) => assigned.has(variable)) };
  }
}
