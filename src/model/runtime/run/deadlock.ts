// Finds, when a run ends, the entities that are stuck or have stood for long, and says who waits for what.

import { hasMoreEvents } from "../kernel/events.js";
import { withCommas } from "../kernel/fault.js";
import { numberText } from "../kernel/numbers.js";
import { ticksPer } from "../kernel/time.js";
import {
  Actor,
  describeWhereabouts,
  type Holders,
  inRide,
  type Obstacle,
  untimed,
  type Wait,
  type Waits,
} from "../plant/actor.js";
import type { Entity } from "../plant/entity.js";
import type { Holding } from "../plant/resource.js";
import { lineAt, type Simulation } from "../plant/simulation.js";
import type { DeadlockSearch } from "./definition.js";
import { append, findKnots, type Knot } from "./knots.js";

const maxWaitsShown = 20;
const maxHoldersShown = 3;
/** A run of under an hour with fewer entities than this is a trial, in which any wait may be half of it. */
const fewEntities = 10;

/** How long downtimes and activated subroutines may go on alone before entities in WAIT UNTIL count as stuck. */
const maxEventsWithoutEntities = 2 ** 18;

export const deadlockSearch: DeadlockSearch = { hasSeized, report };

/**
 * That takes a look at every actor, so it is asked only when nothing but downtimes is left, and then whenever the
 * number of events since an entity last ran has doubled.
 */
function hasSeized(sim: Simulation, quietEvents: number): boolean {
  const tasks = sim.tasks.items;
  if (quietEvents === 0) return !hasMoreEvents(sim.events, sim.idleAlarms) && isEveryEntityStuck(sim);
  if (2 * quietEvents < tasks.length || (quietEvents & (quietEvents - 1)) !== 0) return false;
  if (tasks.some((task) => task.entity && task.isScheduled)) return false;
  return quietEvents >= maxEventsWithoutEntities || isEveryEntityStuck(sim);
}

function report(sim: Simulation, isOpenEnded?: boolean): void {
  const waits = currentWaits(sim);
  // STOP comes in the middle of an event, when those who are about to move cannot be told from those who cannot.
  const stuck = new Map(isOpenEnded === undefined ? [] : waits);
  // When nothing more will happen, whoever waits is stuck.
  if (isOpenEnded === false && !sim.events.isEmpty) dropThoseWhoMayMove(sim, stuck);
  const standing = longStanding(sim, waits, entitiesOf(stuck));
  if (stuck.size === 0 && standing.size === 0) return;
  const holders = holdersByObstacle(sim);
  if (stuck.size > 0) sim.excuseWaits?.(stuck, holders);
  if (entitiesOf(stuck).size > 0) reportDeadlock(sim, stuck, holders);
  if (standing.size > 0) {
    const heading = `${countOf(entitiesOf(standing), "has", "have")} stood still for more than half of the run.`;
    const rows = describeWaits(inOrder(standing), holders);
    sim.warnings.push({ code: "standstill", message: [heading, ...rows].join("\n") });
  }
}

function reportDeadlock(sim: Simulation, stuck: Waits, holders: Holders): void {
  const knots = findKnots(stuck, holders);
  const { members, formedAt } = knots[0] as Knot;
  const ranks = new Map(knots.flatMap((knot, rank) => knot.members.map((task) => [task, rank] as const)));
  const rankOf = (task: Actor): number => ranks.get(task) ?? knots.length;
  const listed = inOrder(stuck).sort(([left], [right]) => rankOf(left) - rankOf(right));
  const entities = entitiesOf(new Map(listed));
  const clock = sim.toTime(formedAt);
  sim.onChange?.("knot", { entities: members.flatMap(({ entity }) => entity ?? []), clock });
  sim.onChange?.("deadlock", entities);

  const rows = describeWaits(listed, holders);
  const causes = listed.findIndex(([task]) => !ranks.has(task));
  if (causes > 0 && causes < maxWaitsShown) rows.splice(causes, 0, "  That holds up the rest:");
  const moment = `clock ${numberText(clock)} ${sim.definition.timeUnit}`;
  const heading = `Deadlock: ${countOf(entities, "is", "are")} stuck. It formed at ${moment}.`;
  sim.warnings.push({ code: "deadlock", message: [heading, ...rows].join("\n"), clock });
}

