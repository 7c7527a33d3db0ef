// Outages that take a unit from work which then has no more claim on it. So however stuck that work is, another may
// get the unit when it is back, and the search for deadlocks must know.
import { outranks } from "../../kernel/priority.js";
import type { ResourceContest } from "../../plant/hooks.js";
import type { Resource, ResourceUnit } from "../../plant/resource.js";
import { canLoseUnit } from "../preemption/interruptions.js";
import { mayBePassedOver, relieveAtAnyLoss, relieveAtShiftEnd } from "../preemption/relief.js";
import { DowntimeRows } from "./occurrence.js";

/** For a resource with a shift or a staffing plan. */
export function expectTimeOff(resource: Resource): void {
  relieveAtShiftEnd(resource);
  expectLosses(resource);
}

/** `handover`. */
export function relieveAlways(resource: Resource): void {
  relieveAtAnyLoss(resource);
  expectLosses(resource);
}

function expectLosses(resource: Resource): void {
  const rows = resource.sim.part(DowntimeRows);
  const willBeLost = ({ holder }: ResourceUnit): boolean =>
    holder !== undefined &&
    canLoseUnit(holder) &&
    mayBePassedOver(holder) &&
    rows
      .toCome(holder.unit)
      .some(
        ({ venue, priority }) => (venue === "offShift" || resource.handsOver) && outranks(priority, holder.priority),
      );
  (resource.contest as ResourceContest).unitsToLose ??= () => resource.units.filter(willBeLost);
}
