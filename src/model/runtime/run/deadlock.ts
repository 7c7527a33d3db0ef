// Finds, when a run ends, the entities that could never have moved again, and says who waits for what.
import { withCommas } from "../kernel/fault.js";
import { Actor, describeWhereabouts, type Obstacle, type Wait } from "../plant/actor.js";
import { lineAt } from "../plant/header.js";
import type { Holding } from "../plant/resource.js";
import type { Simulation } from "../plant/simulation.js";
import type { DeadlockSearch } from "./definition.js";

type Stall = Omit<Wait, "withdraw">;

const maxWaitsShown = 20;
const maxHoldersShown = 3;

/** How long downtimes and activated subroutines may go on alone before entities in WAIT UNTIL count as stuck. */
const maxEventsWithoutEntities = 2 ** 18;

export const deadlockSearch: DeadlockSearch = { hasSeized, describe: describeDeadlock };

/**
 * That takes a look at every actor, so it is asked only when nothing but downtimes is left, and then whenever the
 * number of events since an entity last ran has doubled.
 */
function hasSeized(sim: Simulation, quietEvents: number): boolean {
  const tasks = sim.tasks.items;
  if (quietEvents === 0) return !sim.events.hasMoreThan(sim.idleAlarms) && isEveryEntityStuck(sim);
  if (2 * quietEvents < tasks.length || (quietEvents & (quietEvents - 1)) !== 0) return false;
  if (tasks.some((task) => task.entity && task.isScheduled)) return false;
  return quietEvents >= maxEventsWithoutEntities || isEveryEntityStuck(sim);
}

function describeDeadlock(sim: Simulation, isFinal: boolean): string | undefined {
  const waits = currentWaits(sim);
  if (!isFinal) dropThoseWhoMayMove(sim, waits);
  if (waits.size === 0) return undefined;
  const holders = holdersByObstacle(sim);
  sim.excuseWaits?.(waits, holders);

  const stuck = [...waits].filter(([task]) => !task.helpers || task.frozen > 0);
  const entities = new Set(stuck.flatMap(([task]) => task.entity ?? []));
  if (entities.size === 0) return undefined;
  sim.onChange?.("deadlock", entities);
  // Those who hold what others want explain the deadlock; the rest merely queue behind them.
  const wanted = new Set(stuck.flatMap(([, wait]) => wait.obstacles() ?? []));
  const weight = (task: Actor): number => (heldBy(task).some((held) => wanted.has(held)) ? 0 : 1);
  stuck.sort(([left], [right]) => weight(left) - weight(right) || (left.entity?.id ?? 0) - (right.entity?.id ?? 0));

  const lines = stuck.slice(0, maxWaitsShown).map(([task, wait]) => {
    const line = lineAt(sim.definition, task.site);
    const causes = describeHolders(wait, holders) + describeRefusal(task, wait);
    return `  ${describeWhereabouts(task)} waits for ${wait.describe()} (line ${line})${causes}`;
  });
  if (stuck.length > maxWaitsShown) lines.push(`  and ${withCommas(stuck.length - maxWaitsShown)} more`);
  const count = entities.size === 1 ? "1 entity is" : `${withCommas(entities.size)} entities are`;
  return [`Deadlock: ${count} stuck.`, ...lines].join("\n");
}

/** Whether no entity could move again, whatever downtimes and activated subroutines go on to do. */
function isEveryEntityStuck(sim: Simulation): boolean {
  const waits = currentWaits(sim);
  dropThoseWhoMayMove(sim, waits);
  return sim.tasks.items.every((task) => !task.entity || waits.has(task));
}

function currentWaits({ tasks }: Simulation): Map<Actor, Stall> {
  const waits = new Map<Actor, Stall>();
  for (const task of tasks.items) if (!task.isScheduled) waits.set(task, waitOf(task));
  return waits;
}

function allHoldings({ holdings = [], duty }: Actor): Holding[] {
  return duty?.holding ? [...holdings, duty.holding] : holdings;
}