/** One that has helpers is only waiting for them, unless it is frozen itself. */
function hasOwnWait({ helpers, frozen }: Actor): boolean {
  return !helpers || frozen > 0;
}

function entitiesOf(waits: Waits): Set<Entity> {
  return new Set([...waits.keys()].flatMap((task) => (hasOwnWait(task) && task.entity) || []));
}

function countOf({ size }: ReadonlySet<Entity>, singular: string, plural: string): string {
  return size === 1 ? `1 entity ${singular}` : `${withCommas(size)} entities ${plural}`;
}

/** Those who hold what others want explain more than those who hold nothing. */
function inOrder(waits: Waits): [Actor, Wait][] {
  const listed = [...waits].filter(([task]) => hasOwnWait(task));
  const wanted = new Set(listed.flatMap(([, wait]) => wait.obstacles() ?? []));
  const weight = (task: Actor): number => (heldBy(task).some((held) => wanted.has(held)) ? 0 : 1);
  return listed.sort(
    ([left], [right]) => weight(left) - weight(right) || (left.entity?.id ?? 0) - (right.entity?.id ?? 0),
  );
}

function describeWaits(listed: readonly [Actor, Wait][], holders: Holders): string[] {
  const rows = listed.slice(0, maxWaitsShown).map(([task, wait]) => {
    const line = lineAt(task.sim.definition, task.site);
    const causes = describeHolders(wait, holders) + describeRefusal(task, wait);
    return `  ${describeWhereabouts(task)} waits for ${wait.describe()} (line ${line})${causes}`;
  });
  if (listed.length > maxWaitsShown) rows.push(`  and ${withCommas(listed.length - maxWaitsShown)} more`);
  return rows;
}

/** The net under the search, which asks for no cause: the waits of the entities that have not moved since half time. */
function longStanding(sim: Simulation, waits: Waits, accountedFor: ReadonlySet<Entity>): Waits {
  if (sim.clock < ticksPer("hr") && sim.entitiesCreated < fewEntities) return new Map();
  const halfTime = sim.clock / 2;
  if (!sim.tasks.items.some(({ entity, ranAt }) => entity && ranAt < halfTime)) return new Map();
  const active = new Set<Entity | Actor>();
  /** An entity that is carried, or follows others along a track, moves when they do. */
  const followers = new Map<Entity | Actor, Entity[]>();
  for (const task of sim.tasks.items) {
    const { entity, ranAt, frozen, timing } = task;
    const obstacles = waits.get(task)?.obstacles();
    const isServingTime = timing !== untimed && frozen === 0 && !(timing === inRide && obstacles);
    // The activity of a frozen entity last changed when its time was stopped.
    const since = Math.max(ranAt, rideStoppedAt(task) ?? (frozen > 0 ? entity?.countedUntil : entity?.createdAt) ?? 0);
    if (task.isScheduled || isServingTime || since >= halfTime) active.add(entity ?? task);
    if (!entity || !waits.get(task)?.movesAlong) continue;
    for (const leader of obstacles ?? [])
      if (leader instanceof Actor) append(followers, leader.entity ?? leader, entity);
  }
  for (const leader of active) for (const follower of followers.get(leader) ?? []) active.add(follower);
  return new Map([...waits].filter(([{ entity }]) => entity && !active.has(entity) && !accountedFor.has(entity)));
}

/** Whether no entity could move again, whatever downtimes and activated subroutines go on to do. */
function isEveryEntityStuck(sim: Simulation): boolean {
  const waits = currentWaits(sim);
  dropThoseWhoMayMove(sim, waits);
  return sim.tasks.items.every((task) => !task.entity || waits.has(task));
}

function currentWaits({ tasks }: Simulation): Waits {
  const waits = new Map<Actor, Wait>();
  for (const task of tasks.items) if (!task.isScheduled) waits.set(task, waitOf(task));
  return waits;
}

