import type { Entity, Tenancy } from "../../plant/entity.js";
import { countPlaces, reserveIn, seat } from "../../plant/occupancy.js";

/**
 * Places in a unit that are not held one each: the several that a batch was formed in, or the one that pieces share.
 * A place is given up once there is no sharer left to need it.
 */
class Berth implements Tenancy {
  places = 1;
  sharers = 1;

  /** `entrant` came in by itself. The others were produced here, and cannot be preempted here. */
  constructor(public entrant: Entity | undefined) {}

  leave(entity: Entity): number {
    entity.berth = undefined;
    if (entity === this.entrant) this.entrant = undefined;
    const freed = Math.max(0, this.places - --this.sharers);
    this.places -= freed;
    return freed;
  }

  protects(entity: Entity): boolean {
    return this.entrant !== entity || this.sharers > 1;
  }
}

/** Puts an entity that was produced here in the places of an occupant, if that has any. */
export function sharePlace(occupant: Entity, entity: Entity): void {
  if (occupant.place === undefined) return;
  occupant.berth ??= new Berth(occupant);
  (occupant.berth as Berth).sharers++;
  entity.berth = occupant.berth;
  entity.priority = occupant.priority;
  entity.entryOrder = occupant.entryOrder;
  seat(entity, occupant.place, 0);
}

/** Gives a batch the places that its members have just left. */
export function widenBerth({ place, berth }: Entity, places: number): void {
  if (place === undefined) return;
  (berth as Berth).places += places;
  reserveIn(place, places);
  countPlaces(place, places);
}
