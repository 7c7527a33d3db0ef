import { barredOnConveyor, needsAccumulation, noTrackAt } from "../runtime/features/tracks/travel.js";
import type { Place } from "../syntax/token.js";
import type * as tree from "../syntax/tree.js";
import { isBuiltIn } from "./built-ins.js";
import type { Usage } from "./call-graph.js";
import { type Ability, type Context, contexts } from "./contexts.js";
import type { Element, Label } from "./elements.js";
import type { ExpressionChecker } from "./expressions.js";
import type { Labels } from "./measures.js";
import type { NetworkPlan, NetworkPlans } from "./networks.js";
import * as problems from "./problems.js";
import { requirements, spell, suspending } from "./requirements.js";
import type { Scope } from "./scope.js";
import { checkGroups } from "./suspicions.js";

/** Where a logic section runs, as far as its declaration tells. */
export interface Setting {
  /** None for a subroutine, or where a mistake leaves it open. */
  readonly context: Context | undefined;
  readonly subroutine?: Element<"subroutine"> | undefined;
  /** Where its entity is, if that is always one location. */
  readonly place?: Element<"location"> | undefined;
  /** In move logic: the ends of the move, where they are named. */
  readonly move?: {
    readonly from: Element<"location"> | undefined;
    readonly to: Element<"location"> | "exit" | undefined;
  };
  /** In a record: whether it has a routing block of this number. */
  readonly hasRouting?: (number: number) => boolean;
}

/** How a declaration has the code in it checked. */
export interface CodeChecker {
  readonly labels: Labels;
  field(context: Context | undefined, scope?: Scope, owner?: Usage["owner"]): ExpressionChecker;
  logic(body: tree.Logic | undefined, setting: Setting): void;
}

/** Engines take seconds, and hundreds of megabytes, to load a longer function. */
const maxStatements = 50_000;
const maxAlternatives = 1024;

/** One section may hold only one of these statements, and after it only those listed. */
const followers: Partial<Record<tree.Statement["kind"], readonly tree.Statement["kind"][]>> = {
  create: [],
  split: [],
  combine: [],
  group: ["ungroup"],
  ungroup: [],
  load: ["load", "unload"],
  unload: [],
};

export const offspringStatements: readonly string[] = ["create", "split", "ungroup", "unload"];
export const gatheringStatements: readonly string[] = ["accum", "combine", "group"];

export function termsOf(list: tree.ResourceList): tree.ResourceTerm[] {
  return list.kind === "term" ? [list] : list.items.flatMap(termsOf);
}

/** The operands of the outermost ANDs, which are served independently. */
export function partsOf(list: tree.ResourceList): readonly tree.ResourceList[] {
  return list.kind === "and" ? list.items.flatMap(partsOf) : [list];
}

/** Checks the statements of one logic section or subroutine. */
export class LogicChecker {
  readonly #labels = new Map<string, Label>();
  readonly #scope: Scope;
  readonly #jumps: tree.Name[] = [];
  /** The last of the statements that one section may not mix. */
  #lastAssembly: tree.AssemblyStatement | undefined = undefined;
  #count = 0;

  constructor(
    private readonly values: ExpressionChecker,
    private readonly setting: Setting,
    private readonly code: CodeChecker,
    private readonly networks: NetworkPlans,
  ) {
    this.#scope = values.scope;
  }

