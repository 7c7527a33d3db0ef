// The M/M/1 queue of models.js in SimScript, whose queues keep their own figures.
import simscript from "simscript";

const { Entity, Exponential, Queue, Simulation } = simscript;

// It is written for browsers, and gives way to the page four times a second.
globalThis.requestAnimationFrame ??= setImmediate;

export function runQueue(jobs, seed) {
  const simulation = new Simulation();
  const [waiting, desk] = [new Queue("Queue"), new Queue("Desk", 1)];
  const service = new Exponential(0.8, 2 * seed);

  class Job extends Entity {
    async script() {
      this.enterQueueImmediately(waiting);
      await this.enterQueue(desk);
      this.leaveQueue(waiting);
      await this.delay(service.sample());
      this.leaveQueue(desk);
    }
  }

  return new Promise((resolve) => {
    simulation.starting.addEventListener(() =>
      simulation.generateEntities(Job, new Exponential(1, 2 * seed + 1), jobs),
    );
    simulation.finished.addEventListener(() =>
      resolve({ timeInSystem: waiting.averageDwell + desk.averageDwell, working: desk.utilization }),
    );
    simulation.start();
  });
}
