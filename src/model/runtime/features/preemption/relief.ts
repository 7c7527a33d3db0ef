// Work that has lost its unit, and goes on with any other, or with another alternative of its request.

import { precedes, returningPriority } from "../../kernel/priority.js";
import { type Actor, type Obstacle, thaw } from "../../plant/actor.js";
import { canCapture } from "../../plant/demand.js";
import { capture, freeFor, occupy, release, unitsWithin } from "../../plant/holdings.js";
import type { Holding, Resource, ResourceUnit, Waiter } from "../../plant/resource.js";
import {
  firstWithin,
  inCaptureOrder,
  type JointTicket,
  leaveJointLines,
  type Need,
  openJointLine,
  type Team,
  type TeamEngagement,
} from "../requests/wants.js";
import type { Outage } from "./interruptions.js";
import { seizuresOf, unqueue } from "./seizure.js";

/** It goes ahead of the other work of its level, but not of a unit's own shift end or break at the default of 99. */
function rankOfRelief(priority: number): number {
  return Math.max(priority, returningPriority(priority) - 1);
}

/** It waits among the requests for any unit. The holding that it gets takes the place of the one that was lost. */
class Relief implements Waiter {
  readonly #substitution: Substitution | undefined;

  constructor(readonly lost: Holding) {
    this.#substitution = lost.engagement && lost.unit.resource.handsOver ? new Substitution(lost) : undefined;
  }

  get task(): Actor {
    return this.lost.task;
  }

  canBeServed(): boolean {
    const { task, unit, priority } = this.lost;
    return canCapture(task, unit.resource, priority);
  }

