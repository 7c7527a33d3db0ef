// The M/M/1 queue of models.js in SIM.JS, whose facilities keep their own figures.
import { createRequire } from "node:module";

// It is written for browsers, and exports only to `window`.
globalThis.window = {};
createRequire(import.meta.url)("simjs");
const { Entity, Facility, Random, Sim } = window.Sim;
delete globalThis.window;

export function runQueue(jobs, seed) {
  const sim = new Sim();
  const desk = new Facility("Desk");
  const random = new Random(seed);

  class Source extends Entity {
    start(left = jobs) {
      this.useFacility(desk, random.exponential(1 / 0.8));
      if (left > 1) this.setTimer(random.exponential(1)).done(() => this.start(left - 1));
    }
  }

  sim.addEntity(Source);
  sim.simulate(Infinity);
  return { timeInSystem: desk.systemStats().durationSeries.average(), working: desk.usage() / sim.time() };
}
