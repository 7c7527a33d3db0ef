// The script of a published page. It compiles and runs nothing itself, so that it can always stop its worker.
import { element, setText } from "../../animation/player/dom.js";
import { JobWorker } from "../../pages/job-worker.js";
import { countOf } from "../../source/wording.js";
import type { Jobs, Request, StudyUpdate } from "../protocol.js";
import type { Publication } from "../publication.js";
import workerCode from "../worker/main.js?script";
import { AnimationView } from "./animation.js";
import { Form } from "./form.js";
import { Results } from "./results.js";
import { Settings } from "./settings.js";

/** Browsers refuse to change the address as often as a slider moves. */
const addressMilliseconds = 150;

class Page {
  readonly #publication: Publication;
  readonly #settings: Settings;
  readonly #form: Form;
  readonly #results: Results;
  readonly #worker = new JobWorker<Jobs>(workerCode);
  readonly #stopButton = element("button", { type: "button", onclick: () => this.#stop() }, "Stop");
  readonly #progress = element("progress", { ariaLabel: "Progress", hidden: true });
  /** It is not announced, as the status is: it changes many times a second. */
  readonly #count = element("p", { className: "status" });
  readonly #status = element("p", { className: "status", role: "status" });
  readonly #strayNotice = element("p", { className: "warning", hidden: true });
  /** The run that is under way. */
  #run: { readonly request: Request; finished: number } | undefined;
  #addressTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(publication: Publication, root: Element) {
    const { model, scenarios, timeUnit } = publication;
    this.#publication = publication;
    this.#settings = new Settings(publication);
    this.#form = new Form(this.#settings, scenarios, () => this.#change());
    this.#results = new Results(new AnimationView(model, timeUnit, new JobWorker<Jobs>(workerCode)));
    const { beside, below } = this.#results;
    root.replaceChildren(this.#strayNotice, element("div", { className: "desk" }, this.#buildForm(), beside), below);
    addEventListener("hashchange", () => this.#load());
    this.#load();
  }

  #buildForm(): HTMLElement {
    const reset = (): void => {
      this.#settings.load("");
      this.#change();
    };
    const buttons = element(
      "div",
      { className: "buttons" },
      element("button", { type: "submit" }, "Run"),
      this.#stopButton,
      element("button", { type: "button", onclick: reset }, "Reset"),
    );
    const onsubmit = (event: Event): void => {
      event.preventDefault();
      this.#start();
    };
    return element(
      "form",
      { className: "settings panel", ariaLabel: "Settings", noValidate: true, onsubmit },
      element("h2", {}, "Settings"),
      ...this.#form.elements,
      element("div", { className: "actions" }, buttons, this.#progress, this.#count, this.#status),
    );
  }

  #load(): void {
    clearTimeout(this.#addressTimer);
    const strays = this.#settings.load(location.hash.slice(1));
    this.#strayNotice.hidden = strays.length === 0;
    setText(this.#strayNotice, `The address has settings that this page lacks, and leaves out: ${strays.join(", ")}.`);
    this.#follow();
  }

  #change(): void {
    clearTimeout(this.#addressTimer);
    this.#addressTimer = setTimeout(() => this.#saveAddress(), addressMilliseconds);
    this.#follow();
  }

  /** Brings all else into line with the settings. */
  #follow(): void {
    if (!this.#run) setText(this.#status, "");
    this.#form.update();
    this.#update();
  }

  #saveAddress(): void {
    history.replaceState(null, "", `#${this.#settings.fragment}`);
    this.#strayNotice.hidden = true;
  }

  #start(): void {
    const { request } = this.#settings;
    if (!request) {
      setText(this.#status, "Correct the marked setting first.");
      this.#form.focusFirstMistake();
      return;
    }
    if (JSON.stringify(request) === JSON.stringify(this.#run?.request)) return;
    this.#run = { request, finished: 0 };
    this.#showProgress(0);
    setText(this.#status, "Running…");
    this.#worker.start(
      "study",
      { model: this.#publication.model, request, workerCode },
      {
        onUpdate: (update) => this.#hear(update, request),
        onEnd: (fault) => {
          const meaning = "This browser could not finish the run. Try fewer replications, or another browser.";
          if (fault) this.#hear({ kind: "fault", trouble: { meaning, detail: fault.message } }, request);
        },
      },
    );
    this.#update();
  }

  #hear(update: StudyUpdate, request: Request): void {
    if (update.kind === "progress") {
      this.#showProgress(update.finished, update.share);
      return;
    }
    if (update.kind === "fault") {
      this.#results.showFault(request, update.trouble);
      this.#end("The run failed.");
    } else {
      const { length } = update.findings.troubles;
      this.#results.show(request, update.findings);
      this.#end(length > 0 ? `Finished, with ${countOf(length, "warning")}.` : "Finished.");
    }
    this.#results.reveal();
  }

  /** Without a share, the bar shows only that work goes on. */
  #showProgress(finished: number, share = 0): void {
    if (!this.#run) return;
    this.#run.finished = finished;
    if (share > 0) this.#progress.value = share;
    else this.#progress.removeAttribute("value");
    setText(this.#count, extentOf(this.#run));
  }

  #stop(): void {
    if (!this.#run) return;
    const message = `Stopped after ${extentOf(this.#run)}.`;
    this.#worker.cancel();
    this.#results.clear(`${message} A run that was cut short has no results.`);
    this.#end(message);
  }

  #end(status: string): void {
    this.#run = undefined;
    setText(this.#count, "");
    setText(this.#status, status);
    this.#update();
  }

  #update(): void {
    const isRunning = this.#run !== undefined;
    // A button that is really disabled would lose the focus.
    this.#stopButton.ariaDisabled = String(!isRunning);
    this.#progress.hidden = !isRunning;
    this.#results.holdAgainst(this.#settings.request, isRunning);
  }
}

function extentOf({ request, finished }: { request: Request; finished: number }): string {
  return `${finished} of ${countOf(request.replications, "replication")}`;
}

const publication: Publication = JSON.parse(document.getElementById("publication")?.textContent ?? "");
new Page(publication, document.getElementById("page") as HTMLElement);
