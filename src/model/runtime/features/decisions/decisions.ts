// The decision rules of locations and resources. One that has only the defaults never comes here.

import { zeros } from "../../kernel/numbers.js";
import { streamOf } from "../../kernel/streams.js";
import { KeyedLine, WaitingLine } from "../../kernel/waiting-line.js";
import type { Actor } from "../../plant/actor.js";
import type { Claim } from "../../plant/claims.js";
import { entityOf } from "../../plant/entity.js";
import { attach, type Discipline, observe } from "../../plant/hooks.js";
import type { Location, LocationUnit } from "../../plant/location.js";
import { isOpenTo } from "../../plant/occupancy.js";
import type { Resource, Waiter } from "../../plant/resource.js";
import type { Simulation } from "../../plant/simulation.js";

type ByAttribute = "highest" | "lowest";
/** Who enters next, among equal priorities. */
export type AdmitRule = "oldest" | "random" | "fullest" | "last_used" | ByAttribute;
/** Which blocked entity may leave next. With "none", all of them compete. */
export type QueueRule = "none" | "fifo" | "lifo" | "by_type" | ByAttribute;
/** Which unit an entrant gets. */
export type PickRule = "first" | "turn" | "most" | "fewest" | "random" | "longest_empty";
/** Who gets a resource next, among equal priorities. */
export type ServeRule = "oldest" | ByAttribute;

/** Of two actors, the one with the lower key goes first. */
export type ActorKey = (task: Actor) => number;

/** A downtime has no attributes, and counts as 0. */
export function attributeKey(choice: ByAttribute, attribute: number): ActorKey {
  const sign = choice === "highest" ? -1 : 1;
  return ({ entity }) => sign * (entity?.attributes[attribute] ?? 0);
}

export function serveByKey(resource: Resource, key: ActorKey): void {
  resource.newLine = () => new KeyedLine<Waiter>(({ task }) => key(task));
  resource.line = resource.newLine();
}

/** The first of the items with the lowest score. */
function lowestBy<Item>(items: readonly Item[], score: (item: Item) => number): Item | undefined {
  let best: Item | undefined;
  let lowest = Infinity;
  for (const item of items) {
    const own = score(item);
    if (best !== undefined && own >= lowest) continue;
    best = item;
    lowest = own;
  }
  return best;
}

/** One of the items, equally likely. Nothing is drawn if there is no choice. */
export function anyOf<Item>(items: readonly Item[], sim: Simulation): Item | undefined {
  return items[items.length > 1 ? Math.floor(streamOf(sim, 1).next() * items.length) : 0];
}

/** The place that has been empty longest or, if none is empty, the one with the most room. */
export function longestEmpty<Item>(
  items: readonly Item[],
  placeOf: (item: Item) => { readonly taken: number; readonly vacatedAt: number },
  roomIn: (item: Item) => number,
): Item | undefined {
  if (items.length < 2) return items[0];
  const empty = items.filter((item) => placeOf(item).taken === 0);
  return lowestBy(empty, (item) => placeOf(item).vacatedAt) ?? lowestBy(items, (item) => -roomIn(item));
}

export function pickUnitsBy(location: Location, rule: Exclude<PickRule, "first">): void {
  const pick = unitPicker(location, rule);
  attach(location, "pickUnit", (priority, order, entrant) => {
    const open = location.units.filter((unit) => isOpenTo(unit, priority, order, entrant));
    return open.length > 0 ? pick(open) : undefined;
  });
}

type Picker = (open: readonly LocationUnit[]) => LocationUnit | undefined;

function unitPicker({ sim, units }: Location, rule: Exclude<PickRule, "first">): Picker {
  switch (rule) {
    case "turn": {
      let last = -1;
      return (open) => {
        const unit = open.find(({ index }) => index > last) ?? open[0];
        last = unit?.index ?? last;
        return unit;
      };
    }
    case "most":
      return (open) => lowestBy(open, ({ taken }) => taken);
    case "fewest": {
      // The units' own counts are figures, which restart.
      const entries = zeros(units.length);
      for (const unit of units) observe(unit, { entered: () => (entries[unit.index] as number)++ });
      // Those on their way count as entries.
      return (open) =>
        lowestBy(open, ({ index, taken, contents }) => (entries[index] as number) + taken - contents.value);
    }
    case "random":
      return (open) => anyOf(open, sim);
    case "longest_empty":
      return (open) =>
        longestEmpty(
          open,
          (unit) => unit,
          ({ taken }) => -taken,
        );
  }
}

/** First in, first out, or with a `sense` of -1 last in. */
class ByAge implements Discipline {
  readonly line = new WaitingLine<Claim>();

  constructor(readonly sense: 1 | -1) {}

  lineFor(): WaitingLine<Claim> {
    return this.line;
  }

  overtakes(): boolean {
    return this.sense < 0;
  }

  orderOf(age: number): number {
    return this.sense * age;
  }
}

export function queueByAge({ units }: Location, rule: "fifo" | "lifo"): void {
  for (const unit of units) attach(unit, "discipline", new ByAge(rule === "fifo" ? 1 : -1));
}

export function queueByType({ units }: Location): void {
  for (const unit of units) {
    const lines: WaitingLine<Claim>[] = [];
    function lineFor(task: Actor): WaitingLine<Claim> {
      const { index } = entityOf(task).type;
      lines[index] ??= new WaitingLine();
      return lines[index];
    }
    attach(unit, "discipline", { lineFor, overtakes: () => false, orderOf: (age) => age });
  }
}

export function queueByKey({ units }: Location, key: ActorKey): void {
  for (const unit of units) {
    const line = new KeyedLine<Claim>(({ task }) => key(task));
    attach(unit, "discipline", {
      lineFor: () => line,
      overtakes: (task, head) => key(task) < head.key,
      orderOf: (age) => age,
    });
  }
}
