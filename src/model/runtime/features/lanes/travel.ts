// What logic does in a queue with a length, and on a conveyor. Each that returns a boolean says whether to yield.

import { Fault, type Site } from "../../kernel/fault.js";
import { type Actor, inWait } from "../../plant/actor.js";
import { entityOf } from "../../plant/entity.js";
import { startTimer } from "../../plant/timer.js";
import { Vigil } from "../assembly/batches.js";
import { ownEntity } from "../assembly/cargo.js";
import { entitySpeed, ticksToCover } from "../measures/measures.js";
import { moveFor, noteMove } from "../moves/moves.js";
import type { Lane, Passage } from "./lane.js";

function laneOf({ here }: Actor): Lane | undefined {
  return here?.lane as Lane | undefined;
}

function setOff(task: Actor, lane: Lane, site: Site, time: number | undefined): Passage {
  const passage = lane.beginPassage(task, site);
  if (lane.conveyor !== undefined) {
    lane.conveyor.belt.carry(task, site);
    return passage;
  }
  const duration = time === undefined ? ticksToCover(lane.length, entitySpeed(task)) : task.sim.toTicks(time, site);
  task.site = site;
  startTimer(task, duration, inWait);
  task.sim.onChange?.("slide", { entity: entityOf(task), from: 0, to: 1, duration, size: 0 });
  return passage;
}

export function noLaneAt(location: string): string {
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
  const lane = laneOf(task);
  if (lane === undefined) throw new Fault("invalid-move", noLaneAt(task.here?.location.name ?? "EXIT"), site);
  ownEntity(task, "MOVE", site);
  const made = lane.passageBegun(entityOf(task));
  if (made?.isExplicit) {
    throw new Fault("moved-twice", `An entity may MOVE only once in a stay at ${lane.unit.location.name}.`, site);
  }
  (made ?? setOff(task, lane, site, time)).isExplicit = true;
  return made === undefined;
}

/** A stand-in has no way to go, and a victim leaves from where it is. */
function laneToFinish(task: Actor): Lane | undefined {
  const { isStandIn, notice } = entityOf(task);
  return isStandIn || notice !== undefined ? undefined : laneOf(task);
}

/** Comes before a routing, for an entity that has met no MOVE. */
export function finishTravel(task: Actor, site: Site): boolean {
  const lane = laneToFinish(task);
  if (lane === undefined || lane.passageBegun(entityOf(task)) !== undefined) return false;
  setOff(task, lane, site, undefined);
  return true;
}

/** Comes next, and holds an entity back until all who began to move before it have come to their routings. */
export function awaitTurn(task: Actor, site: Site): boolean {
  const passage = laneToFinish(task)?.passageBegun(entityOf(task));
  if (passage?.turn.ahead === undefined) return false;
  task.site = site;
  task.awaiting = passage;
  task.here?.location.contest?.noteGathering();
  return true;
}

export function takeTurn(task: Actor): void {
  laneOf(task)?.passageBegun(entityOf(task))?.giveWay();
}

export function barredOnConveyor(statement: string, conveyor: string): string {
  return `${statement} cannot be used on a conveyor, which ${conveyor} is.`;
}

export function needsAccumulation(statement: string, conveyor: string): string {
  return `${statement} needs a conveyor that accumulates, which ${conveyor} does not.`;
}

/** Comes before CREATE, SPLIT, UNGROUP and UNLOAD, whose entities would appear in the middle of a line. */
export function beforeOffspring(task: Actor, statement: string, site: Site): void {
  const lane = laneOf(task);
  if (lane === undefined) return;
  const { name } = lane.unit.location;
  if (lane.conveyor !== undefined) throw new Fault("invalid-move", barredOnConveyor(statement, name), site);
  if (lane.passageBegun(entityOf(task)) !== undefined || entityOf(task).isStandIn) {
    throw new Fault("invalid-move", `${statement} must come before the entity moves along ${name}.`, site);
  }
}

/** Comes before ACCUM, COMBINE and GROUP. */
export function beforeGathering(task: Actor, statement: string, site: Site): void {
  const lane = laneOf(task);
  const belt = lane?.conveyor?.belt;
  if (lane === undefined || belt === undefined) return;
  const { name } = lane.unit.location;
  const entity = ownEntity(task, statement, site);
  if (!belt.accumulates) throw new Fault("invalid-move", needsAccumulation(statement, name), site);
  const passage = lane.passageBegun(entity);
  if (passage === undefined) {
    throw new Fault("invalid-move", `On the conveyor ${name}, ${statement} may only follow MOVE.`, site);
  }
  belt.gatherBehind(passage.load, () => task.site === site && task.awaiting instanceof Vigil);
}
