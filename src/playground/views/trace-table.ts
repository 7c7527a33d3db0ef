import type { TraceRow } from "../../index.js";
import { SourceFile } from "../../source/source-file.js";
import { formatNumber } from "../../source/wording.js";
import { byId, element, markStale } from "../dom.js";
import { limits } from "../protocol.js";
import { stoppedNote } from "./status.js";

const longestClause = 120;
const mostVariables = 20;

/** One page of a trace. Turning the page runs the call again, so no rows are held but those on show. */
export class TraceTable {
  readonly #body = byId<HTMLTableSectionElement>("trace-rows");
  readonly #range = byId("trace-range");
  readonly #earlier = byId("earlier");
  readonly #later = byId("later");
  #file = new SourceFile("");
  #page = 0;
  #variables: readonly string[] = [];
  #iteration: number | undefined;
  #isStale = true;

  constructor(onTurn: (page: number) => void) {
    // `disabled` would drop the focus on reaching the first or last page.
    const turn = (button: HTMLElement, step: number): void => {
      if (button.ariaDisabled === "true") return;
      byId("trace-scroller").scrollTop = 0;
      onTurn(this.#page + step);
    };
    this.#earlier.onclick = () => turn(this.#earlier, -1);
    this.#later.onclick = () => turn(this.#later, 1);
  }

  /** The old rows stay, dimmed, until there are new ones. */
  expire(): void {
    this.#isStale = true;
    markStale(this.#body, true);
  }

  begin(text: string, page: number): void {
    this.expire();
    this.#file = new SourceFile(text);
    this.#page = page;
  }

  /** They get their columns with the new rows. */
  expectVariables(names: readonly string[]): void {
    this.#variables = names.slice(0, mostVariables);
  }

  clear(): void {
    const headings = this.#body.parentElement?.querySelector("thead tr");
    for (const old of headings?.querySelectorAll(".variable") ?? []) old.remove();
    headings?.append(...this.#variables.map((name) => element("th", { className: "variable" }, name)));
    this.#isStale = false;
    markStale(this.#body, false);
    this.#body.replaceChildren();
    this.#iteration = undefined;
    this.#showRange(false);
  }

  add({ iteration, up, down, line, value, state }: TraceRow): void {
    if (this.#isStale) this.clear();
    const clause = this.#file
      .lineText(line)
      .replace(/#.*|\/\/.*/, "")
      .trim()
      .slice(0, longestClause);
    const cell = (number: number | undefined) => element("td", {}, number === undefined ? "–" : formatNumber(number));
    const source = element("td", { className: "clause", title: clause }, clause);
    const cells = [...[iteration, up, down, line].map(cell), source, cell(value), cell(state)];
    cells.push(...this.#variables.map(() => element("td", { className: "variable" })));
    this.#body.append(element("tr", { className: iteration === this.#iteration ? "" : "opens-iteration" }, ...cells));
    this.#iteration = iteration;
  }

  /** For the latest row, which has ended its iteration. */
  addVariables(values: readonly number[]): void {
    this.#body.lastElementChild?.querySelectorAll(".variable").forEach((cell, index) => {
      cell.textContent = formatNumber(values[index] as number);
    });
  }

  end(hasMore: boolean): void {
    if (this.#isStale) this.clear();
    this.#showRange(hasMore);
  }

  stop(): void {
    if (this.#isStale) this.clear();
    this.#range.textContent = stoppedNote;
  }

  #showRange(hasMore: boolean): void {
    const before = this.#page * limits.traceRowsPerPage;
    const { length } = this.#body.rows;
    const [first, last] = [before + 1, before + length].map((row) => row.toLocaleString("en-US"));
    this.#range.textContent = length === 0 ? "No rows" : `Rows ${first} to ${last}${hasMore ? "" : ` of ${last}`}`;
    this.#earlier.ariaDisabled = String(this.#page === 0);
    this.#later.ariaDisabled = String(!hasMore);
  }
}
