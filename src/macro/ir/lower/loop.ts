import type { Clause } from "../../syntax/tree.js";
import * as ir from "../build.js";
import type { Expression, Routine, Statement } from "../nodes.js";
import { type CycleWatch, samplingGap, watchForCycle } from "./cycle-watch.js";
import type { Machine } from "./machine.js";

/** An iteration that the steady loop does not run. */
interface SpecialIteration {
  /** The up counter during it. */
  readonly k: number;
  readonly clauses: readonly Clause[];
}

/** Each gap before a claimed iteration takes a copy of the steady loop, as does the end. More copies become one loop. */
const maxLoopCopies = 4;

/** Lowers a looping macro. Claimed iterations are written out between loops that have no test for them. */
export function lowerLoop(machine: Machine): Routine {
  return new LoopLowering(machine).routine();
}

class LoopLowering {
  readonly #machine: Machine;
  readonly #unlabelled: readonly Clause[];
  readonly #done = { name: "iterations" };
  /** The iterations that may run. Absent if only the budget bounds them. */
  readonly #bound: Expression | undefined;
  /** Goes to what follows the iterations. */
  readonly #leave: Statement;

  constructor(machine: Machine) {
    const { macro, variant, settings } = machine;
    this.#machine = machine;
    this.#unlabelled = macro.clauses.filter(({ label }) => !label);
    const hasEnding =
      macro.last || machine.budget || variant.records || macro.contracts.some(({ kind }) => kind === "ensure");
    this.#leave = hasEnding ? ir.exit(this.#done) : ir.returns(machine.state);
    const defaultBound = machine.budget ? undefined : ir.constant(settings.maxIterations);
    this.#bound = variant.stop === "count" ? machine.stop : defaultBound;
  }

