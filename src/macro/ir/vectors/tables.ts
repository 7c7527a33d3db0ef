import * as ir from "../build.js";
import { isInnerLoop, loopsIn, varies } from "../loops.js";
import type { Assign, Statement, Variable } from "../nodes.js";
import { callsOut } from "../obstacle.js";
import { forEachStatement, rewriteStatements } from "../walk.js";

/** The entries of all tables together. They take 4 MiB. */
const maxEntries = 2 ** 19;

interface Tabulated {
  /** Runs once, before the first group of elements. */
  readonly setup: readonly Statement[];
  readonly body: readonly Statement[];
}

/**
 * What is left in a loop of calls like `sin(@0)` gives every group of elements the same values in the same order.
 * So the first group to come by writes each down, and the others read it. The tables are added to `buffers`.
 */
export function tabulateCalls(body: readonly Statement[], buffers: Map<Variable, number>): Tabulated {
  const calls = new Set(loopsIn(body).flatMap((loop) => (isInnerLoop(loop) ? loop.body.filter(isCall) : [])));
  const length = maxEntries >> Math.ceil(Math.log2(calls.size || 1));
  const setup: Statement[] = [];
  const starts: Statement[] = [];

  const tabulated = rewriteStatements(body, (statement) => {
    if (!isCall(statement) || !calls.has(statement)) return statement;
    const table = ir.variable("table", "object");
    const next = ir.variable("next", "counter");
    const known = ir.variable("known", "counter");
    const value = ir.variable("value");
    buffers.set(table, length);
    setup.push(ir.assign(known, ir.zero));
    starts.push(ir.assign(next, ir.zero));
    return [
      ir.when(ir.apply("greaterOrEqual", next, known), [
        ir.assign(value, statement.operands[0]),
        ir.store(table, next, value),
        ir.advance(known),
        // A run that is longer than the table wraps round and spoils it, so each group makes its own calls.
        ir.when(ir.apply("greaterOrEqual", next, ir.constant(length)), [ir.assign(known, ir.zero)]),
      ]),
      ir.assign(statement.target, ir.apply("load", table, next)),
      ir.advance(next),
    ];
  });
  return { setup, body: [...starts, ...tabulated] };
}

/** A call outside any loop that all elements share gives every group one value. So only the first to come by makes it. */
export function rememberCalls({ setup, body }: Tabulated, varying: ReadonlySet<Variable>): Tabulated {
  const inLoops = new Set<Statement>();
  forEachStatement(loopsIn(body), (statement) => inLoops.add(statement));
  const resets: Statement[] = [];
  const remembering = rewriteStatements(body, (statement) => {
    if (!isCall(statement) || inLoops.has(statement) || varies(statement, varying)) return statement;
    const isKnown = ir.variable("isKnown", "counter");
    const value = ir.variable("value");
    resets.push(ir.assign(isKnown, ir.zero));
    return [
      ir.when(ir.apply("equal", isKnown, ir.zero), [
        ir.assign(value, statement.operands[0]),
        ir.assign(isKnown, ir.one),
      ]),
      ir.assign(statement.target, value),
    ];
  });
  return { setup: [...setup, ...resets], body: remembering };
}

function isCall(statement: Statement): statement is Assign {
  return statement.kind === "assign" && callsOut(statement.operands[0]);
}
