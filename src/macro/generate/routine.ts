import type { AssignmentOperator, ForStatement } from "estree";
import * as js from "../../js/builders.js";
import { Scope } from "../../js/scope.js";
import type { Span } from "../../source/source-file.js";
import type * as ir from "../ir/nodes.js";
import { isStep, someOperand, someStatement, variablesWritten } from "../ir/walk.js";
import { type Declaration, isStore, placeDeclarations } from "./declarations.js";
import { ExplicitStack } from "./explicit-stack.js";
import { type Context, generateExpression } from "./expression.js";
import { callerSite, type Owner, type Unit } from "./unit.js";

interface RoutineTarget {
  /** What its errors name. A statement has nothing. */
  readonly macro: Owner | undefined;
  readonly unit: Unit;
  /** For a batch kernel, the function that computes one element. */
  readonly scalar?: js.Identifier;
}

/** The makings of a function, which must also have `callerSite` in scope. */
interface FunctionParts {
  readonly parameters: readonly js.Identifier[];
  readonly body: readonly js.Statement[];
}

/** The one translation from the IR to JavaScript. Plain runs, traces and batch kernels all pass through it. */
export function generateRoutine(routine: ir.Routine, target: RoutineTarget): FunctionParts {
  return new FunctionWriter(routine, target).write();
}

const level = js.id("level");
const rowFields = ["iteration", "line", "value", "state", "up", "down"];

class FunctionWriter implements Context {
  readonly unit: Unit;
  readonly #routine: ir.Routine;
  readonly #target: RoutineTarget;
  readonly #scope: Scope;
  readonly #names: Map<ir.Variable | ir.Label, js.Identifier>;
  readonly #declarations: ReadonlyMap<ir.Variable, Declaration>;
  readonly #declared = new Set<ir.Variable>();
  readonly #stack: ExplicitStack;
  /** Blocks that a bare `break` leaves, and so need no label. */
  readonly #unlabelled = new Set<ir.Label>();

  constructor(routine: ir.Routine, target: RoutineTarget, outer?: FunctionWriter) {
    this.unit = target.unit;
    this.#routine = routine;
    this.#target = target;
    this.#scope = new Scope(outer ? outer.#scope : undefined);
    this.#names = new Map(outer ? outer.#names : []);
    for (const parameter of routine.parameters) this.#name(parameter);
    this.#declarations = placeDeclarations(routine.body, (each) => each.role === "slot" || this.#names.has(each));
    this.#stack = new ExplicitStack(routine, target.unit);
  }

