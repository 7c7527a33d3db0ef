import { byId } from "../dom.js";

export type Activity = "idle" | "running" | "stopped" | "blocked";

const texts: Record<Activity, string> = {
  idle: "",
  running: "Running…",
  stopped: "Stopped",
  blocked: "Waiting for a fix",
};

/** Goes before the caption of what was left unfinished. */
export const stoppedNote = "Stopped before the end. ";

/** A quick run would only make the status flicker. */
const patienceMilliseconds = 250;

/** One button stops a run and starts it again, so that the focus stays where it is. */
export class Status {
  readonly #text = byId("status");
  readonly #button = byId("run");
  #activity: Activity = "idle";
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor({ onStop, onRun }: { onStop(): void; onRun(): void }) {
    this.#button.onclick = () => (this.#button.dataset.activity === "running" ? onStop() : onRun());
  }

  show(activity: Activity): void {
    if (activity === this.#activity) return;
    this.#activity = activity;
    clearTimeout(this.#timer);
    const render = (): void => {
      this.#text.textContent = texts[activity];
      this.#button.textContent = activity === "running" ? "Stop" : "Run";
      this.#text.dataset.activity = activity;
      this.#button.dataset.activity = activity;
    };
    if (activity === "running") this.#timer = setTimeout(render, patienceMilliseconds);
    else render();
  }
}
