import type { Span } from "../../../source/source-file.js";
import { quote } from "../../../source/wording.js";
import { builtin } from "../../builtins.js";
import { type CheckedProgram, functionOf, type Macro } from "../../check/program.js";
import type { Settings } from "../../options.js";
import * as syntax from "../../syntax/tree.js";
import * as ir from "../build.js";
import type { Expression, Statement, Variable } from "../nodes.js";
import { arithmetic, ExpressionLowering, isNonZero, type Scope } from "./expression.js";
import { Names } from "./names.js";
import { type Recorder, type Recording, recorderFor } from "./recorder.js";
import { manyShifts, ShiftRegister } from "./shift-register.js";

/** Which of a macro's routines is wanted. */
export interface Variant {
  readonly stop: "count" | "precision";
  /** Whether it reports each clause that it runs. */
  readonly traced: boolean;
  readonly records?: Recording | undefined;
}

/**
 * The variables of one run of a macro, and the code that single clauses make of them.
 * Loops and recursions arrange that code in their own ways.
 *
 * The history takes in a state only when that state is about to change: at the start of the next iteration.
 * So in a loop's `term` and `last`, which run between iterations, `&0` is still the state itself.
 * That saves a variable that would otherwise be carried round the loop.
 */
export class Machine {
  readonly macro: Macro;
  readonly variant: Variant;
  readonly settings: Settings;
  readonly #program: CheckedProgram;
  readonly #lowering: ExpressionLowering;

  /** N, or the precision. */
  readonly stop: Variable;
  readonly names: Names;
  readonly budget: Variable | undefined;
  readonly state = ir.variable("state");
  /** The up counter. The down counter is worked out from it. */
  readonly k = ir.variable("k", "counter");
  /** The clauses whose value some `_n` reads. */
  readonly lines = new Map<syntax.Clause, Variable>();
  readonly history: ShiftRegister;
  readonly stack: ShiftRegister;
  readonly recorder: Recorder;
  /** One holder for all clauses, where one each would be slow: a generator saves every variable at every row. */
  readonly #sharedValue: Variable | undefined;

  constructor(macro: Macro, variant: Variant, program: CheckedProgram, settings: Settings) {
    this.macro = macro;
    this.variant = variant;
    this.settings = settings;
    this.#program = program;
    this.stop = variant.stop === "count" ? ir.variable("n", "counter") : ir.variable("precision");
    this.names = new Names(macro);
    this.budget = settings.budgeted ? ir.variable("budget", "object") : undefined;
    this.#lowering = new ExpressionLowering(program, this.budget);
    const pushes = macro.clauses.filter(syntax.isPush).length;
    this.#sharedValue = variant.traced || pushes > manyShifts ? ir.variable("value") : undefined;

    const linesRead = new Set(macro.lineReads.values());
    const historyDepths = new Set<number>();
    const stackDepths = new Set<number>();
    if (this.testsDifference) historyDepths.add(0);
    macro.clauses.forEach((clause, position) => {
      if (linesRead.has(clause)) this.lines.set(clause, ir.variable(`line${position + 1}`));
      const lag = this.#historyLag(clause);
      syntax.walk(clause.value, (node) => {
        if (node.kind !== "symbol") return;
        const { reading } = node;
        if (reading.of === "history") historyDepths.add(reading.depth - lag);
        if (reading.of === "difference") historyDepths.add(0).add(1 - lag);
        if (reading.of === "stack") stackDepths.add(reading.depth);
      });
    });
    this.history = new ShiftRegister("back", historyDepths, macro.clauses.filter(isClaim).length);
    this.stack = new ShiftRegister("stack", stackDepths, pushes);
    const rows = ir.offset(
      variant.stop === "count" ? this.stop : ir.constant(settings.maxIterations),
      macro.rexec ? 1 : 0,
    );
    this.recorder = recorderFor(variant.records, this.state, this.names.variables, {
      rows,
      isExact: this.runsFullCount,
    });
  }

  get parameters(): Variable[] {
    return [this.stop, ...this.names.arguments, ...(this.budget ? [this.budget] : [])];
  }

  /** Whether the run ends when `|&1|` is small. */
  get testsDifference(): boolean {
    return this.variant.stop === "precision" && !this.macro.term;
  }

  /** `&1`, between two iterations of such a run. */
  get difference(): Expression {
    return ir.apply("subtract", this.state, this.history.read(0));
  }

