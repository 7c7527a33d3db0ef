import { streamCount } from "../runtime/kernel/limits.js";
import { isTimeUnit } from "../runtime/kernel/time.js";
import type { Place } from "../syntax/token.js";
import type { Call, Expression, Reference } from "../syntax/tree.js";
import * as builtIns from "./built-ins.js";
import type { Usage } from "./call-graph.js";
import type { Clock } from "./clock.js";
import type { Ability } from "./contexts.js";
import { type Element, type IndexedKind, indexedKinds, isCallable } from "./elements.js";
import * as problems from "./problems.js";
import type { Scope } from "./scope.js";
import { checkOperands } from "./suspicions.js";

function isText(node: Expression): boolean {
  return node.kind === "call" ? builtIns.stringFunctions.has(node.name.key) : node.kind === "string";
}

/** Walks the expressions of one field or logic section, and checks their names, calls and types. */
export class TermChecker {
  /** Whether it is in the condition of a WAIT UNTIL, and if so, in a subscript or an index such as `LOC(n)` there. */
  #condition: "test" | "subscript" | undefined = undefined;

  constructor(
    readonly scope: Scope,
    readonly usage: Usage,
    readonly clock: Clock,
  ) {}

  /** Notes that the construct `what` is used. For a subroutine, whether it may be is judged at each call. */
  require(ability: Ability, what: string, span: Place): boolean {
    const { context, abilities } = this.usage;
    const isAllowed = context?.abilities.has(ability) ?? true;
    if (context && !isAllowed) this.scope.report(problems.notAllowedHere({ ability, what, span }, context));
    else if (!abilities.has(ability)) abilities.set(ability, { ability, what, span });
    return isAllowed;
  }

  /** Gives its value, if that is a constant. So do the checks that follow, unless they refuse it. */
  number(node: Expression | undefined): number | undefined {
    if (!node) return undefined;
    this.#number(node);
    return this.scope.bindings.constant(node);
  }

  /** It is truncated, and must then lie in a range. */
  whole(node: Expression | undefined, what: string, low: number, high = Infinity): number | undefined {
    return node && this.inRange(this.number(node), what, low, high, node.span);
  }

  inRange(value: number | undefined, what: string, low: number, high: number, span: Place): number | undefined {
    if (value === undefined || !(Math.trunc(value) < low || Math.trunc(value) > high)) return value;
    const range = high === Infinity ? `at least ${low}` : `from ${low} to ${high.toLocaleString("en-US")}`;
    return this.scope.report(problems.outOfRange(what, range, value, span));
  }

  stream(node: Expression | undefined): void {
    this.whole(node, "A stream number", 1, streamCount);
  }

  requireDate(what: string, span: Place): boolean {
    const isDated = this.clock.start?.kind === "date";
    if (!isDated && !this.scope.elements.mayLack("start")) this.scope.report(problems.needsDate(what, span));
    return isDated;
  }

  /** The test of a WAIT UNTIL. */
  condition(node: Expression): void {
    this.#condition = "test";
    this.#number(node);
    this.#condition = undefined;
  }

  /** A string expression. A number in it becomes its numeral. */
  text(node: Expression | undefined): void {
    if (!node || node.kind === "string") return;
    if (node.kind === "join") for (const part of node.parts) this.text(part);
    else if (node.kind === "cell") this.#storage(node, "text");
    else if (node.kind !== "call" || !builtIns.stringFunctions.has(node.name.key)) this.#number(node);
    else if (node.name.key === "char") this.numbers(node, 1);
    else if (node.name.key === "format") this.numbers(node, 2, 3);
    else if (node.name.key === "scenarioname" || node.name.key === "sysclock") this.numbers(node, 0);
    else this.element(node, ...indexedKinds);
  }

  /** What a value is stored in. Says whether the value may be a string, which only `=` can store. */
  target(node: Reference, { takesText = false } = {}): boolean {
    const held = this.#storage(node, takesText && node.kind === "cell" ? "text" : "number");
    this.usage.assigned.push(this.scope.bindings.get(node.name));
    if (held?.type === "expression") this.scope.report(problems.readOnlyArray(node.name));
    else if (held && this.scope.elements.table("resource").some(({ staffing }) => staffing?.plan.key === held.name.key))
      this.scope.report(problems.fixedPlan(node.name));
    return node.kind === "cell" && (!held || held.type === "string");
  }

