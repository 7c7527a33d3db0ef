// The event log, the film and the flows of a job, as a worker thread makes them.
import { FlowCounter } from "../../animation/flows.js";
import { Recorder } from "../../animation/recorder.js";
import { resolveSpan } from "../../model/events/filter.js";
import type { ModelEvent } from "../../model/events/interface.js";
import { listenTo } from "../../model/events/listen.js";
import { withEventLog } from "../../model/events/plans.js";
import type { RunPlan } from "../../model/runtime/study/settings.js";
import { csvCell } from "../../table/write.js";
import type { Outbox } from "./outbox.js";
import type { StudyRequest } from "./protocol.js";
import { sharedInteger } from "./thread.js";

const charactersPerChunk = 1 << 18;

export class Watcher {
  readonly #watch: StudyRequest["watch"];
  readonly #outbox: Outbox;
  readonly #cells = new Map<string | null, string>([[null, ""]]);
  #rows = "";
  /** Holds 1 once the command has written the last chunk. */
  #isTaken = sharedInteger(1);
  #flows: FlowCounter | undefined;
  #recorder: Recorder | undefined;

  constructor({ watch }: StudyRequest, outbox: Outbox) {
    this.#watch = watch;
    this.#outbox = outbox;
  }

  /** Flows are counted in the first replication of each scenario, and the very first job is filmed. */
  prepare(plans: readonly RunPlan[]): readonly RunPlan[] {
    const { events, film, flows } = this.#watch;
    const watched = plans.map((plan) => {
      const counted = listenTo(plan.definition, (sim) => {
        if (flows && sim.settings.replication === 1) this.#flows = new FlowCounter(sim);
        return this.#flows?.listener;
      });
      const definition = listenTo(counted, (sim) => {
        if (film && this.#outbox.job === 0) this.#recorder = new Recorder(sim, resolveSpan(film, counted.timeUnit));
        return this.#recorder?.listener;
      });
      return { ...plan, definition };
    });
    return events ? withEventLog(watched, { events, onEvent: (row) => this.#add(row) }) : watched;
  }

  /** Comes at the end of each job, before its last notice. */
  finish(fault?: string): void {
    const { job } = this.#outbox;
    if (this.#rows !== "") this.#sendRows();
    if (this.#flows) this.#outbox.add({ job, kind: "flows", flows: this.#flows.flows });
    if (this.#recorder) this.#outbox.add({ job, kind: "film", film: this.#recorder.finish(fault) });
    this.#flows = undefined;
    this.#recorder = undefined;
  }

  #add({ scenario, replication, clock, entity, type, event, location, resource, line }: ModelEvent): void {
    const names = `${this.#cell(type)},${event},${this.#cell(location)},${this.#cell(resource)}`;
    const last = scenario === undefined ? "" : `,${this.#cell(scenario)}`;
    this.#rows += `${replication},${csvCell(clock)},${entity ?? ""},${names},${line ?? ""}${last}\n`;
    if (this.#rows.length >= charactersPerChunk) this.#sendRows();
  }

  #cell(name: string | null): string {
    if (!this.#cells.has(name)) this.#cells.set(name, csvCell(name as string));
    return this.#cells.get(name) as string;
  }

  /** A thread is never more than two chunks ahead of the file, so one whose job is not yet in turn sleeps here. */
  #sendRows(): void {
    const outbox = this.#outbox;
    outbox.send();
    Atomics.wait(this.#isTaken, 0, 0);
    this.#isTaken = sharedInteger(0);
    outbox.add({ job: outbox.job, kind: "rows", text: this.#rows, isTaken: this.#isTaken });
    outbox.send();
    this.#rows = "";
  }
}
