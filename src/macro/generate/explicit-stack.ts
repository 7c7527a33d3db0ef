import * as js from "../../js/builders.js";
import type { Routine, Variable } from "../ir/nodes.js";
import { someOperand, someStatement, variablesRead, variablesWritten } from "../ir/walk.js";
import type { Unit } from "./unit.js";

const frames = js.id("frames");

/** Lays out the slots of a routine in one array, a frame for each level. */
export class ExplicitStack {
  readonly #slots: ReadonlyMap<Variable, number>;
  readonly #unit: Unit;
  /** Whether nothing else can run while the routine does, so that it may use the stack that all share. */
  readonly #runsAlone: boolean;

  constructor(routine: Routine, unit: Unit) {
    const used = routine.depth ? new Set([...variablesRead(routine.body), ...variablesWritten(routine.body)]) : [];
    const slots = [...used].filter(({ role }) => role === "slot");
    this.#slots = new Map(slots.map((slot, position) => [slot, position]));
    this.#unit = unit;
    this.#runsAlone =
      slots.length > 0 &&
      !someStatement(
        routine.body,
        (statement) =>
          statement.kind === "report" ||
          statement.kind === "yield" ||
          someOperand(statement, (operand) => operand.kind === "call" && operand.callee !== "level"),
      );
  }

  declare(): js.Statement[] {
    if (this.#slots.size === 0) return [];
    const initial = this.#runsAlone
      ? this.#unit.callHelper("sharedFrames")
      : js.construct(js.id("Float64Array"), [js.literal(0)]);
    return [js.declare("let", frames, initial)];
  }

  reserve(levels: js.Expression, site: () => js.Expression): js.Statement[] {
    if (this.#slots.size === 0) return [];
    const needed = this.#slotsIn(levels);
    const grow = js.assign(frames, this.#unit.callHelper("growFrames", [site(), frames, needed]));
    return [js.when(js.binary("<", js.member(frames, "length"), needed), [js.statement(grow)])];
  }

  place(slot: Variable, depth: js.Expression): js.Target {
    const position = this.#slots.get(slot);
    if (position === undefined) throw new Error(`The slot ${slot.name} is not in this routine.`);
    const frame = this.#slotsIn(depth);
    return js.index(frames, position === 0 ? frame : js.binary("+", frame, js.literal(position)));
  }

  #slotsIn(levels: js.Expression): js.Expression {
    return this.#slots.size === 1 ? levels : js.binary("*", js.literal(this.#slots.size), levels);
  }
}
