// What follows from who calls whom: what each subroutine needs of its callers, and which logic can wait.
import type { ProblemLog } from "../../source/problem.js";
import type { Slot } from "../ir.js";
import { type Ability, type Context, contexts } from "./contexts.js";
import type { Element } from "./elements.js";
import * as problems from "./problems.js";
import type { Section } from "./section.js";

export class CallGraph {
  readonly #sections: readonly Section[];
  readonly #bySlot: ReadonlyMap<Slot, Section>;
  readonly #callers = new Map<Section, Section[]>();
  /** For each ability: the sections that use it, themselves or through calls, and where it is used. */
  readonly #users = new Map<Ability, Map<Section, problems.Use>>();

  constructor(sections: readonly Section[]) {
    this.#sections = sections;
    this.#bySlot = new Map(sections.map((section) => [section.slot, section]));
    for (const section of sections) this.#callers.set(section, []);
    for (const section of sections) {
      for (const callee of this.#callees(section)) this.#callers.get(callee)?.push(section);
      for (const [ability, use] of section.uses) {
        this.#users.set(ability, (this.#users.get(ability) ?? new Map<Section, problems.Use>()).set(section, use));
      }
    }
    // A Map's iterator also visits what is added meanwhile, which makes each a work list.
    for (const users of this.#users.values()) {
      for (const [user, use] of users) {
        for (const caller of this.#callers.get(user) ?? []) if (!users.has(caller)) users.set(caller, use);
      }
    }
  }

  uses(section: Section, ability: Ability): boolean {
    return this.#users.get(ability)?.has(section) ?? false;
  }

  /** Whether a downtime, node logic or an activated subroutine, which need no entity to prompt them, use an ability. */
  usesUnprompted(ability: Ability): boolean {
    const unprompted = this.#sections.flatMap((section) => [
      ...(section.context?.abilities.has("downtime") || section.context?.abilities.has("resource") ? [section] : []),
      ...section.calls.flatMap(({ callee, isActivation }) => (isActivation && this.#bySlot.get(callee.slot)) || []),
    ]);
    return unprompted.some((section) => this.uses(section, ability));
  }

  /** The sections that may run in a context that `accepts`, themselves or as subroutines. */
  runIn(accepts: (context: Context) => boolean): Set<Section> {
    const activated = this.#sections.flatMap(({ calls }) =>
      calls.flatMap(({ callee, isActivation }) => (isActivation && this.#bySlot.get(callee.slot)) || []),
    );
    const reached = new Set([
      ...this.#sections.filter(({ context }) => context && accepts(context)),
      ...(accepts(contexts.activated) ? activated : []),
    ]);
    for (const section of reached) for (const callee of this.#callees(section)) reached.add(callee);
    return reached;
  }

  /** A subroutine may contain only what its caller could. */
  checkCalls(log: ProblemLog): void {
    for (const section of this.#sections) {
      for (const { callee, name, isActivation } of section.calls) {
        const context = isActivation ? contexts.activated : section.context;
        const called = this.#bySlot.get(callee.slot);
        if (!context || !called) continue;
        const barred = [...this.#users].find(
          ([ability, users]) => !context.abilities.has(ability) && users.has(called),
        );
        const use = barred?.[1].get(called);
        if (use) log.report(problems.notAllowedInCallee(name, use, context));
      }
    }
  }

  /** Initial values are given in order, so a subroutine that one calls finds the later variables still at 0. */
  checkInitialValues(log: ProblemLog): void {
    const latest = this.#latestVariables();
    for (const { calls, earlierVariables } of this.#sections) {
      for (const { callee, name } of calls) {
        const variable = latest.get(callee.slot);
        if (variable && variable.index >= earlierVariables)
          log.report(problems.laterVariableInCallee(name, variable.name));
      }
    }
  }

  /** Each section's `latestVariable`, with those of all that it calls. */
  #latestVariables(): Map<Slot, Element<"variable">> {
    const latest = new Map<Slot, Element<"variable">>();
    const uses = this.#sections.flatMap((user) => (user.latestVariable ? { user, variable: user.latestVariable } : []));
    for (const { user, variable } of uses.sort((one, other) => other.variable.index - one.variable.index)) {
      const reached = [user];
      for (const section of reached) {
        if (latest.has(section.slot)) continue;
        latest.set(section.slot, variable);
        for (const caller of this.#callers.get(section) ?? []) reached.push(caller);
      }
    }
    return latest;
  }

  /** The logic that has to be resumable. */
  resumable(): Set<Slot> {
    const mayWaitOnResults = new Set(this.#sections.filter(({ context }) => context?.waitsOnResults));
    for (const section of mayWaitOnResults) for (const callee of this.#callees(section)) mayWaitOnResults.add(callee);
    const waits = (section: Section): boolean =>
      section.traits.has("suspends") || (section.traits.has("dropsResults") && mayWaitOnResults.has(section));
    const waiting = new Set(this.#sections.filter(waits));
    for (const section of waiting) {
      for (const caller of this.#callers.get(section) ?? []) {
        if (!caller.context || caller.context.abilities.has("watch")) waiting.add(caller);
      }
    }
    return new Set([...waiting].map(({ slot }) => slot));
  }

  /** An activated subroutine is no part of the logic that starts it. */
  #callees({ calls }: Section): Section[] {
    return calls.flatMap(({ callee, isActivation }) => (isActivation ? [] : (this.#bySlot.get(callee.slot) ?? [])));
  }
}
