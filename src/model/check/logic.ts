// Lowers a logic section or a subroutine: control flow, locals and calls. Other statements are passed on.

import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import type { Place } from "../syntax/token.js";
import type { Call, Expression, Logic, Name, Statement, Time } from "../syntax/tree.js";
import { lowerAssemblyStatement } from "./assembly-statements.js";
import { lowerAssignmentStatement, lowerUpdate } from "./assignments.js";
import { isBuiltIn } from "./built-ins.js";
import { lowerShiftStatement } from "./calendars/statements.js";
import { lowerCostStatement } from "./costs.js";
import { lowerEntityStatement, lowerWait } from "./entity-statements.js";
import { convert, lowerNumber, lowerSubroutineCall, lowerTime, unhiddenFunction } from "./expressions.js";
import { lowerHostStatement } from "./host-statements.js";
import { lowerLaneGuard, lowerMoveAlong } from "./lanes/travel.js";
import { lowerEach } from "./lower-each.js";
import { lowerModelStatement } from "./model-statements.js";
import { lowerMoveOn } from "./networks/trips.js";
import * as problems from "./problems.js";
import type { Section } from "./section.js";

type StatementOf<Kind> = Statement & { readonly kind: Kind };

/** Engines take seconds, and hundreds of megabytes, to load a longer function. */
const maxStatements = 50_000;

/** What BREAK and BREAKBLK would leave. */
interface Enclosure {
  readonly loop?: ir.Slot;
  readonly block?: ir.Slot;
}

/** Adds the section to the model's routines, and returns a reference to it. */
export function lowerLogic(section: Section, logic: Logic, place: Place): ir.Expression {
  section.model.routines.push(lowerRoutine(section, logic, place));
  return ir.read(section.slot);
}

export function lowerRoutine(section: Section, logic: Logic, place: Place): ir.Routine {
  const { subroutine, context, model, slot, temporaries } = section;
  const parameters =
    subroutine &&
    lowerEach(model, subroutine.parameters, ({ name, type }) => section.declareLocal(name, type, "argument").slot);
  const lowering = new LogicLowering(section);
  const body = lowering.body(logic, {});
  if (subroutine?.returns && body.at(-1)?.kind !== "return") body.push(lowering.ending());
  lowering.checkLabels();
  const locals = [...section.locals.values()].slice(parameters?.length).map((local) => local.slot);
  const upkeep = context
    ? [ir.perform("beginThread", ir.task), ir.perform("setWaitsOnResults", ir.task, ir.literal(context.waitsOnResults))]
    : [];
  return { slot, parameters, locals, temporaries, body: [...upkeep, ...body], place };
}

class LogicLowering {
  readonly #section: Section;
  readonly #labels = new Map<string, ir.Slot>();
  readonly #placed = new Map<string, Name>();
  readonly #jumps: Name[] = [];
  readonly #blocksLeft = new Set<ir.Slot>();
  #count = 0;

  constructor(section: Section) {
    this.#section = section;
  }