  write(): FunctionParts {
    const { parameters, body, level: levelRoutine } = this.#routine;
    const statements = this.#statements(body);
    if (levelRoutine) {
      const inner = new FunctionWriter(levelRoutine, this.#target, this).write();
      statements.splice(-1, 0, js.from(this.#target.macro?.span, js.func(level, inner.parameters, inner.body)));
    }
    const atTop = [...this.#declarations].filter(([, { at }]) => !at);
    const prologue = [
      ...this.#stack.declare(),
      ...atTop.map(([variable]) => js.declare("let", this.#name(variable), js.literal(0))),
    ];
    return { parameters: parameters.map((parameter) => this.#name(parameter)), body: [...prologue, ...statements] };
  }

  variable(variable: ir.Variable): js.Target {
    if (variable.role !== "slot") return this.#name(variable);
    return this.#stack.place(variable, this.#name(this.#routine.depth as ir.Variable));
  }

  /** What is wrong with the run as a whole is blamed on the call. */
  site(span: Span | undefined): js.Expression {
    const { macro, unit } = this.#target;
    return span && span !== macro?.span ? unit.site(macro, span) : callerSite;
  }

  callRoutine(name: ir.RoutineName, operands: readonly js.Expression[]): js.Expression {
    return name === "level"
      ? js.call(level, operands)
      : js.call(this.#target.scalar as js.Identifier, [callerSite, ...operands]);
  }

  #name(named: ir.Variable | ir.Label): js.Identifier {
    const name = this.#names.get(named) ?? this.#scope.fresh(named.name);
    this.#names.set(named, name);
    return name;
  }

  #expression(expression: ir.Expression): js.Expression {
    return generateExpression(expression, this);
  }

  #statements(statements: readonly ir.Statement[], result: js.Statement[] = []): js.Statement[] {
    for (const statement of statements) {
      if (statement.kind === "block") this.#block(statement, result);
      else if (statement.kind === "while") result.push(this.#loop(statement, result));
      else if (statement.kind === "exit") result.push(js.breaks(this.#labelName(statement.label)));
      else result.push(...this.#simple(statement).map((node) => js.from(statement.span, node)));
    }
    return result;
  }

  #simple(statement: ir.Assign | ir.Action | ir.Branch): js.Statement[] {
    if (statement.kind === "assign") return [this.#assign(statement)];
    const { unit } = this;
    const operands = statement.operands.map((operand) => this.#expression(operand));
    const first = operands[0] as js.Expression;
    const site = (): js.Expression => this.site(statement.span);
    if ("body" in statement) return [js.when(first, this.#statements(statement.body))];
    switch (statement.kind) {
      case "evaluate":
        return [js.statement(first)];
      case "return":
        return [js.returns(first)];
      case "fail": {
        const { helper, texts = [] } = statement.fault as ir.Fault;
        return [js.throws(unit.callHelper(helper, [site(), ...texts.map(js.literal), ...operands]))];
      }
      case "exhaust": {
        const { budgeted, maxIterations } = unit.settings;
        const details = [site(), js.literal(maxIterations), ...operands];
        return [js.throws(unit.callHelper(budgeted ? "iterationLimit" : "precisionNotReached", details))];
      }
      case "reserve":
        return this.#stack.reserve(first, site);
      case "yield":
        return [js.statement(js.yields(first))];
      case "report": {
        const row = Object.fromEntries(operands.map((operand, position) => [rowFields[position], operand]));
        return [js.statement(js.yields(js.object(row)))];
      }
    }
  }

  #assign(statement: ir.Assign): js.Statement {
    const { target } = statement;
    const declaration = this.#declarations.get(target);
    if (!declaration?.at || this.#declared.has(target)) return js.statement(this.#assignment(statement));
    this.#declared.add(target);
    const levelRoutine = this.#routine.level;
    const changes = declaration.writes > 1 || (levelRoutine && variablesWritten(levelRoutine.body).has(target));
    return js.declare(changes ? "let" : "const", this.#name(target), this.#expression(statement.operands[0]));
  }

  /** In the short form, where there is one: `k++`, `state += x`. */
  #assignment(statement: ir.Assign): js.Expression {
    const place = this.variable(statement.target);
    const value = this.#expression(statement.operands[0]);
    if (isStore(statement)) return value;
    if (value.type !== "BinaryExpression" || value.left !== place || !compoundable.has(value.operator)) {
      return js.assign(place, value);
    }
    const isUnitStep = isStep(statement) && value.right.type === "Literal" && value.right.value === 1;
    if (isUnitStep) return js.update(value.operator === "+" ? "++" : "--", place);
    return js.assign(place, value.right, `${value.operator}=` as AssignmentOperator);
  }

  /** A loop that ends by stepping what it tests is a `for`. */
  #loop(loop: ir.Branch, written: js.Statement[]): js.Statement {
    const test = this.#expression(loop.operands[0]);
    const step = loop.body.at(-1);
    if (!isStep(step) || !someOperand(loop, (operand) => operand === step.target)) {
      return js.whileLoop(test, this.#statements(loop.body));
    }
    const init = this.#takeDeclaration(step.target, loop, written);
    return js.forLoop({ init, test, update: this.#assignment(step) }, this.#statements(loop.body.slice(0, -1)));
  }

  /** Takes a counter's declaration out of the statements `written` so far, if nothing but the loop uses it. */
  #takeDeclaration(counter: ir.Variable, loop: ir.Branch, written: js.Statement[]): ForStatement["init"] {
    const { at, mentionedIn = [] } = this.#declarations.get(counter) ?? {};
    const [, user, ...others] = mentionedIn;
    const isLoop = user === loop || (user?.kind === "block" && user.body.length === 1 && user.body[0] === loop);
    if (at?.operands[0]?.kind !== "constant" || !isLoop || others.length > 0) return undefined;
    const name = this.#name(counter);
    const position = written.findLastIndex(
      (node) => node.type === "VariableDeclaration" && node.declarations[0]?.id === name,
    );
    return position < 0 ? undefined : (written.splice(position, 1)[0] as ForStatement["init"]);
  }

  #block({ label, body }: ir.Block, result: js.Statement[]): void {
    const leaves = (statement: ir.Statement): boolean => statement.kind === "exit" && statement.label === label;
    const isLoopThatLeaves = (statement: ir.Statement): boolean =>
      statement.kind === "while" && someStatement(statement.body, leaves);
    const [only] = body;
    const isPlainLoop = body.length === 1 && only?.kind === "while" && !someStatement(only.body, isLoopThatLeaves);
    if (isPlainLoop || !someStatement(body, leaves)) {
      this.#unlabelled.add(label);
      this.#statements(body, result);
      this.#unlabelled.delete(label);
    } else {
      result.push(js.labelled(this.#name(label), js.block(this.#statements(body))));
    }
  }

  #labelName(label: ir.Label): js.Identifier | undefined {
    return this.#unlabelled.has(label) ? undefined : this.#name(label);
  }
}

const compoundable: ReadonlySet<string> = new Set(["+", "-", "*", "/", "**"]);