  check(logic: tree.Logic): void {
    const scope = this.#scope;
    const { subroutine } = this.setting;
    for (const { name, type } of subroutine?.parameters ?? []) scope.declare({ kind: "argument", name, type });
    this.#body(logic);
    if (this.#count > maxStatements) return;
    const known = Array.from(this.#labels.values(), ({ name }) => name.text);
    for (const name of this.#jumps) {
      const label = this.#labels.get(name.key);
      if (label) scope.bindings.set(name, label);
      else if (!scope.isExcused(name)) scope.report(problems.unknownName(name, "label in this logic", known));
    }
  }

  #body(logic: tree.Logic): void {
    for (const node of logic) {
      if (++this.#count === maxStatements + 1) this.#scope.report(problems.tooManyStatements(maxStatements, node.span));
      if (this.#count > maxStatements) return;
      const ability = requirements[node.kind];
      if (ability) this.#require(ability, spell(node), node.span);
      this.#statement(node);
    }
  }

  #require(ability: Ability, what: string, span: Place): boolean {
    if (suspending.includes(ability) && what !== "FREE") this.values.usage.traits.add("suspends");
    return this.values.require(ability, what, span);
  }

  #statement(node: tree.Statement): unknown {
    const { values } = this;
    const scope = this.#scope;
    switch (node.kind) {
      case "invalid":
        values.usage.traits.add("isUnclear");
        if (!scope.log.isFull) scope.unread = scope.unread.concat(node.names);
        return;
      case "block":
        return this.#body(node.body);
      case "if":
        values.number(node.test);
        return this.#body(node.alternate ? [node.consequent, node.alternate] : [node.consequent]);
      case "while":
        values.number(node.test);
        return this.#body([node.body]);
      case "doWhile":
      case "doUntil":
        this.#body([node.body]);
        return values.number(node.test);
      case "label":
        return this.#label(node.name);
      case "goto":
        return this.#jumps.push(node.name);
      case "return":
        return this.#return(node.value, node.span);
      case "declare":
        for (const { name, value } of node.locals) {
          values.number(value);
          scope.declare({ kind: "local", name, type: node.type });
        }
        return;
      case "assign":
        return values.target(node.target, { takesText: true }) ? values.text(node.value) : values.number(node.value);
      case "increment":
        values.target(node.target);
        return values.number(node.amount);
      case "assignVariable":
        values.usage.traits.add("assignsAnyVariable");
        values.numbers(node.target, 1);
        return values.number(node.value);
      case "bare":
        return this.#bare(node.time, node.isClear);
      case "activate":
        if (isBuiltIn(node.call.name.key)) return scope.report(problems.cannotActivate(node.call.name));
        return values.subroutineCall(node.call, { isActivation: true });
      case "wait":
        return values.time(node.time);
      case "waitUntil":
        values.condition(node.test);
        return values.time(node.limit);
      case "get":
      case "jointlyGet":
      case "use":
        for (const part of node.kind === "jointlyGet" ? [node.resources] : partsOf(node.resources)) this.#ways(part);
        for (const [resource, plan] of this.#request(termsOf(node.resources)))
          plan.checkCall(resource, this.setting.place, node.span);
        return values.time(node.limit);
      case "free":
        return this.#release(node.items);
      case "route":
        return this.#route(node.block);
      case "move":
      case "moveFor":
        return this.#move(node.kind === "moveFor" ? node.time : undefined, node.span);
      case "moveWith":
        this.#ways({ kind: "or", items: node.choices, span: node.span });
        for (const [resource, plan] of this.#request(node.choices))
          if (this.#trip(plan, node.span)) plan.checkCall(resource, this.setting.move?.from, node.span);
        return values.time(node.time);
      case "moveOn":
        return this.#trip(this.networks.get(scope.expect(node.network, "network")), node.span);
      case "order":
      case "send":
        values.quantity(node.count);
        values.element(node.type, "entity");
        values.element(node.location, "location");
        if (node.kind === "send") values.usage.traits.add("docks");
        if (node.kind === "send") return values.priority(node.priority);
        if (node.location || values.usage.context?.abilities.has("dispatch") === false) return;
        return values.require("location", "ORDER without TO", node.span);
      case "down":
        scope.expect(node.name, "called downtime");
        return values.priority(node.priority);
      case "priority":
        return values.priority(node.value);
      case "report":
        return values.text(node.title);
      case "maparr": {
        if (scope.expect(node.first, "variable")) values.usage.traits.add("assignsAnyVariable");
        const type = scope.expect(node.array, "array")?.type;
        if (type !== "string" && type !== "expression") return;
        return scope.report(problems.wrongKind(node.array, `${type} array`, "array of numbers"));
      }
      case "setRate":
        values.element(node.resource, "resource");
        values.number(node.rate);
        return node.unit === "all" || values.whole(node.unit, "A unit", 1);
      case "incResCost":
      case "incEntCost":
      case "incLocCost":
        if ("resource" in node) values.element(node.resource, "resource");
        return values.number(node.amount);
      case "stop":
      case "display":
      case "pause":
      case "trace":
        if (node.kind === "stop") values.usage.traits.add("stops");
        return values.text(node.text);
      case "prompt":
        values.text(node.text);
        for (const { label, value } of node.choices) {
          values.text(label);
          values.number(value);
        }
        return values.target(node.target);
      case "write":
      case "writeline":
      case "xwrite":
        values.file(node.file, spell(node), "write");
        for (const count of node.digits) values.number(count);
        return values.text(node.value);
      case "read":
        values.file(node.file, spell(node), "read");
        return values.target(node.target);
      case "reset":
      case "close":
        return values.file(node.file, spell(node));
      case "log":
        this.code.labels.fixed.add(node.label);
        return values.number(node.since);
      case "observe":
        this.code.labels.add(node.label);
        values.text(node.label);
        values.number(node.value);
        return values.time(node.at);
      case "animation":
        return values.number(node.argument);
      case "break":
      case "breakblk":
      case "debug":
      case "endWarmup":
      case "resetStats":
      case "skip":
        return;
      default:
        return this.#assembly(node, spell(node));
    }
  }

  #label(name: tree.Name): void {
    const label: Label = { kind: "label", name };
    const earlier = this.#labels.get(name.key);
    if (earlier) this.#scope.report(problems.duplicateName(name, earlier.name.span));
    else this.#labels.set(name.key, label);
    this.#scope.bindings.set(name, label);
  }

  #return(value: tree.Expression | undefined, span: Place): void {
    const { subroutine } = this.setting;
    this.values.number(value);
    if (subroutine?.isIncomplete) return;
    if (subroutine?.returns && !value) this.#scope.report(problems.missingReturnValue(span));
    if (value && !subroutine?.returns) this.#scope.report(problems.unwantedReturnValue(value.span));
  }

  /** A call that stands alone is a statement; any other expression is a time to wait. */
  #bare(time: tree.Time, isClear: boolean): unknown {
    const { values } = this;
    const scope = this.#scope;
    const { context } = this.setting;
    const { parts, unit, span } = time;
    const only = parts.length === 1 && !unit ? parts[0] : undefined;
    if (only?.kind === "invalid" || (only?.kind === "name" && !scope.resolve(only.name))) {
      values.usage.traits.add("isUnclear");
      if (only.kind === "invalid" || scope.isExcused(only.name)) return;
    }
    if (only?.kind === "call" && only.name.key === "xsub") return values.number(only);
    if (only?.kind === "call" && values.isSubroutineCall(only)) {
      if (!values.subroutineCall(only)?.returns || context?.waitsOnResults === false) return;
      if (!isClear) return scope.report(problems.strayValue(span));
      return context ? this.#require("wait", "WAIT", span) : values.usage.traits.add("dropsResults");
    }
    if (!isClear) return scope.report(problems.strayValue(span));
    if (scope.bindings.named(only)) return scope.report(problems.notAStatement(span));
    // What has a mistake in it may have been meant as anything, so it is not also taken for a wait.
    const { errors } = scope;
    values.time(time);
    if (scope.errors > errors) return;
    if (only?.kind === "binary" && !["+", "-", "*", "/", "mod", "**"].includes(only.operator))
      return scope.report(problems.notAStatement(span));
    return this.#require("wait", "A time on its own, which is a WAIT,", span);
  }

  /** How many ways there are to satisfy a list. */
  #ways(list: tree.ResourceList): number {
    if (list.kind === "term") return 1;
    const counts = list.items.map((item) => this.#ways(item));
    const count = counts.reduce((sum, more) => (list.kind === "or" ? sum + more : sum * more));
    if (!(count > maxAlternatives)) return count;
    this.#scope.report(problems.tooMany("alternative", maxAlternatives, list.span));
    return Number.NaN;
  }

  /** Gives the resources among them that move, each with its network. */
  #request(terms: readonly tree.ResourceTerm[]): Map<Element<"resource">, NetworkPlan> {
    const vehicles = new Map<Element<"resource">, NetworkPlan>();
    checkGroups(this.#scope, terms);
    for (const { resource: node, quantity, priority, time } of terms) {
      const resource = this.values.request("resource", node, priority);
      const plan = this.networks.get(this.#scope.bindings.of(resource?.on, "network"));
      if (resource && plan) vehicles.set(resource, plan);
      this.values.quantity(quantity);
      this.values.time(time);
    }
    return vehicles;
  }

  #release(terms: readonly tree.ResourceTerm[] | "all"): void {
    if (terms === "all") return;
    checkGroups(this.#scope, terms);
    for (const { resource, quantity } of terms) {
      this.values.element(resource, "resource");
      this.values.quantity(quantity);
    }
  }

  #route(block: tree.Expression): void {
    const number = Math.trunc(this.values.number(block) ?? Number.NaN);
    if (!Number.isNaN(number) && this.setting.hasRouting?.(number) === false)
      this.#scope.report(problems.unknownRouting(number, block.span));
  }

  /** MOVE FOR is that of move logic, or a trip along a queue. MOVE alone is always such a trip. */
  #move(time: tree.Time | undefined, span: Place): void {
    const { context, place } = this.setting;
    const { elements } = this.#scope;
    const invalid = (message: string, suggestion?: string): void =>
      this.#scope.report(problems.invalidMove(message, span, suggestion));
    const isMoveLogic = context?.abilities.has("move");
    const travels = !isMoveLogic && (elements.mayTravel(place) || (!place && elements.mayLack("location")));
    this.values.time(time);
    if (time) this.#require(travels ? "travel" : "move", "MOVE FOR", span);
    if (time || !this.#require("travel", "MOVE", span)) return;
    if (isMoveLogic) invalid("In move logic, MOVE needs FOR, WITH or ON.");
    else if (!travels) {
      const none = "MOVE needs a queue with a length or a conveyor, and the model has none.";
      invalid(place ? noTrackAt(place.name.text) : none, "give the location a `length`");
    }
  }

  /** Whether the trip of move logic can be made, as far as its ends are known. */
  #trip(plan: NetworkPlan | undefined, span: Place): boolean {
    const { move } = this.setting;
    return !plan || !move || plan.checkMove(move.from, move.to, span);
  }

