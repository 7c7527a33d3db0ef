// Checks expressions, and lowers them to the intermediate form.

import { refuse } from "../../source/problem.js";
import { replacement } from "../../source/wording.js";
import * as ir from "../ir.js";
import { maxCapacity, streamCount } from "../runtime/kernel/limits.js";
import { isTimeUnit, secondsPer, type TimeUnit } from "../runtime/kernel/time.js";
import type { Place } from "../syntax/token.js";
import type { BinaryOperator, Call, Expression, NumberType, Reference, Time } from "../syntax/tree.js";
import * as builtIns from "./built-ins.js";
import { requireDate } from "./calendars/dates.js";
import { checkRange } from "./constants.js";
import { type Element, withoutUnit } from "./elements.js";
import { planOf } from "./networks/names.js";
import * as problems from "./problems.js";
import { type Section, sharedConstant } from "./section.js";
import { lowerOffset, resolveStorage, textArrayOf } from "./storage.js";
import { checkOperands, checkTime } from "./suspicions.js";

const operators = {
  "+": "+",
  "-": "-",
  "*": "*",
  "=": "===",
  "<>": "!==",
  "<": "<",
  "<=": "<=",
  ">": ">",
  ">=": ">=",
  and: "&&",
  or: "||",
} as const satisfies Partial<Record<BinaryOperator, ir.Operator>>;

/** These can fail, so the runtime does them. */
const checkedOperators = { "/": "divide", mod: "modulo", "**": "power" } as const;

export function lowerNumber(section: Section, node: Expression): ir.Expression {
  switch (node.kind) {
    case "number":
      if (node.parameter === undefined) return ir.literal(node.value);
      return { kind: "parameter", index: node.parameter, value: node.value };
    case "invalid":
      return ir.literal(1);
    case "infinite":
      return ir.literal(maxCapacity);
    case "string":
      return refuse(problems.misplacedString("Text in quotes", node.span));
    case "join":
      return refuse(problems.misplacedString("`$`", node.span));
    case "name":
    case "cell":
      return lowerReference(section, node);
    case "call":
      return lowerCall(section, node);
    case "nodeIndex":
      return ir.literal(planOf(section.model, node.network).indexOf(node.node) + 1);
    case "unary":
      return {
        kind: "unary",
        operator: node.operator === "not" ? "!" : "-",
        operand: lowerNumber(section, node.operand),
      };
    case "binary": {
      const { operator } = node;
      checkOperands(section, node);
      const [left, right] = [lowerNumber(section, node.left), lowerNumber(section, node.right)];
      if (operator === "/" || operator === "mod" || operator === "**") {
        return ir.helper(checkedOperators[operator], left, right, ir.site(node.span));
      }
      return ir.binary(operators[operator], left, right);
    }
  }
}

/** A name is also its index, but not here: `GET Crane, Driver` would take one resource, with the other as its priority. */
export function lowerAmount(section: Section, node: Expression, what: "priority" | "quantity" | "time"): ir.Expression {
  const kind = section.namedElement(node)?.kind;
  if (kind && node.kind === "name") {
    const suggestion = kind === "resource" && what === "priority" ? "join resources with AND or OR" : undefined;
    refuse(problems.wrongKind(node.name, kind, what, suggestion));
  }
  return lowerNumber(section, node);
}

function lowerReference(section: Section, node: Reference): ir.Expression {
  if (node.name.unit !== undefined) refuse(problems.misplacedUnit(node.name));
  const element = section.namedElement(node);
  return element ? ir.literal(element.index + 1) : resolveStorage(section, node, lowerNumber).read();
}

/** A value as it is stored, passed or returned. */
export function convert(value: ir.Expression, type: NumberType, span: Place): ir.Expression {
  if (value.kind === "literal" && (type === "real" || value.value === (Number(value.value) | 0))) return value;
  return ir.helper(type === "integer" ? "toInteger" : "toReal", value, ir.site(span));
}

