// Lowers logic sections and subroutines. What entities do is passed on to `entities.ts`.

import type { LogicScope } from "../check/check.js";
import type { Element } from "../check/elements.js";
import * as ir from "../ir.js";
import { call, literal, perform, site, task } from "../ir.js";
import type { Logic } from "../runtime/plant/actor.js";
import type { Place } from "../syntax/token.js";
import type * as tree from "../syntax/tree.js";
import { EntityLowering, type SimpleBlocks, wait } from "./entities.js";
import { convert, type ExpressionLowering } from "./expressions.js";
import { lowerLog } from "./measures.js";
import type { LogicProbes, Probes } from "./probes.js";

/** The routines of a model, in the order in which they are added. */
export class Routines {
  readonly declared: ir.Routine[] = [];
  /** Also those that are part of a journey. */
  readonly all: ir.Routine[] = [];
  readonly resumable = new Set<ir.Slot>();

  /** `probes` are for a model that is traced or debugged. */
  constructor(
    private readonly values: ExpressionLowering,
    readonly probes: Probes | undefined,
  ) {}

  addSubroutine(subroutine: Element<"subroutine">): void {
    const { body, name } = subroutine;
    this.add(this.#lower(body, this.values.slots.of(subroutine), name.span), subroutine);
  }

  /** A logic section that the runtime calls. */
  addLogic(body: tree.Logic, stem: string, place: Place, blocks?: SimpleBlocks): ir.Slot<Logic> {
    const routine = this.part(body, stem, place, blocks);
    this.declared.push(routine);
    return routine.slot;
  }

  /** A logic section for a journey. */
  part(body: tree.Logic, stem: string, place: Place, blocks?: SimpleBlocks): ir.Routine<Logic> {
    return this.#note(this.#lower(body, ir.slot<Logic>(stem), place, blocks), body);
  }

  add(routine: ir.Routine, callee: Element<"subroutine" | "array">): void {
    this.declared.push(this.#note(routine, callee));
  }

  #note<Type>(routine: ir.Routine<Type>, owner: tree.Logic | Element<"subroutine" | "array">): ir.Routine<Type> {
    if (this.values.model.facts.waiting.has(owner)) this.resumable.add(routine.slot);
    this.all.push(routine);
    return routine;
  }

  #lower<Type>(logic: tree.Logic, slot: ir.Slot<Type>, place: Place, blocks?: SimpleBlocks): ir.Routine<Type> {
    const { values } = this;
    const scope = values.model.scopes.get(logic) as LogicScope;
    const { context, subroutine } = scope;
    const probes = this.probes?.of(scope, place, values);
    const lowering = new LogicLowering(values, scope, new EntityLowering(values, scope, blocks), probes);
    const body = lowering.body(logic, {});
    if (subroutine?.returns && body.at(-1)?.kind !== "return") body.push(lowering.ending());
    if (context) body.unshift(perform.beginThread(task), perform.setWaitsOnResults(task, context.waitsOnResults));
    const locals = Array.from(scope.locals.values(), (local) => values.slots.of(local));
    const parameters = subroutine && locals.splice(0, subroutine.parameters.length);
    const routine = { slot, parameters, locals, temporaries: lowering.temporaries, body, place };
    return probes?.around(routine) ?? routine;
  }
}

/** What BREAK and BREAKBLK would leave. */
interface Enclosure {
  readonly loop?: ir.Slot;
  readonly block?: ir.Slot;
}

class LogicLowering {
  readonly temporaries: ir.Slot[] = [];
  readonly #blocksLeft = new Set<ir.Slot>();

  constructor(
    private readonly values: ExpressionLowering,
    private readonly scope: LogicScope,
    private readonly entities: EntityLowering,
    private readonly probes: LogicProbes | undefined,
  ) {}

  body(logic: tree.Logic, enclosure: Enclosure): ir.Statement[] {
    const body: ir.Statement[] = [];
    for (const node of logic) {
      if (this.probes) body.push(...this.probes.before(node));
      const lowered = this.#statement(node, enclosure);
      if ("kind" in lowered) body.push(ir.at(node.span, lowered));
      else for (const statement of lowered) body.push(ir.at(node.span, statement));
    }
    return body;
  }

