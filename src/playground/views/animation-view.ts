// The animation of a model. A film is made only while its tab is open.
import { Player } from "../../animation/player/player.js";
import { byId, element, markStale, prose } from "../dom.js";
import { JobWorker } from "../job-worker.js";
import type { Source, StudyRequest } from "../protocol.js";
import type { GoTo } from "./output.js";

export class AnimationView {
  readonly #panel = byId("animation");
  readonly #screen = byId("screen");
  readonly #from = byId<HTMLInputElement>("film-from");
  readonly #worker: JobWorker;
  readonly #goTo: GoTo;
  #request: (Source & StudyRequest) | undefined;
  /** Whether what is on show is of the request, or on its way. */
  #isCurrent = false;
  #player: Player | undefined;

  constructor(goTo: GoTo, onBusyChange: () => void) {
    this.#goTo = goTo;
    this.#worker = new JobWorker(onBusyChange);
    this.#from.onchange = () => this.#request && this.show(this.#request);
    new MutationObserver(() => this.#film()).observe(this.#panel, { attributeFilter: ["hidden"] });
  }

  get isBusy(): boolean {
    return this.#worker.isBusy;
  }

  show(request: Source & StudyRequest): void {
    this.expire();
    this.#request = request;
    this.#film();
  }

  cancel(): void {
    this.#worker.cancel();
  }

  expire(): void {
    this.cancel();
    this.#request = undefined;
    this.#isCurrent = false;
    markStale(this.#screen, true);
  }

  clear(): void {
    this.expire();
    this.#from.value = "";
    this.#replace(undefined, "");
  }

  #film(): void {
    if (!this.#request || this.#isCurrent || this.#panel.hidden) return;
    this.#isCurrent = true;
    this.#worker.start(
      "animate",
      { ...this.#request, from: this.#from.value },
      {
        onUpdate: (show) => this.#replace(new Player(show, (line) => this.#goTo({ line, column: 1 })), ""),
        onEnd: (fault) => fault && this.#replace(undefined, fault.message),
      },
    );
  }

  #replace(player: Player | undefined, message: string): void {
    this.#player?.dispose();
    this.#player = player;
    this.#screen.replaceChildren(player?.element ?? element("p", {}, ...prose(message)));
    markStale(this.#screen, false);
  }
}