/** A time in the model's unit. */
export function lowerTime(section: Section, { parts, unit }: Time): ir.Expression {
  for (const part of parts) if (part) checkTime(section, part);
  const amounts = parts.map((part) => (part ? lowerAmount(section, part, "time") : ir.literal(0)));
  const total = amounts.reduce((sum, amount) => ir.binary("+", ir.binary("*", sum, ir.literal(60)), amount));
  const { timeUnit } = section.model;
  return rescale(total, parts.length > 1 ? "sec" : (unit ?? timeUnit), timeUnit);
}

function rescale(time: ir.Expression, from: TimeUnit, to: TimeUnit): ir.Expression {
  const [source, target] = [secondsPer[from], secondsPer[to]];
  if (source === target) return time;
  return source > target
    ? ir.binary("*", time, ir.literal(source / target))
    : ir.binary("/", time, ir.literal(target / source));
}

export function checkArgumentCount({ name, args }: Call, least: number, most = least): void {
  if (args.length < least || args.length > most) refuse(problems.wrongArgumentCount(name, least, most, args.length));
}

/** The function of `hideableFunctions` that a call means, if it means one. */
export function unhiddenFunction({ model }: Section, { name }: Call): builtIns.BuiltIn | undefined {
  const kind = model.elements.find(name)?.kind;
  const isHidden = kind === "subroutine" || kind === "table" || kind === "distribution";
  return isHidden ? undefined : builtIns.hideableFunctions.get(name.key);
}

function lowerCall(section: Section, call: Call): ir.Expression {
  const { key, text, span } = call.name;
  const what = `${key.toUpperCase()}()`;
  const builtIn = builtIns.functions.get(key) ?? unhiddenFunction(section, call);
  if (builtIns.stringFunctions.has(key)) refuse(problems.misplacedString(what, call.span));
  if (key === "entity" && call.args.length > 0) return lowerBuiltIn(section, call, builtIns.memberFunction, what);
  if (builtIn) return lowerBuiltIn(section, call, builtIn, what);
  const element = section.model.elements.find(call.name);
  if (element?.kind === "table") return lowerLookUp(section, call, element);
  section.forbidInCondition(`a call of \`${text}\``, span);
  const distribution = builtIns.distributions.get(key);
  if (distribution) return lowerSample(section, call, distribution);
  if (element?.kind === "distribution") return lowerLookUp(section, call, element);
  if (key === "xsub") return lowerExternalCall(section, call);
  const { callee, value } = lowerSubroutineCall(section, call);
  return callee.returns ? value : refuse(problems.noResult(call.name));
}

function lowerBuiltIn(section: Section, call: Call, builtIn: builtIns.BuiltIn, what: string): ir.Expression {
  const { helper, parameters, optional = 0, needs, takes } = builtIn;
  checkArgumentCount(call, parameters.length - optional, parameters.length);
  if (helper === "getVariableAt") {
    for (const variable of section.model.elements.table("variable")) section.condition?.watched.add(variable);
  } else if (needs) {
    section.forbidInCondition(what, call.span);
  }
  if (needs) section.require(needs, what, call.span);
  if (builtIn.isDated) requireDate(section.model, what, call.span);
  if (helper === "threadNumber") section.traits.add("asksForThread");
  const args = call.args.map((arg, index) => lowerArgument(section, arg, parameters[index] ?? "number"));
  if (helper === "contentsOf" && (args.length > 1 || args[0]?.kind !== "slot")) section.traits.add("asksForContents");
  const site = ir.site(call.span);
  if (takes === "both") return ir.helper(helper, ir.task, site, ...args);
  return ir.helper(helper, ...(takes === "task" ? [ir.task] : []), ...args, ...(takes === "site" ? [site] : []));
}

/** A call of a table function, or of a user distribution. */
function lowerLookUp(section: Section, call: Call, { kind, slot }: Element<"table" | "distribution">): ir.Expression {
  checkArgumentCount(call, kind === "table" ? 1 : 0, 1);
  section.require("data", `The ${kind} \`${call.name.text}\``, call.span);
  const [argument] = call.args;
  if (kind === "distribution") return ir.helper("sampleTable", ir.read(slot), lowerStream(section, call, argument));
  return ir.helper("interpolate", ir.read(slot), lowerNumber(section, argument as Expression));
}