  /** What reaching the end does. */
  ending(): ir.Statement {
    return { kind: "return", value: this.scope.subroutine?.returns && literal(0) };
  }

  #statement(node: tree.Statement, enclosure: Enclosure): ir.Statement | ir.Body {
    const { values } = this;
    const { slots } = values;
    const here = site(node.span);
    switch (node.kind) {
      case "invalid":
      case "debug":
        return [];
      case "block": {
        const exit = ir.slot("block");
        const body = this.body(node.body, { ...enclosure, block: exit });
        return this.#blocksLeft.has(exit) ? { kind: "block", body, exit } : body;
      }
      case "if": {
        const [test, consequent] = [values.number(node.test), this.body([node.consequent], enclosure)];
        return ir.when(test, consequent, this.body(node.alternate ? [node.alternate] : [], enclosure));
      }
      case "while":
      case "doWhile":
      case "doUntil": {
        const [exit, plain] = [ir.slot("loop"), values.number(node.test)];
        const test = (): ir.Numeric => this.probes?.loopTest(node, plain) ?? plain;
        const opening = node.kind === "while" ? test() : undefined;
        const body = [perform.countPass(task, here), ...this.body([node.body], { ...enclosure, loop: exit })];
        if (!opening)
          body.push(ir.when(node.kind === "doWhile" ? ir.not(test()) : test(), [{ kind: "leave", target: exit }]));
        return { kind: "loop", test: opening, body, exit };
      }
      case "break":
      case "breakblk": {
        const target = node.kind === "break" ? enclosure.loop : enclosure.block;
        if (target) this.#blocksLeft.add(target);
        return target ? { kind: "leave", target } : this.ending();
      }
      case "label":
        return { kind: "label", target: slots.named(node.name, "label") };
      case "goto":
        return [perform.countPass(task, here), { kind: "goto", target: slots.named(node.name, "label") }];
      case "return": {
        const [type, { value }] = [this.scope.subroutine?.returns, node];
        return { kind: "return", value: type && value && convert(values.number(value), type, value.span) };
      }
      case "declare":
        return node.locals.map(({ name, value }) =>
          this.#assign({ kind: "name", name, span: name.span }, values.number(value)),
        );
      case "assign": {
        const { target, value } = node;
        const array = values.textArrayOf(target);
        if (!array) return this.#assign(target, values.number(value));
        const cell = values.offset(target);
        const [text, offset] = this.#probed(target, values.text(value), cell);
        return perform.setText(slots.ofTexts(array), offset, text, site(target.span));
      }
      case "increment":
        return this.#update(node.target, values.number(node.amount, 1), (...pair) => ir.binary(node.operator, ...pair));
      case "assignVariable": {
        const number = values.number(node.target.args[0]);
        const [value, index] = this.#probed(node.target, values.number(node.value), number);
        return perform.setVariableAt(task, here, index, value);
      }
      case "bare":
        return this.#bare(node.time);
      case "activate": {
        const callee = values.model.bindings.known(node.call.name, "subroutine");
        return perform.activate(task, callee.name.text, slots.of(callee), values.subroutineArguments(node.call), here);
      }
      case "down":
        return perform.callDowntime(
          slots.named(node.name, "called downtime"),
          here,
          node.priority && values.number(node.priority),
        );
      case "skip":
        return perform.skipAbsence();
      case "priority":
        return perform.setAbsencePriority(task, values.number(node.value), here);
      case "endWarmup":
        return perform.endWarmup(task, here);
      case "resetStats":
        return perform.resetFigures(task);
      case "report":
        return perform.saveReport(task, node.title ? values.text(node.title) : "", node.resets, here);
      case "maparr": {
        const array = slots.named(node.array, "array");
        return node.first
          ? perform.mapArray(array, slots.named(node.first, "variable"), here)
          : perform.unmapArray(array);
      }
      case "setRate": {
        const [resource, rate] = [values.element(node.resource, "resource"), values.number(node.rate)];
        return perform.setCostRate(resource, rate, here, node.unit === "all" ? undefined : values.number(node.unit));
      }
      case "incEntCost":
        return perform.addEntityCost(task, values.number(node.amount), here);
      case "incLocCost":
        return perform.addLocationCost(task, values.number(node.amount), here);
      case "incResCost": {
        const resource = node.resource && values.element(node.resource, "resource");
        return perform.addResourceCost(task, values.number(node.amount), here, resource);
      }
      case "display":
      case "pause":
      case "trace":
      case "stop": {
        const message = node.text ? [perform.showMessage(task, node.kind, values.text(node.text), here)] : [];
        return node.kind === "stop" ? [...message, perform.stopReplication()] : message;
      }
      case "prompt": {
        const choices = node.choices.map(({ label, value }) => ({
          label: values.text(label),
          value: values.number(value),
        }));
        return this.#update(node.target, values.text(node.text), (now, text) =>
          call.promptFor(task, text, now, choices, here),
        );
      }
      case "write":
      case "writeline": {
        const [file, digits] = [slots.named(node.file, "file"), node.digits.map((count) => values.number(count))];
        return perform.writeItem(file, values.value(node.value), digits, node.kind === "writeline", here);
      }
      case "xwrite":
        return perform.writeRaw(slots.named(node.file, "file"), values.text(node.value), here);
      case "read":
        return this.#assign(node.target, call.readNumber(slots.named(node.file, "file"), here));
      case "reset":
      case "close":
        return perform[`${node.kind}File`](slots.named(node.file, "file"));
      case "log":
      case "observe":
        return lowerLog(node, values);
      case "animation":
        // Nothing is drawn, but an argument may draw a random number or call a subroutine.
        if (!node.argument || values.model.bindings.constant(node.argument) !== undefined) return [];
        return ir.evaluate(values.number(node.argument));
      default:
        return this.entities.statement(node);
    }
  }

  /** A call that stands alone is a statement; any other expression is a time to wait. */
  #bare(time: tree.Time): ir.Statement {
    const { parts, unit, span } = time;
    const { context } = this.scope;
    const name = parts.length === 1 && !unit && parts[0]?.kind === "call" ? parts[0].name : undefined;
    const callee = this.values.model.bindings.of(name, "subroutine");
    if (!callee && name?.key !== "xsub") return wait(this.values.time(time), span);
    const value = this.values.number(parts[0]);
    if (!callee?.returns || context?.waitsOnResults === false) return ir.evaluate(value);
    return context ? wait(value, span) : { kind: "waitOnResult", value, site: site(span) };
  }

  #assign(target: tree.Reference, value: ir.Numeric): ir.Statement {
    const storage = this.values.storage(target);
    return storage.write(...this.#probed(target, convert(value, storage.type, target.span), storage.offset));
  }

  #probed<Type extends number | string, Offset extends ir.Numeric | undefined>(
    target: tree.Reference | tree.Call,
    value: ir.Expression<Type>,
    offset: Offset,
  ): [ir.Expression<Type>, Offset] {
    return this.probes?.assignment(target, value, offset) ?? [value, offset];
  }

  /**
   * Replaces a stored value by a function of it. Subscripts are evaluated once; and `operand` is evaluated before the
   * value is read, so that a subroutine that waits in it cannot lose what others add meanwhile.
   */
  #update<Type>(
    target: tree.Reference,
    operand: ir.Expression<Type>,
    update: (current: ir.Numeric, operand: ir.Expression<Type>) => ir.Numeric,
  ): ir.Body {
    const storage = this.values.storage(target);
    const body: ir.Statement[] = [];
    const once = <Kept>(stem: string, value: ir.Expression<Kept>): ir.Expression<Kept> => {
      if (value.kind === "literal" || value.kind === "slot" || value.kind === "parameter") return value;
      const slot = ir.slot<Kept>(stem);
      this.temporaries.push(slot);
      body.push(ir.assign(slot, value));
      return slot;
    };
    const offset = storage.offset && once("offset", storage.offset);
    const value = update(storage.read(offset), once("operand", operand));
    return [...body, storage.write(...this.#probed(target, convert(value, storage.type, target.span), offset))];
  }
}
