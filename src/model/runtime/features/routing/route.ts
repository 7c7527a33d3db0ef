// Routing from within logic that goes on afterwards: ROUTE, and records with several blocks or outputs.

import { Fault, type Site } from "../../kernel/fault.js";
import { toQuantity } from "../../kernel/numbers.js";
import type { Steps } from "../../kernel/task.js";
import { type Actor, wake } from "../../plant/actor.js";
import { changeType, entityOf, recordExit, renewEntity } from "../../plant/entity.js";
import { assertOwnsNothing, passHoldings } from "../../plant/holdings.js";
import { beginJourney } from "../../plant/journey.js";
import type { Leg, ProcessRecord } from "../../plant/records.js";
import type { Simulation } from "../../plant/simulation.js";
import { retire, spawn, swapEntities, takeSpare } from "../../plant/spares.js";
import { claimRoute, type RoutingBlock } from "./blocks.js";

/** The blocks of the records that do not simply move their entity on. */
class Routings {
  readonly blocks = new Map<ProcessRecord | undefined, readonly RoutingBlock[]>();
}

export function setBlocks(sim: Simulation, record: ProcessRecord, blocks: readonly RoutingBlock[]): void {
  sim.part(Routings).blocks.set(record, blocks);
}

function blocksOf({ sim, record }: Actor): readonly RoutingBlock[] {
  return sim.part(Routings).blocks.get(record) ?? [];
}

/** Runs the blocks of a record whose logic does not run them itself. */
export function* routeAll(task: Actor): Steps {
  for (const block of blocksOf(task)) yield* runBlock(task, block, block.site);
}

/** ROUTE. */
export function route(task: Actor, number: number, site: Site): Steps {
  const block = blocksOf(task).find((candidate) => candidate.number === Math.trunc(number));
  if (!block) throw new Fault("unknown-routing", `This process has no routing ${Math.trunc(number)}.`, site);
  return runBlock(task, block, site);
}

/** Ends such a record, and its actor, which by then is a stand-in's. */
export function endRecord(task: Actor): boolean {
  const { site } = task.record as ProcessRecord;
  if (!entityOf(task).isStandIn) {
    throw new Fault("not-routed", "The logic ends, and no routing block has carried the entity itself.", site);
  }
  assertOwnsNothing(task, "The logic after ROUTE ends", site);
  task.sim.population--;
  retire(task);
  return false;
}

export function assertUnrouted(task: Actor, number: number, site: Site): void {
  if (!entityOf(task).isStandIn) return;
  const reason = `The entity has already been routed. Mark routing ${number} as \`new\` to send a further one.`;
  throw new Fault("routed-twice", reason, site);
}

function* runBlock(task: Actor, block: RoutingBlock, site: Site): Steps {
  const quantity = block.quantity ? toQuantity(block.quantity(task), block.site) : 1;
  if (!block.isNew) {
    assertUnrouted(task, block.number, site);
    if (quantity > 1) becomePiece(task, quantity, site);
  }
  for (let left = quantity; left > 0; left--) {
    if (claimRoute(task, block)) yield;
    const dependents = block.dependents.get((task.leg as Leg).line);
    if (block.isNew || left > 1) sendCopy(task, block, site);
    else sendOriginal(task, site);
    yield;
    if (dependents) for (const dependent of dependents) yield* runBlock(task, dependent, site);
  }
}

/** A split: the whole counts as an exit, and lives on as the last piece, which keeps the place until it leaves. */
function becomePiece(task: Actor, pieces: number, site: Site): void {
  const entity = entityOf(task);
  assertOwnsNothing(task, "The entity is split", site);
  task.sim.onChange?.("divide", { task, pieces });
  entity.cargo?.dispose(entity, site);
  recordExit(task.sim, entity);
  if (entity.isNameless) changeType(task, entity.type);
  renewEntity(task.sim, entity);
  task.sim.onChange?.("piece", { task, entity });
}

function sendCopy(task: Actor, { isNew }: RoutingBlock, site: Site): void {
  const { type, attributes } = entityOf(task);
  const copy = spawn(task.sim, type, attributes);
  if (!isNew) {
    task.sim.onChange?.("piece", { task, entity: entityOf(copy) });
  }
  sendOff(task, copy, site);
}

/** Sends the entity on the leg that it has claimed, and leaves a stand-in to run the logic. The caller yields. */
export function sendOriginal(task: Actor, site: Site): void {
  const { type, attributes, id } = entityOf(task);
  const mover = takeSpare(task.sim, type, attributes);
  sendOff(task, mover, site);
  swapEntities(task, mover);
  passHoldings(task, mover);
  entityOf(task).id = id;
  entityOf(task).isStandIn = true;
  task.sim.onChange?.("stand in", { entity: entityOf(task), other: entityOf(mover) });
}

function sendOff(task: Actor, mover: Actor, site: Site): void {
  mover.here = task.here;
  mover.record = task.record;
  mover.leg = task.leg;
  mover.target = task.target;
  mover.pickup = task.pickup;
  task.leg = undefined;
  task.target = undefined;
  task.pickup = undefined;
  wake(beginJourney(mover, (mover.leg as Leg).line.journey, site));
  wake(task);
}
