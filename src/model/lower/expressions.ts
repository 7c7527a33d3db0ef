import * as builtIns from "../check/built-ins.js";
import type { Data } from "../check/call-graph.js";
import type { CheckedModel } from "../check/check.js";
import { scaleOf, ticksAt } from "../check/clock.js";
import type { Element, IndexedKind } from "../check/elements.js";
import * as ir from "../ir.js";
import { call, literal, sim, site, task } from "../ir.js";
import { maxCapacity, maxInteger } from "../runtime/kernel/limits.js";
import { type TimeUnit, ticksPer } from "../runtime/kernel/time.js";
import type { Place } from "../syntax/token.js";
import type { Call, Expression, Moment, NumberType, Reference, Time } from "../syntax/tree.js";
import type { Held, Slots } from "./slots.js";

const spellings = { "=": "===", "<>": "!==", and: "&&", or: "||" } as const;
/** These can fail, so the runtime does them. */
const checkedOperators = { "/": "divide", mod: "modulo", "**": "power" } as const;
const lookUps = { entity: "entityTypeAt", location: "locationAt", resource: "resourceAt" } as const;
const facilities = ["location", "resource"] as const;

/** What the test of a WAIT UNTIL reads. */
export interface Condition {
  readonly watched: Set<Data>;
  /** What stands for the counts of the locations and resources that it asks about. */
  readonly gauges: ir.Expression<ir.Gives<"gaugeOf">>[];
  /** The locals in its subscripts. */
  readonly locals: ir.Slot<number>[];
}

/** A local, a variable, an attribute or a cell. */
interface Storage {
  readonly type: NumberType;
  /** For a cell: its offset, which `at` can replace by a temporary when the cell is both read and written. */
  readonly offset?: ir.Numeric;
  read(at?: ir.Numeric): ir.Numeric;
  write(value: ir.Numeric, at?: ir.Numeric): ir.Statement;
}

/** A value as it is stored, passed or returned. */
export function convert(value: ir.Numeric, type: NumberType, span: Place): ir.Numeric {
  if (value.kind === "literal" && (type === "real" || value.value === (Number(value.value) | 0))) return value;
  return call[type === "integer" ? "toInteger" : "toReal"](value, site(span));
}

/** Whether an amount is a whole number, which the checks have found in its range. The run checks any other. */
export function isWhole(value: ir.Numeric): boolean {
  return value.kind === "literal" && Number.isInteger(value.value) && Number(value.value) <= maxInteger;
}

export class ExpressionLowering {
  constructor(
    readonly model: CheckedModel,
    readonly slots: Slots,
    private readonly condition?: Condition,
  ) {}

  /** `fallback` is for a clause that is left out. */
  number(node: Expression | undefined, fallback = 0): ir.Numeric {
    switch (node?.kind) {
      case "number":
        return node.parameter === undefined ? literal(node.value) : { kind: "parameter", index: node.parameter };
      case "infinite":
        return literal(maxCapacity);
      case "name":
      case "nodeIndex": {
        const row = this.model.bindings.of(
          node.kind === "name" ? node.name : node.node,
          "entity",
          "location",
          "resource",
          "node",
        );
        return row ? literal(row.index + 1) : this.storage(node as Reference).read();
      }
      case "cell":
        return this.storage(node).read();
      case "call":
        return this.#call(node);
      case "unary":
        return { kind: "unary", operator: node.operator === "not" ? "!" : "-", operand: this.number(node.operand) };
      case "binary": {
        const { operator } = node;
        const [left, right] = [this.number(node.left), this.number(node.right)];
        if (operator === "/" || operator === "mod" || operator === "**")
          return call[checkedOperators[operator]](left, right, site(node.span));
        const isSpelt = operator === "=" || operator === "<>" || operator === "and" || operator === "or";
        return ir.binary(isSpelt ? spellings[operator] : operator, left, right);
      }
      default:
        return literal(fallback);
    }
  }

  /** In the model's unit, and 0 if it is left out. */
  time(node: Time | Moment | undefined): ir.Numeric {
    const { clock } = this.model;
    if (!node) return literal(0);
    if (!("parts" in node)) return literal(ticksAt(node, clock) / ticksPer(clock.timeUnit));
    const amounts = node.parts.map((part) => this.number(part));
    const total = amounts.reduce((sum, amount) => ir.binary("+", ir.binary("*", sum, literal(60)), amount));
    const scale = scaleOf(node, clock);
    return scale ? ir.binary(scale[0], total, literal(scale[1])) : total;
  }

  /** A number or a time that is evaluated at each use, if it is given. */
  field(node: Expression | Time | undefined) {
    return node && ir.field("kind" in node ? this.number(node) : this.time(node));
  }

  /** A number in a string expression becomes its numeral. */
  text(node: Expression): ir.Expression<string> {
    const value = this.#text(node);
    return value ?? call.numberText(this.number(node));
  }

  /** A string or a number, whichever it is. */
  value(node: Expression): ir.Expression<string | number> {
    return this.#text(node) ?? this.number(node);
  }

