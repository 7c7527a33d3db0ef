// Waits that end at a set time, if nothing has ended them before: IN, and the AFTER line of a routing block.
import { Alarm } from "../../kernel/events.js";
import type { Site } from "../../kernel/fault.js";
import { type Ticket, WaitingLine } from "../../kernel/waiting-line.js";
import { type Actor, type Field, type Wait, wake } from "../../plant/actor.js";
import { type Claim, tryToServe, yieldIfReturning } from "../../plant/claims.js";
import { beginRequest } from "../../plant/demand.js";
import { entityOf } from "../../plant/entity.js";
import type { Leg } from "../../plant/records.js";
import type { Simulation } from "../../plant/simulation.js";
import { ClosingAlarm, type Condition, waitUntil } from "../conditions/conditions.js";
import { freeWhere } from "../requests/free.js";
import { awaitAll, pursue, pursueAll, type Want } from "../requests/wants.js";
import { type LineRow, legFor, type RoutingBlock } from "../routing/blocks.js";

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
class Deadline implements Wait {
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
    this.#wait.withdraw?.();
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

/** GET and JOINTLY GET with IN. Returns true if the caller must yield, until it is served or gives up. */
export function getWithin(task: Actor, wants: readonly Want[], limit: number, site: Site): boolean {
  const ticks = task.sim.toTicks(limit, site);
  beginRequest(task, site);
  const since = task.sim.nextOrder();
  const only = wants.length === 1 ? pursue(task, wants[0] as Want) : undefined;
  if (only !== undefined) {
    task.awaiting = only;
    only.onProgress = () => only.isMet && onMet();
  } else {
    const demands = wants.length === 1 ? [] : pursueAll(task, wants);
    if (demands.length === 0) return false;
    awaitAll(task, demands, onMet);
  }
  function onMet(): void {
    deadline.cancel();
    wake(task);
  }
  const deadline = new Deadline(task, ticks, site, (wait) => {
    wait.withdraw?.();
    wake(task);
    freeWhere(task, Infinity, ({ order }) => order > since);
  });
  return true;
}

/** The same, for WAIT UNTIL. */
export function waitUntilWithin(
  task: Actor,
  limit: number,
  condition: Condition,
  site: Site,
  subscripts?: readonly number[],
): boolean {
  const ticks = task.sim.toTicks(limit, site);
  if (!waitUntil(task, condition, site, subscripts)) return false;
  new Deadline(task, ticks, site, (wait) => {
    wait.withdraw?.();
    wake(task);
  });
  return true;
}

/** Gives the block's `onWait`. */
export function leaveAfter(patience: Field, row: LineRow): RoutingBlock["onWait"] {
  const { site } = row.line;
  return (task, { chooser }) => {
    const claim = task.claim as Claim;
    claim.deadline = new Deadline(task, task.sim.toTicks(patience(task), site), site, () => {
      // One that a SEND has called for has lost its chooser, and is as good as gone.
      if (claim.chooser === chooser) divert(claim, legFor(task, row));
    });
  };
}

/** The entity steps out of its queue, and from now on waits for this leg alone. */
function divert(claim: Claim, leg: Leg): void {
  const { task, turn } = claim;
  const departures = turn?.line?.first === turn ? turn?.line : undefined;
  claim.withdraw();
  turn?.leave();
  claim.order = task.sim.nextOrder();
  claim.chooser = undefined;
  claim.leg = leg;
  claim.destination = leg.location;
  task.site = leg.line.site;
  if (entityOf(task).notice !== undefined) yieldIfReturning(entityOf(task), [leg]);
  tryToServe(claim);
  if (departures?.first !== undefined) tryToServe(departures.first.item);
}
