// The rules that choose among the free units of a resource by their past.
import { isLater } from "../../kernel/time.js";
import type { Resource, ResourceUnit } from "../../plant/resource.js";
import { listenToWork } from "../../plant/work.js";

export type HistoryRule = "least_used" | "longest_idle";

/** Of two free units, the one with the lower score is picked. */
type UnitScore = (unit: ResourceUnit) => number;

/** It keeps its own record, since the figures restart at the warm-up and looking at them must change nothing. */
export function scoreByHistory({ sim, units }: Resource, rule: HistoryRule): UnitScore {
  const records = units.map((unit) => {
    const record = { workTime: 0, changedAt: 0, isWorking: false };
    listenToWork(unit, (isWorking) => {
      if (record.isWorking) record.workTime += sim.clock - record.changedAt;
      record.changedAt = sim.clock;
      record.isWorking = isWorking;
    });
    return record;
  });
  const field = rule === "least_used" ? "workTime" : "changedAt";
  return ({ index }) => records[index]?.[field] as number;
}

/** The first free unit with the lowest score. One with no score cannot be had. */
export function bestFreeUnit(
  { units }: Resource,
  score: (unit: ResourceUnit) => number | undefined,
  isLower: (score: number, other: number) => boolean,
): ResourceUnit {
  let best: ResourceUnit | undefined;
  let lowest = Infinity;
  for (const unit of units) {
    const own = unit.holder === undefined ? score(unit) : undefined;
    if (own === undefined || (best !== undefined && !isLower(own, lowest))) continue;
    best = unit;
    lowest = own;
  }
  return best as ResourceUnit;
}

export function isEarlier(time: number, other: number): boolean {
  return isLater(other, time);
}

/** For a resource that does not move. */
export function pickByHistory(resource: Resource, rule: HistoryRule): void {
  const score = scoreByHistory(resource, rule);
  resource.dispatcher = { pick: () => bestFreeUnit(resource, score, isEarlier) };
}
