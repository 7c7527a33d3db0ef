// What an entity is waiting for, as a film tells it.
import { Collection } from "../model/runtime/features/assembly/calls.js";
import { type Actor, inRide, type Wait } from "../model/runtime/plant/actor.js";
import { Location } from "../model/runtime/plant/location.js";
import { Resource } from "../model/runtime/plant/resource.js";
import type { EntityCue } from "./film.js";
import { indexInCast } from "./flows.js";

type Waiting = Pick<EntityCue, "waitsFor" | "wantsPlaces" | "wantsResources">;

export const notWaiting: Waiting = { waitsFor: undefined, wantsPlaces: undefined, wantsResources: undefined };

/** `owners` are the entity's actor and then its helpers. */
export function waitingOf(owners: readonly Actor[]): Waiting {
  const { frozen, timing, here } = owners[0] as Actor;
  const holdings = owners.flatMap((owner) => owner.holdings ?? []);
  const approach = holdings.find(({ isOwned, unit }) => isOwned && unit.approach)?.unit.approach;
  if (approach) return { ...notWaiting, waitsFor: approach.describe() };
  if (frozen > 0) {
    const lost = holdings.filter(({ isOwned }) => !isOwned).map(({ unit }) => unit);
    const names = lost.map(({ name }) => name).join(" and ") || here?.name;
    const wanted = lost.length > 0 ? lost.map(({ resource }) => resource) : [here?.location];
    return { waitsFor: `${names}, after a preemption`, ...indexesOf(wanted) };
  }
  const waits = timing === inRide ? [] : owners.flatMap(waitInProgress);
  if (waits.length === 0) return notWaiting;
  // The size of a batch so far, and who is in the way on a path, change without a word to the one who waits.
  const texts = waits.map((wait) => wait.describe().replace(/, with [\d,]+ there$|, taken by .*/, ""));
  return { waitsFor: texts.join(" and ") || undefined, ...indexesOf(waits.flatMap((wait) => wait.obstacles() ?? [])) };
}

/** One that is scheduled has been served, unless that event is the end of a LOAD's time. */
function waitInProgress({ awaiting, isScheduled }: Actor): Wait | [] {
  return awaiting && (!isScheduled || awaiting instanceof Collection) ? awaiting : [];
}

function indexesOf(wanted: readonly unknown[]): Omit<Waiting, "waitsFor"> {
  const distinct = [...new Set(wanted)];
  const places = distinct.filter((each) => each instanceof Location).map(indexInCast);
  const resources = distinct.filter((each) => each instanceof Resource).map(({ index }) => index - 1);
  return {
    wantsPlaces: places.length > 0 ? places : undefined,
    wantsResources: resources.length > 0 ? resources : undefined,
  };
}
