// Makes all the elements in flight take one path through a routine, though they would leave its loops at different times.
//
// An element that leaves a block has its variables parked, and is cleared from the mask `live`. It goes on computing,
// which costs nothing and is ignored, until the last has left; then all go on from what was parked. So an iteration
// pays only for asking whether any element leaves, and the counters stay shared.
import * as ir from "../build.js";
import { isInnerLoop, varies, varyingVariables } from "../loops.js";
import type { Block, Expression, Statement, Variable } from "../nodes.js";
import {
  mapStatement,
  neverCompletes,
  renameVariables,
  rewriteStatements,
  someStatement,
  substitute,
  variablesRead,
  variablesWritten,
  withBody,
} from "../walk.js";
import { always, both, never, not, select } from "./logic.js";

export interface Masked {
  /**
   * In it, an `if` is taken when its test holds for any element. Its one `return` comes last. Where elements finish apart,
   * that has two more operands: the iterations that an element needed, and those that its group took.
   */
  readonly body: readonly Statement[];
  /** Which elements have not yet left the block that they are in. */
  readonly live: Expression;
  /** The variables that hold what an element had when it left. */
  readonly parked: ReadonlySet<Variable>;
}

/** The processor does not foresee one. */
const iterationsInDeparture = 2;

export function maskDepartures(routine: readonly Statement[], inputs: readonly Variable[]): Masked {
  const live = ir.variable("live");
  const needed: Expression[] = [];
  const spent: Expression[] = [];
  const parked = new Set<Variable>();
  let done: readonly Statement[] = [];
  let rest = withOneReturn(routine);
  // Parking makes more variables vary, and so may part the elements in a later loop.
  for (;;) {
    const varying = varyingVariables([...done, ...rest], [...inputs, live]);
    const parts = (statement: Statement): boolean =>
      (statement.kind === "while" || leaves(statement)) && varies(statement, varying);
    const position = rest.findIndex((statement) => someStatement([statement], parts));
    if (position < 0) break;
    const after = rest.slice(position + 1);
    const phase = new Phase(asBlock(rest[position] as Statement), after, varying, live);
    done = [...done, ...rest.slice(0, position), ...phase.statements()];
    rest = renameVariables(after, (variable) => phase.parked.get(variable));
    for (const place of phase.parked.values()) parked.add(place);
    needed.push(phase.parked.get(phase.trips) as Variable);
    spent.push(phase.trips, phase.delays);
  }
  if (done.length === 0) return { body: rest, live: always, parked };

  const total = (terms: Expression[]): Expression => terms.reduce((sum, term) => ir.apply("add", sum, term));
  const { operands } = rest.at(-1) as Statement;
  const returns = ir.action("return", [...operands, total(needed), total(spent)]);
  return { body: [ir.assign(live, always), ...done, ...rest.slice(0, -1), returns], live, parked };
}

function leaves(statement: Statement): boolean {
  return statement.kind === "if" && statement.body.at(-1)?.kind === "exit";
}

function withOneReturn(body: readonly Statement[]): readonly Statement[] {
  const isReturn = ({ kind }: Statement): boolean => kind === "return";
  if (body.at(-1)?.kind === "return" && !someStatement(body.slice(0, -1), isReturn)) return body;
  const result = ir.variable("result");
  const label = { name: "run" };
  const inside = rewriteStatements(body, (statement) =>
    isReturn(statement) ? [ir.assign(result, statement.operands[0] as Expression), ir.exit(label)] : statement,
  );
  return [ir.block(label, inside), ir.returns(result)];
}

/** The only loop whose own test can vary is the way up of a recursion that stopped at different depths. */
function asBlock(statement: Statement): Block {
  if (statement.kind === "block") return statement;
  if (statement.kind !== "while") throw new Error(`Elements cannot part at a bare ${statement.kind}.`);
  const label = { name: "ascent" };
  return ir.block(label, [ir.loop(always, [ir.when(not(statement.operands[0]), [ir.exit(label)]), ...statement.body])]);
}