function allHoldings({ holdings = [], duty }: Actor): Holding[] {
  return duty?.holding ? [...holdings, duty.holding] : holdings;
}

function waitOf(task: Actor): Wait {
  const { awaiting, helpers, here } = task;
  const approach = allHoldings(task).find(({ isOwned, unit }) => isOwned && unit.approach)?.unit.approach;
  if (approach) return approach;
  if (awaiting && task.frozen === 0) return awaiting;
  const lost = [task, task.principal].flatMap(allHoldings).filter(({ ticket }) => ticket);
  const wait = (text: string, obstacles: Obstacle[]): Wait => ({ describe: () => text, obstacles: () => obstacles });
  if (lost.length > 0) {
    const obstacles = lost.flatMap(({ ticket }) => ticket?.item.obstacles() ?? []);
    return wait([...new Set(lost.map(({ unit }) => unit.name))].join(" and "), obstacles);
  }
  if (helpers) return wait("its USE", [...helpers]);
  return wait(`its turn at ${here?.name}`, here ? [here.location] : []);
}

function rideStoppedAt({ timing, here }: Actor): number | undefined {
  return timing === inRide ? here?.track?.stoppedAt : undefined;
}

function heldBy(task: Actor): Obstacle[] {
  const { entity, target, here, duty } = task;
  const place = rideStoppedAt(task) === undefined ? entity?.place : undefined;
  const keptDown = duty?.closesLocation ? here : undefined;
  return [
    ...[place, target, keptDown].flatMap((unit) => unit?.location ?? []),
    ...allHoldings(task).flatMap((holding) => (holding.isOwned ? [holding.unit.resource, holding.unit] : [])),
  ];
}

function holdersByObstacle(sim: Simulation): Map<Obstacle, Actor[]> {
  const holders = new Map<Obstacle, Actor[]>();
  for (const task of sim.tasks.items) for (const held of new Set(heldBy(task))) append(holders, held, task);
  return holders;
}

/** A task may move if it is scheduled, or waits for something that is held by a task that may move. */
function dropThoseWhoMayMove(sim: Simulation, waits: Waits): void {
  const waitersFor = new Map<Obstacle, Obstacle[]>([["any entity", ["any assignment"]]]);
  const moving = new Set<Obstacle>();
  if (sim.expectsDispatches || sim.sources.open > 0) moving.add("any entity");
  for (const task of sim.tasks.items) {
    const obstacles = waits.get(task)?.obstacles();
    if (!obstacles || task.duty?.mayBeAbandoned) moving.add(task);
    for (const obstacle of obstacles ?? []) append(waitersFor, obstacle, task);
  }
  for (const resource of sim.resources) {
    for (const unit of resource.contest?.unitsToLose?.() ?? []) moving.add(unit).add(resource);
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
    if (undecided.size === 0) return;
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

function describeRefusal(task: Actor, wait: Wait): string {
  const wanted = task.sim.resources.filter((resource) => wait.obstacles()?.includes(resource));
  const [refusal] = wanted.flatMap(({ dispatcher }) => dispatcher?.refusals?.(task) ?? []);
  return refusal === undefined ? "" : `; ${refusal}`;
}

function describeHolders(wait: Wait, holders: Holders): string {
  const tasks = [...new Set(wait.obstacles()?.flatMap((obstacle) => holders.get(obstacle) ?? []))];
  if (tasks.length === 0) return "";
  const others = tasks.length > maxHoldersShown ? ` and ${withCommas(tasks.length - maxHoldersShown)} more` : "";
  return `, held by ${tasks.slice(0, maxHoldersShown).map(describeWhereabouts).join(", ")}${others}`;
}

/** For a debugger: says what an actor that has no event to come waits for, and who holds that now. */
export function waitExplainer(sim: Simulation): (task: Actor) => string {
  const holders = holdersByObstacle(sim);
  return (task) => {
    const wait = waitOf(task);
    return wait.describe() + describeHolders(wait, holders) + describeRefusal(task, wait);
  };
}
