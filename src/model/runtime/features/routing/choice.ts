// A claim that waits for room at any of several destinations, and the routing rules that choose among those with room.
// Each block has a rule of its own, with whatever that remembers.
import { Ticket } from "../../kernel/waiting-line.js";
import type { Actor, Obstacle } from "../../plant/actor.js";
import { type Chooser, type Claim, type Enlistment, outputOf, queueFor, takeLeg } from "../../plant/claims.js";
import { type Activity, blocked } from "../../plant/entity.js";
import { Location } from "../../plant/location.js";
import { hasPlaceFor, reserveGranted } from "../../plant/occupancy.js";
import type { Leg } from "../../plant/records.js";
import type { Simulation } from "../../plant/simulation.js";
import { anyOf, longestEmpty } from "../decisions/decisions.js";
import { entranceOf, Gate } from "../decisions/entrance.js";

/** A routing rule: which of the main lines that have room an entity takes. */
interface Preference {
  /** The caller must take the leg that this returns. `order` is the age of the claim. */
  pick(task: Actor, legs: readonly Leg[], order: number): Leg | undefined;
  /** For a rule that needs more of a destination than room: whether it has that now. */
  isOpen?(location: Location): boolean;
}

function isAvailable(task: Actor, leg: Leg, order: number): boolean {
  return leg.location === undefined || hasPlaceFor(leg.location, leg.priority, order, outputOf(task, leg));
}

export function namesOf(legs: readonly Leg[]): string {
  return [...new Set(legs.flatMap(({ location }) => location?.name ?? []))].join(" or ");
}

function linesAbove(legs: readonly Leg[], leg: Leg): Leg[] {
  return legs.slice(0, legs.indexOf(leg));
}

/** Keeps the line of those who will take a BACKUP to EXIT, the only way in which an entity can wait for it. */
class ExitLine {
  readonly location: Location;

  constructor(sim: Simulation) {
    this.location = new Location(sim, "EXIT", 0, 1);
  }
}

/** A claim's ticket at one of its destinations. */
class Application implements Enlistment {
  next: Enlistment | undefined = undefined;

  constructor(
    readonly ticket: Ticket<Claim>,
    readonly spares: Application[],
  ) {}

  leave(): void {
    this.ticket.leave();
    this.spares.push(this);
  }
}

export class Choice implements Chooser {
  readonly #spares: Application[] = [];

  /** Without a `preference`, only the ALT and BACKUP lines are for room. */
  constructor(
    readonly preference: Preference | undefined,
    readonly hasFallbacks: boolean,
  ) {}

  secure({ task, legs = [], order }: Claim): boolean {
    const leg = this.hasFallbacks
      ? this.pickWithFallbacks(task, legs, order)
      : this.preference?.pick(task, legs, order);
    if (leg === undefined) return false;
    const unit = leg.location && reserveGranted(leg.location, leg.priority, order, outputOf(task, leg));
    if (leg.location !== undefined && unit === undefined) return false;
    takeLeg(task, leg, unit);
    return true;
  }

  pickWithFallbacks(task: Actor, legs: readonly Leg[], order: number): Leg | undefined {
    const main = legs.filter(({ line }) => !line.fallback);
    const isOpen = (leg: Leg): boolean =>
      leg.line.fallback === "alt" || linesAbove(legs, leg).every(({ location }) => location?.isDown);
    return (
      this.preference?.pick(task, main, order) ??
      legs.slice(main.length).find((leg) => isOpen(leg) && isAvailable(task, leg, order))
    );
  }

  enlist(claim: Claim): Activity {
    for (const leg of this.needingRoom(claim)) {
      const application = this.#spares.pop() ?? new Application(new Ticket(claim), this.#spares);
      const { ticket } = application;
      ticket.item = claim;
      application.next = claim.enlistments;
      claim.enlistments = application;
      const isGated = leg.line.fallback ? leg.line.fallback === "backup" : this.preference?.isOpen !== undefined;
      if (isGated || leg.location === undefined) this.queueAtGate(ticket, leg);
      else queueFor(leg.location, ticket, leg.priority);
    }
    return blocked;
  }

  queueAtGate(ticket: Ticket<Claim>, leg: Leg): void {
    const { task, legs = [] } = ticket.item;
    const location = leg.location ?? task.sim.part(ExitLine).location;
    const entrance = entranceOf(location);
    const above = leg.line.fallback && linesAbove(legs, leg).map((main) => main.location as Location);
    const gate = above
      ? entrance.gate(above.map(({ index }) => index).join(), () => backupGate(location, above))
      : entrance.gate(this, () => new Gate(() => this.preference?.isOpen?.(location) ?? true));
    entrance.insert(ticket, leg.priority, gate);
    location.reconsiderPreemption();
  }