/** A block that elements leave apart. */
class Phase {
  /** Counts the iterations of its loops. */
  readonly trips = ir.variable("trips", "counter");
  /** The time that departures take, in iterations. */
  readonly delays = ir.variable("delays", "counter");
  /** For each variable that the block sets and later code reads, the one that the later code reads instead. */
  readonly parked = new Map<Variable, Variable>();
  readonly #block: Block;
  readonly #readLater: ReadonlySet<Variable>;
  readonly #varying: ReadonlySet<Variable>;
  readonly #live: Variable;

  constructor(block: Block, after: readonly Statement[], varying: ReadonlySet<Variable>, live: Variable) {
    this.#block = block;
    this.#readLater = variablesRead(after).add(this.trips);
    this.#varying = varying;
    this.#live = live;
    for (const variable of variablesWritten(block.body).add(this.trips)) {
      if (variable.role === "object" || !this.#readLater.has(variable)) continue;
      this.parked.set(variable, ir.variable(variable.name));
    }
  }

  statements(): Statement[] {
    const { label, body } = this.#block;
    const whole = neverCompletes(body.at(-1)) ? body : [...body, ir.exit(label)];
    const counters = [this.trips, this.delays].map((counter) => ir.assign(counter, ir.zero));
    return [...counters, ir.block(label, this.#shared(whole)), ir.assign(this.#live, always)];
  }

  /** Statements that all live elements run. */
  #shared(body: readonly Statement[]): Statement[] {
    return body.flatMap((statement): Statement[] => {
      if (statement.kind === "exit") return [...this.#park(this.#live, new Map()), statement];
      if (statement.kind === "assign") return [this.#keepingBuffers(statement)];
      if (!("body" in statement)) return [statement];
      if (statement.kind === "block") throw new Error("Elements cannot part inside two blocks.");
      if (varies(statement, this.#varying)) return this.#departure(statement.operands[0], statement.body);
      const counting = isInnerLoop(statement) ? [ir.advance(this.trips)] : [];
      return [withBody(statement, [...counting, ...this.#shared(statement.body)])];
    });
  }

  /** A buffer is too large to park, so an element that has left must not change its part. */
  #keepingBuffers(statement: Statement & { kind: "assign" }): Statement {
    const { target, operands } = statement;
    const [store] = operands;
    if (store.kind !== "operation" || store.operator !== "store" || !this.#readLater.has(target)) return statement;
    const [, index, value] = store.operands as [Variable, Expression, Expression];
    return ir.store(target, index, select(this.#live, value, ir.apply("load", target, index)));
  }

  /** An `if` that only some elements take. It ends in an exit or a failure, after assignments and tests that fail. */
  #departure(condition: Expression, body: readonly Statement[]): Statement[] {
    const live = this.#live;
    if (body.at(-1)?.kind !== "exit") return [ir.when(both(condition, live), body.slice(-1))];

    const test = ir.variable("test");
    const leaving = ir.variable("leaving");
    // What the leavers assign, those who stay must not see.
    const own = new Map<Variable, Variable>();
    const steps = body.slice(0, -1).map((original): Statement => {
      const statement = mapStatement(original, (operand) => substitute(operand, (variable) => own.get(variable)));
      if (statement.kind === "if") return ir.when(both(statement.operands[0], leaving), statement.body.slice(-1));
      if (statement.kind !== "assign") throw new Error(`Elements cannot leave through a ${statement.kind}.`);
      const copy = ir.variable(statement.target.name);
      own.set(statement.target, copy);
      return { ...statement, target: copy };
    });
    const others = { name: "others" };
    return [
      ir.assign(test, condition),
      ir.when(both(test, live), [
        ir.assign(leaving, both(test, live)),
        ir.advance(this.delays, iterationsInDeparture),
        ...steps,
        ...this.#park(leaving, own),
        ir.assign(live, select(leaving, never, live)),
        ir.block(others, [ir.when(live, [ir.exit(others)]), ir.exit(this.#block.label)]),
      ]),
    ];
  }

  #park(leaving: Variable, own: ReadonlyMap<Variable, Variable>): Statement[] {
    return Array.from(this.parked, ([variable, place]) =>
      ir.assign(place, select(leaving, own.get(variable) ?? variable, place)),
    );
  }
}
