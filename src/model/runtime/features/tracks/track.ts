// A track is one unit of a queue with a length, or of a conveyor. It knows who has travelled along it, in which order.

import { Fault, type Site } from "../../kernel/fault.js";
import { numberText } from "../../kernel/numbers.js";
import { snapped } from "../../kernel/time.js";
import { Ticket, WaitingLine } from "../../kernel/waiting-line.js";
import { type Actor, type Obstacle, type Wait, wake } from "../../plant/actor.js";
import { type Entity, type EntityType, entityOf } from "../../plant/entity.js";
import { attach, observe, type UnitObserver, type UnitTrack } from "../../plant/hooks.js";
import type { Location, LocationUnit } from "../../plant/location.js";
import type { LocationFigures } from "../../results/figures.js";
import { Period } from "../../results/period.js";
import { aboveZero, entitySize, ticksToCover } from "../sizes/sizes.js";
import { Belt, Load } from "./belt.js";

/** An entity's way along a track. It stays with the entity, so that travelling allocates nothing. */
export class Passage implements Wait {
  /** From when it begins to move until it leaves. One that takes up no place never leaves, hence the `id`. */
  track: Track | undefined = undefined;
  id = 0;
  site: Site = 0;
  /** Whether a MOVE has asked for it. */
  isExplicit = false;
  /** Its place among those who may not pass each other, until it comes to its routing. */
  turn = new Ticket<Passage>(this);
  readonly load: Load;
  /** If all others here wait likewise, the foremost waits for a batch. */
  readonly isForCompany = true;
  readonly movesAlong = true;

  constructor(entity: Entity) {
    this.load = new Load(entity);
  }

  get task(): Actor {
    return this.load.entity.task as Actor;
  }

  describe(): string {
    return "its turn to leave";
  }

  obstacles(): Obstacle[] {
    return [(this.turn.ahead?.item ?? this).task];
  }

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

interface Conveyor {
  readonly belt: Belt;
  /** As the belt measures it. */
  readonly sizeOf: (type: EntityType) => number;
}

export class Track implements UnitTrack, UnitObserver {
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
    return passage?.track === this && passage.id === entity.id ? passage : undefined;
  }

  beginPassage(task: Actor, site: Site): Passage {
    const entity = entityOf(task);
    const passage = passageOf(entity);
    passage.track = this;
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

  countUnlisted(type: EntityType | undefined): number {
    return this.stoppedAt === undefined ? (this.conveyor?.belt.followers.countOf(type) ?? 0) : 0;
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
    passage.track = undefined;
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
    passage.track = undefined;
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
    passage.track = undefined;
    passage.giveWay();
    this.conveyor?.belt.merge(passage.load, joint.load);
  }
}

function layTrack(unit: LocationUnit, length: number, conveyor: Conveyor | undefined): void {
  const track = new Track(unit, length, conveyor);
  attach(unit, "track", track);
  observe(unit, track);
}

export function layQueue({ name, units }: Location, length: number, site: Site): void {
  aboveZero(length, `The length of ${name}`, site);
  for (const unit of units) layTrack(unit, length, undefined);
}

interface ConveyorRow {
  readonly length: number;
  readonly speed: number;
  readonly accumulates: boolean;
  /** The side of an entity that lies along it. */
  readonly side: "length" | "width";
  readonly site: Site;
}

export function tooLongFor(conveyor: string, length: number, entity: string, side: string, size: number): string {
  const [needed, available] = [size, length].map(numberText);
  return `${entity} has a ${side} of ${needed}, and does not fit on ${conveyor}, which is ${available} long.`;
}

export function layConveyor(location: Location, { length, speed, accumulates, side, site }: ConveyorRow): void {
  const { sim, name } = location;
  aboveZero(length, `The length of ${name}`, site);
  aboveZero(speed, `The speed of ${name}`, site);
  const span = aboveZero(snapped(ticksToCover(length, speed)), `The length of ${name} over its speed`, site);
  if (span > Number.MAX_SAFE_INTEGER) throw new Fault("out-of-range", `A ride on ${name} would take centuries.`, site);
  const sizes: number[] = [];
  function measure(type: EntityType): number {
    const size = entitySize(sim, type, side);
    if (size > length) throw new Fault("load-too-long", tooLongFor(name, length, type.name, side, size), site);
    sizes[type.index] = snapped(ticksToCover(size, speed));
    return sizes[type.index] as number;
  }
  const sizeOf = (type: EntityType): number => sizes[type.index] ?? measure(type);
  const belts = location.units.map((unit) => new Belt(unit, span, accumulates));
  for (const belt of belts) layTrack(belt.unit, length, { belt, sizeOf });
  attach(
    location,
    "spaceUsed",
    (units) => units.reduce((sum, { index }) => sum + (belts[index] as Belt).space.area(sim.clock), 0) / span,
  );
  sim.part(Period).ledgers.push({
    restart() {
      for (const { space } of belts) space.restart(sim.clock);
    },
    report({ locations }) {
      (locations[name] as LocationFigures).conveyorLength = length;
    },
  });
}