  /** What the `term` clause can end this run by, if by anything. */
  get termTest(): "condition" | "magnitude" | undefined {
    if (!this.macro.term) return undefined;
    if (isCondition(this.macro.term.value, this.#program)) return "condition";
    return this.variant.stop === "precision" ? "magnitude" : undefined;
  }

  /** Whether the number of iterations is known when the run starts. */
  get runsFullCount(): boolean {
    return this.variant.stop === "count" && !this.termTest;
  }

  /** Gives the declared variables their first values. The levels of a recursion share the arrays of the outermost. */
  startVariables(declarations: Macro["declarations"]): Statement[] {
    return declarations.flatMap(({ name, isArray, value: node }) => {
      const { steps, value } = this.expression(node);
      const start = isArray ? ir.operation("newArray", [value], { list: name.text, span: name.span }) : value;
      return [...steps, ir.assign(this.names.variable(name), start, name.span)];
    });
  }

  /** Tests the contracts of one kind. Unlike a choice, a contract takes NaN for false. */
  enforce(kind: syntax.Contract["kind"]): Statement[] {
    const { contracts, parameters } = this.macro;
    return contracts.flatMap((contract) => {
      if (contract.kind !== kind) return [];
      const { steps, value } = this.expression(contract.value);
      const holds = isCondition(contract.value, this.#program)
        ? isNonZero(value)
        : ir.apply("greater", ir.apply("abs", value), ir.zero);
      const written = this.#program.file.slice(contract.value.span).replace(/(?:(?:#|\/\/).*|\s)+/g, " ");
      const labels = this.names.arguments.map((_, index) => parameters[index]?.name.text ?? `$${index + 1}`);
      const texts = [contract.text || `${quote(written)} does not hold`, ...labels];
      const args = labels.map((_, index) => this.names.argument(index));
      const failure = ir.fail({ helper: "brokenContract", texts }, args, contract.span);
      return [...steps, ir.when(ir.apply("not", holds), [failure], contract.span)];
    });
  }

  /** `steps` must run before `value` is read. */
  expression(node: syntax.Expression, clause?: syntax.Clause): { steps: Statement[]; value: Expression } {
    const value = this.#lowering.value(node, this.#scopeOf(clause));
    return { steps: this.#lowering.takeSteps(), value };
  }

  #scopeOf(clause: syntax.Clause | undefined): Scope {
    const lag = clause ? this.#historyLag(clause) : 0;
    return { symbol: (use) => this.#read(use, lag), variable: (name) => this.names.read(name) };
  }

  /** Runs a clause other than `term`. For `rexec`, `inner` holds the result of the level below. */
  run(clause: syntax.Clause, inner?: Variable): Statement[] {
    if (clause.value.kind === "assignment") return this.#assign(clause, clause.value);
    const { accumulator, span } = clause;
    const { steps, value } = this.#evaluate(clause, inner);
    const state = accumulator ? ir.apply(arithmetic[accumulator], this.state, value) : value;
    return [...steps, ir.assign(this.state, state, span), ...this.#report(clause, value)];
  }

  /** Runs the `term` clause, if there is one, and then `leave` if it says stop. */
  runTerm(leave: readonly Statement[]): Statement[] {
    const { term } = this.macro;
    if (!term) return [];
    const { steps, value } = this.#evaluate(term);
    const running = [...steps, ...this.#report(term, value)];
    switch (this.termTest) {
      case "condition":
        return [...running, ir.when(isNonZero(value), leave, term.span)];
      case "magnitude":
        return [...running, ...this.leaveIfSmall(value, leave, term.span)];
      case undefined:
        return [...running, ir.action("evaluate", [value], term.span)];
    }
  }

  /** One comparison catches both convergence and NaN, so an iteration that goes on pays for one. */
  leaveIfSmall(value: Expression, leave: readonly Statement[], span: Span): Statement[] {
    const size = ir.variable("size");
    const diverge = ir.fail({ helper: "diverged" }, [ir.offset(this.k, 1), ...this.#lastState], span);
    const isLarge = ir.apply("greaterOrEqual", size, this.stop);
    return [
      ir.assign(size, ir.apply("abs", value), span),
      ir.when(ir.apply("not", isLarge), [ir.when(ir.apply("isNaN", size), [diverge]), ...leave], span),
    ];
  }

  /** Takes the whole count from the budget before the run starts, if the run cannot end early. */
  chargeUpFront(): Statement[] {
    return this.runsFullCount ? this.#charge(this.stop, []) : [];
  }

  /** Takes one iteration from the budget, unless it is paid for already. */
  chargeIteration(): Statement[] {
    return this.runsFullCount ? [] : this.#charge(ir.one, this.#lastState);
  }

  /** A run of no iterations costs one, or `last` clauses that call each other could work without bound. */
  chargeIfIdle(): Statement[] {
    return this.budget ? [ir.when(ir.apply("equal", this.k, ir.zero), this.#charge(ir.one, []))] : [];
  }

  /** Gives up a run to a precision that has no budget, with what may explain why it did not end. */
  giveUp(): Statement {
    return ir.action("exhaust", this.#evidence, this.macro.span);
  }

  /** The same for a run that is known never to end. */
  giveUpCycle(): Statement {
    return ir.fail({ helper: "fellIntoCycle" }, this.#evidence, this.macro.span);
  }

  get #evidence(): Expression[] {
    return [this.stop, ...this.#lastState, ...(this.testsDifference ? [this.difference] : [])];
  }

  #charge(iterations: Expression, state: readonly Expression[]): Statement[] {
    if (!this.budget) return [];
    return [ir.when(ir.apply("overdraw", this.budget, iterations), [ir.action("exhaust", state, this.macro.span)])];
  }

  /** The state that an error reports. A recursion fails on its way down, before any level has a result. */
  get #lastState(): readonly Expression[] {
    return this.macro.rexec ? [] : [this.state];
  }

  #assign(clause: syntax.Clause, assignment: syntax.Assignment): Statement[] {
    const lowering = this.#lowering;
    const [first] = assignment.targets;
    const value = first.kind === "name" ? this.names.variable(first) : ir.variable("stored");
    const assign = (scope: Scope): void => this.names.assign(assignment, lowering, scope, value);
    if (assignment.range && first.kind !== "name") lowering.step(ir.assign(value, ir.zero));
    if (assignment.range) lowering.repeat(assignment.range, this.#scopeOf(clause), assign);
    else assign(this.#scopeOf(clause));
    const line = this.lines.get(clause);
    return [
      ...lowering.takeSteps(),
      ...(line ? [ir.assign(line, value, clause.span)] : []),
      ...this.#report(clause, value),
    ];
  }

  /** Computes a clause's value, stores it if it is needed twice, and pushes it if the clause says so. */
  #evaluate(clause: syntax.Clause, inner?: Variable): { steps: Statement[]; value: Expression } {
    const node = clause.value as syntax.Expression | syntax.Rexec;
    const { steps, value } =
      node.kind === "rexec" ? { steps: [], value: inner as Variable } : this.expression(node, clause);
    const pushes = syntax.isPush(clause);
    const isHeld = pushes || this.variant.traced;
    const holder = this.lines.get(clause) ?? (isHeld ? (this.#sharedValue ?? ir.variable("value")) : undefined);
    if (!holder) return { steps, value };
    return {
      steps: [...steps, ir.assign(holder, value, clause.span), ...(pushes ? this.stack.shift(holder) : [])],
      value: holder,
    };
  }

  #report(clause: syntax.Clause, value: Expression): Statement[] {
    if (!this.variant.traced) return [];
    const followsLoop = clause === this.macro.last && !this.macro.rexec;
    const iteration = ir.offset(this.k, followsLoop ? 0 : 1);
    const line = ir.constant(this.#program.file.locate(clause.span.start).line);
    const down = this.variant.stop === "count" ? [this.#down()] : [];
    return [ir.action("report", [iteration, line, value, this.state, this.k, ...down], clause.span)];
  }

  #historyLag(clause: syntax.Clause): number {
    return !this.macro.rexec && (clause === this.macro.term || clause === this.macro.last) ? 1 : 0;
  }

  #down(): Expression {
    return ir.apply("subtract", this.stop, this.k);
  }

  #read({ reading, span }: syntax.SymbolUse, lag: number): Expression {
    const back = (depth: number): Expression => (depth < lag ? this.state : this.history.read(depth - lag));
    switch (reading.of) {
      case "state":
        return this.state;
      case "argument":
        return this.names.argument(reading.position - 1);
      case "history":
        return back(reading.depth);
      case "difference":
        return ir.apply("subtract", back(0), back(1));
      case "up":
        return ir.offset(this.k, reading.offset);
      case "down":
        return ir.offset(this.#down(), reading.offset);
      case "line":
        return this.lines.get(this.macro.lineReads.get(span.start) as syntax.Clause) as Variable;
      case "stack":
        return this.stack.read(reading.depth);
    }
  }
}

/** Whether its text shows it to be 1 or 0. A function is what its expression written out would be. */
function isCondition(node: syntax.Value, program: CheckedProgram): boolean {
  const value = syntax.withoutParentheses(node);
  if (value.kind === "apply") return isCondition(functionOf(value, program).value as syntax.Expression, program);
  if (value.kind === "binary") return syntax.isComparison(value.operator);
  return value.kind === "call" && builtin(value.name).comparison === true;
}

function isClaim({ label }: syntax.Clause): boolean {
  return label?.kind === "claim";
}
