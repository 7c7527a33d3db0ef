// What a thread tells `mexec simulate` of its jobs, beside their outcomes: messages and questions for the terminal, the
// event log, the trace, the film and the flows.
import type { Film } from "../../animation/film.js";
import { FlowCounter } from "../../animation/flows.js";
import { Recorder } from "../../animation/recorder.js";
import type { Flow } from "../../model/drawing.js";
import type { EventFilter, ModelEvent, Span } from "../../model/events/interface.js";
import type { Attach } from "../../model/events/listen.js";
import { eventWatcher, resolveSpan } from "../../model/events/options.js";
import { Tracker } from "../../model/probes/frames.js";
import { Tracer } from "../../model/probes/trace.js";
import type { Prompt } from "../../model/runtime/kernel/host.js";
import type { SimulationError } from "../../model/runtime/run/errors.js";
import type { Equipment, Job } from "../../model/studies/jobs.js";
import type { Courier } from "../../model/studies/serve.js";
import { csvCell } from "../../table/write.js";
import { inert } from "../output.js";
import { sharedInteger } from "./thread.js";

export interface Showing {
  readonly firstReplication: number;
  readonly canPrompt: boolean;
  /** Whether messages go into the result, in place of being printed. */
  readonly isJson: boolean;
  /** Whether they go into the result as well as being printed. */
  readonly keepsMessages?: boolean;
  readonly events: EventFilter | undefined;
  /** For a model that was compiled with probes. */
  readonly trace: EventFilter | undefined;
  readonly film: Span | undefined;
  readonly flows: boolean;
}

/** Where the answer to PROMPT is left for a thread that is asleep until `isGiven` holds 1. */
interface AnswerBox {
  readonly isGiven: Int32Array;
  readonly value: Float64Array;
}

/** What has been seen of a job. A thread that has sent rows of the event log waits for `acknowledge`. */
export type Sighting =
  | { readonly kind: "rows"; readonly text: string; readonly isTaken?: Int32Array }
  | { readonly kind: "flows"; readonly flows: readonly Flow[] }
  | { readonly kind: "film"; readonly film: Film; readonly endsInFault: boolean }
  /** The job's trace had a line. */
  | { readonly kind: "traced" };

export type Note =
  | { readonly kind: "text"; text: string }
  | { readonly kind: "prompt"; readonly prompt: Prompt; readonly answer: AnswerBox }
  | Sighting;

const charactersPerChunk = 1 << 18;

export function equipToShow(showing: Showing, courier: Courier<Note>): Equipment {
  const watcher = new Watcher(showing, courier);
  return {
    host: {
      onOutput: showing.isJson ? undefined : (text) => print(`${inert(text)}\n`, courier),
      onPrompt: showing.canPrompt ? (prompt) => ask(prompt, courier) : undefined,
    },
    watchersOf: (job) => watcher.begin(job),
    onEnd(outcome) {
      if (outcome instanceof Error) return watcher.finish(outcome);
      watcher.finish();
      // The report shows the messages, and most of the timeline, of the first replication alone.
      if (outcome.result.replication === showing.firstReplication) return;
      if (!showing.isJson && !showing.keepsMessages) outcome.result.output = [];
      if (outcome.timeline) Object.assign(outcome.timeline, { locations: {}, resources: {}, variables: {} });
    },
  };
}

/** Lets the thread that sent a note go on, and returns the note as plain data. */
export function acknowledge(note: Note): Note {
  if (note.kind !== "rows" || !note.isTaken) return note;
  Atomics.store(note.isTaken, 0, 1);
  Atomics.notify(note.isTaken, 0);
  return { kind: "rows", text: note.text };
}

export function print(text: string, courier: Courier<Note>): void {
  const open = courier.openNote;
  if (open?.kind !== "text") courier.tell({ kind: "text", text });
  else open.text += text;
  courier.sendIfDue();
}

