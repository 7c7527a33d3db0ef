// The options `onEvent` and `events`, which a precompiled model does not carry.
import type { TimeUnit } from "../runtime/kernel/time.js";
import { SettingError } from "../runtime/run/errors.js";
import { checkOptionTypes } from "../runtime/study/options.js";
import { matcher, resolveSpan } from "./filter.js";
import type { EventFilter, EventOptions, ModelEvent } from "./interface.js";
import type { Attach } from "./listen.js";
import { EventLog } from "./log.js";

export const eventOptions = { onEvent: "function", events: "object" };

export function checkEventOptions({ onEvent, events }: EventOptions, timeUnit: TimeUnit): void {
  if (events === undefined) return;
  if (!onEvent)
    throw new SettingError("invalid-option", "events narrows what onEvent receives, and there is no onEvent.");
  checkOptionTypes(events, "events", { from: undefined, to: undefined, entity: undefined, location: undefined });
  resolveSpan(events, timeUnit);
}

/** The rows name their `scenario`, if there is one. */
export function eventWatcher(
  filter: EventFilter,
  scenario: string | undefined,
  onEvent: (event: ModelEvent) => void,
): Attach {
  return (sim) => {
    const matches = matcher(sim, filter);
    return new EventLog(sim, (row) => {
      if (matches(row)) onEvent(scenario === undefined ? row : { scenario, ...row });
    }).listener;
  };
}
