// What each piece of code uses, and what follows from who calls whom.
import type { ProblemLog } from "../../source/problem.js";
import type { Logic, Name } from "../syntax/tree.js";
import { type Ability, type Context, contexts } from "./contexts.js";
import { addTo, type Binding, type Element } from "./elements.js";
import * as problems from "./problems.js";

/** An array of expressions is called like a subroutine. */
export type Callee = Element<"subroutine" | "array">;

/** What code does, besides using abilities, that the model as a whole has to allow for. */
export type Trait =
  | "suspends"
  | "stops"
  /** Has a statement or a call of which a mistake hides what it does. */
  | "isUnclear"
  /** Brings entities to a location where they need no place. */
  | "addsEntities"
  /** Has entities wait to be called for, by JOIN, LOAD or SEND. */
  | "docks"
  /** Asks for the contents of a unit, or of one type. */
  | "asksForContents"
  | "asksForThread"
  /** Has VARIABLE(n) = or MAPARR, which may change any variable. */
  | "assignsAnyVariable"
  /** Calls a typed subroutine as a statement. */
  | "dropsResults";

/** What a WAIT UNTIL can watch. */
export type Data = Element<"variable" | "attribute" | "array">;

/** What a request could preempt: one element, or any of a kind. */
export type Contested = Element | "location" | "resource";

/** What one logic section, subroutine or field uses. */
export class Usage {
  /** The first use of each. */
  readonly abilities = new Map<Ability, problems.Use>();
  readonly traits = new Set<Trait>();
  readonly calls: { readonly callee: Callee; readonly name: Name; readonly isActivation: boolean }[] = [];
  readonly contested: Contested[] = [];
  /** What it assigns to, and what its WAIT UNTILs read. */
  readonly assigned: (Binding | undefined)[] = [];
  readonly awaited: Data[] = [];
  /** For an initial value: how many variables come before it. */
  earlierVariables = Infinity;
  /** Of the variables with an initial value that it uses, the one that is declared last. */
  latestVariable: Element<"variable"> | undefined = undefined;

  /** A subroutine has no context: it runs in that of each caller. A field has no owner. */
  constructor(
    readonly context: Context | undefined,
    readonly owner?: Logic | Callee,
  ) {}
}

export interface Facts {
  /** The logic that can wait, itself or in a subroutine. */
  readonly waiting: ReadonlySet<Usage["owner"]>;
  /** The logic that has a ROUTE, itself or in a subroutine. */
  readonly routing: ReadonlySet<Usage["owner"]>;
  /** Everything that any code uses or does. */
  readonly used: ReadonlySet<Ability | Trait>;
  readonly contested: ReadonlySet<Contested>;
  /** What is used by a downtime, node logic or an activated subroutine, which need no entity to prompt them. */
  readonly unprompted: ReadonlySet<Ability>;
  /** Who can change what a WAIT UNTIL reads, where that is not anyone. */
  readonly writers: ReadonlyMap<Data, "entities" | "nobody">;
}

const outsideRun: readonly Context[] = [
  contexts.size,
  contexts.constant,
  contexts.setup,
  contexts.initialization,
  contexts.termination,
];

export class CallGraph {
  readonly #usages: readonly Usage[];
  readonly #byOwner: ReadonlyMap<Usage["owner"], Usage>;
  readonly #callers = new Map<Usage, Usage[]>();
  /** For each ability: the code that uses it, itself or through calls, and where it is used. */
  readonly #users = new Map<Ability, Map<Usage, problems.Use>>();

