// The decision rules of locations and resources. One that has only the defaults never comes here.
import { KeyedLine, keyOf } from "../kernel/keyed-line.js";
import type { Task } from "../kernel/task.js";
import { type Ticket, WaitingLine } from "../kernel/waiting-line.js";
import { streamOf } from "../logic/streams.js";
import type { Resource } from "../resources/resource.js";
import type { Claim } from "./claims.js";
import { type EntityType, entityOf } from "./entity.js";
import { Entrance } from "./entrance.js";
import type { Location, LocationUnit } from "./location.js";

type ByAttribute = "highest" | "lowest";
/** Who enters next, among equal priorities. */
export type AdmitRule = "oldest" | "random" | "fullest" | "last_used" | ByAttribute;
/** Which blocked entity may leave next. With "none", all of them compete. */
export type Discipline = "none" | "fifo" | "lifo" | "by_type" | ByAttribute;
/** Which unit an entrant gets. */
export type PickRule = "first" | "turn" | "most" | "fewest" | "random" | "longest_empty";
/** Who gets a resource next, among equal priorities. */
export type ServeRule = "oldest" | ByAttribute;

interface Decision<Choice> {
  readonly choice: Choice;
  readonly attribute?: number;
}

/** Of two tasks, the one with the lower key goes first. */
export type TaskKey = (task: Task) => number;

/** A downtime has no attributes, and counts as 0. */
function attributeKey({ choice, attribute }: Decision<string>): TaskKey | undefined {
  if (attribute === undefined) return undefined;
  const sign = choice === "highest" ? -1 : 1;
  return ({ entity }) => sign * (entity?.attributes[attribute] ?? 0);
}

export function withServeRule(resource: Resource, rule: Decision<ServeRule>): Resource {
  resource.serveKey = attributeKey(rule);
  return resource;
}

interface LocationRules {
  readonly admit?: Decision<AdmitRule>;
  readonly queue?: Decision<Discipline>;
  readonly pick?: Decision<PickRule>;
}

export function withRules(location: Location, { admit, queue, pick }: LocationRules): Location {
  if (admit && admit.choice !== "oldest") location.entrance = new Entrance(location, admit.choice, attributeKey(admit));
  if (queue && queue.choice !== "none") {
    for (const unit of location.units) unit.departures = new Departures(queue.choice, attributeKey(queue));
  }
  if (pick && pick.choice !== "first") location.pickUnit = unitPicker(location, pick.choice);
  return location;
}

/** The occupants of a unit that are done and cannot leave yet. Only the head of a line competes for a destination. */
export class Departures {
  readonly #discipline: Discipline;
  readonly #key: TaskKey | undefined;
  readonly #line: WaitingLine<Claim>;
  readonly #byType: Map<EntityType, WaitingLine<Claim>> | undefined;

  constructor(discipline: Discipline, key: TaskKey | undefined) {
    this.#discipline = discipline;
    this.#key = key;
    this.#line = key ? new KeyedLine(({ task }) => key(task)) : new WaitingLine();
    this.#byType = discipline === "by_type" ? new Map() : undefined;
  }

  lineFor(task: Task): WaitingLine<Claim> {
    if (!this.#byType) return this.#line;
    const { type } = entityOf(task);
    const line = this.#byType.get(type) ?? new WaitingLine();
    this.#byType.set(type, line);
    return line;
  }

  /** Whether one that has just finished goes before the head of its line. */
  overtakes(task: Task, head: Ticket<Claim>): boolean {
    return this.#key ? this.#key(task) < keyOf(head) : this.#discipline === "lifo";
  }

  add(claim: Claim): Ticket<Claim> {
    return this.lineFor(claim.task).add(claim, 0, this.#discipline === "lifo" ? -claim.order : claim.order);
  }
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
export function anyOf<Item>(items: readonly Item[], sim: Task["sim"]): Item | undefined {
  return items[items.length > 1 ? Math.floor(streamOf(sim, 1).next() * items.length) : 0];
}

/** The place that has been empty longest or, if none is empty, the one with the most room. */
export function longestEmpty<Item>(
  items: readonly Item[],
  placeOf: (item: Item) => { readonly taken: number; readonly vacatedAt: number },
  roomIn: (item: Item) => number,
): Item | undefined {
  const empty = items.filter((item) => placeOf(item).taken === 0);
  return lowestBy(empty, (item) => placeOf(item).vacatedAt) ?? lowestBy(items, (item) => -roomIn(item));
}

/** Chooses among the units that are open to an entrant. */
export type UnitPicker = (open: readonly LocationUnit[]) => LocationUnit | undefined;

function unitPicker({ sim, units }: Location, rule: Exclude<PickRule, "first">): UnitPicker {
  switch (rule) {
    case "turn": {
      const indexes = new Map(units.map((unit, index) => [unit, index]));
      let last = -1;
      return (open) => {
        const unit = open.find((candidate) => (indexes.get(candidate) as number) > last) ?? open[0];
        if (unit) last = indexes.get(unit) as number;
        return unit;
      };
    }
    case "most":
      return (open) => lowestBy(open, ({ taken }) => taken);
    case "fewest":
      // Those on their way count as entries.
      return (open) => lowestBy(open, ({ entries, taken, contents }) => entries + taken - contents.value);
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
