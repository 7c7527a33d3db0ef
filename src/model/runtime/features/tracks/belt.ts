// Where the loads of one conveyor are. Distances are in ticks: the time that the belt takes to cover them.
//
// No load is ever moved. A rider knows how far it lags behind the belt's odometer, which gives its place if nothing has
// held it up; otherwise it is closed up behind the first rider. So only the first and the last are ever looked at, and
// a load costs the same however many there are.
import { Alarm } from "../../kernel/events.js";
import type { Site } from "../../kernel/fault.js";
import { Level } from "../../kernel/level.js";
import { levelOf } from "../../kernel/priority.js";
import { type Actor, inRide, inWait, type Obstacle, startTimer, type Wait } from "../../plant/actor.js";
import { countTime, type Entity, type EntityType } from "../../plant/entity.js";
import type { LocationUnit } from "../../plant/location.js";
import { countPlaces, reserveIn } from "../../plant/occupancy.js";

export class Load {
  size = 0;
  /** While it rides: the odometer less the place of its front, as of the last time that it was held up. */
  lag = 0;
  behind: Load | undefined = undefined;
  /** The next of its `Followers`. */
  follower: Load | undefined = undefined;
  /** When its ride began, and its entity's times then. */
  startedAt = 0;
  operatingTimeAtStart = 0;
  waitingTimeAtStart = 0;
  /** Once it has arrived. */
  tail = 0;
  /** Whether it waits for those behind it to make up a batch. */
  isGathering: (() => boolean) | undefined = undefined;

  constructor(public entity: Entity) {}
}

/** Stops and starts several belts as one. */
export interface SharedDrive {
  readonly isRunning: boolean;
  /** Hears that a belt may have begun or ceased to keep it standing. */
  review(belt: Belt): void;
  /** What keeps it standing. */
  obstacles(): Obstacle[];
}

/** The loads are, from the end back: those that have arrived, the riders, and one that has not begun to move. */
export class Belt implements Wait {
  readonly movesAlong = true;
  /** The length that its loads cover. */
  readonly space = new Level();
  declare sharedDrive?: SharedDrive;
  #count = 0;
  readonly #arrived: Load[] = [];
  #first: Load | undefined = undefined;
  #last: Load | undefined = undefined;
  #starter: Load | undefined = undefined;
  readonly followers: Followers;
  /** The sizes of the riders together, and of all loads. */
  #packed = 0;
  #covered = 0;

  #isFrozen = false;
  #isRunning = true;
  #haltedAt = 0;
  #timeHalted = 0;
  #isShownRunning = true;
  readonly #arrival = new Alarm(() => this.#arrive());
  readonly #clearance = new Alarm(() => this.unit.location.unsettle());

  constructor(
    readonly unit: LocationUnit,
    readonly length: number,
    readonly accumulates: boolean,
  ) {
    this.followers = new Followers(unit);
  }

