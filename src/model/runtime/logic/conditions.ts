// WAIT UNTIL. A condition reads nothing of the waiter's own, so all who wait at one statement (and at one location,
// if it reads location attributes) share a gate, and a change costs one test for each gate, not for each waiter.
import type { LocationUnit } from "../flow/location.js";
import { Alarm } from "../kernel/events.js";
import type { Site } from "../kernel/fault.js";
import type { Simulation } from "../kernel/simulation.js";
import type { Field, Task } from "../kernel/task.js";
import { type Ticket, WaitingLine } from "../kernel/waiting-line.js";

interface Gate {
  readonly watch: ConditionWatch;
  readonly test: Field;
  readonly line: WaitingLine<Task>;
}

/** Belongs to something that a condition can read, and is raised when that changes. */
export class Signal {
  readonly gates: Gate[] = [];

  raise(): void {
    for (const gate of this.gates) if (gate.line.first) gate.watch.retest(gate);
  }
}

interface Condition {
  readonly test: Field;
  readonly reads: readonly { readonly signal: Signal }[];
  readonly readsLocation: boolean;
  readonly gates: Map<LocationUnit | undefined, Gate>;
}

export function addCondition(test: Field, reads: Condition["reads"], readsLocation: boolean): Condition {
  return { test, reads, readsLocation, gates: new Map() };
}

/** Lets waiters through one at a time, oldest first, so that each sees what the one before has done. */
export class ConditionWatch {
  readonly #sim: Simulation;
  readonly #changed = new Set<Gate>();
  readonly #alarm = new Alarm(() => this.#releaseOldest());

  constructor(sim: Simulation) {
    this.#sim = sim;
  }

  retest(gate: Gate): void {
    this.#changed.add(gate);
    if (!this.#alarm.isScheduled) this.#sim.schedule(this.#alarm, 0);
  }

  #releaseOldest(): void {
    let oldest: Ticket<Task> | undefined;
    for (const gate of this.#changed) {
      const { first } = gate.line;
      if (first) this.#sim.current = first.item;
      if (!first || !gate.test(first.item)) this.#changed.delete(gate);
      else if (!oldest || first.order < oldest.order) oldest = first;
    }
    this.#sim.current = undefined;
    if (!oldest) return;
    const task = oldest.item;
    task.awaiting?.withdraw();
    task.awaiting = undefined;
    this.#sim.schedule(this.#alarm, 0);
    task.fire();
  }
}

/** Returns true if the caller must yield until the condition holds. */
export function waitUntil(task: Task, condition: Condition, site: Site): boolean {
  if (condition.test(task)) return false;
  const { line } = gateFor(task, condition);
  const ticket = line.add(task, 0, task.sim.nextOrder());
  task.site = site;
  task.awaiting = {
    describe: () => "a WAIT UNTIL condition",
    obstacles: () => undefined,
    withdraw: () => line.remove(ticket),
  };
  return true;
}

function gateFor({ sim, here }: Task, { test, reads, readsLocation, gates }: Condition): Gate {
  const key = readsLocation ? here : undefined;
  let gate = gates.get(key);
  if (!gate) {
    sim.conditions ??= new ConditionWatch(sim);
    gate = { watch: sim.conditions, test, line: new WaitingLine() };
    gates.set(key, gate);
    for (const { signal } of reads) signal.gates.push(gate);
  }
  return gate;
}