function waitOf(task: Actor): Stall {
  const { awaiting, helpers, here } = task;
  const approach = allHoldings(task).find(({ isOwned, unit }) => isOwned && unit.approach)?.unit.approach;
  if (approach) return approach;
  if (awaiting && task.frozen === 0) return awaiting;
  const lost = [task, task.principal].flatMap(allHoldings).filter(({ ticket }) => ticket);
  const wait = (text: string, obstacles: Obstacle[]): Stall => ({ describe: () => text, obstacles: () => obstacles });
  if (lost.length > 0) {
    const obstacles = lost.flatMap(({ ticket }) => ticket?.item.obstacles() ?? []);
    return wait([...new Set(lost.map(({ unit }) => unit.name))].join(" and "), obstacles);
  }
  if (helpers) return wait("its USE", [...helpers]);
  return wait(`its turn at ${here?.name}`, here ? [here.location] : []);
}

function heldBy(task: Actor): Obstacle[] {
  const { entity, target, here, duty } = task;
  const keptDown = duty?.closesLocation ? here : undefined;
  return [
    ...[entity?.place, target, keptDown].flatMap((unit) => unit?.location ?? []),
    ...allHoldings(task).flatMap((holding) => (holding.isOwned ? [holding.unit.resource, holding.unit] : [])),
  ];
}

function append<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

function holdersByObstacle(sim: Simulation): Map<Obstacle, Actor[]> {
  const holders = new Map<Obstacle, Actor[]>();
  for (const task of sim.tasks.items) for (const held of new Set(heldBy(task))) append(holders, held, task);
  return holders;
}

/** A task may move if it is scheduled, or waits for something that is held by a task that may move. */
function dropThoseWhoMayMove(sim: Simulation, waits: Map<Actor, Stall>): void {
  const waitersFor = new Map<Obstacle, Obstacle[]>([["any entity", ["any assignment"]]]);
  const moving = new Set<Obstacle>();
  if (sim.expectsDispatches || sim.sources.open > 0) moving.add("any entity");
  for (const task of sim.tasks.items) {
    const obstacles = waits.get(task)?.obstacles();
    if (!obstacles || task.duty?.mayBeAbandoned) moving.add(task);
    for (const obstacle of obstacles ?? []) append(waitersFor, obstacle, task);
  }
  for (const resource of sim.resources) {
    for (const mover of resource.dispatcher?.movers?.() ?? []) {
      if (mover) append(waitersFor, mover, resource);
      else moving.add(resource);
    }
  }
  // A joint request is judged once all else is known, and again whenever another has turned out to move.
  const undecided = new Set<Actor>();
  const seen = new Set<Obstacle>();
  while (seen.size < moving.size) {
    for (const obstacle of moving) {
      if (seen.has(obstacle)) continue;
      seen.add(obstacle);
      if (obstacle instanceof Actor) {
        waits.delete(obstacle);
        if (obstacle.entity) moving.add("any entity");
        for (const held of heldBy(obstacle)) moving.add(held);
      }
      for (const waiter of waitersFor.get(obstacle) ?? []) {
        if (waiter instanceof Actor && waits.get(waiter)?.canEnd) undecided.add(waiter);
        else moving.add(waiter);
      }
    }
    const attainable = new Map(
      sim.resources.map((resource) => [
        resource,
        resource.units.filter((unit) => !unit.holder || moving.has(unit)).length,
      ]),
    );
    for (const task of undecided)
      if (waits.get(task)?.canEnd?.((resource) => attainable.get(resource) ?? 0)) moving.add(task);
  }
}

function describeRefusal(task: Actor, wait: Stall): string {
  const wanted = task.sim.resources.filter((resource) => wait.obstacles()?.includes(resource));
  const [refusal] = wanted.flatMap(({ dispatcher }) => dispatcher?.refusals?.(task) ?? []);
  return refusal === undefined ? "" : `; ${refusal}`;
}

function describeHolders(wait: Stall, holders: Map<Obstacle, Actor[]>): string {
  const tasks = [...new Set(wait.obstacles()?.flatMap((obstacle) => holders.get(obstacle) ?? []))];
  if (tasks.length === 0) return "";
  const others = tasks.length > maxHoldersShown ? ` and ${withCommas(tasks.length - maxHoldersShown)} more` : "";
  return `, held by ${tasks.slice(0, maxHoldersShown).map(describeWhereabouts).join(", ")}${others}`;
}
