import type { Entity } from "./entity.js";

/**
 * Places in a unit that are not held one each: the several that a batch was formed in, or the one that pieces share.
 * A place is given up once there is no sharer left to need it.
 */
export class Berth {
  places = 1;
  sharers = 1;

  /** `entrant` came in by itself. The others were produced here, and cannot be preempted here. */
  constructor(public entrant: Entity | undefined) {}

  /** Returns how many places that frees. */
  leave(entity: Entity): number {
    entity.berth = undefined;
    if (entity === this.entrant) this.entrant = undefined;
    const freed = Math.max(0, this.places - --this.sharers);
    this.places -= freed;
    return freed;
  }
}

export function isImmune(entity: Entity): boolean {
  const { berth } = entity;
  return berth !== undefined && (berth.entrant !== entity || berth.sharers > 1);
}