  obstacles(): Obstacle[] {
    return [this.lost.unit.resource, ...(this.#substitution?.obstacles() ?? [])];
  }

  withdraw(): void {
    this.#substitution?.withdraw();
  }

  serve(): void {
    const { lost } = this;
    const { task, unit } = lost;
    // As in the first request, an alternative that is free is better than one that preempts.
    if (freeFor(task, unit.resource) === 0 && this.#substitution?.isFree()) {
      this.#substitution.serve();
      return;
    }
    unqueue(lost);
    if (unit.holder === undefined && unit.resource.dispatcher === undefined) {
      occupy(lost);
    } else {
      const found = captureUnlisted(task, unit.resource, lost.priority);
      found.order = lost.order;
      found.engagement = lost.engagement;
      const holdings = task.holdings as Holding[];
      holdings[holdings.indexOf(lost)] = found;
    }
    thaw(task);
  }
}

function captureUnlisted(task: Actor, resource: Resource, priority: number): Holding {
  capture(task, resource, priority);
  return task.holdings?.pop() as Holding;
}

function engagementOf({ engagement }: Holding): TeamEngagement {
  return engagement as TeamEngagement;
}

/** How a team would change over to another alternative. */
interface Swap {
  readonly alternative: readonly Need[];
  /** The holdings that stay, each with the need that it then meets. */
  readonly kept: ReadonlyMap<Holding, Need>;
  readonly dropped: readonly Holding[];
  /** What is still to be captured, each with the need of the alternative that it is a part of. */
  readonly missing: readonly (Need & { readonly whole: Need })[];
}

/** The wait of work that has lost a unit for one of the other alternatives of its request, which it takes whole. */
class Substitution implements Waiter {
  readonly #tickets: JointTicket[] = [];

  constructor(readonly lost: Holding) {
    for (const { resource, priority } of engagementOf(lost).team.wanted.alternatives.flat()) {
      if (resource === lost.unit.resource) continue;
      this.#tickets.push([resource, openJointLine(resource).add(this, rankOfRelief(priority), lost.order)]);
      resource.waiterJoined(priority);
      resource.unsettle();
    }
  }

  get task(): Actor {
    return this.lost.task;
  }

  isFree(): boolean {
    return this.#firstWithin(freeFor) !== undefined;
  }

  canBeServed(): boolean {
    return this.#firstWithin(unitsWithin) !== undefined;
  }

  obstacles(): Obstacle[] {
    return this.#tickets.map(([resource]) => resource);
  }

  withdraw(): void {
    leaveJointLines(this.#tickets);
  }

  serve(): void {
    const { task, lost } = this;
    const { resource } = lost.unit;
    if (freeFor(task, resource) > 0) {
      lost.ticket?.item.serve();
      return;
    }
    const { alternative, kept, dropped, missing } = (this.#firstWithin(freeFor) ??
      this.#firstWithin(unitsWithin)) as Swap;
    const team = { wanted: engagementOf(lost).team.wanted, chosen: alternative };
    for (const [holding, need] of kept) holding.engagement = { ...engagementOf(holding), team, need } as TeamEngagement;
    const found: Holding[] = [];
    for (const term of inCaptureOrder(missing) as Swap["missing"]) {
      for (let count = 0; count < term.quantity; count++) {
        const predecessor = dropped[found.length] ?? lost;
        const holding = captureUnlisted(task, term.resource, term.priority);
        holding.order = predecessor.order;
        holding.engagement = { ...engagementOf(predecessor), team, need: term.whole } as TeamEngagement;
        found.push(holding);
      }
    }
    const holdings = task.holdings as Holding[];
    const away = dropped.filter(({ isOwned }) => !isOwned);
    for (const holding of dropped) {
      holdings.splice(holdings.indexOf(holding), 1, ...found.splice(0, holding === dropped.at(-1) ? Infinity : 1));
      if (holding.isOwned) release(holding);
      else unqueue(holding);
    }
    for (let count = away.length; count > 0; count--) thaw(task);
  }

  #firstWithin(within: typeof unitsWithin): Swap | undefined {
    const { lost, task } = this;
    const { team } = engagementOf(lost);
    const members = task.holdings?.filter((holding) => holding.engagement && engagementOf(holding).team === team) ?? [];
    return team.wanted.alternatives
      .flatMap((alternative) => planSwap(team, members, alternative) ?? [])
      .find(({ dropped, missing }) => dropped.includes(lost) && firstWithin({ alternatives: [missing] }, task, within));
  }
}

/**
 * A team that has freed some of its units can change only to an alternative of the same shape. It then asks for what
 * corresponds, term by term, to the units that it still has.
 */
function planSwap({ chosen }: Team, members: readonly Holding[], alternative: readonly Need[]): Swap | undefined {
  const counts = chosen.map((term) => members.filter((holding) => engagementOf(holding).need === term).length);
  const isAlike =
    alternative.length === chosen.length &&
    alternative.every(({ quantity }, index) => quantity === chosen[index]?.quantity);
  if (!isAlike && chosen.some(({ quantity }, index) => quantity !== counts[index])) return undefined;
  const open = alternative.map((whole, index) => ({
    ...whole,
    whole,
    quantity: isAlike ? (counts[index] as number) : whole.quantity,
  }));
  const kept = new Map<Holding, Need>();
  for (const holding of members.toSorted((left, right) => Number(right.isOwned) - Number(left.isOwned))) {
    const term = open.find(({ resource, quantity }) => resource === holding.unit.resource && quantity > 0);
    if (term === undefined) continue;
    term.quantity--;
    kept.set(holding, term.whole);
  }
  return { alternative, kept, dropped: members.filter((holding) => !kept.has(holding)), missing: open };
}

function askForAny(lost: Holding): void {
  const { resource } = lost.unit;
  const priority = rankOfRelief(lost.priority);
  lost.ticket = resource.line.add(new Relief(lost), priority, lost.order);
  resource.waiterJoined(priority);
  resource.unsettle();
}

/** Whether someone who waits now might get this unit, if its holder lost it and asked for any. */
export function mayBePassedOver({ unit: { resource }, priority, order, engagement }: Holding): boolean {
  // The work may go on with another alternative, or stand where the unit does not look for it.
  if ((resource.handsOver && engagement) || resource.dispatcher) return true;
  // A line with an order of its own may put any request of the same priority first.
  const turn = resource.newLine ? Infinity : order;
  const lines = [resource.line, ...(resource.jointLines ?? [])];
  return lines.some(({ first }) => precedes(first, rankOfRelief(priority), turn));
}

function isOffShift({ holder }: ResourceUnit): boolean {
  const duty = holder?.task.duty as Outage | undefined;
  return duty?.venue === "offShift" && duty.holding === holder;
}

export function relieveAtShiftEnd(resource: Resource): void {
  seizuresOf(resource).relief ??= { isDue: isOffShift, askForAny };
}

export function relieveAtAnyLoss(resource: Resource): void {
  resource.handsOver = true;
  seizuresOf(resource).relief = { isDue: () => true, askForAny };
}
