// Conveyors that do not accumulate, and stop and start as one.
import { Fault, type Site } from "../../kernel/fault.js";
import type { Obstacle } from "../../plant/actor.js";
import type { Listener } from "../../plant/changes.js";
import { listenToChanges } from "../../plant/hooks.js";
import type { Location, LocationUnit } from "../../plant/location.js";
import type { Simulation } from "../../plant/simulation.js";
import type { Belt, SharedDrive } from "./belt.js";
import type { Track } from "./track.js";

class Drive implements SharedDrive {
  /** Those that keep it standing. */
  readonly #brakes = new Set<Belt>();

  constructor(readonly belts: readonly Belt[]) {}

  get isRunning(): boolean {
    return this.#brakes.size === 0;
  }

  review(changed: Belt): void {
    const wasRunning = this.isRunning;
    if (changed.restingLoad !== undefined || changed.isFrozen || changed.unit.isDown) this.#brakes.add(changed);
    else this.#brakes.delete(changed);
    if (this.isRunning === wasRunning) return;
    for (const belt of this.belts) {
      const { unit } = belt;
      belt.followDrive();
      belt.showRiders();
      unit.onWork?.(unit.operating > 0);
      // Room at its start is a matter of time again.
      if (!wasRunning) unit.location.unsettle();
    }
  }

  obstacles(): Obstacle[] {
    return Array.from(this.#brakes, ({ restingLoad, isFrozen, unit }) =>
      isFrozen || restingLoad === undefined ? unit.location : (restingLoad.entity.task as Obstacle),
    );
  }
}

function beltOf({ track }: LocationUnit): Belt | undefined {
  return (track as Track | undefined)?.conveyor?.belt;
}

/** A belt that goes down while it is empty has no load to tell it so. */
class Outages {
  constructor(sim: Simulation) {
    const hear: Listener = (kind, subject) => {
      const belt = kind === "service" ? beltOf(subject) : undefined;
      belt?.sharedDrive?.review(belt);
    };
    sim.starters.push(() => listenToChanges(sim, hear));
  }
}

export function severalUnits(name: string): string {
  return `Conveyors with one drive have one unit each, and ${name} has more.`;
}

/** `driven_by`. The locations are conveyors that do not accumulate. */
export function shareDrive(sim: Simulation, conveyors: readonly Location[], site: Site): void {
  const multiple = conveyors.find(({ units }) => units.length > 1);
  if (multiple) throw new Fault("invalid-clause", severalUnits(multiple.name), site);
  const drive = new Drive(conveyors.map(({ firstUnit }) => beltOf(firstUnit as LocationUnit) as Belt));
  for (const belt of drive.belts) belt.sharedDrive = drive;
  sim.part(Outages);
}