  /** The runtime's object for an element. */
  element<Kind extends IndexedKind>(node: Expression, ...kinds: readonly Kind[]): ir.Expression<Held[Kind]> {
    if (node.kind === "name") return this.slots.named(node.name, ...kinds);
    const kind = builtIns.indexFunctions.get((node as Call).name.key) as IndexedKind;
    return call[lookUps[kind]](task, this.index(node as Call), site(node.span)) as ir.Expression<Held[Kind]>;
  }

  /** The index in `RES(n)` or `OWNEDRESOURCE()`, and their like for the other kinds. */
  index(node: Call): ir.Numeric {
    return this.number(builtIns.stringFunctions.has(node.name.key) ? node.args[0] : node);
  }

  subroutineArguments({ name, args }: Call): ir.Numeric[] {
    const { parameters } = this.model.bindings.known(name, "subroutine");
    return args.map((arg, index) => convert(this.number(arg), parameters[index]?.type ?? "real", arg.span));
  }

  /** The string array that an expression is a cell of, if it is one. */
  textArrayOf(node: Expression): Element<"array"> | undefined {
    const array = node.kind === "cell" ? this.model.bindings.known(node.name, "array") : undefined;
    return array?.type === "string" ? array : undefined;
  }

  offset(node: Reference): ir.Numeric {
    const array = this.slots.named(node.name, "array");
    return (node.kind === "cell" ? node.subscripts : [])
      .map((value, dimension) => call.subscript(array, dimension, this.number(value), site(value.span)))
      .reduce((sum, term) => ir.binary("+", sum, term));
  }

  storage(node: Reference): Storage {
    const { slots, condition } = this;
    const held = this.model.bindings.known(node.name, "local", "argument", "variable", "attribute", "array");
    if (held.kind === "array") return this.#cell(node, held);
    const { type } = held;
    if (held.kind === "variable") {
      condition?.watched.add(held);
      const variable = slots.of(held);
      return { type, read: () => ir.property(variable, "value"), write: (to) => ir.perform.setVariable(variable, to) };
    }
    if (held.kind !== "attribute") {
      const slot = slots.of(held);
      // A condition is tested long after its statement has run, on the values that the locals had then.
      const current = condition ? call.givenSubscript(task, condition.locals.push(slot) - 1) : slot;
      return { type, read: () => current, write: (to) => ir.assign(slot, to) };
    }
    if (held.owner === "entity") {
      const args = [task, held.index] as const;
      return { type, read: () => call.getAttribute(...args), write: (to) => ir.perform.setAttribute(...args, to) };
    }
    condition?.watched.add(held);
    const args = [task, slots.of(held), site(node.name.span)] as const;
    return {
      type,
      read: () => call.getLocationAttribute(...args),
      write: (to) => ir.perform.setLocationAttribute(...args, to),
    };
  }

