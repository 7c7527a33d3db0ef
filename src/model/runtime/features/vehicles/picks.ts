// Choosing among the free units of a resource, and the rules that do so by their past.

import { EventHeap, type Timed, unscheduled } from "../../kernel/events.js";
import { isLater } from "../../kernel/time.js";
import { attach, listenToWork } from "../../plant/hooks.js";
import type { Resource, ResourceUnit } from "../../plant/resource.js";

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

/** Up to this many units, looking at each is quicker than keeping them in order. */
const fewUnits = 150;

interface Entry extends Timed {
  readonly unit: ResourceUnit;
  group: unknown;
  isStale: boolean;
}

/**
 * The free units of a resource, in groups within which only the one with the lowest score and then the lowest number
 * can be the best. So a choice looks at one unit for each group, however many there are.
 */
export class Shortlist {
  readonly #entries: readonly Entry[];
  readonly #groups = new Map<unknown, EventHeap<Entry>>();
  readonly #stale: Entry[] = [];

  constructor(
    readonly resource: Resource,
    readonly groupOf: (unit: ResourceUnit) => unknown,
    readonly scoreOf: UnitScore,
  ) {
    const units = resource.units.length > fewUnits ? resource.units : [];
    this.#entries = units.map((unit) => ({
      unit,
      time: 0,
      order: unit.index,
      position: unscheduled,
      group: undefined,
      isStale: false,
    }));
    for (const unit of units) {
      this.refile(unit);
      listenToWork(unit, () => this.refile(unit));
    }
  }

  get isKept(): boolean {
    return this.#entries.length > 0;
  }

  /** Follows any change of a unit's group or score. */
  refile({ index }: ResourceUnit): void {
    const entry = index < this.#entries.length ? (this.#entries[index] as Entry) : undefined;
    if (entry === undefined || entry.isStale) return;
    entry.isStale = true;
    this.#stale.push(entry);
  }

  /** The best of each group, in the order of their numbers. Of a few units, all, free or not. */
  units(): readonly ResourceUnit[] {
    if (!this.isKept) return this.resource.units;
    for (let entry = this.#stale.pop(); entry !== undefined; entry = this.#stale.pop()) this.#file(entry);
    const heads: ResourceUnit[] = [];
    for (const [group, heap] of this.#groups) {
      // The clock alone can move a unit to another group, and it does so to the head of a group first.
      for (let head = heap.items[0]; head !== undefined && this.groupOf(head.unit) !== group; head = heap.items[0])
        this.#file(head);
    }
    for (const { items } of this.#groups.values()) heads.push((items[0] as Entry).unit);
    return heads.sort((left, right) => left.index - right.index);
  }

  /** How many free units one of `units` stands for. */
  countLike({ index }: ResourceUnit): number {
    return this.#groups.get(this.#entries[index]?.group)?.items.length ?? 1;
  }

  #file(entry: Entry): void {
    entry.isStale = false;
    if (entry.position !== unscheduled) {
      const left = this.#groups.get(entry.group) as EventHeap<Entry>;
      left.remove(entry);
      if (left.items.length === 0) this.#groups.delete(entry.group);
    }
    if (entry.unit.holder !== undefined) return;
    entry.group = this.groupOf(entry.unit);
    entry.time = this.scoreOf(entry.unit);
    const joined = this.#groups.get(entry.group) ?? new EventHeap<Entry>();
    this.#groups.set(entry.group, joined);
    joined.add(entry);
  }
}

/** The first of the units with the lowest score. One with no score cannot be had. */
export function bestUnit(
  units: readonly ResourceUnit[],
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
  const shortlist = new Shortlist(resource, () => undefined, score);
  attach(resource, "dispatcher", { pick: () => bestUnit(shortlist.units(), score, isEarlier) });
}
