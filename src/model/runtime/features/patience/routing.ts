// The AFTER line of a routing block.
import type { Field } from "../../plant/actor.js";
import { type Claim, tryToServe, yieldIfReturning } from "../../plant/claims.js";
import { entityOf } from "../../plant/entity.js";
import type { Leg } from "../../plant/records.js";
import { type LineRow, legFor, type RoutingBlock } from "../routing/blocks.js";
import { Deadline } from "./deadlines.js";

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