  #assembly(node: Exclude<tree.AssemblyStatement, { kind: "order" | "send" }>, what: string): void {
    const { values } = this;
    const scope = this.#scope;
    if (this.#require("assemble", what, node.span)) this.#placeAssembly(node, what);
    if (node.kind === "split") values.count(node.count, "The number of pieces", 1);
    else if ("count" in node) values.quantity(node.count);
    if ("type" in node) values.element(node.type, "entity");
    if ("takes" in node) this.#release(node.takes);
    if ("priority" in node) values.priority(node.priority);
    if ("limit" in node) values.time(node.limit);
    if ("attribute" in node) scope.expectEntityAttribute(node.attribute);
    // The condition is evaluated on another entity, and sees the locals of this one.
    if ("test" in node && node.test) this.code.field(contexts.candidate, scope).number(node.test);
  }

  /** Whether the statement may stand at this location, and after those before it. */
  #placeAssembly(node: tree.AssemblyStatement, what: string): void {
    const { kind, span } = node;
    const { place } = this.setting;
    const scope = this.#scope;
    const earlier = this.#lastAssembly;
    if (offspringStatements.includes(kind)) {
      const endsOwnGroup = earlier?.kind === "group" && !earlier.type;
      if (!endsOwnGroup) this.values.usage.traits.add("addsEntities");
      if (place?.conveyor) scope.report(problems.invalidMove(barredOnConveyor(what, place.name.text), span));
    }
    if (gatheringStatements.includes(kind) && place?.nonaccumulating)
      scope.report(problems.invalidMove(needsAccumulation(what, place.name.text), span));
    if (!followers[kind]) return;
    if (!earlier || followers[earlier.kind]?.includes(kind)) this.#lastAssembly = node;
    else scope.report(problems.mixedStatements(what, span, { what: earlier.kind.toUpperCase(), span: earlier.span }));
  }
}
