// What each thread of a pool runs for models. It passes their messages and events on to the caller's functions.
import type { EventFilter, ModelEvent } from "../events/interface.js";
import { eventWatcher } from "../events/options.js";
import type { OutputDetails } from "../runtime/kernel/host.js";
import { serveJobs } from "./serve.js";

export interface Wanted {
  readonly output: boolean;
  readonly events: EventFilter | undefined;
}

export type Relayed = { readonly text: string; readonly details: OutputDetails } | { readonly event: ModelEvent };

serveJobs<Wanted, Relayed>(({ output, events }, courier) => ({
  host: { onOutput: output ? (text, details) => courier.tell({ text, details }) : undefined },
  watchersOf: events && (({ setup }) => [eventWatcher(events, setup.comparedAs, (event) => courier.tell({ event }))]),
}));
