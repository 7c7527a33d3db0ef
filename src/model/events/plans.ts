// The options `onEvent` and `events`, which a precompiled model does not carry.
import { SettingError } from "../runtime/run/errors.js";
import { checkOptionTypes } from "../runtime/study/check-options.js";
import type { RunPlan } from "../runtime/study/settings.js";
import { matcher, resolveSpan } from "./filter.js";
import type { EventOptions } from "./interface.js";
import { listenTo } from "./listen.js";
import { EventLog } from "./log.js";

export const eventOptions = { onEvent: "function", events: "object" };

export function withEventLog(plans: readonly RunPlan[], { onEvent, events }: EventOptions): readonly RunPlan[] {
  if (onEvent === undefined) {
    if (events === undefined) return plans;
    throw new SettingError("invalid-option", "events narrows what onEvent receives, and there is no onEvent.");
  }
  const filter = events ?? {};
  checkOptionTypes(filter, "events", { from: undefined, to: undefined, entity: undefined, location: undefined });
  return plans.map((plan) => {
    resolveSpan(filter, plan.definition.timeUnit);
    const { scenario } = plan;
    const definition = listenTo(plan.definition, (sim) => {
      const matches = matcher(sim, filter);
      return new EventLog(sim, (row) => {
        if (matches(row)) onEvent(plans.length > 1 ? { scenario, ...row } : row);
      }).listener;
    });
    return { ...plan, definition };
  });
}