function ask(prompt: Prompt, courier: Courier<Note>): number {
  const answer = { isGiven: sharedInteger(0), value: new Float64Array(new SharedArrayBuffer(8)) };
  courier.tell({ kind: "prompt", prompt, answer });
  courier.send();
  Atomics.wait(answer.isGiven, 0, 0);
  return answer.value[0] as number;
}

class Watcher {
  readonly #showing: Showing;
  readonly #courier: Courier<Note>;
  readonly #cells = new Map<string | null, string>([[null, ""]]);
  #rows = "";
  /** Holds 1 once the command has written the last chunk. */
  #isTaken = sharedInteger(1);
  #flows: FlowCounter | undefined;
  #recorder: Recorder | undefined;
  #tracer: Tracer | undefined;
  /** The characters of the trace since the last chunk. */
  #traced = 0;
  #hasTraced = false;

  constructor(showing: Showing, courier: Courier<Note>) {
    this.#showing = showing;
    this.#courier = courier;
  }

  /** Flows are counted in the first replication of each scenario, and the very first job is filmed. */
  begin({ setup, replication }: Job): Attach[] {
    const { events, trace, film, flows, firstReplication } = this.#showing;
    const watchers: Attach[] = [];
    if (flows && replication === firstReplication) {
      watchers.push((sim) => {
        this.#flows = new FlowCounter(sim);
        return this.#flows.listener;
      });
    }
    if (film && this.#courier.index === 0) {
      watchers.push((sim) => {
        this.#recorder = new Recorder(sim, resolveSpan(film, sim.definition.timeUnit));
        return this.#recorder.listener;
      });
    }
    if (events) watchers.push(eventWatcher(events, setup.comparedAs, (row) => this.#add(row)));
    if (trace) {
      watchers.push((sim) => {
        this.#tracer = new Tracer(sim, trace, (line) => this.#trace(line));
        return void new Tracker(sim, this.#tracer);
      });
    }
    return watchers;
  }

  finish(fault?: SimulationError): void {
    this.#tracer?.flush();
    if (this.#rows !== "") this.#sendRows();
    if (this.#flows) this.#courier.tell({ kind: "flows", flows: this.#flows.flows });
    if (this.#recorder)
      this.#courier.tell({ kind: "film", film: this.#recorder.finish(fault), endsInFault: fault !== undefined });
    if (this.#hasTraced) this.#courier.tell({ kind: "traced" });
    this.#hasTraced = false;
    this.#flows = undefined;
    this.#recorder = undefined;
  }

  #add({ scenario, replication, clock, entity, type, event, location, resource, line }: ModelEvent): void {
    const names = `${this.#cell(type)},${event},${this.#cell(location)},${this.#cell(resource)}`;
    const last = scenario === undefined ? "" : `,${this.#cell(scenario)}`;
    this.#rows += `${replication},${csvCell(clock)},${entity ?? ""},${names},${line ?? ""}${last}\n`;
    if (this.#rows.length >= charactersPerChunk) this.#sendRows();
  }

  /** The lines go among the messages. A chunk of rows, even an empty one, holds the thread back for a slow reader. */
  #trace(line: string): void {
    print(`${inert(line)}\n`, this.#courier);
    this.#hasTraced = true;
    this.#traced += line.length;
    if (this.#traced < charactersPerChunk) return;
    this.#traced = 0;
    this.#sendRows();
  }

  #cell(name: string | null): string {
    if (!this.#cells.has(name)) this.#cells.set(name, csvCell(name as string));
    return this.#cells.get(name) as string;
  }

  /** A thread is never more than two chunks ahead of the file, so one whose job is not yet in turn sleeps here. */
  #sendRows(): void {
    this.#courier.send();
    Atomics.wait(this.#isTaken, 0, 0);
    this.#isTaken = sharedInteger(0);
    this.#courier.tell({ kind: "rows", text: this.#rows, isTaken: this.#isTaken });
    this.#courier.send();
    this.#rows = "";
  }
}
