// Lets WAIT UNTIL test CONTENTS(), FREECAP() and FREEUNITS(). It listens to the plant, which need not know of it.
import type { Listener } from "../../plant/changes.js";
import { listenToChanges } from "../../plant/hooks.js";
import type { Location } from "../../plant/location.js";
import type { Resource } from "../../plant/resource.js";
import type { Simulation } from "../../plant/simulation.js";
import type { Watched } from "../../plant/variable.js";
import { DowntimeRows } from "../downtimes/occurrence.js";

type Facility = Location | Resource;

/** Stands for the counts of some locations or resources, among what a condition reads. */
class Gauge implements Watched {
  signal: Watched["signal"] = undefined;

  constructor(readonly facilities: readonly Facility[]) {}

  get writers(): Watched["writers"] {
    return this.facilities.some(mayChangeUnprompted) ? undefined : "entities";
  }
}

/** Whether a downtime, an absence or other logic without an entity may change its counts. */
function mayChangeUnprompted(facility: Facility): boolean {
  if (facility.contest !== undefined) return true;
  if ("capacity" in facility) return false;
  const { sim, units } = facility;
  return sim.expectsCaptures ?? units.some((unit) => sim.part(DowntimeRows).toCome(unit).length > 0);
}

class Gauges {
  readonly #byFacility = new Map<Facility | undefined, Gauge>();
  /** For a facility that only the run can tell, as in `LOC(n)`. */
  #ofAny: Gauge | undefined = undefined;

  constructor(readonly sim: Simulation) {
    sim.starters.push(() => listenToChanges(sim, this.#hear));
  }

  of(facility: Facility | undefined): Gauge {
    const { locations, resources } = this.sim;
    const gauge = this.#byFacility.get(facility) ?? new Gauge(facility ? [facility] : [...locations, ...resources]);
    this.#byFacility.set(facility, gauge);
    if (facility === undefined) this.#ofAny = gauge;
    return gauge;
  }

  // Nothing tells of a place being claimed. But its entity then departs or is seated at that instant, and a
  // condition is tested only after the event.
  readonly #hear: Listener = (kind, subject) => {
    if (kind === "seat" || kind === "unseat" || kind === "rename") this.#raise(subject.place?.location);
    else if (kind === "depart") this.#raise(subject.task?.target?.location);
    else if (kind === "occupy" || kind === "surrender") this.#raise(subject.unit.resource);
    else if (kind === "service") this.#raise(subject.location);
  };

  #raise(facility: Facility | undefined): void {
    if (facility === undefined) return;
    this.#byFacility.get(facility)?.signal?.raise();
    this.#ofAny?.signal?.raise();
  }
}

/** Without a facility, it is for all of them. */
export function gaugeOf(sim: Simulation, facility?: Facility): Watched {
  return sim.part(Gauges).of(facility);
}