  /** An expression that stands for an element. Gives that element, if it is named. */
  element<Kind extends IndexedKind>(
    node: Expression | undefined,
    ...kinds: readonly [Kind, ...Kind[]]
  ): Element<Kind> | undefined {
    const { scope } = this;
    const converter = builtIns.converters[kinds[0]];
    if (node?.kind === "name") {
      const held =
        scope.resolve(node.name) && scope.bindings.of(node.name, "local", "argument", "variable", "attribute");
      if (!held) return scope.expect(node.name, ...kinds);
      const kind = held.kind === "argument" ? "local" : held.kind;
      return scope.report(problems.needsConverter(node.name, kind, kinds.join(" or "), converter));
    }
    if (!node || node.kind === "invalid") return undefined;
    if (node.kind !== "call" || !kinds.some((kind) => kind === builtIns.indexFunctions.get(node.name.key)))
      return scope.report(problems.expectedElement(kinds.join(" or "), converter, node.span));
    if (builtIns.stringFunctions.has(node.name.key)) {
      this.require("system", `${node.name.key.toUpperCase()}()`, node.span);
      this.numbers(node, 1);
    } else this.#call(node);
    return undefined;
  }

  /** The arguments of a call that takes so many numbers. */
  numbers(call: Call, least: number, most = least): void {
    this.#takes(call, least, most);
    for (const arg of call.args) this.#number(arg);
  }

  /** Whether a call is of a subroutine, unless it is a mistake. */
  isSubroutineCall({ name }: Call): boolean {
    const kind = this.scope.elements.find(name)?.kind;
    if (builtIns.isBuiltIn(name.key)) return false;
    return isCallable(kind) ? kind === "subroutine" : !builtIns.hideableFunctions.has(name.key);
  }

  subroutineCall(call: Call, { isActivation = false } = {}): Element<"subroutine"> | undefined {
    const { scope } = this;
    const { name, span } = call;
    const element = scope.elements.find(name);
    const callee = element && element.kind !== "file" ? scope.expect(name, "subroutine") : undefined;
    if (element?.kind === "file") scope.report(problems.unsupported("Reading a file as a spreadsheet", span));
    if (!element && !scope.isExcused(name)) {
      const own = [...builtIns.builtInNames, ...builtIns.hideableFunctions.keys()].map((key) => key.toUpperCase());
      const known = [...scope.elements.names("subroutine", "distribution", "table"), ...own];
      scope.report(problems.unknownName(name, "function or subroutine", known));
    }
    if (!callee) this.usage.traits.add("isUnclear");
    if (!callee) return this.#unknownArguments(call);
    this.usage.calls.push({ callee, name, isActivation });
    this.numbers(call, callee.parameters.length);
    return callee;
  }

