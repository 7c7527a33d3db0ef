// The statements of move logic.

import { Fault, type Site } from "../../kernel/fault.js";
import type { Steps } from "../../kernel/task.js";
import { type Actor, inMove, Note, startTimer } from "../../plant/actor.js";
import { entityOf } from "../../plant/entity.js";
import { unseat } from "../../plant/occupancy.js";
import type { Holding } from "../../plant/resource.js";
import { freeHolding } from "../requests/free.js";
import { getWant, type Want } from "../requests/wants.js";

/** The move statements met so far in this move. It is kept only in a model where one could be met twice. */
const movesMade = new Note<readonly Site[]>();

export function forgetMoves(task: Actor): void {
  movesMade.set(task, undefined);
}

export function noteMove(task: Actor, site: Site): void {
  const made = movesMade.of(task) ?? [];
  if (made.includes(site)) {
    throw new Fault("moved-twice", "An entity may meet a move statement only once in one move.", site);
  }
  movesMade.set(task, [...made, site]);
}

/** The entity gives up its place, and counts as being where it is bound. */
export function leaveSource(task: Actor): void {
  unseat(entityOf(task));
  task.here = task.target ?? task.pickup?.here;
}

/** MOVE FOR. The caller yields. */
export function moveFor(task: Actor, time: number, site: Site): void {
  leaveSource(task);
  task.site = site;
  startTimer(task, task.sim.toTicks(time, site), inMove);
}

/** The newest holding that meets one of the alternatives. */
export function carrierOf({ holdings }: Actor, { alternatives }: Want): Holding | undefined {
  if (holdings === undefined) return undefined;
  for (let index = holdings.length - 1; index >= 0; index--) {
    const holding = holdings[index] as Holding;
    for (const needs of alternatives) if (needs[0]?.resource === holding.unit.resource) return holding;
  }
  return undefined;
}

/** Captures one of the resources of MOVE WITH, unless one is owned. Returns true if the caller must yield until then. */
export function getCarrier(task: Actor, choices: Want, site: Site): boolean {
  return carrierOf(task, choices) === undefined && getWant(task, choices, site);
}

/** THEN FREE. */
export function freeCarrier(task: Actor, choices: Want): void {
  const carrier = carrierOf(task, choices);
  if (carrier !== undefined) freeHolding(carrier);
}

/** MOVE WITH, where the compiler cannot write out its steps. */
export function* moveWith(task: Actor, choices: Want, time: () => number, frees: boolean, site: Site): Steps {
  if (getCarrier(task, choices, site)) yield;
  const duration = time();
  noteMove(task, site);
  moveFor(task, duration, site);
  yield;
  if (frees) freeCarrier(task, choices);
}
