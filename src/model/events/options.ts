// The options `onEvent` and `events`, which a precompiled model does not carry.

import { foldName } from "../runtime/kernel/names.js";
import type { TimeUnit } from "../runtime/kernel/time.js";
import type { Simulation } from "../runtime/plant/simulation.js";
import { SettingError } from "../runtime/run/errors.js";
import { findByName, readTime, wholeOption } from "../runtime/study/option-values.js";
import { checkOptionTypes } from "../runtime/study/options.js";
import type { EventFilter, EventOptions, ModelEvent, Span } from "./interface.js";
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
    const matches = eventMatcher(sim, filter);
    return new EventLog(sim, (row) => {
      if (matches(row)) onEvent(scenario === undefined ? row : { scenario, ...row });
    }).listener;
  };
}

export interface Times {
  readonly from: number;
  readonly to: number;
  /** Tells a `from` of 0 from none. */
  readonly isFromGiven?: boolean;
}

/** In the model's unit. */
export function resolveSpan(span: Span, timeUnit: TimeUnit): Times {
  function resolve(end: keyof Span, absent: number): number {
    const given = span[end];
    const time = given === undefined ? absent : readTime(given, timeUnit);
    if (time !== undefined) return time;
    const wanted = 'a time such as 90 or "8 hr" (sec, min, hr, day, wk)';
    throw new SettingError("invalid-option", `${end} must be ${wanted}, not \`${given}\`.`);
  }
  const [from, to] = [resolve("from", 0), resolve("to", Infinity)];
  if (from > to) throw new SettingError("invalid-option", `from (${span.from}) is later than to (${span.to}).`);
  return { from, to, isFromGiven: span.from !== undefined };
}

type Narrowable = Pick<ModelEvent, "clock" | "entity" | "type" | "location"> & Partial<ModelEvent>;

/** Names are looked up in the tables of a replication, since the number of units may be a parameter. */
export function eventMatcher(sim: Simulation, filter: EventFilter): (row: Narrowable) => boolean {
  const { from, to } = resolveSpan(filter, sim.definition.timeUnit);
  const { entity, location } = filter;
  const id = typeof entity === "number" ? wholeOption("entity", entity, 1) : undefined;
  const type = entity === undefined || id ? undefined : findByName(sim.entityTypes, String(entity), "entity").name;
  const units = location === undefined ? undefined : unitsNamed(sim, String(location));
  return (row) =>
    row.clock >= from &&
    row.clock <= to &&
    (row.event === "reset" ||
      ((id === undefined || row.entity === id) &&
        (type === undefined || row.type === type) &&
        (units === undefined || units.has(row.location))));
}

function unitsNamed({ locations }: Simulation, name: string): Set<string | null> {
  const unit = locations.flatMap(({ units }) => units).find((each) => foldName(each.name) === foldName(name));
  if (unit) return new Set([unit.name]);
  const location = findByName(locations, name, "location");
  return new Set([location, ...location.units].map((each) => each.name));
}
