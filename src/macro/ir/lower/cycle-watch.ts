// A run to a precision is in a cycle once all that decides its end has come back to what it was. It can then never end.
//
// This is Brent's method, on samples: the values are saved whenever the number of iterations has doubled, and compared
// with those at every sample. Between samples the watch costs one test, which a loop needs for its bound anyway.
import * as ir from "../build.js";
import { findExpression } from "../loops.js";
import type { Expression, Statement, Variable } from "../nodes.js";
import { forEachRead, forEachStatement, variablesWritten } from "../walk.js";

/** Iterations from one sample to the next. As a power of two, it takes no counter of its own. */
export const samplingGap = 256;
const mostWatched = 100;

export interface CycleWatch {
  readonly setup: readonly Statement[];
  /** Looks for a cycle if the iterations `done` are a multiple of the gap, after it has run `first`. */
  check(done: Expression, first?: readonly Statement[]): Statement;
}

interface WatchedRun {
  /** What runs from one check to the next, apart from the counting and the recording. */
  readonly round: readonly Statement[];
  readonly k: Variable;
  /** The value of `k` from which all rounds are alike. */
  readonly steadyFrom: number;
  readonly giveUp: Statement;
}

/** Undefined if no repetition would prove a cycle: where the end depends on the counter, or on a buffer that changes. */
export function watchForCycle({ round, k, steadyFrom, giveUp }: WatchedRun): CycleWatch | undefined {
  const deciding = decidingVariables(round);
  const watched = carriedVariables(round).filter((variable) => deciding.has(variable));
  const changesArray = findExpression(round, (each) => each.kind === "operation" && each.operator === "put");
  const changesBuffer = changesArray || watched.some(({ role }) => role === "object");
  if (changesBuffer || watched.length > mostWatched || deciding.has(k)) return undefined;

  const cold = (name: string): Variable => ({ ...ir.variable(name), isCold: true });
  const saveAt = cold("saveAt");
  const start = ir.constant(steadyFrom);
  const pairs = watched.map((variable) => ({ variable, saved: cold("saved") }));
  const repeats = pairs.reduce(
    (all, { variable, saved }) => ir.both(all, isSame(variable, saved)),
    ir.apply("greater", saveAt, start),
  );
  const save = [
    ...pairs.map(({ variable, saved }) => ir.assign(saved, variable)),
    ir.assign(saveAt, ir.apply("add", k, k)),
  ];
  return {
    setup: [ir.assign(saveAt, start), ...pairs.map(({ saved }) => ir.assign(saved, ir.zero))],
    check: (done, first = []) =>
      ir.when(ir.apply("equal", ir.apply("bitAnd", done, ir.constant(samplingGap - 1)), ir.zero), [
        ...first,
        ir.when(repeats, [giveUp]),
        ir.when(ir.apply("greaterOrEqual", k, saveAt), save),
      ]),
  };
}

/** NaN is itself here, and -0 is not 0. A call of `Object.is`, however rare, would cost the loop its registers. */
function isSame(x: Variable, y: Variable): Expression {
  const haveOneSign = ir.apply("equal", ir.apply("divide", ir.one, x), ir.apply("divide", ir.one, y));
  const areNaN = ir.both(ir.apply("notEqual", x, x), ir.apply("notEqual", y, y));
  return ir.apply("select", ir.apply("equal", x, y), haveOneSign, areNaN);
}

/** The variables that the tests read, and whatever can fail, with all that those are computed from. */
function decidingVariables(round: readonly Statement[]): Set<Variable> {
  const deciding = new Set<Variable>();
  const sources = new Map<Variable, Statement[]>();
  const addReads = (statement: Statement): void => forEachRead(statement, (variable) => deciding.add(variable));
  forEachStatement(round, (statement) => {
    if ("body" in statement || !statement.operands.every(ir.isPure)) addReads(statement);
    if (statement.kind !== "assign") return;
    const known = sources.get(statement.target) ?? [];
    known.push(statement);
    sources.set(statement.target, known);
  });
  for (const variable of deciding) sources.get(variable)?.forEach(addReads);
  return deciding;
}

/** The variables that a round changes, and may read before it has set them. */
function carriedVariables(round: readonly Statement[]): Variable[] {
  const written = variablesWritten(round);
  const carried = new Set<Variable>();
  const set = new Set<Variable>();
  const visit = (statements: readonly Statement[]): void => {
    const setHere: Variable[] = [];
    for (const statement of statements) {
      forEachRead(statement, (variable) => {
        if (written.has(variable) && !set.has(variable)) carried.add(variable);
      });
      if ("body" in statement) visit(statement.body);
      if (statement.kind !== "assign" || set.has(statement.target)) continue;
      set.add(statement.target);
      setHere.push(statement.target);
    }
    // A body may not run.
    for (const variable of setHere) set.delete(variable);
  };
  visit(round);
  return [...carried];
}