  routine(): Routine {
    const machine = this.#machine;
    const { macro, state, k, lines, history, stack, recorder } = machine;
    const body = [
      ...[state, ...lines.values()].map((variable) => ir.assign(variable, ir.zero)),
      ...history.initialise(),
      ...stack.initialise(),
      ...machine.chargeUpFront(),
      ...recorder.open,
      ...machine.startVariables(macro.declarations),
      ir.assign(k, ir.zero),
      ...machine.enforce("require"),
      ir.block(this.#done, this.#iterations()),
      ...machine.chargeIfIdle(),
      ...(macro.last ? machine.run(macro.last) : []),
      ...machine.enforce("ensure"),
      ir.returns(recorder.outcome(k)),
    ];
    return { parameters: machine.parameters, body };
  }

  #iterations(): Statement[] {
    const specials = this.#specialIterations();
    const followsGap = (special: SpecialIteration, position: number): boolean =>
      special.k > (specials[position - 1]?.k ?? -1) + 1;
    // Each special iteration that is written out would repeat the code for a row, however wide.
    const copies = this.#machine.variant.records ? specials : specials.filter(followsGap);
    if (copies.length >= maxLoopCopies) return this.#sharedLoop(specials);

    const written = concatMap(specials, (special, position) => [
      ...(followsGap(special, position) ? [this.#steadyLoop(this.#atMost(ir.constant(special.k)))] : []),
      ...this.#leaveAtBound(),
      ...this.#iteration(special.clauses),
      ...this.#record(),
      ir.advance(this.#machine.k),
    ]);
    return [...written, ...this.#lastLoop(specials)];
  }

  #specialIterations(): SpecialIteration[] {
    const claims = new Map<number, Clause[]>();
    for (const clause of this.#machine.macro.clauses) {
      if (clause.label?.kind !== "claim") continue;
      const k = clause.label.iteration - 1;
      const clauses = claims.get(k) ?? [];
      clauses.push(clause);
      claims.set(k, clauses);
    }
    const specials: SpecialIteration[] = [...claims].map(([k, clauses]) => ({ k, clauses }));
    // Iteration 1 has no difference to test, so it is peeled off even if nothing claims it.
    if (this.#machine.testsDifference && !claims.has(0)) specials.push({ k: 0, clauses: this.#unlabelled });
    return specials.sort((left, right) => left.k - right.k);
  }

  /** An outer loop that runs the steady loop up to the next special iteration, and then that one. */
  #sharedLoop(specials: readonly SpecialIteration[]): Statement[] {
    const { k } = this.#machine;
    const next = ir.variable("nextClaim", "counter");
    const aimAt = (position: number): Statement =>
      ir.assign(next, this.#atMost(ir.constant(specials[position]?.k ?? Number.MAX_SAFE_INTEGER)));
    const bisect = (from: number, to: number): Statement[] => {
      const middle = (from + to) >>> 1;
      const special = specials[middle] as SpecialIteration;
      if (to - from === 1) return [...this.#iteration(special.clauses), aimAt(to)];
      return [
        ir.when(ir.apply("less", k, ir.constant(special.k)), bisect(from, middle)),
        ir.when(ir.apply("greaterOrEqual", k, ir.constant(special.k)), bisect(middle, to)),
      ];
    };
    const watch = this.#watch(specials);
    const round = [
      ir.loop(ir.apply("less", k, next), [...this.#steadyIteration(), ...(watch ? [watch.check(k)] : [])]),
      ...this.#leaveAtBound(),
      ...bisect(0, specials.length),
      ...this.#record(),
      ir.advance(k),
    ];
    return [...(watch?.setup ?? []), aimAt(0), ir.loop(ir.constant(true), round)];
  }

  /** The error of a run to a precision tells the last step. Giving up inside the loop saves carrying that round it. */
  #lastLoop(specials: readonly SpecialIteration[]): Statement[] {
    const machine = this.#machine;
    const watch = this.#watch(specials);
    if (watch) {
      const atBound = this.#leaveAtBound();
      const isSampled = machine.settings.maxIterations % samplingGap === 0;
      const checks = isSampled ? [watch.check(machine.k, atBound)] : [...atBound, watch.check(machine.k)];
      return [...atBound, ...watch.setup, ir.loop(ir.constant(true), [...this.#steadyIteration(), ...checks])];
    }
    if (machine.variant.stop === "count" || !this.#bound) return [this.#steadyLoop(this.#bound)];
    if (!machine.testsDifference) return [this.#steadyLoop(this.#bound), machine.giveUp()];
    return [...this.#leaveAtBound(), ir.loop(ir.constant(true), [...this.#steadyIteration(), ...this.#leaveAtBound()])];
  }

  #steadyLoop(end: Expression | undefined): Statement {
    return ir.loop(end ? ir.apply("less", this.#machine.k, end) : ir.constant(true), this.#steadyIteration());
  }

  #watch(specials: readonly SpecialIteration[]): CycleWatch | undefined {
    const machine = this.#machine;
    if (machine.variant.stop === "count") return undefined;
    const { work, test } = this.#steady();
    return watchForCycle({
      round: [...work, ...test],
      k: machine.k,
      steadyFrom: (specials.at(-1)?.k ?? 0) + 1,
      giveUp: machine.giveUpCycle(),
    });
  }

  #steadyIteration(): Statement[] {
    const machine = this.#machine;
    const { work, test } = this.#steady();
    return [...machine.chargeIteration(), ...work, ...this.#record(), ...test, ir.advance(machine.k)];
  }

  /** The clauses of an unclaimed iteration, and the test after them. */
  #steady(): { work: Statement[]; test: Statement[] } {
    const machine = this.#machine;
    const leave = [ir.advance(machine.k), this.#leave];
    const work = this.#work(this.#unlabelled);
    const test = machine.testsDifference
      ? machine.leaveIfSmall(machine.difference, leave, machine.macro.span)
      : machine.runTerm(leave);
    return { work, test };
  }

  #iteration(clauses: readonly Clause[]): Statement[] {
    return [...this.#machine.chargeIteration(), ...this.#work(clauses)];
  }

  #work(clauses: readonly Clause[]): Statement[] {
    const machine = this.#machine;
    return [...machine.history.shift(machine.state), ...concatMap(clauses, (clause) => machine.run(clause))];
  }

  #record(): Statement[] {
    return this.#machine.recorder.record(this.#machine.k);
  }

  #atMost(iterations: Expression): Expression {
    return this.#bound ? ir.apply("min", this.#bound, iterations) : iterations;
  }

  #leaveAtBound(): Statement[] {
    const machine = this.#machine;
    if (!this.#bound) return [];
    const outcome = machine.variant.stop === "count" ? this.#leave : machine.giveUp();
    return [ir.when(ir.apply("lessOrEqual", this.#bound, machine.k), [outcome])];
  }
}

/** `flatMap`, which V8 does not optimise: it took a twentieth of a small compilation. */
function concatMap<Item>(items: readonly Item[], lower: (item: Item, position: number) => Statement[]): Statement[] {
  const statements: Statement[] = [];
  items.forEach((item, position) => {
    for (const statement of lower(item, position)) statements.push(statement);
  });
  return statements;
}
