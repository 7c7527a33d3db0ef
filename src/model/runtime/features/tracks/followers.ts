// A downtime that preempts a conveyor displaces every load, and one by one that would cost as much as the belt is long.
//
// Of the riders that hold nothing and have one level of priority, the foremost is the leader and the rest are followers.
// Whoever can displace the leader can displace them, and they come back when it does. So they are left out of the
// unit's list of occupants, and a stop takes them out of its counts all at once.
import { levelOf } from "../../kernel/priority.js";
import type { Actor } from "../../plant/actor.js";
import type { Entity, EntityType } from "../../plant/entity.js";
import type { LocationUnit } from "../../plant/location.js";
import { countPlaces, reserveIn } from "../../plant/occupancy.js";

export interface Rider {
  readonly entity: Entity;
  /** The next that follows it. */
  follower: Rider | undefined;
}

export class Followers {
  #count = 0;
  readonly #byType = new Map<EntityType, number>();
  /** The last rider of each level that can be followed. */
  readonly #lasts: (Rider | undefined)[] = [];

  constructor(readonly unit: LocationUnit) {}

  /** For one that has just begun to ride. */
  add(rider: Rider): void {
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
  remove(rider: Rider): void {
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
