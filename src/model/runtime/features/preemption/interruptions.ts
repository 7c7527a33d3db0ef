// When an actor can be interrupted.
import { lowestPreemptivePriority } from "../../kernel/priority.js";
import { type Actor, type Duty, inRide, inWait, timeRemaining, untimed } from "../../plant/actor.js";
import type { Holding } from "../../plant/resource.js";
import type { State } from "../../plant/states.js";

/** A duty that has to wait for its unit, and can lose it. */
export interface Interruptible extends Duty {
  /** How long it has been without its unit, up to when it last got it. */
  delay: number;
  withoutSince: number;
  /** These hear that the unit is about to be taken, and that it has been given, before the actor's time runs again. */
  unitLost?(): void;
  unitGained?(): void;
}

export function noteUnitLost({ duty, sim }: Actor): void {
  if (duty === undefined) return;
  (duty as Interruptible).withoutSince = sim.clock;
  (duty as Interruptible).unitLost?.();
}

export function noteUnitGained({ duty, sim }: Actor): void {
  if (duty === undefined) return;
  (duty as Interruptible).delay += sim.clock - (duty as Interruptible).withoutSince;
  (duty as Interruptible).unitGained?.();
}

/** One occurrence of a downtime, as those who contend with it know it. */
export interface Outage extends Interruptible {
  readonly task: Actor;
  priority: number;
  readonly order: number;
  /** The state that it puts its unit in. */
  readonly state: State;
  closesLocation: boolean;
  /** Where a moving unit goes first: the index of a node, or the node that its resource has for that kind of absence. */
  readonly venue?: number | "offShift" | "break" | undefined;
  /** Its rank once an entity has taken its unit, if that is not the usual one. */
  readonly returningPriority?: number;
  /** Whether it can be interrupted now, at a time when other work could not. */
  canBeCalledBack?(): boolean;
  /** Hears that another downtime has taken its resource unit for good. */
  abandoned(): void;
}

/** A time that ends at this very instant is left to end. */
function hasTimeLeft(task: Actor): boolean {
  return timeRemaining(task) > 0 || (task.helpers?.some(hasTimeLeft) ?? false);
}

function canLoseResource(task: Actor): boolean {
  return !task.principal.inMoveLogic && task.entity?.notice === undefined && hasTimeLeft(task);
}

/** A unit that is still on its way can be taken from one who only waits for it, even in move logic. */
export function canLoseUnit({ task, unit }: Holding): boolean {
  return (unit.approach !== undefined && task.timing !== untimed) || canLoseResource(task);
}

export function canLoseLocation(task: Actor): boolean {
  return (task.timing === inWait || task.timing === inRide) && task.frozen === 0 && canLoseResource(task);
}

/** A preemptive request that came when this actor could not be interrupted gets its chance once its time runs. */
export function reconsiderRequests(task: Actor): void {
  const { principal } = task;
  if (principal.inMoveLogic) return;
  principal.here?.location.reconsiderPreemption();
  principal.duty?.holding?.unit.resource.unsettle();
  if (task.holdings !== undefined) reconsiderHoldings(task.holdings);
  if (principal !== task && principal.holdings !== undefined) reconsiderHoldings(principal.holdings);
}

function reconsiderHoldings(holdings: readonly Holding[]): void {
  for (let index = 0; index < holdings.length; index++) {
    const { resource } = (holdings[index] as Holding).unit;
    if (resource.highestPriorityAsked >= lowestPreemptivePriority) resource.unsettle();
  }
}
