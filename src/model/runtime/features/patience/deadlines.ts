// Waits that end at a set time, if nothing has ended them before.

import { Alarm } from "../../kernel/events.js";
import type { Site } from "../../kernel/fault.js";
import { type Ticket, WaitingLine } from "../../kernel/waiting-line.js";
import type { Actor, Wait } from "../../plant/actor.js";
import type { Simulation } from "../../plant/simulation.js";
import { ClosingAlarm } from "../conditions/conditions.js";

/**
 * Those whose time is up. They give up one by one, each when nothing else is left to happen at the instant, so that
 * whatever comes free at the very deadline is taken.
 */
class Overdue {
  readonly #line = new WaitingLine<Deadline>();
  readonly #alarm = new ClosingAlarm(() => this.#review());

  constructor(readonly sim: Simulation) {}

  add(deadline: Deadline): Ticket<Deadline> {
    if (!this.#alarm.isScheduled) this.sim.schedule(this.#alarm, 0);
    return this.#line.add(deadline, 0, this.sim.nextOrder());
  }

  #review(): void {
    const { sim } = this;
    const deadline = this.#line.first?.item;
    if (deadline === undefined) return;
    if (isInstantOver(sim)) deadline.expire();
    else sim.countSteps(1, deadline.site);
    if (this.#line.first !== undefined) sim.schedule(this.#alarm, 0);
  }
}

function isInstantOver({ events: { now, soonest }, instantEnd }: Simulation): boolean {
  return now === undefined && (soonest === undefined || soonest.time > instantEnd);
}

/** Takes the place of what an actor is awaiting, for as long as it may give that up. */
export class Deadline implements Wait {
  readonly #alarm = new Alarm(() => this.#fallDue());
  readonly #wait: Wait;
  #ticket: Ticket<Deadline> | undefined = undefined;
  #isRunning = true;

  constructor(
    readonly task: Actor,
    ticks: number,
    readonly site: Site,
    readonly giveUp: (wait: Wait) => void,
  ) {
    this.#wait = task.awaiting as Wait;
    task.awaiting = this;
    task.sim.schedule(this.#alarm, ticks);
    this.#countAsToCome(1);
  }

  describe(): string {
    return this.#wait.describe();
  }

  obstacles(): undefined {
    return undefined;
  }

  withdraw(): void {
    this.cancel();
    this.#wait.withdraw();
  }

  /** The wait goes on, or ends, as if it had never had a deadline. */
  cancel(): void {
    if (!this.#isRunning) return;
    this.#isRunning = false;
    this.task.sim.events.cancel(this.#alarm);
    this.#ticket?.leave();
    this.task.awaiting = this.#wait;
    this.#countAsToCome(-1);
  }

  expire(): void {
    this.cancel();
    this.task.sim.current = this.task;
    this.giveUp(this.#wait);
  }

  #fallDue(): void {
    if (isInstantOver(this.task.sim)) this.expire();
    else this.#ticket = this.task.sim.part(Overdue).add(this);
  }

  /** A run without a length goes on for an entity that will give up, as it does for one that will arrive. */
  #countAsToCome(change: number): void {
    const { entity, sim } = this.task;
    if (entity !== undefined && sim.sources.exist) sim.sources.open += change;
  }
}