  #number(node: Expression): void {
    const { scope } = this;
    switch (node.kind) {
      case "string":
      case "join":
        scope.report(problems.misplacedString(node.kind === "join" ? "`$`" : "Text in quotes", node.span));
        break;
      case "name":
      case "cell":
        this.#storage(node, "index");
        break;
      case "call":
        this.#call(node);
        break;
      case "nodeIndex":
        scope.expectNode(scope.expect(node.network, "network"), node.node);
        break;
      case "unary":
        this.#number(node.operand);
        break;
      case "binary":
        this.#number(node.left);
        // To compare or add two strings is one mistake.
        if (isText(node.left) && isText(node.right)) this.text(node.right);
        else this.#number(node.right);
        checkOperands(scope, node);
    }
  }

  /** A WAIT UNTIL condition cannot use what nothing would tell it the changes of. Says whether this is one. */
  #barsCondition(what: string, span: Place): boolean {
    if (this.#condition) this.scope.report(problems.notAllowedInCondition(what, span));
    return this.#condition !== undefined;
  }

  /** A local, a variable, an attribute or a cell; or, if an "index" will do, the name of an element that has one. */
  #storage(node: Reference, wanted: "number" | "index" | "text"): Element<"array"> | undefined {
    const { scope, usage } = this;
    const { name } = node;
    const held = scope.resolve(name);
    const outer = this.#condition;
    this.#condition = outer && "subscript";
    if (node.kind === "cell") for (const subscript of node.subscripts) this.#number(subscript);
    this.#condition = outer;
    if (name.unit !== undefined) return scope.report(problems.misplacedUnit(name));
    if (held && !("index" in held)) {
      if (node.kind === "cell") scope.report(problems.wrongKind(name, "local", "array"));
      else if (outer === "test") this.#barsCondition(`the local \`${name.text}\` outside a subscript`, name.span);
      return undefined;
    }
    if (outer && (held?.kind === "variable" || held?.kind === "attribute" || held?.kind === "array"))
      usage.awaited.push(held);
    if (node.kind === "cell" || held?.kind === "array") return this.#cell(node, wanted === "text");
    if (!held) {
      if (scope.isExcused(name)) return undefined;
      const known = [...scope.elements.names(), ...Array.from(scope.locals.values(), (local) => local.name.text)];
      const problem = problems.unknownName(name, "variable or attribute", known);
      const isFunction = name.key.length > 2 && builtIns.isBuiltIn(name.key);
      return scope.report(isFunction ? problems.needsParentheses(problem, name, "function") : problem);
    }
    if (held.isDisputed || (wanted !== "number" && indexedKinds.some((kind) => kind === held.kind))) return undefined;
    if (held.kind === "variable") {
      if (!this.require("data", `The variable \`${name.text}\``, name.span)) return undefined;
      if (held.index >= usage.earlierVariables) scope.report(problems.laterVariable(name));
      if (held.initial && held.index > (usage.latestVariable?.index ?? -1)) usage.latestVariable = held;
    } else if (held.kind !== "attribute") {
      const problem = problems.wrongKind(name, held.kind, "variable or attribute");
      scope.report(isCallable(held.kind) ? problems.needsParentheses(problem, name, "call") : problem);
    } else if (!held.isIncomplete) {
      const what = `${held.owner} attribute \`${name.text}\``;
      if (held.owner === "location" || !this.#barsCondition(`the ${what}`, name.span))
        this.require(held.owner, `The ${what}`, name.span);
    }
    return undefined;
  }

  #cell(node: Reference, mayBeText: boolean): Element<"array"> | undefined {
    const { name, span } = node;
    const array = this.scope.expect(name, "array");
    if (!array) return undefined;
    const given = node.kind === "cell" ? node.subscripts.length : 0;
    if (given !== array.sizes.length)
      return this.scope.report(problems.wrongSubscriptCount(name, array.sizes.length, given));
    if (!this.require("data", `The array \`${name.text}\``, name.span)) return array;
    if (array.type === "string" && !mayBeText)
      this.scope.report(problems.misplacedString(`A cell of \`${name.text}\``, span));
    if (array.type === "expression" && !this.#barsCondition(`the expression array \`${name.text}\``, name.span))
      this.usage.calls.push({ callee: array, name, isActivation: false });
    return array;
  }

  #takes({ name, args }: Call, least: number, most: number): boolean {
    const fits = args.length >= least && args.length <= most;
    if (!fits) this.scope.report(problems.wrongArgumentCount(name, least, most, args.length));
    return fits;
  }

  /** Nothing tells what these should be, so only what is wrong for any function is reported. */
  #unknownArguments({ args }: Call): undefined {
    for (const arg of args) {
      if (arg.kind === "name") this.scope.resolve(arg.name);
      else this.text(arg);
    }
  }

  #call(call: Call): void {
    const { scope } = this;
    const { name, args, span } = call;
    const element = builtIns.isBuiltIn(name.key) ? undefined : scope.elements.find(name);
    const builtIn = isCallable(element?.kind) ? undefined : builtIns.functionFor(call);
    const distribution = builtIns.distributions.get(name.key);
    if (builtIns.stringFunctions.has(name.key))
      scope.report(problems.misplacedString(`${name.key.toUpperCase()}()`, span));
    else if (builtIn) this.#builtIn(call, builtIn);
    else if (element?.kind === "table" || element?.kind === "distribution") this.#lookUp(call, element);
    else if (distribution) {
      const { parameters, shifts } = distribution;
      this.#barsCondition(`a call of \`${name.text}\``, name.span);
      if (!this.#takes(call, parameters, parameters + (shifts ? 2 : 1))) this.#unknownArguments(call);
      else for (const [index, arg] of args.entries()) this[index === parameters ? "stream" : "number"](arg);
    } else if (name.key === "xsub") this.#externalCall(call);
    else {
      const callee = this.subroutineCall(call);
      if (callee && !this.#barsCondition(`a call of \`${name.text}\``, name.span) && !callee.returns)
        scope.report(problems.noResult(name));
    }
  }

  #builtIn(call: Call, { parameters, optional, needs, isDated, isVariadic, isGauge }: builtIns.BuiltIn): void {
    const { name, args, span } = call;
    const what = `${name.key.toUpperCase()}()`;
    const isWatchable = isGauge || name.key === "variable";
    const isAllowed = !needs || ((isWatchable || !this.#barsCondition(what, span)) && this.require(needs, what, span));
    if (isAllowed && isDated) this.requireDate(what, span);
    if (name.key === "variable" && this.#condition)
      for (const variable of this.scope.elements.table("variable")) this.usage.awaited.push(variable);
    if (name.key === "threadnum") this.usage.traits.add("asksForThread");
    if (name.key === "contents" && (args.length > 1 || args[0]?.kind !== "name" || args[0].name.unit !== undefined))
      this.usage.traits.add("asksForContents");
    const [least, most] = [parameters.length - (optional ?? 0), isVariadic ? Infinity : parameters.length];
    const outer = this.#condition;
    if (isGauge) this.#condition &&= "subscript";
    if (!this.#takes(call, least, most)) this.#unknownArguments(call);
    else for (const [index, arg] of args.entries()) this.#argument(arg, parameters[index] ?? "number");
    this.#condition = outer;
  }

  #argument(node: Expression, kind: builtIns.ArgumentKind): void {
    const { scope } = this;
    const name = node.kind === "name" ? node.name : undefined;
    if (kind === "number" || node.kind === "invalid") this.#number(node);
    else if (kind === "entity" || kind === "resource") this.element(node, kind);
    else if (kind === "facility") this.element(node, "location", "resource");
    else if (kind === "place" && name?.unit !== undefined) scope.expectOrUnit(name, "location");
    else if (kind === "place") this.element(node, "location");
    else if (kind === "timeUnit") {
      if (!name || !isTimeUnit(name.key)) scope.report(problems.expectedTimeUnit(node.span));
    } else if (!name) scope.report(problems.expectedElement(kind, undefined, node.span));
    else if (kind === "file") this.file(name, "EOF()", "read");
    else if (scope.expect(name, "array")) this.require("data", `The array \`${name.text}\``, node.span);
  }

  /** `what` needs the file to have a mode, if one is given. */
  file(name: Reference["name"], what: string, mode?: "read" | "write"): void {
    const file = this.scope.expect(name, "file");
    if (file && mode && file.mode !== mode) this.scope.report(problems.wrongFileMode(name, what, mode));
  }

  /** A call of a table function, or of a user distribution. */
  #lookUp(call: Call, element: Element<"table" | "distribution">): void {
    const { name, args, span } = call;
    this.scope.bindings.set(name, element);
    if (element.kind === "table" || !this.#barsCondition(`a call of \`${name.text}\``, name.span))
      this.require("data", `The ${element.kind} \`${name.text}\``, span);
    if (element.isDisputed || !this.#takes(call, element.kind === "table" ? 1 : 0, 1)) this.#unknownArguments(call);
    else if (element.kind === "table") this.number(args[0]);
    else this.stream(args[0]);
  }

  #externalCall(call: Call): void {
    const [file, ...rest] = call.args;
    this.#barsCondition(`a call of \`${call.name.text}\``, call.name.span);
    if (!this.#takes(call, 2, Infinity) || !file) return;
    if (file.kind === "name") this.file(file.name, "XSUB()");
    else if (file.kind !== "invalid")
      this.scope.report(problems.unsupported("XSUB() without the name of a file first", file.span));
    for (const arg of rest) this.text(arg);
  }
}
