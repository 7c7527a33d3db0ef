// The state of everything at one time of a film.
import type { Cue, EntityCue, Film, ResourceCue } from "../film.js";

export class Scene {
  readonly entities = new Map<number, EntityCue>();
  readonly unitStates: string[] = [];
  readonly resources: ResourceCue[] = [];
  readonly variables: number[] = [];
  /** The times at which something changes, with both ends of the film. */
  readonly instants: readonly number[];
  time: number;
  /** The first cue that is not applied. */
  #next = 0;

  constructor(readonly film: Film) {
    this.instants = [...new Set([film.start, ...film.cues.map(({ time }) => time), film.end])];
    this.time = film.start;
    this.seek(film.start);
  }

  get isAtEnd(): boolean {
    return this.time >= this.film.end;
  }

  /** The last moment of a film with a closing is the end of the run. */
  get clock(): number {
    return this.isAtEnd && this.film.closing ? this.film.length : this.time;
  }

  /** Going back plays the cues again from the start, which takes milliseconds. */
  seek(wanted: number): void {
    const { cues, closing, start, end } = this.film;
    const time = Math.min(Math.max(wanted, start), end);
    if (time < this.time) this.#rewind();
    this.time = time;
    if (this.isAtEnd && closing) {
      this.#rewind();
      for (const cue of closing) this.#apply(cue);
      return;
    }
    while ((cues[this.#next]?.time ?? Infinity) <= time) this.#apply(cues[this.#next++] as Cue);
  }

  /** To the next or the previous instant. */
  step(direction: 1 | -1): void {
    const { instants, time } = this;
    this.seek(
      (direction > 0 ? instants.find((each) => each > time) : instants.findLast((each) => each < time)) ?? time,
    );
  }

  #rewind(): void {
    this.#next = 0;
    this.entities.clear();
  }

  #apply(cue: Cue): void {
    switch (cue.kind) {
      case "entity":
        this.entities.set(cue.id, cue);
        break;
      case "gone":
        this.entities.delete(cue.id);
        break;
      case "unit":
        this.unitStates[cue.index] = cue.state;
        break;
      case "resource":
        this.resources[cue.index] = cue;
        break;
      case "variable":
        this.variables[cue.index] = cue.value;
        break;
    }
  }
}
