// Work that has lost its unit, and goes on with any other.
import { returningPriority } from "../../kernel/priority.js";
import type { Actor, Obstacle } from "../../plant/actor.js";
import { canCapture } from "../../plant/demand.js";
import { capture, occupy } from "../../plant/holdings.js";
import type { Holding, Resource, ResourceUnit, Waiter } from "../../plant/resource.js";
import { thaw } from "../../plant/timer.js";
import type { Outage } from "./interruptions.js";
import { contestResource, unqueue } from "./seizure.js";

/** It waits among the requests for any unit. The holding that it gets takes the place of the one that was lost. */
class Relief implements Waiter {
  constructor(readonly lost: Holding) {}

  get task(): Actor {
    return this.lost.task;
  }

  canBeServed(): boolean {
    const { task, unit, priority } = this.lost;
    return canCapture(task, unit.resource, priority);
  }

  obstacles(): Obstacle[] {
    return [this.lost.unit.resource];
  }

  serve(): void {
    const { lost } = this;
    const { task, unit } = lost;
    unqueue(lost);
    if (unit.holder === undefined && unit.resource.dispatcher === undefined) {
      occupy(lost);
    } else {
      capture(task, unit.resource, lost.priority);
      const holdings = task.holdings as Holding[];
      const found = holdings.pop() as Holding;
      found.order = lost.order;
      holdings[holdings.indexOf(lost)] = found;
    }
    thaw(task);
  }
}

/** It goes ahead of the other work of its level, but not of a unit's own shift end or break at the default of 99. */
function askForAny(lost: Holding): void {
  const { resource } = lost.unit;
  const priority = Math.max(lost.priority, returningPriority(lost.priority) - 1);
  lost.ticket = resource.line.add(new Relief(lost), priority, lost.order);
  resource.waiterJoined(priority);
  resource.unsettle();
}

function isOffShift({ holder }: ResourceUnit): boolean {
  const duty = holder?.task.duty as Outage | undefined;
  return duty?.venue === "offShift" && duty.holding === holder;
}

export function relieveAtShiftEnd(resource: Resource): void {
  contestResource(resource).relief ??= { isDue: isOffShift, askForAny };
}

/** `handover`. */
export function relieveAlways(resource: Resource): void {
  contestResource(resource).relief = { isDue: () => true, askForAny };
}