  /** A mistake in one statement is reported, and the next is checked all the same. */
  body(logic: Logic, enclosure: Enclosure): ir.Statement[] {
    const body: ir.Statement[] = [];
    for (const node of logic) {
      if (++this.#count === maxStatements + 1)
        this.#section.model.log.report(problems.tooManyStatements(maxStatements, node.span));
      if (this.#section.model.log.isFull || this.#count > maxStatements) break;
      const lowered = this.#section.model.log.attempt(() => this.#statement(node, enclosure)) ?? [];
      for (const statement of lowered) body.push({ place: node.span, ...statement });
    }
    return body;
  }

  /** What reaching the end does. */
  ending(): ir.Statement {
    return { kind: "return", value: this.#section.subroutine?.returns && ir.literal(0) };
  }

  checkLabels(): void {
    if (this.#count > maxStatements) return;
    const known = [...this.#placed.values()].map(({ text }) => text);
    for (const name of this.#jumps) {
      if (!this.#placed.has(name.key))
        this.#section.model.log.report(problems.unknownName(name, "label in this logic", known));
    }
  }

  #statement(node: Statement, enclosure: Enclosure): ir.Body {
    const section = this.#section;
    switch (node.kind) {
      case "invalid":
        return [];
      case "block": {
        const exit = { stem: "block" };
        const body = this.body(node.body, { ...enclosure, block: exit });
        return this.#blocksLeft.has(exit) ? [{ kind: "block", body, exit }] : body;
      }
      case "if": {
        const test = this.#test(node.test);
        const consequent = this.body([node.consequent], enclosure);
        return [ir.when(test, consequent, this.body(node.alternate ? [node.alternate] : [], enclosure))];
      }
      case "while":
      case "doWhile":
      case "doUntil":
        return [this.#loop(node, enclosure)];
      case "break":
      case "breakblk": {
        const target = node.kind === "break" ? enclosure.loop : enclosure.block;
        if (target) this.#blocksLeft.add(target);
        return [target ? { kind: "leave", target } : this.ending()];
      }
      case "label": {
        const earlier = this.#placed.get(node.name.key);
        if (earlier) refuse(problems.duplicateName(node.name, earlier.span));
        this.#placed.set(node.name.key, node.name);
        return [{ kind: "label", target: this.#label(node.name) }];
      }
      case "goto":
        this.#jumps.push(node.name);
        section.traits.add("jumps");
        return [countPass(node.span), { kind: "goto", target: this.#label(node.name) }];
      case "return":
        return [this.#return(node.value, node.span)];
      case "declare":
        return node.locals.map(({ name, value }) => {
          const initial = value ? this.#test(value) : ir.literal(0);
          const { slot } = section.declareLocal(name, node.type, "local");
          return { kind: "assign", slot, value: convert(initial, node.type, name.span) };
        });
      case "assign":
        return lowerAssignmentStatement(section, node.target, node.value);
      case "increment": {
        const amount = node.amount ? lowerNumber(section, node.amount) : ir.literal(1);
        return lowerUpdate(section, node.target, amount, (current, operand) =>
          ir.binary(node.operator, current, operand),
        );
      }
      case "bare":
        return lowerBare(section, node.time, node.isClear);
      case "activate":
        return [lowerActivation(section, node.call, node.span)];
      case "wait":
      case "waitUntil":
      case "get":
      case "jointlyGet":
      case "use":
      case "free":
      case "route":
      case "moveFor":
      case "moveWith":
        return lowerEntityStatement(section, node);
      case "moveOn":
        return lowerMoveOn(section, node.network, node.span);
      case "create":
      case "order":
      case "send":
      case "split":
      case "combine":
      case "group":
      case "ungroup":
      case "join":
      case "load":
      case "unload":
      case "accum":
      case "match":
      case "rename":
        return [...lowerLaneGuard(section, node), ...lowerAssemblyStatement(section, node)];
      case "skip":
      case "priority":
        return [lowerShiftStatement(section, node)];
      case "down":
      case "endWarmup":
      case "resetStats":
      case "report":
      case "maparr":
      case "assignVariable":
        return [lowerModelStatement(section, node)];
      case "move":
        return lowerMoveAlong(section, undefined, node.span);
      case "incEntCost":
      case "incLocCost":
      case "incResCost":
      case "setRate":
        return [lowerCostStatement(section, node)];
      default:
        return lowerHostStatement(section, node);
    }
  }

  /** A mistake in it must not hide the rest of its statement, whose locals and labels others may use. */
  #test(node: Expression): ir.Expression {
    return this.#section.model.log.attempt(() => lowerNumber(this.#section, node)) ?? ir.literal(0);
  }

  #loop(node: StatementOf<"while" | "doWhile" | "doUntil">, enclosure: Enclosure): ir.Statement {
    const exit = { stem: "loop" };
    this.#section.traits.add("loops");
    const test = node.kind === "while" ? this.#test(node.test) : undefined;
    const body = [countPass(node.span), ...this.body([node.body], { ...enclosure, loop: exit })];
    if (!test) {
      const last = this.#test(node.test);
      body.push(ir.when(node.kind === "doWhile" ? ir.not(last) : last, [{ kind: "leave", target: exit }]));
    }
    return { kind: "loop", test, body, exit };
  }

  #label({ key }: Name): ir.Slot {
    const slot = this.#labels.get(key) ?? { stem: "label" };
    this.#labels.set(key, slot);
    return slot;
  }

  #return(value: Expression | undefined, span: Place): ir.Statement {
    const type = this.#section.subroutine?.returns;
    if (type && !value) refuse(problems.missingReturnValue(span));
    if (value && !type) refuse(problems.unwantedReturnValue(value.span));
    return { kind: "return", value: type && value && convert(lowerNumber(this.#section, value), type, value.span) };
  }
}

function countPass(span: Place): ir.Statement {
  return ir.perform("countPass", ir.task, ir.site(span));
}

/** A call that stands alone is a statement; any other expression is a time to wait. */
function lowerBare(section: Section, time: Time, isClear: boolean): ir.Body {
  const { parts, unit, span } = time;
  const only = parts.length === 1 && !unit ? parts[0] : undefined;
  if (only?.kind === "call" && only.name.key === "xsub") return [ir.evaluate(lowerNumber(section, only))];
  const called = only?.kind === "call" ? section.model.elements.find(only.name)?.kind : undefined;
  const isLookUp = called === "distribution" || called === "table";
  if (only?.kind === "call" && !isBuiltIn(only.name.key) && !unhiddenFunction(section, only) && !isLookUp) {
    const { callee, value } = lowerSubroutineCall(section, only);
    if (!callee.returns || section.context?.waitsOnResults === false) return [ir.evaluate(value)];
    if (!isClear) refuse(problems.strayValue(span));
    if (section.context) return lowerWait(section, value, "WAIT", span);
    section.traits.add("dropsResults");
    return [{ kind: "waitOnResult", value, site: ir.site(span) }];
  }
  if (!isClear) refuse(problems.strayValue(span));
  const isComparison = only?.kind === "binary" && !["+", "-", "*", "/", "mod", "**"].includes(only.operator);
  if (only && section.namedElement(only)) refuse(problems.notAStatement(span));
  const value = lowerTime(section, time);
  if (isComparison) refuse(problems.notAStatement(span));
  return lowerWait(section, value, "A time on its own, which is a WAIT,", span);
}

function lowerActivation(section: Section, call: Call, span: Place): ir.Statement {
  if (isBuiltIn(call.name.key)) refuse(problems.cannotActivate(call.name));
  section.require("system", "ACTIVATE", span);
  const { callee, value } = lowerSubroutineCall(section, call, { isActivation: true });
  return ir.perform(
    "activate",
    ir.task,
    ir.literal(callee.name.text),
    ir.read(callee.slot),
    ir.list(value.args),
    ir.site(span),
  );
}
