// The animation of one replication of a model. A film is made only while its tab is open.
import { Player } from "../../animation/player/player.js";
import { baselineName, isBaseline } from "../../model/runtime/study/settings.js";
import { byId, element, markStale, prose } from "../dom.js";
import { allScenarios, type FilmRequest, type Run, type Source, type StudyRequest } from "../protocol.js";
import { type JobWorker, newWorker } from "../workers.js";
import { type Choice, Fields, type Form } from "./fields.js";
import type { GoTo } from "./output.js";

/** The study that the report is of, and the names of the model's scenarios. */
interface Subject {
  readonly study: Source & StudyRequest;
  readonly scenarios: readonly string[];
}

const pauseMilliseconds = 300;

export class AnimationView {
  readonly #panel = byId("animation");
  readonly #screen = byId("screen");
  readonly #fields: Fields;
  readonly #worker: JobWorker;
  readonly #goTo: GoTo;
  #subject: Subject | undefined;
  /** Whether what is on show is of the subject and the fields, or on its way. */
  #isCurrent = false;
  #player: Player | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(form: Form, goTo: GoTo, onBusyChange: () => void) {
    this.#goTo = goTo;
    this.#worker = newWorker(onBusyChange);
    this.#fields = new Fields(form, () => {
      this.#outdate();
      this.#showFields();
      this.#timer = setTimeout(() => this.#film(), pauseMilliseconds);
    });
    new MutationObserver(() => this.#film()).observe(this.#panel, { attributeFilter: ["hidden"] });
  }

  get isBusy(): boolean {
    return this.#worker.isBusy;
  }

  show(subject: Subject): void {
    this.#outdate();
    this.#subject = subject;
    this.#showFields();
    this.#film();
  }

  /** Sets the fields to the whole of this run. */
  choose({ replication, scenario }: Run): void {
    this.#fields.set({
      filmReplication: String(replication),
      filmFrom: "",
      ...(scenario && { filmScenario: scenario }),
    });
  }

  /** What is on show stays as it is, and no other film is made until there is a subject again. */
  cancel(): void {
    this.#subject = undefined;
    this.#worker.cancel();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#worker.stop();
  }

  expire(): void {
    this.cancel();
    this.#outdate();
  }

  clear(): void {
    this.expire();
    this.#showFields();
    this.#replace(undefined, "");
  }

  #outdate(): void {
    clearTimeout(this.#timer);
    this.#worker.cancel();
    this.#isCurrent = false;
    markStale(this.#screen, true);
  }

  #showFields(): FilmRequest & { readonly scenario?: string } {
    const request = {
      replication: this.#fields.bind(byId("film-replication"), "filmReplication", "1"),
      from: this.#fields.bind(byId("film-from"), "filmFrom", ""),
    };
    const isComparison = this.#subject?.study.scenario === allScenarios;
    byId("film-scenario-field").hidden = !isComparison;
    if (!this.#subject || !isComparison) return request;
    const names = [baselineName, ...this.#subject.scenarios.filter((name) => !isBaseline(name))];
    const choices = names.map((name): Choice => [name, name]);
    return { ...request, scenario: this.#fields.choose(byId("film-scenario"), "filmScenario", choices) };
  }

  #film(): void {
    if (!this.#subject || this.#isCurrent || this.#panel.hidden) return;
    this.#isCurrent = true;
    this.#worker.start(
      "animate",
      { ...this.#subject.study, ...this.#showFields() },
      {
        onUpdate: (show) => this.#replace(new Player(show, (line) => this.#goTo({ line, column: 1 })), ""),
        onEnd: (fault) => fault && this.#replace(undefined, fault.message),
        onStop: () => {
          this.#isCurrent = false;
          this.#replace(undefined, "There is no animation, since the run was stopped.");
        },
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
