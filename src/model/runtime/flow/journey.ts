// The life of an entity: operation logic, routing, move logic, and the next location, until it exits.
// It is a chain of stages and not a generator, which would cost every entity a frame to allocate, save and restore.
import { dispose, disposeCargo, giveHoldings, takeHoldings } from "../assembly/cargo.js";
import { Fault, type Site } from "../kernel/fault.js";
import { stepsPerEvent } from "../kernel/limits.js";
import { beginTask, continueAfter, endTask, type Remainder, runLogic, type Steps, Task, wake } from "../kernel/task.js";
import { toQuantity } from "../logic/arithmetic.js";
import { seekDestination } from "./claims.js";
import { assertOwnsNothing, changeType, createEntity, Entity, entityOf, recordExit, setActivity } from "./entity.js";
import { enter, type LocationUnit } from "./location.js";
import { nextRecord, type Option, type ProcessRecord, type RoutingBlock } from "./records.js";
import { keepAsSpare } from "./spares.js";

/** Gives an entity the task that carries it through the model. The caller starts it. */
export function beginJourney(task: Task, site: Site): Task {
  entityOf(task).task = task;
  task.stage = setOut;
  return beginTask(task, undefined, site);
}

/** Drops whatever logic the task was in. */
export function restartJourney(task: Task): void {
  task.steps = undefined;
  task.stage = setOut;
}

/** Starts with the move if the task has taken a routing line, and else with the logic of where it is. */
function setOut(task: Task): boolean {
  if (task.option === undefined) return setUp(task);
  const move = depart(task, task.option);
  return move ? continueAfter(task, move, endMove) : endMove(task);
}

function endMove(task: Task): boolean {
  return arrive(task, task.option as Option) && setUp(task);
}

function setUp(task: Task): boolean {
  const setup = task.downtime?.setup;
  return setup ? continueAfter(task, setup, operate) : operate(task);
}

function operate(task: Task): boolean {
  const record = findRecord(task);
  return continueAfter(
    task,
    record.blocks.length > 0 ? record.operation?.(task) : runUntilRouting(task, record),
    leave,
  );
}

/** A record without a routing is followed by the next that matches. */
function* runUntilRouting(task: Task, first: ProcessRecord): Steps {
  for (let record = first; ; ) {
    yield* runLogic(task, record.operation);
    if (record.blocks.length > 0) return;
    record = findRecord(task);
    if (record === first) throw missingProcess(task, "has a routing", first.site);
  }
}

function leave(task: Task): boolean {
  const record = task.record as ProcessRecord;
  const { plainBlock } = record;
  const remainder = plainBlock === undefined ? finishRecord(task, record) : seekDestination(task, plainBlock);
  return remainder === false ? setOut(task) : continueAfter(task, remainder, setOut);
}

/** Moves the task on to the next record that matches. */
function findRecord(task: Task): ProcessRecord {
  const record = nextRecord((task.here as LocationUnit).location.records, entityOf(task).type, task.record);
  if (record === undefined) throw missingProcess(task, "exists", task.site);
  task.sim.countSteps(stepsPerEvent, record.site);
  task.record = record;
  task.waitsOnResults = true;
  return record;
}

function missingProcess(task: Task, problem: string, site: Site): Fault {
  const reason = `No process for ${entityOf(task).type.name} at ${task.here?.location.name} ${problem}.`;
  return new Fault("no-process", reason, site);
}

function depart(task: Task, { line }: Option): Remainder {
  const entity = entityOf(task);
  if (line.output !== undefined && line.output !== entity.type) changeType(entity, line.output);
  if (!line.move) return undefined;
  task.inMoveLogic = true;
  task.waitsOnResults = false;
  task.movesMade = undefined;
  setActivity(task, "moving");
  return line.move(task);
}

