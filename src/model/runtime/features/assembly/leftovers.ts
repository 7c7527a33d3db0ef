// Tells spare stock and part-filled batches from a deadlock. They wait for partners, and hold up nothing but their like.

import { withCommas } from "../../kernel/fault.js";
import { Actor, describeTask, type Holders, type Obstacle, type Waits } from "../../plant/actor.js";
import type { Entity, EntityType } from "../../plant/entity.js";
import { attach } from "../../plant/hooks.js";
import { Location } from "../../plant/location.js";
import { lineAt, type Simulation } from "../../plant/simulation.js";
import { Vigil } from "./batches.js";
import { Collection } from "./calls.js";
import { cargoIn } from "./cargo.js";
import { AwaitingCall } from "./docks.js";

const maxKindsShown = 20;

/** Has the end of the run report leftovers as what they are. */
export function expectLeftovers(sim: Simulation): void {
  attach(sim, "excuseWaits", (waits, holders) => {
    const leftovers = findLeftovers(waits, holders);
    if (leftovers.size === 0 || isEntangled(leftovers, waits, holders)) return;
    sim.warnings.push({ code: "leftovers", message: describeLeftovers(sim, leftovers, waits) });
    for (const task of leftovers) waits.delete(task);
  });
}

function isStock({ claim, awaiting }: Actor): boolean {
  return awaiting === claim && claim?.isCompeting === true && claim.chooser instanceof AwaitingCall;
}

/** A carrier that has nothing aboard, or a base, is work that cannot be done, and no batch. */
function isPartOfBatch(task: Actor): boolean {
  const { awaiting, entity } = task;
  if (awaiting instanceof Collection) return !awaiting.joined && (cargoIn(entity as Entity)?.load.length ?? 0) > 0;
  return awaiting instanceof Vigil;
}

function findLeftovers(waits: Waits, holders: Holders): Set<Actor> {
  const leftovers = new Set([...waits.keys()].filter((task) => isStock(task) || isPartOfBatch(task)));
  for (let known = 0; known < leftovers.size; ) {
    known = leftovers.size;
    const stocks = new Map<Obstacle, EntityType | undefined>();
    const follows = ({ entity }: Actor, obstacle: Obstacle): boolean => {
      if (obstacle instanceof Actor) return leftovers.has(obstacle);
      if (!stocks.has(obstacle)) stocks.set(obstacle, stockIn(obstacle, holders, leftovers));
      return entity !== undefined && stocks.get(obstacle) === entity.type;
    };
    for (const [task, wait] of waits) {
      const obstacles = leftovers.has(task) ? undefined : wait.obstacles();
      if (obstacles?.length && obstacles.every((obstacle) => follows(task, obstacle))) leftovers.add(task);
    }
  }
  return leftovers;
}

/** The one type of spare stock that fills a location, if that is what fills it. More of it may queue outside. */
function stockIn(obstacle: Obstacle, holders: Holders, leftovers: ReadonlySet<Actor>): EntityType | undefined {
  const occupants = obstacle instanceof Location ? (holders.get(obstacle) ?? []) : [];
  const type = occupants[0]?.entity?.type;
  const isSpare = (task: Actor): boolean => leftovers.has(task) && !isPartOfBatch(task) && task.entity?.type === type;
  return occupants.every(isSpare) ? type : undefined;
}

/** Whether they may be the cause, or the partners, of others that are stuck. */
function isEntangled(leftovers: ReadonlySet<Actor>, waits: Waits, holders: Holders): boolean {
  const wanted = new Set([...waits].flatMap(([task, wait]) => (leftovers.has(task) ? [] : (wait.obstacles() ?? []))));
  return [...wanted].some(
    (obstacle) => obstacle === "any entity" || holders.get(obstacle)?.some((task) => leftovers.has(task)),
  );
}

function describeLeftovers(sim: Simulation, leftovers: ReadonlySet<Actor>, waits: Waits): string {
  const kinds = new Map<string, { readonly first: Actor; count: number }>();
  for (const task of leftovers) {
    const key = `${task.entity?.type.index} ${task.here?.location.index}`;
    const kind = kinds.get(key) ?? { first: task, count: 0 };
    kind.count++;
    kinds.set(key, kind);
  }
  const lines = [...kinds].slice(0, maxKindsShown).map(([, { first, count }]) => {
    const line = lineAt(sim.definition, first.site);
    const others = count > 1 ? `, with ${withCommas(count - 1)} more of its type` : "";
    return `  ${describeTask(first)} waits for ${waits.get(first)?.describe()} (line ${line})${others}`;
  });
  if (kinds.size > maxKindsShown) lines.push(`  and ${withCommas(kinds.size - maxKindsShown)} more kinds`);
  const count = leftovers.size === 1 ? "1 entity is" : `${withCommas(leftovers.size)} entities are`;
  return [`${count} left over: spare stock, or a last batch that is not full.`, ...lines].join("\n");
}
