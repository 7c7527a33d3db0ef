// Waiting under the rules EMPTY and BACKUP, which need more of a destination than room.
import type { Ticket } from "../kernel/waiting-line.js";
import type { Claim } from "./claims.js";
import { Entrance, Gate } from "./entrance.js";
import { Location } from "./location.js";
import type { Option } from "./records.js";
import { isOpenToFilling, linesAbove } from "./rules.js";

/** Queues a claim for one of its options, behind a gate if the option has a condition. */
export function enqueue(claim: Claim, option: Option): Ticket<Claim> {
  const { line, location, priority } = option;
  const isGated = line.fallback ? line.fallback === "backup" : claim.block.rule === "empty";
  if (isGated || !location) return enqueueAtGate(claim, option);
  return location.entrance?.add(claim, priority) ?? location.waiting.add(claim, priority, claim.order);
}

function enqueueAtGate(claim: Claim, option: Option): Ticket<Claim> {
  const { block, task, options } = claim;
  // Only a BACKUP line can make an entity wait for EXIT. A location without units keeps that line.
  const location = option.location ?? exitOf(task.sim);
  location.entrance ??= new Entrance(location);
  const above = option.line.fallback && linesAbove(options, option).map((main) => main.location as Location);
  const gate = above
    ? location.entrance.gate(above.map(({ index }) => index).join(), () => backupGate(location, above))
    : location.entrance.gate(block, () => new Gate(() => isOpenToFilling(block, location)));
  return location.entrance.add(claim, option.priority, gate);
}

function exitOf(sim: Location["sim"]): Location {
  sim.exit ??= new Location(sim, "EXIT", 0, 1);
  return sim.exit;
}

function backupGate(backup: Location, above: readonly Location[]): Gate {
  for (const location of above) location.backups.push(backup);
  return new Gate(() => above.every(({ isDown }) => isDown));
}
