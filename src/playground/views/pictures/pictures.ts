// The views that take long to compute. Only the one on show is computed, in a worker of its own.
import { type JobWorker, newWorker } from "../../workers.js";
import type { Fields } from "../fields.js";
import { HeatMap } from "./heat-map.js";
import { OrbitDiagram } from "./orbit-diagram.js";
import { PhasePlot } from "./phase-plot.js";
import type { Picture, Subject } from "./picture.js";

const pauseMilliseconds = 120;

export class Pictures {
  readonly #all: readonly Picture[];
  readonly #worker: JobWorker;
  readonly #onBusyChange: () => void;
  #subject: Subject | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(fields: Fields, onBusyChange: () => void) {
    this.#onBusyChange = onBusyChange;
    this.#worker = newWorker(onBusyChange);
    // A panel also changes its size as its tab is chosen or left.
    this.#all = [HeatMap, OrbitDiagram, PhasePlot].map((Kind) => new Kind(fields, () => this.refresh()));
  }

  get isBusy(): boolean {
    return this.#worker.isBusy || this.#timer !== undefined;
  }

  show(subject: Subject): void {
    this.expire();
    this.#subject = subject;
    this.refresh();
  }

  /** After a pause, since typing, dragging and resizing all come in bursts. */
  refresh(): void {
    this.cancel();
    const picture = this.#all.find(({ chart }) => chart.isVisible);
    if (picture && this.#subject) {
      const compute = picture.prepare(this.#subject);
      picture.chart.showFields(typeof compute !== "string");
      if (typeof compute === "string") picture.chart.clear(compute);
      else {
        picture.chart.markStopped(false);
        this.#timer = setTimeout(() => {
          this.#timer = undefined;
          compute(this.#worker);
        }, pauseMilliseconds);
      }
    }
    this.#onBusyChange();
  }

  /** Keeps the subject, so that a move or another tab starts again. */
  cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#worker.cancel();
  }

  stop(): void {
    if (this.isBusy) this.#all.find(({ chart }) => chart.isVisible)?.chart.markStopped(true);
    this.cancel();
  }

  /** What is on show belongs to an earlier text or call. */
  expire(): void {
    this.#subject = undefined;
    this.cancel();
    for (const { chart } of this.#all) chart.markStale(true);
  }

  hide(message = ""): void {
    this.expire();
    for (const { chart } of this.#all) {
      chart.clear(message);
      chart.showFields(false);
    }
  }
}
