import type { Span } from "../../../source/source-file.js";
import type { Macro } from "../../check/program.js";
import type { Clause, Rexec } from "../../syntax/tree.js";
import * as ir from "../build.js";
import type { Assign, Expression, Label, Statement, Variable } from "../nodes.js";
import { watchForCycle } from "./cycle-watch.js";
import type { Machine } from "./machine.js";

/** A recursive macro, cut at its `rexec`. It becomes a routine as a recursive function, or as two loops. */
export interface Recursion {
  readonly parameters: readonly Variable[];
  /** Sets up what all levels share. */
  readonly setup: readonly Statement[];
  readonly depth: Variable;
  /** The depth of the innermost level, if that is known from the start. */
  readonly innermost: Expression | undefined;
  /** Must precede a level. */
  readonly prepare: readonly Statement[];
  /** Takes the place of `prepare` for the outermost level, if that has more to do. */
  readonly opening: readonly Statement[] | undefined;
  /** Follows the outermost level. */
  readonly closing: readonly Statement[];
  /** False for the level where the count has run out. */
  readonly hasMore: Expression;
  /** A level up to its `rexec`. It exits `stopped` if it turns out to be the innermost. */
  readonly descend: readonly Statement[];
  readonly stopped: Label;
  /** The arguments that change for the next level. Each value may read the old arguments. */
  readonly nextArguments: readonly Assign[];
  /** The innermost level. */
  readonly base: readonly Statement[];
  /** A level after its `rexec`, given the result of the level below in `inner`. */
  readonly ascend: readonly Statement[];
  readonly inner: Variable;
  /** A level's result, after `base` or `ascend`. */
  readonly state: Variable;
  /** What the routine returns, after the outermost level. */
  readonly outcome: Expression;
  /** The variables of which each level has its own. */
  readonly locals: readonly Variable[];
  readonly span: Span;
}

export function lowerRecursion(machine: Machine, rexec: Clause, last: Clause): Recursion {
  const { macro, state, k, lines, history, stack, names, recorder } = machine;
  const unlabelled = macro.clauses.filter(({ label }) => !label);
  const above = unlabelled.slice(0, unlabelled.indexOf(rexec));
  const below = unlabelled.slice(above.length + 1);
  const runAll = (clauses: readonly Clause[]): Statement[] => clauses.flatMap((clause) => machine.run(clause));
  const linesOf = (clauses: readonly (Clause | undefined)[]): Variable[] =>
    clauses.flatMap((clause) => (clause && lines.get(clause)) ?? []);
  const clear = (variables: readonly Variable[]): Statement[] => variables.map((each) => ir.assign(each, ir.zero));

  // The innermost level keeps the value of its `term` line, so that one is cleared apart from the others.
  const fresh = clear([state, ...linesOf(unlabelled)]);
  const stopped = { name: "descent" };
  const inner = ir.variable("inner");
  const { steps, nextArguments } = lowerArguments(machine, rexec);
  const row = ir.variable("row", "counter");
  const { traced, records } = machine.variant;
  const record = records ? [...recorder.record(row), ir.advance(row)] : [];
  const isCount = machine.variant.stop === "count";
  const start = (declarations: Macro["declarations"]): Statement[] => [
    ...clear(linesOf([macro.term])),
    ...machine.startVariables(declarations),
  ];
  const prepare = start(macro.variables);
  const requirements = machine.enforce("require");
  const test = [...fresh, ...machine.runTerm([ir.exit(stopped)])];
  const work = [...runAll(above), ...steps];
  const limit = checkLimit(machine, [...work, ...nextArguments, ...prepare, ...test]);
  return {
    parameters: machine.parameters,
    setup: [
      ...clear(linesOf([last])),
      ...clear(names.arrays),
      ...names.setUpChoices(),
      ...history.initialise(),
      ...stack.initialise(),
      ...machine.chargeUpFront(),
      ...recorder.open,
      ...clear(records ? [row] : []),
      ...limit.setup,
    ],
    depth: k,
    // A trace may be read only in part, so it takes its stack as it goes.
    innermost: machine.runsFullCount && !traced ? machine.stop : undefined,
    prepare,
    opening:
      requirements.length + names.arrays.length > 0 ? [...start(macro.declarations), ...requirements] : undefined,
    closing: machine.enforce("ensure"),
    hasMore: isCount ? ir.apply("less", k, machine.stop) : ir.constant(true),
    descend: [...test, ...limit.check, ...work],
    stopped,
    nextArguments,
    base: [...fresh, ...machine.chargeIfIdle(), ...machine.run(last), ...record],
    ascend: [...history.shift(inner), ...machine.run(rexec, inner), ...runAll(below), ...record],
    inner,
    state,
    outcome: recorder.outcome(row),
    locals: [
      state,
      ...names.variables,
      ...linesOf([...unlabelled, macro.term]),
      ...nextArguments.map(({ target }) => target),
    ],
    span: rexec.span,
  };
}

function lowerArguments(machine: Machine, rexec: Clause): { steps: Statement[]; nextArguments: Assign[] } {
  const steps: Statement[] = [];
  const nextArguments: Assign[] = [];
  (rexec.value as Rexec).args.forEach((node, index) => {
    const { names } = machine;
    const lowered = machine.expression(node, rexec);
    const choice = names.choose(index, node, lowered.value);
    const { target, value } = choice ?? { target: names.arguments[index], value: lowered.value };
    steps.push(...lowered.steps, ...(choice?.setup ? [choice.setup] : []));
    if (value === target) return;
    const next = ir.variable(`next${index + 1}`);
    steps.push(ir.assign(next, value, rexec.span));
    if (target) nextArguments.push(ir.assign(target, next, rexec.span));
  });
  return { steps, nextArguments };
}

/** What a level does before it goes on down. `round` is what runs from there to the same place in the next level. */
function checkLimit(machine: Machine, round: readonly Statement[]): Record<"setup" | "check", readonly Statement[]> {
  const { k, budget, variant, settings } = machine;
  if (variant.stop === "count") return { setup: [], check: machine.chargeIteration() };
  const isAtLimit = ir.apply("greaterOrEqual", k, ir.constant(settings.maxIterations));
  const bound = budget ? machine.chargeIteration() : [ir.when(isAtLimit, [machine.giveUp()])];
  const watch = watchForCycle({ round, k, steadyFrom: 0, giveUp: machine.giveUpCycle() });
  return { setup: watch?.setup ?? [], check: watch ? [...bound, watch.check(ir.offset(k, 1))] : bound };
}
