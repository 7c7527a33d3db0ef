// All that is shown of one call of a macro: its result, its plots and its trace.
import { countOf, formatNumber } from "../../source/wording.js";
import { byId, type Child, markStale } from "../dom.js";
import type { CallRequest, CallUpdate, Fault, History, Sweep } from "../protocol.js";
import type { Listener } from "../workers.js";
import { type GoTo, located } from "./output.js";
import { Plot } from "./plot.js";
import { stoppedNote } from "./status.js";
import { TraceTable } from "./trace-table.js";

export class CallView {
  readonly #result = byId("result");
  readonly #state = new Plot("state-plot");
  readonly #change = new Plot("change-plot");
  readonly #sweep = new Plot("sweep-plot");
  readonly #trace: TraceTable;
  readonly #fullSweep = byId("full-sweep");
  readonly #goTo: GoTo;

  constructor(goTo: GoTo, { onTurn, onFullSweep }: { onTurn(page: number): void; onFullSweep(): void }) {
    this.#goTo = goTo;
    this.#trace = new TraceTable(onTurn);
    this.#fullSweep.onclick = () => {
      byId("points").focus();
      onFullSweep();
    };
  }

  expire(): void {
    markStale(this.#result, true);
    for (const part of [this.#state, this.#change, this.#sweep, this.#trace]) part.expire();
  }

  /** For when there is no call to show, nor fields to choose one. */
  hide(message = ""): void {
    for (const id of ["call", "sweep-plot", "plotted-field"]) byId(id).hidden = true;
    this.clear(message);
  }

  clear(message = ""): void {
    this.#fullSweep.hidden = true;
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
    this.#fullSweep.hidden = true;

    const heard = new Set<CallUpdate["kind"]>();
    const isSweeping = (): boolean => heard.has("result") || heard.has("failure");
    let sweep: Sweep | undefined;
    return {
      onUpdate: (update) => {
        heard.add(update.kind);
        if (update.kind === "sweep") sweep = update.sweep;
        this.#show(update);
      },
      onEnd: (fault) => {
        if (!fault) return;
        if (isSweeping()) return this.#sweep.clear(fault.message);
        this.clear();
        this.#showFault(fault);
      },
      onStop: () => {
        if (!heard.has("page-end")) this.#trace.stop();
        if (!heard.has("history")) for (const plot of [this.#state, this.#change]) plot.clear("Stopped");
        if (!isSweeping()) this.#showResult("stopped", ["Stopped, with no result"]);
        if (sweep) this.#showSweep(sweep, stoppedNote);
        else this.#sweep.clear("Stopped");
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

  #showSweep({ name, inputs, results, failures, firstFailure, unfinished, budget = 0 }: Sweep, preface = ""): void {
    const progress = results.length < inputs.length ? `${results.length} of ${inputs.length} points so far. ` : "";
    const trouble = failures > 0 ? `${countOf(failures, "point")} failed. ${firstFailure}` : "";
    const gap = `${countOf(unfinished, "point")} left out, with no result within ${countOf(budget, "iteration")}. `;
    const note = preface + progress + (unfinished > 0 ? gap : "") + trouble || undefined;
    this.#fullSweep.hidden = unfinished === 0;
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