function lowerArgument(section: Section, node: Expression, kind: builtIns.ArgumentKind): ir.Expression {
  switch (kind) {
    case "number":
      return lowerNumber(section, node);
    case "timeUnit":
      if (node.kind === "name" && isTimeUnit(node.name.key)) return ir.literal(node.name.key);
      return refuse(problems.expectedTimeUnit(node.span));
    case "array":
      if (node.kind !== "name") refuse(problems.expectedElement("array", undefined, node.span));
      section.require("data", `The array \`${node.name.text}\``, node.span);
      return ir.read(section.model.elements.expect(node.name, "array").slot);
    case "file": {
      if (node.kind !== "name") refuse(problems.expectedElement("file", undefined, node.span));
      const file = section.model.elements.expect(node.name, "file");
      return file.mode === "read" ? ir.read(file.slot) : refuse(problems.wrongFileMode(node.name, "EOF()", "read"));
    }
    case "entity":
    case "resource":
      return lowerElement(section, node, kind);
    case "facility":
      return lowerElement(section, node, "location", "resource");
    case "place": {
      if (node.kind !== "name" || node.name.unit === undefined) return lowerElement(section, node, "location");
      const { slot } = section.model.elements.expect(withoutUnit(node.name), "location");
      return ir.helper("unitAt", ir.read(slot), ir.literal(node.name.unit), ir.site(node.span));
    }
  }
}

type IndexedKind = "entity" | "location" | "resource";

/** For each kind: the function that turns an index into a name, and the one whose result can be used as a name. */
const indexed = {
  entity: { converter: "ent", current: "entity", lookUp: "entityTypeAt" },
  location: { converter: "loc", current: "location", lookUp: "locationAt" },
  resource: { converter: "res", current: "ownedresource", lookUp: "resourceAt" },
} as const;

/** An expression that names an element, lowered to the runtime's object for it. */
export function lowerElement(
  section: Section,
  node: Expression,
  ...kinds: [IndexedKind, ...IndexedKind[]]
): ir.Expression {
  const { converter } = indexed[kinds[0]];
  if (node.kind === "name") {
    const held = section.locals.has(node.name.key) ? "local" : section.model.elements.find(node.name)?.kind;
    if (held === "local" || held === "variable" || held === "attribute") {
      const suggestion = `write ${converter.toUpperCase()}(${node.name.text}) to use its value as an index`;
      const fixes = replacement(node.span, `${converter.toUpperCase()}(${node.name.text})`);
      refuse({ ...problems.wrongKind(node.name, held, kinds.join(" or "), suggestion), fixes });
    }
    return ir.read(section.model.elements.expect(node.name, ...kinds).slot);
  }
  for (const kind of kinds) {
    const index = lowerIndex(section, node, kind);
    if (index) return ir.helper(indexed[kind].lookUp, ir.task, index, ir.site(node.span));
  }
  return refuse(problems.expectedElement(kinds.join(" or "), converter.toUpperCase(), node.span));
}

/** The index in `RES(n)` or `OWNEDRESOURCE()`, and their like for the other kinds; undefined for anything else. */
export function lowerIndex(section: Section, node: Expression, kind: IndexedKind): ir.Expression | undefined {
  if (node.kind !== "call") return undefined;
  const { key } = node.name;
  if (key === indexed[kind].current || key === kind) return lowerNumber(section, node);
  if (key !== indexed[kind].converter) return undefined;
  checkArgumentCount(node, 1);
  section.require("system", `${key.toUpperCase()}()`, node.span);
  return lowerNumber(section, node.args[0] as Expression);
}

function lowerSample(
  section: Section,
  call: Call,
  { helper, parameters, shifts }: builtIns.Distribution,
): ir.Expression {
  checkArgumentCount(call, parameters, parameters + (shifts ? 2 : 1));
  const args = call.args.slice(0, parameters).map((arg) => lowerNumber(section, arg));
  const [stream, shift] = call.args.slice(parameters);
  const sample = ir.helper(helper, ...args, lowerStream(section, call, stream), ir.site(call.span));
  return shift ? ir.binary("+", sample, lowerNumber(section, shift)) : sample;
}

