// The routing rules that choose among destinations with room. Each block has its own, with whatever it remembers.

import type { Actor } from "../../plant/actor.js";
import type { Location } from "../../plant/location.js";
import type { Leg } from "../../plant/records.js";
import { anyOf, longestEmpty } from "../decisions/decisions.js";
import { isAvailable, type Preference } from "./choice.js";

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