  needingRoom({ legs = [] }: Claim): readonly Leg[] {
    if (!this.hasFallbacks) return legs;
    // EXIT is never down, so a BACKUP below it never opens.
    const mayOpen = (leg: Leg): boolean =>
      leg.line.fallback !== "backup" || linesAbove(legs, leg).every(({ location }) => location !== undefined);
    return legs.filter((leg) => (leg.line.fallback ? mayOpen(leg) : this.preference !== undefined));
  }

  withdraw(claim: Claim): void {
    withdrawEverywhere(claim);
  }

  describe(claim: Claim): string {
    const rooms = namesOf(this.needingRoom(claim));
    return this.preference?.isOpen ? `an empty ${rooms}` : rooms && `room at ${rooms}`;
  }

  obstacles(claim: Claim): Obstacle[] {
    return this.needingRoom(claim).flatMap(({ location }) => location ?? []);
  }
}

export function withdrawEverywhere(claim: Claim): void {
  for (let held = claim.enlistments; held !== undefined; ) {
    const { next } = held;
    held.leave();
    held = next;
  }
  claim.enlistments = undefined;
  const legs = claim.legs as readonly Leg[];
  for (let index = 0; index < legs.length; index++) (legs[index] as Leg).location?.unsettle();
}

function backupGate(backup: Location, above: readonly Location[]): Gate {
  for (const location of above) location.backups = [...(location.backups ?? []), backup];
  return new Gate(() => above.every(({ isDown }) => isDown));
}

export function chooseBy(preference: Preference, hasFallbacks: boolean): Chooser {
  return new Choice(preference, hasFallbacks);
}

function allAvailable(task: Actor, legs: readonly Leg[], order: number): Leg[] {
  return legs.filter((leg) => isAvailable(task, leg, order));
}

function roomAt({ location }: Leg): number {
  return location ? location.spareCapacity : Infinity;
}

/** FIRST. */
export function preferFirst(): Preference {
  return {
    pick(task, legs, order) {
      for (const leg of legs) if (isAvailable(task, leg, order)) return leg;
      return undefined;
    },
  };
}

/** MOST. */
export function preferRoomiest(): Preference {
  return {
    pick(task, legs, order) {
      let best: Leg | undefined;
      for (const leg of legs) if (roomAt(leg) > (best ? roomAt(best) : 0) && isAvailable(task, leg, order)) best = leg;
      return best;
    },
  };
}

/** TURN, and FULL, which stays with a destination until it has filled it. */
export function preferInTurn(staysUntilFull: boolean): Preference {
  let turn = 0;
  return {
    pick(task, legs, order) {
      for (let offset = 0; offset < legs.length; offset++) {
        const index = (turn + offset) % legs.length;
        const leg = legs[index] as Leg;
        if (!isAvailable(task, leg, order)) continue;
        turn = staysUntilFull && roomAt(leg) > 1 ? index : index + 1;
        return leg;
      }
      return undefined;
    },
  };
}

/** RANDOM. */
export function preferAny(): Preference {
  return { pick: (task, legs, order) => anyOf(allAvailable(task, legs, order), task.sim) };
}

/** LU, to which EXIT has always been empty. */
export function preferLongestEmpty(): Preference {
  const placeOf = ({ location }: Leg): Pick<Location, "taken" | "vacatedAt"> => location ?? { taken: 0, vacatedAt: 0 };
  return { pick: (task, legs, order) => longestEmpty(allAvailable(task, legs, order), placeOf, roomAt) };
}

/** EMPTY, which keeps to the destination that it is filling. */
export function preferEmpty(): Preference {
  let filling: Location | undefined;
  const isOpen = (location: Location | undefined): boolean => !location || location.taken === 0 || location === filling;
  return {
    isOpen,
    pick(task, legs, order) {
      if (filling?.spareCapacity === 0) filling = undefined;
      const open = allAvailable(task, legs, order).filter(({ location }) => isOpen(location));
      const leg = open.find(({ location }) => location && location === filling) ?? open[0];
      if (!leg) return undefined;
      filling = roomAt(leg) > 1 ? leg.location : undefined;
      filling?.unsettle();
      return leg;
    },
  };
}