/** Returns false if the entity has left the model, or is now part of another. */
function arrive(task: Task, { line, priority }: Option): boolean {
  const { target, pickup } = task;
  const entity = entityOf(task);
  task.option = undefined;
  task.site = line.site;
  if (line.stay) {
    if (line.stay.setsPriority) entity.priority = priority;
    return true;
  }
  entity.place?.unseat(entity);
  task.target = undefined;
  task.inMoveLogic = false;
  setActivity(task, "waiting");
  if (target !== undefined) {
    enter(task, entity, target, priority);
    return true;
  }
  if (pickup) {
    task.pickup = undefined;
    pickup.receive(task, line.site);
    return false;
  }
  assertOwnsNothing(task, "The entity exits", line.site);
  dispose(task, line.site);
  keepAsSpare(task);
  return false;
}

/** Runs the blocks that the logic has not run itself, and ends the task, which by then is a stand-in's. */
export function* finishRecord(task: Task, record: ProcessRecord): Steps {
  if (!record.routesItself) for (const block of record.blocks) yield* runBlock(task, block, block.row.site);
  if (!entityOf(task).isStandIn) {
    throw new Fault("not-routed", "The logic ends, and no routing block has carried the entity itself.", record.site);
  }
  assertOwnsNothing(task, "The logic after ROUTE ends", record.site);
  task.sim.population--;
  endTask(task);
}

/** ROUTE. */
export function route(task: Task, number: number, site: Site): Steps {
  const block = task.record?.blocks.find(({ row }) => row.number === Math.trunc(number));
  if (!block) throw new Fault("unknown-routing", `This process has no routing ${Math.trunc(number)}.`, site);
  return runBlock(task, block, site);
}

function* runBlock(task: Task, block: RoutingBlock, site: Site): Steps {
  const { isNew, quantity: field, number } = block.row;
  const quantity = field ? toQuantity(field(task), block.row.site) : 1;
  if (!isNew) {
    if (entityOf(task).isStandIn) {
      const reason = `The entity has already been routed. Mark routing ${number} as \`new\` to send a further one.`;
      throw new Fault("routed-twice", reason, site);
    }
    if (quantity > 1) becomePiece(task, site);
  }
  for (let left = quantity; left > 0; left--) {
    if (seekDestination(task, block)) yield;
    const dependents = block.dependents.get((task.option as Option).line);
    wake(isNew || left > 1 ? sendCopy(task, site) : sendOriginal(task, site));
    wake(task);
    yield;
    if (dependents) for (const dependent of dependents) yield* runBlock(task, dependent, site);
  }
}

/** A split: the whole counts as an exit, and lives on as the last piece, which keeps the place until it leaves. */
function becomePiece(task: Task, site: Site): void {
  const entity = entityOf(task);
  assertOwnsNothing(task, "The entity is split", site);
  if (entity.cargo) disposeCargo(entity, site);
  recordExit(task.sim, entity);
  if (entity.isNameless) changeType(entity, entity.type);
  entity.id = ++task.sim.entitiesCreated;
  entity.restartTimes(task.sim.clock);
}

function sendCopy(task: Task, site: Site): Task {
  const { type, attributes } = entityOf(task);
  return handOver(task, createEntity(task.sim, type, attributes), site);
}

/** Compiled logic is bound to its task, so it is the entity that changes tasks, and leaves a stand-in behind. */
function sendOriginal(task: Task, site: Site): Task {
  const entity = entityOf(task);
  const mover = handOver(task, entity, site);
  if (task.holdings) giveHoldings(mover, takeHoldings(task));
  task.entity = new Entity(entity.type, entity.id, entity.attributes.slice(), entity.createdAt);
  task.entity.isStandIn = true;
  task.sim.population++;
  return mover;
}

function handOver(task: Task, entity: Entity, site: Site): Task {
  const mover = new Task(task.sim, entity, task.here);
  mover.record = task.record;
  mover.option = task.option;
  mover.target = task.target;
  mover.pickup = task.pickup;
  task.option = undefined;
  task.target = undefined;
  task.pickup = undefined;
  return beginJourney(mover, site);
}