  #cell(node: Reference, array: Element<"array">): Storage {
    const [slot, offset] = [this.slots.of(array), this.offset(node)];
    this.condition?.watched.add(array);
    return {
      type: array.type === "integer" ? "integer" : "real",
      offset,
      read: (at = offset) =>
        array.type === "expression"
          ? { kind: "subroutine", callee: this.slots.formulaOf(array), args: [at], place: node.span }
          : call.getCell(slot, at),
      write: (to, at = offset) => ir.perform.setCell(slot, at, to),
    };
  }

  /** Undefined for a number. */
  #text(node: Expression): ir.Expression<string> | undefined {
    if (node.kind === "string") return literal(node.value);
    if (node.kind === "join") return call.joinText(node.parts.map((part) => this.text(part)));
    const array = this.textArrayOf(node);
    if (array) return call.getText(this.slots.ofTexts(array), this.offset(node as Reference));
    if (node.kind !== "call" || !builtIns.stringFunctions.has(node.name.key)) return undefined;
    const arg = (index: number): ir.Numeric => this.number(node.args[index]);
    switch (node.name.key) {
      case "sysclock":
        return call.systemTime();
      case "scenarioname":
        return call.scenarioName(task);
      case "char":
        return call.characterText(arg(0), site(node.span));
      case "format":
        return call.formatText(arg(0), arg(1), arg(2), site(node.span));
      default:
        return ir.property(this.element(node, "entity", "location", "resource"), "name");
    }
  }

  #call(node: Call): ir.Numeric {
    const { slots } = this;
    const { name, args, span } = node;
    const own = this.model.bindings.of(name, "subroutine", "table", "distribution");
    if (own?.kind === "table") return call.interpolate(slots.of(own), this.number(args[0]));
    if (own?.kind === "distribution") return call.sampleTable(slots.of(own), this.#stream(args[0], span));
    if (own) return { kind: "subroutine", callee: slots.of(own), args: this.subroutineArguments(node), place: span };
    const builtIn = builtIns.functionFor(node);
    if (builtIn) return this.#builtIn(node, builtIn);
    const distribution = builtIns.distributions.get(name.key);
    if (distribution) return this.#sample(node, distribution);
    const [, external, ...rest] = args as [Expression, Expression, ...Expression[]];
    const values = rest.map((arg) => this.value(arg));
    return call.callExternal(task, this.value(external), values, site(span));
  }

  #builtIn({ name, args: nodes, span }: Call, row: builtIns.BuiltIn): ir.Numeric {
    const { helper, parameters, takes } = row;
    if (row.isVariadic) return this.#combine(helper, nodes);
    if (row.isGauge) {
      const facility = this.model.bindings.of(nodes[0]?.kind === "name" ? nodes[0].name : undefined, ...facilities);
      this.condition?.gauges.push(call.gaugeOf(sim, facility && this.slots.of(facility)));
    }
    if (name.key === "variable")
      for (const variable of this.model.elements.table("variable")) this.condition?.watched.add(variable);
    const args = nodes.map((node, index) => this.#argument(node, parameters[index] as builtIns.ArgumentKind));
    if (takes === "task" || takes === "both") args.unshift(task, ...(takes === "both" ? [site(span)] : []));
    return callOfRow(helper, takes === "site" ? [...args, site(span)] : args);
  }

  /** By halves, so that a long list makes no deep tree. */
  #combine(helper: ir.Helper, nodes: readonly Expression[]): ir.Numeric {
    if (nodes.length === 1) return this.number(nodes[0]);
    const middle = nodes.length >> 1;
    const halves = [nodes.slice(0, middle), nodes.slice(middle)].map((half) => this.#combine(helper, half));
    return callOfRow(helper, halves);
  }

  #argument(node: Expression, kind: builtIns.ArgumentKind): ir.Expression {
    if (kind === "number") return this.number(node);
    if (node.kind !== "name") return this.element(node);
    if (kind === "timeUnit") return literal(node.name.key);
    const { name, span } = node;
    if (name.unit !== undefined) return call.unitAt(this.slots.named(name, "location"), name.unit, site(span));
    return this.slots.named(name, "entity", "location", "resource", "array", "file");
  }

  #sample({ args: nodes, span }: Call, { helper, parameters, cannotFail }: builtIns.Distribution): ir.Numeric {
    const args = nodes.slice(0, parameters).map((node) => this.number(node));
    const [stream, shift] = nodes.slice(parameters);
    const sample = callOfRow(helper, [...args, this.#stream(stream, span), ...(cannotFail ? [] : [site(span)])]);
    return shift ? ir.binary("+", sample, this.number(shift)) : sample;
  }

  #stream(node: Expression | undefined, span: Place): ir.Expression<ir.Gives<"streamOf">> {
    const number = this.number(node, 1);
    if (number.kind !== "literal") return call.streamAt(sim, number, site(span));
    const whole = Math.trunc(Number(number.value));
    return this.slots.shared(`stream ${whole}`, call.streamOf(sim, whole));
  }
}

/** The arguments of a built-in function come from its row, so it is the rows that the type checker holds. */
function callOfRow(name: ir.Helper, args: readonly ir.Expression[]): ir.Numeric {
  const everyRowFits: [Misfit<builtIns.Row>] extends [never] ? ir.Helper : Misfit<builtIns.Row> = name;
  return { kind: "helper", name: everyRowFits, args };
}

/** Those of some rows whose helper would not take their arguments, or not give a number. */
export type Misfit<Row> = Row extends { readonly helper: infer Name extends ir.Helper }
  ? [Passed<Row>, ir.Gives<Name>] extends [ir.Arguments<Name>, number]
    ? never
    : Row
  : never;

type Passed<Row> = Row extends builtIns.Distribution
  ? [
      ...Numbers<Row["parameters"]>,
      ir.Expression<ir.Gives<"streamOf">>,
      ...(Row["cannotFail"] extends true ? [] : [ir.Site]),
    ]
  : Row extends builtIns.BuiltIn
    ? Around<
        Row["takes"],
        Written<Row["parameters"]> | (Row["optional"] extends 1 ? AllButLast<Row["parameters"]> : never)
      >
    : never;

type Numbers<Count extends number> = [[], [1], [1, 1], [1, 1, 1], [1, 1, 1, 1]][Count];
type AllButLast<Kinds> = Kinds extends readonly [...infer Rest, unknown] ? Written<Rest> : never;
type Written<Kinds> = { [Index in keyof Kinds]: ir.Expression<ArgumentTypes[Kinds[Index] & builtIns.ArgumentKind]> };
type Around<Takes, Args extends readonly unknown[]> = Takes extends "both"
  ? [typeof task, ir.Site, ...Args]
  : Takes extends "task"
    ? [typeof task, ...Args]
    : [...Args, ...(Takes extends "site" ? [ir.Site] : [])];

interface ArgumentTypes extends Held {
  number: number;
  timeUnit: TimeUnit;
  place: Held["location"] | ir.Gives<"unitAt">;
  facility: Held["location" | "resource"];
}