  get heldUp(): number {
    return (this.#arrived.length > 0 || this.sharedDrive?.isRunning === false) && !this.#arrival.isScheduled
      ? this.#count - this.#arrived.length - Number(this.#starter !== undefined)
      : 0;
  }

  get isFrozen(): boolean {
    return this.#isFrozen;
  }

  /** One that stands at either end. */
  get restingLoad(): Load | undefined {
    return this.#arrived.at(-1) ?? this.#starter;
  }

  /** If room is only a matter of time, those who wait to enter are looked at again then. */
  hasRoomFor(size: number): boolean {
    const { unit } = this;
    if (this.#starter !== undefined || unit.taken > unit.contents.value) return false;
    const front = this.#frontAtStart(size);
    const needed = front - this.#slack;
    if (this.#wall - this.#packed < needed) return false;
    if (this.#last === undefined) return true;
    const tail = Math.min(this.#odometer - this.#last.lag - this.#last.size, this.#lead - this.#packed);
    if (tail >= needed) return true;
    const { sim } = unit.location;
    const isSooner = !this.#clearance.isScheduled || front - tail < sim.delayOf(this.#clearance) - this.#slack;
    if (this.#isRunning && isSooner) {
      sim.events.cancel(this.#clearance);
      sim.schedule(this.#clearance, front - tail);
    }
    return false;
  }

  putOn(load: Load, size: number): void {
    load.size = size;
    load.isGathering = undefined;
    this.#starter = load;
    this.#count++;
    this.#cover(size);
    this.#show(load, this.#frontAtStart(size), false);
    this.sharedDrive?.review(this);
  }

  /** Sets the load at the start riding. Its actor yields. */
  carry(task: Actor, site: Site): void {
    const load = this.#starter as Load;
    this.#starter = undefined;
    this.sharedDrive?.review(this);
    const front = this.#frontAtStart(load.size);
    load.lag = this.#odometer - front;
    const { entity } = load;
    countTime(entity, task.sim.clock);
    load.startedAt = task.sim.clock;
    load.operatingTimeAtStart = entity.operatingTime;
    load.waitingTimeAtStart = entity.waitingTime;
    this.#packed += load.size;
    if (this.#last === undefined) this.#first = load;
    else this.#last.behind = load;
    this.#last = load;
    task.site = site;
    task.awaiting = this;
    task.time = Infinity;
    task.residue = 0;
    startTimer(task, Infinity, inRide);
    this.followers.add(load);
    if (this.#first === load) this.#planArrival();
    this.unit.location.unsettle();
    this.#show(load, front, this.#isRunning);
  }

  /** The load has arrived, or has not begun to move. */
  takeOff(load: Load): void {
    if (this.#first !== undefined) this.#first.lag = this.#odometer - this.#lead;
    if (load === this.#starter) this.#starter = undefined;
    else if (load === this.#arrived.at(-1)) this.#arrived.pop();
    else this.#arrived.splice(this.#arrived.indexOf(load), 1);
    this.#count--;
    this.#cover(0 - load.size);
    this.#drive();
    if (this.accumulates && this.#first !== undefined) this.#show(this.#first, this.#lead, this.#isRunning);
    this.showRiders();
  }

  /** A batch covers the whole stretch that its members did. */
  merge(member: Load, batch: Load): void {
    const arrived = this.#arrived;
    const [own, joint] = [arrived.indexOf(member), arrived.indexOf(batch)];
    arrived[Math.max(own, joint)] = batch;
    arrived.splice(Math.min(own, joint), 1);
    batch.tail = Math.min(batch.tail, member.tail);
    batch.size += member.size;
    this.#count--;
  }

  /** For as long as `isGathering` holds, whoever closes up behind the load has arrived too. */
  gatherBehind(load: Load, isGathering: () => boolean): void {
    load.isGathering = isGathering;
    this.#planArrival();
  }

  /** While a downtime has the unit. */
  setFrozen(isFrozen: boolean): void {
    this.followers.setDisplaced(isFrozen);
    this.#isFrozen = isFrozen;
    this.#cover(0);
    this.#drive();
    this.showRiders();
  }

  /** Each load with the place of its front, from the end back. */
  *layout(): Generator<{ readonly entity: Entity; readonly front: number; readonly size: number }> {
    for (const { entity, tail, size } of this.#arrived) yield { entity, front: tail + size, size };
    for (const [{ entity, size }, front] of this.#riders()) yield { entity, front, size };
    const starter = this.#starter;
    if (starter) yield { entity: starter.entity, front: this.#frontAtStart(starter.size), size: starter.size };
  }

  describe(): string {
    const { name } = this.unit;
    if (this.#isFrozen) return `its turn at ${name}`;
    return this.sharedDrive ? `the drive of ${name} to start` : `the end of ${name} to clear`;
  }

  obstacles(): Obstacle[] | undefined {
    if (this.#isFrozen) return [this.unit.location];
    if (this.sharedDrive && !this.#isRunning && !this.#arrival.isScheduled) return this.sharedDrive.obstacles();
    const blocker = this.#arrived.at(-1)?.entity.task;
    return blocker === undefined || this.#arrival.isScheduled || this.#clearance.isScheduled ? undefined : [blocker];
  }

  /** Belts with one drive are parts of one line, on which a load must not jump ahead as it passes to the next. */
  #frontAtStart(size: number): number {
    return this.sharedDrive === undefined ? size : 0;
  }

  get #odometer(): number {
    return (this.#isRunning ? this.unit.location.sim.clock : this.#haltedAt) - this.#timeHalted;
  }

  /** How far the riders can get. */
  get #wall(): number {
    return this.#arrived.length > 0 ? (this.#arrived[this.#arrived.length - 1] as Load).tail : this.length;
  }

  /** The front of the first rider. */
  get #lead(): number {
    return Math.min(this.#odometer - (this.#first as Load).lag, this.#wall);
  }

  /** The rounding that places can have gathered, so that loads which fit on paper do fit. */
  get #slack(): number {
    return (this.unit.location.sim.clock + this.length) * (this.#count + 16) * Number.EPSILON;
  }

  #cover(change: number): void {
    this.#covered = this.#count > 0 ? this.#covered + change : 0;
    const within = this.sharedDrive === undefined ? this.#covered : Math.min(this.#covered, this.length);
    this.space.set(this.#isFrozen ? 0 : within, this.unit.location.sim.clock);
  }

  /** Starts or stops the belt, as need be. */
  #drive(): void {
    this.sharedDrive?.review(this);
    this.followDrive();
  }

  followDrive(): void {
    const { clock } = this.unit.location.sim;
    const runs = this.sharedDrive?.isRunning ?? (!this.#isFrozen && (this.accumulates || this.#arrived.length === 0));
    if (runs && !this.#isRunning) this.#timeHalted += clock - this.#haltedAt;
    else if (!runs && this.#isRunning) this.#haltedAt = clock;
    this.#isRunning = runs;
    this.#planArrival();
  }

  #planArrival(): void {
    const { sim } = this.unit.location;
    sim.events.cancel(this.#arrival);
    if (this.#first === undefined) return;
    const task = this.#first.entity.task as Actor;
    task.time = Infinity;
    const ahead = this.#arrived.at(-1);
    if (this.#isFrozen || (ahead !== undefined && ahead.isGathering === undefined)) return;
    const distance = this.#wall - this.#lead;
    // A load that is at the end when another belt stops the drive has arrived all the same.
    if (!this.#isRunning && distance > this.#slack) return;
    sim.schedule(this.#arrival, distance > this.#slack ? distance : 0);
    // Like any WAIT, a ride that ends at this instant is not preempted.
    task.time = this.#arrival.time;
  }

  #arrive(): void {
    const ahead = this.#arrived.at(-1);
    if (ahead !== undefined && !ahead.isGathering?.()) {
      ahead.isGathering = undefined;
      this.#planArrival();
      return;
    }
    const load = this.#first as Load;
    load.tail = this.#wall - load.size;
    this.#arrived.push(load);
    this.followers.remove(load);
    this.#first = load.behind;
    load.behind = undefined;
    if (this.#first === undefined) this.#last = undefined;
    this.#packed = this.#first === undefined ? 0 : this.#packed - load.size;
    this.#drive();
    endRide(load, this.sharedDrive === undefined ? load.tail : this.length);
    this.showRiders();
  }

  *#riders(): Generator<readonly [load: Load, front: number]> {
    let limit = this.#wall;
    for (let load = this.#first; load !== undefined; load = load.behind) {
      const front = Math.min(this.#odometer - load.lag, limit);
      yield [load, front];
      limit = front - load.size;
    }
  }

  /** Tells a listener of a start or a stop, unless it is undone at once. */
  showRiders(): void {
    if (!this.unit.location.sim.isFollowed || this.#isShownRunning === this.#isRunning) return;
    this.#isShownRunning = this.#isRunning;
    for (const [load, front] of this.#riders()) this.#show(load, front, this.#isRunning);
  }

  #show({ entity, size }: Load, front: number, moves: boolean): void {
    const { length } = this;
    const to = moves ? length : front;
    this.unit.location.sim.onChange?.("slide", {
      entity,
      from: front / length,
      to: to / length,
      duration: to - front,
      size: size / length,
    });
  }
}

/**
 * A stop need not touch a rider, so its times are worked out now: its travel is operation, and the rest waiting. They
 * start from those at its start, which makes them the same to the last bit whether or not a stop has touched it.
 */
function endRide({ entity, startedAt, operatingTimeAtStart, waitingTimeAtStart }: Load, travel: number): void {
  const task = entity.task as Actor;
  countTime(entity, task.sim.clock);
  entity.operatingTime = operatingTimeAtStart + (task.sim.clock - startedAt);
  const stood = entity.operatingTime - operatingTimeAtStart - travel;
  entity.operatingTime -= stood;
  entity.waitingTime = Math.max(0, waitingTimeAtStart + stood);
  if (task.awaiting instanceof Belt) task.awaiting = undefined;
  if (task.frozen === 0) {
    task.fire();
  } else {
    // It has lost a resource on the way, and goes on when that is back.
    task.timing = inWait;
    task.remaining = 0;
  }
}

/**
 * A downtime that preempts a conveyor displaces every load, which one by one would cost as much as the belt is long.
 *
 * Of the riders that hold nothing and have one level of priority, the foremost is the leader and the rest are followers.
 * Whoever can displace the leader can displace them, and they come back when it does. So they are left out of the
 * unit's list of occupants, and a stop takes them out of its counts all at once.
 */
class Followers {
  #count = 0;
  readonly #byType = new Map<EntityType, number>();
  /** The last rider of each level that can be followed. */
  readonly #lasts: (Load | undefined)[] = [];

  constructor(readonly unit: LocationUnit) {}

  countOf(type: EntityType | undefined): number {
    return type === undefined ? this.#count : (this.#byType.get(type) ?? 0);
  }

  /** For one that has just begun to ride. */
  add(rider: Load): void {
    const { occupants, location } = this.unit;
    const { entity } = rider;
    const { holdings, frozen } = entity.task as Actor;
    if (occupants === undefined || location.sim.isFollowed || holdings?.length || frozen > 0 || entity.berth) return;
    const level = levelOf(entity.priority);
    const ahead = this.#lasts[level];
    this.#lasts[level] = rider;
    if (ahead === undefined) return;
    ahead.follower = rider;
    occupants.remove(entity);
    this.#tally(entity, 1);
  }

  /** For the first rider, as it arrives. Its follower leads from now on. */
  remove(rider: Load): void {
    const { follower, entity } = rider;
    const level = levelOf(entity.priority);
    if (this.#lasts[level] === rider) this.#lasts[level] = undefined;
    if (follower === undefined) return;
    rider.follower = undefined;
    this.unit.occupants?.add(follower.entity);
    this.#tally(follower.entity, -1);
  }

  setDisplaced(areDisplaced: boolean): void {
    const { unit } = this;
    if (this.#count === 0) return;
    const sign = areDisplaced ? -1 : 1;
    countPlaces(unit, sign * this.#count);
    reserveIn(unit, sign * this.#count);
    for (const [type, count] of this.#byType) unit.location.countType(type, sign * count);
    unit.operating += sign * this.#count;
    unit.onWork?.(unit.operating > 0);
  }

  #tally({ type }: Entity, change: number): void {
    this.#count += change;
    this.#byType.set(type, (this.#byType.get(type) ?? 0) + change);
  }
}
