// What logic does in a queue with a length, and on a conveyor. Each that returns a boolean says whether to yield.

import { Fault, type Site } from "../../kernel/fault.js";
import { type Actor, inWait, startTimer } from "../../plant/actor.js";
import { entityOf } from "../../plant/entity.js";
import { Vigil } from "../assembly/batches.js";
import { ownEntity } from "../assembly/cargo.js";
import { moveFor, noteMove } from "../moves/moves.js";
import { entitySpeed, ticksToCover } from "../sizes/sizes.js";
import type { Passage, Track } from "./track.js";

function trackOf({ here }: Actor): Track | undefined {
  return here?.track as Track | undefined;
}

function setOff(task: Actor, track: Track, site: Site, time: number | undefined): Passage {
  const passage = track.beginPassage(task, site);
  if (track.conveyor !== undefined) {
    track.conveyor.belt.carry(task, site);
    return passage;
  }
  const duration = time === undefined ? ticksToCover(track.length, entitySpeed(task)) : task.sim.toTicks(time, site);
  task.site = site;
  startTimer(task, duration, inWait);
  task.sim.onChange?.("slide", { entity: entityOf(task), from: 0, to: 1, duration, size: 0 });
  return passage;
}

export function noTrackAt(location: string): string {
  return `MOVE needs a queue with a length or a conveyor, and ${location} is neither.`;
}

/** MOVE. In a subroutine, only the run can tell whether MOVE FOR is that of move logic. */
export function moveAlong(task: Actor, site: Site, time?: number): boolean {
  if (task.inMoveLogic) {
    if (time === undefined) throw new Fault("invalid-move", "In move logic, MOVE needs FOR, WITH or ON.", site);
    noteMove(task, site);
    moveFor(task, time, site);
    return true;
  }
  const track = trackOf(task);
  if (track === undefined) throw new Fault("invalid-move", noTrackAt(task.here?.location.name ?? "EXIT"), site);
  ownEntity(task, "MOVE", site);
  const made = track.passageBegun(entityOf(task));
  if (made?.isExplicit) {
    throw new Fault("moved-twice", `An entity may MOVE only once in a stay at ${track.unit.location.name}.`, site);
  }
  (made ?? setOff(task, track, site, time)).isExplicit = true;
  return made === undefined;
}

/** A stand-in has no way to go, and a victim leaves from where it is. */
function trackToFinish(task: Actor): Track | undefined {
  const { isStandIn, notice } = entityOf(task);
  return isStandIn || notice !== undefined ? undefined : trackOf(task);
}

/** Comes before a routing, for an entity that has met no MOVE. */
export function finishTravel(task: Actor, site: Site): boolean {
  const track = trackToFinish(task);
  if (track === undefined || track.passageBegun(entityOf(task)) !== undefined) return false;
  setOff(task, track, site, undefined);
  return true;
}

/** Comes next, and holds an entity back until all who began to move before it have come to their routings. */
export function awaitTurn(task: Actor, site: Site): boolean {
  const passage = trackToFinish(task)?.passageBegun(entityOf(task));
  if (passage?.turn.ahead === undefined) return false;
  task.site = site;
  task.awaiting = passage;
  task.here?.location.contest?.noteGathering();
  return true;
}

export function takeTurn(task: Actor): void {
  trackOf(task)?.passageBegun(entityOf(task))?.giveWay();
}

export function barredOnConveyor(statement: string, conveyor: string): string {
  return `${statement} cannot be used on a conveyor, which ${conveyor} is.`;
}

export function needsAccumulation(statement: string, conveyor: string): string {
  return `${statement} needs a conveyor that accumulates, which ${conveyor} does not.`;
}

/** Comes before CREATE, SPLIT, UNGROUP and UNLOAD, whose entities would appear in the middle of a line. */
export function beforeOffspring(task: Actor, statement: string, site: Site): void {
  const track = trackOf(task);
  if (track === undefined) return;
  const { name } = track.unit.location;
  if (track.conveyor !== undefined) throw new Fault("invalid-move", barredOnConveyor(statement, name), site);
  if (track.passageBegun(entityOf(task)) !== undefined || entityOf(task).isStandIn) {
    throw new Fault("invalid-move", `${statement} must come before the entity moves along ${name}.`, site);
  }
}

/** Comes before ACCUM, COMBINE and GROUP. */
export function beforeGathering(task: Actor, statement: string, site: Site): void {
  const track = trackOf(task);
  const belt = track?.conveyor?.belt;
  if (track === undefined || belt === undefined) return;
  const { name } = track.unit.location;
  const entity = ownEntity(task, statement, site);
  if (!belt.accumulates) throw new Fault("invalid-move", needsAccumulation(statement, name), site);
  const passage = track.passageBegun(entity);
  if (passage === undefined) {
    throw new Fault("invalid-move", `On the conveyor ${name}, ${statement} may only follow MOVE.`, site);
  }
  belt.gatherBehind(passage.load, () => task.site === site && task.awaiting instanceof Vigil);
}
