// All that is shown of one call of a macro: its result, its plots and its trace.
import { countOf, formatNumber } from "../../source/wording.js";
import { byId, type Child, markStale } from "../dom.js";
import type { Listener } from "../job-worker.js";
import type { CallRequest, CallUpdate, Fault, History, Sweep } from "../protocol.js";
import { type GoTo, located } from "./output.js";
import { Plot } from "./plot.js";
import { TraceTable } from "./trace-table.js";

export class CallView {
  readonly #result = byId("result");
  readonly #state = new Plot("state-plot");
  readonly #change = new Plot("change-plot");
  readonly #sweep = new Plot("sweep-plot");
  readonly #trace: TraceTable;
  readonly #goTo: GoTo;

  constructor(goTo: GoTo, onTurn: (page: number) => void) {
    this.#goTo = goTo;
    this.#trace = new TraceTable(onTurn);
  }

  expire(): void {
    markStale(this.#result, true);
    for (const part of [this.#state, this.#change, this.#sweep, this.#trace]) part.expire();
  }

  /** For when there is no call to show, nor fields to choose one. */
  hide(message = ""): void {
    for (const id of ["call", "sweep-plot", "plotted-field"]) byId(id).hidden = true;
    this.#clear(message);
  }

  #clear(message = ""): void {
    this.#showResult("", []);
    for (const plot of [this.#state, this.#change, this.#sweep]) plot.clear(message);
    this.#trace.clear();
  }

  /** Prepares for a call, and returns what shows its progress. */
  begin(text: string, request: CallRequest): Listener<"call"> {
    this.expire();
    byId("call").hidden = false;
    this.#trace.begin(text, request.tracePage);
    byId("sweep-plot").hidden = !request.sweep;
    if (!request.sweep) this.#sweep.clear();

    let isSweeping = false;
    return {
      onUpdate: (update) => {
        isSweeping ||= update.kind === "result" || update.kind === "failure";
        this.#show(update);
      },
      onEnd: (fault) => {
        if (!fault) return;
        if (isSweeping) return this.#sweep.clear(fault.message);
        this.#clear();
        this.#showFault(fault);
      },
    };
  }

  #show(update: CallUpdate): void {
    if (update.kind === "page-start") this.#trace.expectVariables(update.variables);
    else if (update.kind === "variables") this.#trace.addVariables(update.values);
    else if (update.kind === "row") this.#trace.add(update.row);
    else if (update.kind === "page-end") this.#trace.end(update.hasMore);
    else if (update.kind === "history") this.#showHistory(update.history);
    else if (update.kind === "result") this.#showResult("value", [formatNumber(update.value)]);
    else if (update.kind === "failure") this.#showFault(update.fault);
    else this.#showSweep(update.sweep);
  }

  #showFault(fault: Fault): void {
    this.#showResult("problem error", located(fault, this.#goTo));
  }

  #showResult(className: string, content: readonly Child[]): void {
    this.#result.className = className;
    this.#result.replaceChildren(...content);
  }

  #showHistory({ states, variable, isRecursion, isWhole }: History): void {
    const xName = isRecursion ? "return" : "iteration";
    const change = variable === undefined ? "|&1|" : `|Δ${variable}|`;
    byId("state-title").textContent =
      `${variable ?? "State"} ${isRecursion ? "as each level returns" : "by iteration"}`;
    byId("change-plot").querySelector("h2 code")?.replaceChildren(change);
    byId("plotted-field").hidden = isWhole && byId<HTMLSelectElement>("plotted").selectedIndex === 0;
    const common = { xName, x: states.map((_, index) => index + 1), kind: "steps" } as const;
    const changes = states.map((state, index) => Math.abs(state - (states[index - 1] ?? 0)));
    // The state starts at 0, but where a variable started is not known.
    const first = variable === undefined ? 0 : 1;
    this.#state.show({ ...common, yName: variable ?? "state", y: states, scale: "linear" });
    this.#change.show({ ...common, yName: change, x: common.x.slice(first), y: changes.slice(first), scale: "log" });
  }

  #showSweep({ name, inputs, results, failures, firstFailure }: Sweep): void {
    const progress = results.length < inputs.length ? `${results.length} of ${inputs.length} points so far. ` : "";
    const trouble = failures > 0 ? `${countOf(failures, "point")} failed. ${firstFailure}` : "";
    const note = progress + trouble || undefined;
    this.#sweep.show({
      xName: `${name} =`,
      yName: "result",
      x: inputs,
      y: results,
      kind: "samples",
      scale: "linear",
      note,
    });
  }
}
