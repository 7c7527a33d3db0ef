// What a run has found. It is marked as out of date whenever the settings ask for something else.
import { type Child, element } from "../../animation/player/dom.js";
import type { Findings, Request, Run, Trouble } from "../protocol.js";
import type { AnimationView } from "./animation.js";

export class Results {
  /** The cards, which stand beside the settings. */
  readonly beside: HTMLElement;
  /** The animation and the report. */
  readonly below: HTMLElement;
  readonly #animation: AnimationView;
  readonly #summary = element("div");
  readonly #report = element("div");
  readonly #details: HTMLElement;
  readonly #notices = [0, 1].map(() => element("p", { className: "warning outdated", hidden: true }));
  /** The JSON of the request that is answered here. */
  #answered: string | undefined;
  #addresses: string[] = [];

  constructor(animation: AnimationView) {
    const [first = "", second = ""] = this.#notices;
    this.#animation = animation;
    this.#details = element("div", {}, animation.element, this.#report);
    const heading = element("h2", {}, "Results");
    this.beside = element("section", { className: "outcome", id: "results" }, heading, first, this.#summary);
    this.below = element("div", { className: "below" }, second, this.#details);
    this.clear("Choose the settings, and press Run.");
  }

  clear(message: string): void {
    this.#replace(undefined, [element("p", { className: "blank" }, message)], []);
  }

  show(request: Request, { troubles, cards, report, files }: Findings): void {
    const warnings = element("div", { className: "troubles" }, ...troubles.map((it) => this.#describe(it, "warning")));
    this.#replace(
      request,
      [warnings, parsed(cards)],
      [element("section", { className: "report" }, element("h2", {}, "Report"), parsed(report))],
    );
    if (files.length === 0) return;
    const links = element("div", { className: "row" }, ...files.map(([path, content]) => this.#link(path, content)));
    this.#report.prepend(element("section", { className: "files" }, element("h2", {}, "Files"), links));
  }

  showFault(request: Request, trouble: Trouble): void {
    const fault = element("div", { className: "troubles" }, this.#describe(trouble, "warning fault"));
    this.#replace(request, [fault], []);
    this.below.hidden = !trouble.run;
    if (trouble.run) this.#animation.choose(trouble.run);
  }

  /** On a phone they lie below the settings, out of sight. */
  reveal(): void {
    const isTyping = document.activeElement?.matches("input, select");
    if (!isTyping && this.beside.getBoundingClientRect().top > innerHeight / 2) this.beside.scrollIntoView();
  }

  /** `current` is what the settings now ask for. */
  holdAgainst(current: Request | undefined, isRunning: boolean): void {
    const isStale = this.#answered !== undefined && (isRunning || this.#answered !== JSON.stringify(current));
    for (const part of [this.#summary, this.#details]) part.classList.toggle("stale", isStale);
    for (const notice of this.#notices) {
      notice.hidden = !isStale;
      notice.textContent = isRunning
        ? "These results are from an earlier run. New ones are on their way."
        : "The settings have changed since these results. Press Run to bring them up to date.";
    }
  }

  #replace(request: Request | undefined, summary: Child[], report: Child[]): void {
    for (const address of this.#addresses.splice(0)) URL.revokeObjectURL(address);
    this.#answered = request && JSON.stringify(request);
    this.#summary.replaceChildren(...summary);
    this.#report.replaceChildren(...report);
    this.#animation.offer(request);
    this.below.hidden = !request;
  }

  #describe({ meaning, detail, run }: Trouble, className: string): HTMLElement {
    const watch = (chosen: Run) =>
      element("button", { onclick: () => this.#animation.watch(chosen) }, "Watch it happen");
    const details = element("details", {}, element("summary", {}, "Details"), element("pre", {}, detail));
    return element("div", { className }, meaning, detail && details, run ? watch(run) : "");
  }

  #link(path: string, content: string | Uint8Array): HTMLElement {
    const href = URL.createObjectURL(new Blob([content as BlobPart], { type: "application/octet-stream" }));
    this.#addresses.push(href);
    const download = path.replace(/.*[/\\]/, "");
    return element("a", { className: "file", href, download }, `Save ${path}`);
  }
}

/** This is the only markup that the script parses. `html` has escaped all that came from the model. */
function parsed(markup: string): HTMLElement {
  return Object.assign(element("div"), { innerHTML: markup });
}
