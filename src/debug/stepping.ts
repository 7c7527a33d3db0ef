// A step follows one entity, or one downtime or other process, across its waits. Whatever else runs meanwhile is passed over.
import { isAlive } from "../model/events/listen.js";
import { type Frame, type Life, lifeOf } from "../model/probes/frames.js";
import type { Actor } from "../model/runtime/plant/actor.js";
import type { Entity } from "../model/runtime/plant/entity.js";

export type Stride = "in" | "over" | "out";

export class Step {
  readonly #stride: Stride;
  readonly #task: Actor;
  /** Logic goes on with another entity after COMBINE, and an entity with another actor after ROUTE. Both are followed. */
  readonly #life: Life | undefined;
  readonly #id: number | undefined;
  readonly #entities: readonly Entity[];
  readonly #origin: Frame | undefined;

  constructor(task: Actor, stride: Stride) {
    this.#stride = stride;
    this.#task = task.principal;
    this.#life = lifeOf(task.principal);
    this.#id = task.entity?.id;
    this.#entities = task.sim.tasks.items.flatMap(({ entity }) => (entity && entity.id === this.#id ? entity : []));
    this.#origin = lifeOf(task)?.frame;
  }

  follows({ task }: Frame): boolean {
    return lifeOf(task.principal) === this.#life || (this.#id !== undefined && task.entity?.id === this.#id);
  }

  /** For a frame that it follows. */
  endsAt(frame: Frame): boolean {
    if (this.#stride === "in") return true;
    if (frame === this.#origin) return this.#stride === "over";
    let { caller } = frame;
    while (caller && caller !== this.#origin) caller = caller.caller;
    return caller === undefined;
  }

  /** The actor that is followed, unless it has ended and its entity has left. */
  get survivor(): Actor | undefined {
    if (lifeOf(this.#task) === this.#life && isAlive(this.#task)) return this.#task;
    return this.#entities.find(({ id, task }) => id === this.#id && task && isAlive(task))?.task;
  }
}
