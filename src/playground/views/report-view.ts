import { reportStyles } from "../../model/report/styles.js";
import { byId, element, markStale } from "../dom.js";

/** The pane is narrower than a page. Its tables are set tighter, and a shadow shows where one scrolls on. */
const paneStyles = `
@container (max-width: 44rem) {
  .mexec-report table {
    th, td { padding-inline: .3rem; }
    tbody tr > * { vertical-align: baseline; }
    tbody th { min-width: 0; max-width: 40cqw; overflow-wrap: break-word; }
  }
  .mexec-report .scroll:has(> table) {
    background:
      linear-gradient(var(--card) 0 0) right / 1rem 100% no-repeat local,
      linear-gradient(to left, light-dark(#0003, #fff3), transparent) right / 1rem 100% no-repeat,
      var(--card);
  }
}
`;

/** The report lives in a shadow tree, so that its styles and the page's stay apart. */
export class ReportView {
  readonly #panel = byId("report");
  readonly #body = element("div");

  constructor() {
    this.#panel.attachShadow({ mode: "open" }).append(element("style", {}, reportStyles, paneStyles), this.#body);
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
