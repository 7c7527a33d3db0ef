// One unit of a queue with a length, or of a conveyor: who has travelled along it, and in which order.

import type { Site } from "../../kernel/fault.js";
import { Ticket, WaitingLine } from "../../kernel/waiting-line.js";
import { type Actor, type Obstacle, type Wait, wake } from "../../plant/actor.js";
import { type Entity, type EntityType, entityOf } from "../../plant/entity.js";
import type { LocationUnit, UnitLane, UnitObserver } from "../../plant/location.js";
import { type Belt, Load } from "./belt.js";

/** An entity's way along a lane. It stays with the entity, so that travelling allocates nothing. */
export class Passage implements Wait {
  /** From when it begins to move until it leaves. One that takes up no place never leaves, hence the `id`. */
  lane: Lane | undefined = undefined;
  id = 0;
  site: Site = 0;
  /** Whether a MOVE has asked for it. */
  isExplicit = false;
  /** Its place among those who may not pass each other, until it comes to its routing. */
  turn = new Ticket<Passage>(this);
  readonly load: Load;
  /** If all others here wait likewise, the foremost waits for a batch. */
  readonly isForCompany = true;

  constructor(entity: Entity) {
    this.load = new Load(entity);
  }

  get task(): Actor {
    return this.load.entity.task as Actor;
  }

  describe(): string {
    return "its turn to leave";
  }

  movesAlong(): boolean {
    return true;
  }

  obstacles(): Obstacle[] {
    return [(this.turn.ahead?.item ?? this).task];
  }

  withdraw(): void {}

  /** Lets the next one go, if it has only been waiting for this one. */
  giveWay(): void {
    const { line, ahead, behind } = this.turn;
    if (line === undefined) return;
    this.turn.leave();
    if (ahead === undefined && behind !== undefined && behind.item.task.awaiting === behind.item)
      wake(behind.item.task);
  }
}

function passageOf(entity: Entity): Passage {
  entity.passage ??= new Passage(entity);
  return entity.passage as Passage;
}

export interface Conveyor {
  readonly belt: Belt;
  /** As the belt measures it. */
  readonly sizeOf: (type: EntityType) => number;
}

export class Lane implements UnitLane, UnitObserver {
  readonly #procession = new WaitingLine<Passage>();
  #displaced = 0;
  stoppedAt: number | undefined = undefined;

  constructor(
    readonly unit: LocationUnit,
    readonly length: number,
    readonly conveyor: Conveyor | undefined,
  ) {}

  /** None until the entity has begun to move here. */
  passageBegun(entity: Entity): Passage | undefined {
    const passage = entity.passage as Passage | undefined;
    return passage?.lane === this && passage.id === entity.id ? passage : undefined;
  }

  beginPassage(task: Actor, site: Site): Passage {
    const entity = entityOf(task);
    const passage = passageOf(entity);
    passage.lane = this;
    passage.id = entity.id;
    passage.site = site;
    passage.isExplicit = false;
    const keepsOrder = entity.place !== undefined && this.unit.discipline !== undefined;
    if (keepsOrder) this.#procession.insert(passage.turn, 0, task.sim.nextOrder());
    return passage;
  }

  get coverage(): number | undefined {
    const belt = this.conveyor?.belt;
    return belt && belt.space.value / belt.length;
  }

  get heldUp(): number {
    return this.conveyor?.belt.heldUp ?? 0;
  }

  carries(task: Actor): boolean {
    return this.passageBegun(entityOf(task))?.site === task.site;
  }

  admits(type: EntityType): boolean {
    const { conveyor } = this;
    return this.#displaced === 0 && (conveyor === undefined || conveyor.belt.hasRoomFor(conveyor.sizeOf(type)));
  }

  entered(task: Actor): void {
    const entity = entityOf(task);
    const passage = passageOf(entity);
    passage.lane = undefined;
    this.conveyor?.belt.putOn(passage.load, this.conveyor.sizeOf(entity.type));
  }

  restored(): void {
    if (--this.#displaced > 0) return;
    this.stoppedAt = undefined;
    this.conveyor?.belt.setFrozen(false);
  }

  left(entity: Entity): void {
    // Only one that is displaced gives up its place while its time stands still.
    if ((entity.task as Actor).frozen > 0) {
      if (this.#displaced++ > 0) return;
      this.stoppedAt = this.unit.location.sim.clock;
      this.conveyor?.belt.setFrozen(true);
      return;
    }
    const passage = passageOf(entity);
    // Only a batch, as it is formed, takes others out of its own unit.
    const batch = this.unit.location.sim.current?.entity;
    if (batch?.place === this.unit && this.passageBegun(entity) !== undefined) {
      this.#bequeath(passage, batch);
      return;
    }
    passage.lane = undefined;
    passage.giveWay();
    this.conveyor?.belt.takeOff(passage.load);
    this.unit.onWork?.(this.unit.operating > 0);
  }

  /** A batch has travelled if a member has. It has the turn of the foremost, and the room of all. */
  #bequeath(passage: Passage, batch: Entity): void {
    const joint = this.passageBegun(batch);
    if (joint === undefined) {
      passage.load.entity.passage = undefined;
      passage.load.entity = batch;
      passage.load.isGathering = undefined;
      passage.id = batch.id;
      passage.isExplicit = false;
      batch.passage = passage;
      return;
    }
    if (passage.turn.order < joint.turn.order) {
      [passage.turn, joint.turn] = [joint.turn, passage.turn];
      passage.turn.item = passage;
      joint.turn.item = joint;
    }
    passage.lane = undefined;
    passage.giveWay();
    this.conveyor?.belt.merge(passage.load, joint.load);
  }
}
