// Preemption records: logic that a victim runs before it gives up its place.

import type { Steps } from "../../kernel/task.js";
import {
  type Actor,
  inRide,
  inWait,
  type Logic,
  Note,
  runLogic,
  startTimer,
  stopTimer,
  wake,
} from "../../plant/actor.js";
import { type EntityType, entityOf } from "../../plant/entity.js";
import type { Location } from "../../plant/location.js";
import { nextRecord, type ProcessRecord, type RecordRow, recordFrom } from "../../plant/records.js";
import type { Simulation } from "../../plant/simulation.js";
import { threadOf } from "../subroutines/calls.js";
import { contestLocation } from "./contest.js";
import { displace, type UnitContest } from "./displacement.js";

interface VictimRecord {
  readonly number: number;
  readonly entity: EntityType | undefined;
  /** Its journey is the routing, if it has one. */
  readonly record: ProcessRecord;
  readonly logic: Logic | undefined;
}

class VictimRecords {
  readonly byLocation = new Map<Location, VictimRecord[]>();
}

const circumstances = new Note<{ readonly preemptor: number; readonly timeLeft: number }>();

export function addPreemption(sim: Simulation, row: RecordRow, logic?: Logic): ProcessRecord {
  const record = recordFrom(row);
  const { byLocation } = sim.part(VictimRecords);
  for (const location of row.location ? [row.location] : sim.locations) {
    const records = byLocation.get(location) ?? [];
    byLocation.set(location, records);
    records.push({ number: record.number, entity: record.entity, record, logic });
    contestLocation(location).eviction = (contest, task, preemptor, timeLeft) => {
      const found = nextRecord(records, entityOf(task).type, task.record);
      // A setup that is cut off is a preempted downtime, and a ride is frozen in place. No record handles those.
      if (found === undefined || task.duty !== undefined || task.timing === inRide) return false;
      entityOf(task).notice = 0;
      circumstances.set(task, { preemptor, timeLeft });
      task.steps = yieldPlace(contest, task, found, task.steps, stopTimer(task));
      wake(task);
      return true;
    };
  }
  return record;
}

function* yieldPlace(
  contest: UnitContest,
  task: Actor,
  { record, logic }: VictimRecord,
  interrupted: Actor["steps"],
  left: number,
): Steps {
  const { record: ordinaryRecord, site } = task;
  const thread = threadOf.of(task);
  task.record = record;
  yield* runLogic(task, logic);
  if (record.hasRouting) {
    task.stage = record.journey;
    task.step = 0;
    return;
  }
  task.record = ordinaryRecord;
  task.site = site;
  threadOf.set(task, thread);
  task.steps = interrupted;
  startTimer(task, left, inWait);
  if (entityOf(task).place) displace(contest, task);
  // It is the interrupted logic that wakes, so this never returns.
  yield;
}

/** PREEMPTOR(). */
export function preemptorIndex(task: Actor): number {
  return circumstances.of(task)?.preemptor ?? 0;
}

/** TIMELEFT(). */
export function preemptedTimeLeft(task: Actor): number {
  return task.sim.toTime(circumstances.of(task)?.timeLeft ?? 0);
}