  constructor(usages: readonly Usage[]) {
    this.#usages = usages;
    this.#byOwner = new Map(usages.map((usage) => [usage.owner, usage]));
    for (const usage of usages) {
      for (const callee of this.#callees(usage)) addTo(this.#callers, callee, usage);
      for (const [ability, use] of usage.abilities) {
        this.#users.set(ability, (this.#users.get(ability) ?? new Map<Usage, problems.Use>()).set(usage, use));
      }
    }
    // A Map's iterator also visits what is added meanwhile, which makes each a work list.
    for (const users of this.#users.values()) {
      for (const [user, use] of users) {
        for (const caller of this.#callers.get(user) ?? []) if (!users.has(caller)) users.set(caller, use);
      }
    }
  }

  /** A subroutine may contain only what its caller could. One that gives an initial value finds later variables at 0. */
  checkCalls(log: ProblemLog): void {
    const latest = this.#latestVariables();
    for (const { calls, context: own, earlierVariables } of this.#usages) {
      for (const { callee, name, isActivation } of calls) {
        const context = isActivation ? contexts.activated : own;
        const called = this.#byOwner.get(callee);
        if (!context || !called) continue;
        const barred = [...this.#users].find(([ability, all]) => !context.abilities.has(ability) && all.has(called));
        const use = barred?.[1].get(called);
        if (use) log.report(problems.notAllowedInCallee(name, use, context));
        const variable = latest.get(called);
        if (variable && variable.index >= earlierVariables)
          log.report(problems.laterVariableInCallee(name, variable.name));
      }
    }
  }

  facts(): Facts {
    const usages = this.#usages;
    const ownersOf = (some: Iterable<Usage>): Facts["waiting"] => new Set(Array.from(some, ({ owner }) => owner));
    const unprompted = this.#roots(
      (it) => it === contexts.activated || it.abilities.has("downtime") || it.abilities.has("resource"),
    );
    const used = new Set([...this.#users.keys(), ...usages.flatMap(({ traits }) => [...traits])]);
    return {
      waiting: ownersOf(this.#waiting()),
      routing: ownersOf(this.#users.get("route")?.keys() ?? []),
      used,
      contested: new Set(usages.flatMap(({ contested }) => contested)),
      unprompted: new Set(
        [...this.#users].flatMap(([ability, all]) => (unprompted.some((it) => all.has(it)) ? ability : [])),
      ),
      writers: this.#writers(used),
    };
  }

  /** The code that begins in a context which passes a test. */
  #roots(test: (context: Context) => boolean): Usage[] {
    const activations = test(contexts.activated) ? this.#usages.flatMap(({ calls }) => calls) : [];
    const activated = activations.flatMap(
      ({ callee, isActivation }) => (isActivation && this.#byOwner.get(callee)) || [],
    );
    return this.#usages.filter(({ context }) => context && test(context)).concat(activated);
  }

  /** The same, with all that it calls. */
  #runIn(test: (context: Context) => boolean): Set<Usage> {
    const reached = new Set(this.#roots(test));
    for (const usage of reached) for (const callee of this.#callees(usage)) reached.add(callee);
    return reached;
  }

  #writers(used: Facts["used"]): Facts["writers"] {
    const assignedIn = (test: (context: Context) => boolean): Set<unknown> =>
      new Set([...this.#runIn(test)].flatMap(({ assigned }) => assigned));
    const byEntities = assignedIn(({ abilities }) => abilities.has("entity"));
    const byOthers = assignedIn((context) => !context.abilities.has("entity") && !outsideRun.includes(context));
    const limited = this.#usages
      .flatMap(({ awaited }) => awaited)
      .filter((data) => !byOthers.has(data) && !(data.kind === "variable" && used.has("assignsAnyVariable")));
    return new Map(limited.map((data) => [data, byEntities.has(data) ? "entities" : "nobody"]));
  }

  /** The `latestVariable` of each, with those of all that it calls. */
  #latestVariables(): Map<Usage, Element<"variable">> {
    const latest = new Map<Usage, Element<"variable">>();
    const uses = this.#usages.flatMap((user) => (user.latestVariable ? { user, variable: user.latestVariable } : []));
    for (const { user, variable } of uses.sort((one, other) => other.variable.index - one.variable.index)) {
      const reached = [user];
      for (const usage of reached) {
        if (latest.has(usage)) continue;
        latest.set(usage, variable);
        for (const caller of this.#callers.get(usage) ?? []) reached.push(caller);
      }
    }
    return latest;
  }

  #waiting(): Set<Usage> {
    const mayWaitOnResults = this.#runIn(({ waitsOnResults }) => waitsOnResults);
    const waits = (usage: Usage): boolean =>
      usage.traits.has("suspends") || (usage.traits.has("dropsResults") && mayWaitOnResults.has(usage));
    const waiting = new Set(this.#usages.filter(waits));
    for (const usage of waiting) {
      for (const caller of this.#callers.get(usage) ?? []) {
        if (!caller.context || caller.context.abilities.has("watch")) waiting.add(caller);
      }
    }
    return waiting;
  }

  /** An activated subroutine is no part of the logic that starts it. */
  #callees({ calls }: Usage): Usage[] {
    return calls.flatMap(({ callee, isActivation }) => (isActivation ? [] : (this.#byOwner.get(callee) ?? [])));
  }
}
