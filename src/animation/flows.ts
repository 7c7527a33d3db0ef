import { type Flow, outside } from "../model/drawing.js";
import type { Listener } from "../model/runtime/plant/changes.js";
import type { Entity } from "../model/runtime/plant/entity.js";
import type { Location } from "../model/runtime/plant/location.js";
import type { Simulation } from "../model/runtime/plant/simulation.js";
import { Period } from "../model/runtime/results/period.js";

export function indexInCast(location: Location | undefined): number {
  return location === undefined ? outside : location.index - 1;
}

/** Counts the entities that come in, that go from one location to another, and that exit, over the time measured. */
export class FlowCounter {
  readonly #counts = new Map<number, number>();
  /** Of those in move logic, which count as being where they are bound. */
  readonly #origins = new Map<Entity, number>();
  readonly #base: number;
  /** Those made in this event that have not been put anywhere. */
  readonly #newcomers: Entity[] = [];

  constructor(sim: Simulation) {
    this.#base = sim.locations.length + 1;
    sim.part(Period).ledgers.push({ restart: () => this.#counts.clear(), report() {} });
  }

  get flows(): Flow[] {
    const base = this.#base;
    return [...this.#counts].map(([key, count]) => ({ from: Math.floor(key / base) - 1, to: (key % base) - 1, count }));
  }

  readonly listener: Listener = (kind, subject) => {
    switch (kind) {
      case "create":
        if (subject.place === undefined) this.#newcomers.push(subject);
        break;
      case "seat":
        if (this.#newcomers.at(-1) !== subject) break;
        this.#newcomers.pop();
        if (subject.berth === undefined) this.#count(outside, indexInCast(subject.place?.location));
        break;
      case "depart":
        this.#origins.set(subject, indexInCast(subject.task?.here?.location));
        break;
      case "land":
        this.#land(subject);
        break;
      case "settle":
        if (this.#newcomers.length > 0) this.#newcomers.length = 0;
        break;
    }
  };

  #land(entity: Entity): void {
    const { task } = entity;
    const from = this.#origins.get(entity) ?? indexInCast(task?.here?.location);
    this.#origins.delete(entity);
    this.#count(from, indexInCast(task?.leg?.location));
  }

  #count(from: number, to: number): void {
    const key = (from + 1) * this.#base + to + 1;
    this.#counts.set(key, (this.#counts.get(key) ?? 0) + 1);
  }
}
