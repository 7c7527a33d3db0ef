import { reportStyles } from "../../model/report/styles.js";
import { byId, element, markStale } from "../dom.js";

/** The report lives in a shadow tree, so that its styles and the page's stay apart. */
export class ReportView {
  readonly #panel = byId("report");
  readonly #body = element("div");

  constructor() {
    this.#panel.attachShadow({ mode: "open" }).append(element("style", {}, reportStyles), this.#body);
  }

  /** This is the only markup that the page parses. `reportMarkup` has escaped all that came from the model. */
  show(markup: string): void {
    this.#body.innerHTML = markup;
    markStale(this.#panel, false);
  }

  /** Shows a message in place of the report. */
  clear(message = ""): void {
    this.#body.replaceChildren(message);
    markStale(this.#panel, false);
  }

  expire(): void {
    markStale(this.#panel, true);
  }
}
