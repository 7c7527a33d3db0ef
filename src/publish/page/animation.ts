// The animation of one replication of the results on show. A film is made only when it is asked for.
import { element, setText } from "../../animation/player/dom.js";
import { Player } from "../../animation/player/player.js";
import type { JobWorker } from "../../pages/job-worker.js";
import type { Jobs, Request, Run } from "../protocol.js";
import type { PackedModel } from "../publication.js";

export class AnimationView {
  readonly element: HTMLElement;
  readonly #model: PackedModel;
  readonly #worker: JobWorker<Jobs>;
  readonly #alternative = element("select");
  readonly #replication = element("select");
  readonly #from = element("input", { type: "text", placeholder: "0", autocomplete: "off" });
  readonly #button = element("button", { type: "submit" }, "Watch");
  readonly #status = element("p", { className: "status", role: "status" });
  readonly #screen = element("div", { className: "screen" });
  #request: Request | undefined;
  #player: Player | undefined;

  constructor(model: PackedModel, timeUnit: string, worker: JobWorker<Jobs>) {
    this.#model = model;
    this.#worker = worker;
    const labelled = (text: string, field: HTMLElement): HTMLElement => element("label", {}, text, field);
    const form = element(
      "form",
      { className: "row" },
      labelled("Of", this.#alternative),
      labelled("Replication", this.#replication),
      labelled(`From (${timeUnit})`, this.#from),
      this.#button,
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      this.#film();
    };
    // The film on show is always the one that these fields name.
    form.onchange = () => (this.#player || this.#worker.isBusy) && this.#film();
    const note = element("p", { className: "note" }, "See one replication play out, step by step.");
    const heading = element("h2", {}, "Animation");
    this.element = element("section", { className: "animation" }, heading, note, form, this.#status, this.#screen);
  }

  /** Drops the film of the results before. */
  offer(request: Request | undefined): void {
    this.#request = request;
    this.#clear("");
    const { alternatives = [], replications = 0 } = request ?? {};
    this.#alternative.replaceChildren(...alternatives.map(({ label }) => new Option(label)));
    this.#replication.replaceChildren(...Array.from({ length: replications }, (_, at) => new Option(String(at + 1))));
    this.choose({ alternative: alternatives.length - 1, replication: 1 });
  }

  choose({ alternative, replication }: Run): void {
    this.#alternative.selectedIndex = alternative;
    this.#replication.selectedIndex = replication - 1;
    this.#from.value = "";
  }

  watch(run: Run): void {
    this.choose(run);
    this.#button.focus();
    this.#film();
  }

  #film(): void {
    const request = this.#request;
    if (!request) return;
    const run = { alternative: this.#alternative.selectedIndex, replication: this.#replication.selectedIndex + 1 };
    this.#clear("Making the animation…");
    this.#worker.start(
      "animate",
      { model: this.#model, request, run, from: this.#from.value },
      {
        onUpdate: (show) => {
          this.#player = new Player(show);
          this.#screen.append(this.#player.element);
          setText(this.#status, "");
          this.#screen.scrollIntoView({ block: "nearest" });
        },
        onEnd: (fault) => fault && this.#clear(`There is no animation: ${fault.message}`),
      },
    );
  }

  #clear(status: string): void {
    this.#worker.cancel();
    this.#player?.dispose();
    this.#player = undefined;
    setText(this.#status, status);
  }
}
