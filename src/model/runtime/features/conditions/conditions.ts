// WAIT UNTIL. A condition reads nothing of the waiter's own but locals in subscripts. So all who wait at one statement with
// the same subscripts (and at one location, if it reads location attributes) share a gate, and a change costs one test for
// each gate, not for each waiter.
import { Alarm, addNowAhead, type Happening } from "../../kernel/events.js";
import type { Site } from "../../kernel/fault.js";
import { type Ticket, WaitingLine } from "../../kernel/waiting-line.js";
import { Actor, type Field, inWait, Note, type Obstacle } from "../../plant/actor.js";
import type { Simulation } from "../../plant/simulation.js";
import type { Watched } from "../../plant/variable.js";

interface Barrier {
  readonly watch: ConditionWatch;
  readonly test: Field;
  readonly line: WaitingLine<Actor>;
}

/** Belongs to something that a condition can read, and is raised when that changes. */
class Signal {
  /** Those that somebody waits at. */
  readonly gates = new Set<Barrier>();

  raise(): void {
    for (const gate of this.gates) gate.watch.retest(gate);
  }
}

export interface Condition {
  readonly test: Field;
  readonly reads: readonly Watched[];
  readonly readsLocation: boolean;
  readonly gates: Map<unknown, Barrier>;
}

export function addCondition(test: Field, reads: Condition["reads"], readsLocation: boolean): Condition {
  return { test, reads, readsLocation, gates: new Map() };
}

/** An alarm that sets itself again until nothing else is left of the instant. */
export class ClosingAlarm extends Alarm {}

/** For an event of the present instant. */
function isZeroWait(event: Happening): boolean {
  return event instanceof Actor && event.timing === inWait;
}

/**
 * Lets waiters through one at a time, oldest first, so that each sees what the one before has done. A WAIT 0 ends only
 * after all of them, and all that they set off at this instant.
 */
class ConditionWatch {
  readonly #sim: Simulation;
  readonly #changed = new Set<Barrier>();
  readonly #alarm = new Alarm(() => this.#releaseOldest());

  #hasReleased = false;

  constructor(sim: Simulation) {
    this.#sim = sim;
  }

  retest(gate: Barrier): void {
    this.#changed.add(gate);
    if (!this.#alarm.isScheduled) this.#setAlarm();
  }

  #setAlarm(): void {
    addNowAhead(this.#sim.events, this.#alarm, isZeroWait);
  }

  /** Sends each WAIT 0 behind the other events of the instant. Returns false if there is none, or nothing to let by. */
  #postponeZeroWaits(): boolean {
    const { events } = this.#sim;
    if (events.now === undefined) return false;
    const waits: Happening[] = [];
    const others: Happening[] = [];
    for (let event: Happening | undefined = events.now; event !== undefined; event = event.later)
      (isZeroWait(event) ? waits : others).push(event);
    if (waits.length === 0 || others.every((event) => event instanceof ClosingAlarm)) return false;
    while (events.now !== undefined) events.takeNow(events.now);
    for (const event of [...others, ...waits]) events.addNow(event);
    return true;
  }

  willRetest(gate: Barrier): boolean {
    return this.#changed.has(gate);
  }

  #releaseOldest(): void {
    let oldest: Ticket<Actor> | undefined;
    for (const gate of this.#changed) {
      const { first } = gate.line;
      if (first) this.#sim.current = first.item;
      if (!first || !gate.test(first.item)) this.#changed.delete(gate);
      else if (!oldest || first.order < oldest.order) oldest = first;
    }
    this.#sim.current = undefined;
    if (!oldest) {
      this.#hasReleased &&= this.#postponeZeroWaits();
      if (this.#hasReleased) this.#setAlarm();
      return;
    }
    this.#hasReleased = true;
    const task = oldest.item;
    task.awaiting?.withdraw?.();
    task.awaiting = undefined;
    this.#setAlarm();
    task.fire();
  }
}

const subscriptsOf = new Note<readonly number[]>();

/** What a condition reads in place of a local. */
export function givenSubscript(task: Actor, index: number): number {
  return subscriptsOf.of(task)?.[index] as number;
}

/** Returns true if the caller must yield until the condition holds. `subscripts` are the locals that it reads. */
export function waitUntil(task: Actor, condition: Condition, site: Site, subscripts?: readonly number[]): boolean {
  if (subscripts !== undefined) subscriptsOf.set(task, subscripts);
  if (condition.test(task)) return false;
  const place = condition.readsLocation ? task.here : undefined;
  const key = subscripts === undefined ? place : `${subscripts} ${place?.name}`;
  const gate = condition.gates.get(key) ?? openGate(task.sim, condition, key);
  const ticket = gate.line.add(task, 0, task.sim.nextOrder());
  task.site = site;
  task.awaiting = {
    describe: () => `a WAIT UNTIL condition${obstaclesTo(condition)?.length === 0 ? " that nothing changes" : ""}`,
    obstacles: () => (gate.watch.willRetest(gate) ? undefined : obstaclesTo(condition)),
    withdraw() {
      ticket.leave();
      if (gate.line.first === undefined) closeGate(condition, key, gate);
    },
  };
  return true;
}

/** Tells the search for deadlocks who can change something that a condition reads. */
export function limitWriters(data: Watched, writers: "entities" | "nobody"): void {
  data.writers = writers;
}

function obstaclesTo({ reads }: Condition): Obstacle[] | undefined {
  if (reads.some(({ writers }) => writers === undefined)) return undefined;
  return reads.some(({ writers }) => writers === "entities") ? ["any assignment"] : [];
}

function openGate(sim: Simulation, { test, reads, gates }: Condition, key: unknown): Barrier {
  const gate = { watch: sim.part(ConditionWatch), test, line: new WaitingLine<Actor>() };
  gates.set(key, gate);
  for (const data of reads) {
    data.signal ??= new Signal();
    (data.signal as Signal).gates.add(gate);
  }
  return gate;
}

function closeGate({ reads, gates }: Condition, key: unknown, gate: Barrier): void {
  gates.delete(key);
  for (const { signal } of reads) (signal as Signal).gates.delete(gate);
}