function lowerStream(section: Section, call: Call, node: Expression | undefined): ir.Expression {
  const number = node
    ? checkRange(lowerNumber(section, node), 1, streamCount, "A stream number", node.span)
    : ir.literal(1);
  if (number.kind !== "literal") return ir.helper("streamAt", ir.sim, number, ir.site(call.span));
  const whole = Math.trunc(Number(number.value));
  return sharedConstant(section.model, `stream ${whole}`, ir.helper("streamOf", ir.sim, ir.literal(whole)));
}

function lowerExternalCall(section: Section, call: Call): ir.Expression {
  checkArgumentCount(call, 2, Infinity);
  const [file, ...rest] = call.args as [Expression, ...Expression[]];
  if (file.kind !== "name") refuse(problems.unsupported("XSUB() without the name of a file first", file.span));
  section.model.elements.expect(file.name, "file");
  const [name, ...args] = rest.map((arg) => lowerValue(section, arg)) as [ir.Expression, ...ir.Expression[]];
  return ir.helper("callExternal", ir.task, name, ir.list(args), ir.site(call.span));
}

interface SubroutineCall {
  readonly callee: Element<"subroutine">;
  readonly value: Extract<ir.Expression, { kind: "subroutine" }>;
}

export function lowerSubroutineCall(section: Section, call: Call, { isActivation = false } = {}): SubroutineCall {
  const { name, span } = call;
  const { elements } = section.model;
  const element = elements.find(name);
  if (element?.kind === "file") refuse(problems.unsupported("Reading a file as a spreadsheet", span));
  if (!element) {
    const known = [
      ...elements.names("subroutine", "distribution", "table"),
      ...[...builtIns.builtInNames, ...builtIns.hideableFunctions.keys()].map((key) => key.toUpperCase()),
    ];
    refuse(problems.unknownName(name, "function or subroutine", known));
  }
  const callee = elements.expect(name, "subroutine");
  checkArgumentCount(call, callee.parameters.length);
  section.calls.push({ callee, name, isActivation });
  const args = call.args.map((arg, index) =>
    convert(lowerNumber(section, arg), callee.parameters[index]?.type ?? "real", arg.span),
  );
  return { callee, value: { kind: "subroutine", callee: callee.slot, args, place: span } };
}

function isText(section: Section, node: Expression): boolean {
  return (
    (node.kind === "cell" && textArrayOf(section, node) !== undefined) ||
    node.kind === "string" ||
    node.kind === "join" ||
    (node.kind === "call" && builtIns.stringFunctions.has(node.name.key))
  );
}

/** A string or a number, whichever it is. */
export function lowerValue(section: Section, node: Expression): ir.Expression {
  return isText(section, node) ? lowerText(section, node) : lowerNumber(section, node);
}

/** A string expression. A number in it becomes its numeral. */
export function lowerText(section: Section, node: Expression): ir.Expression {
  if (node.kind === "string") return ir.literal(node.value);
  if (node.kind === "join") return ir.helper("joinText", ir.list(node.parts.map((part) => lowerText(section, part))));
  const array = node.kind === "cell" && textArrayOf(section, node);
  if (array) return ir.helper("getText", ir.read(array.slot), lowerOffset(section, node, array, lowerNumber));
  if (node.kind !== "call" || !isText(section, node)) return ir.helper("numberText", lowerNumber(section, node));
  const { key } = node.name;
  if (key === "scenarioname" || key === "sysclock") {
    checkArgumentCount(node, 0);
    return key === "sysclock" ? ir.helper("systemTime") : ir.helper("scenarioName", ir.task);
  }
  if (key !== "char" && key !== "format") {
    return { kind: "property", object: lowerElement(section, node, "entity", "location", "resource"), name: "name" };
  }
  checkArgumentCount(node, key === "char" ? 1 : 2, key === "char" ? 1 : 3);
  const args = node.args.map((arg) => lowerNumber(section, arg));
  if (args.length === 2) args.push(ir.literal(0));
  return ir.helper(key === "char" ? "characterText" : "formatText", ...args, ir.site(node.span));
}
