// Lowers MOVE in operation logic, and what other statements need in a queue with a length or on a conveyor. Where the
// location is known, a model carries only what it needs there, and its mistakes are found before the run.

import { refuse } from "../../../source/problem.js";
import * as ir from "../../ir.js";
import { barredOnConveyor, needsAccumulation, noLaneAt } from "../../runtime/features/lanes/travel.js";
import type { Place } from "../../syntax/token.js";
import type { AssemblyStatement, Time } from "../../syntax/tree.js";
import { lowerTime } from "../expressions.js";
import type { Section } from "../section.js";

function mayBeOnLane({ place, model }: Section): boolean {
  return (place ? [place] : model.elements.table("location")).some(({ length }) => length);
}

function invalid(message: string, span: Place, suggestion?: string): never {
  return refuse({ code: "invalid-move", message, span, suggestion });
}

/** Whether a MOVE FOR here could be a trip along a queue, and not that of move logic. */
export function mayMoveAlong(section: Section): boolean {
  return !section.context?.abilities.has("move") && mayBeOnLane(section);
}

export function lowerMoveAlong(section: Section, time: Time | undefined, span: Place): ir.Body {
  section.require("travel", time ? "MOVE FOR" : "MOVE", span);
  if (section.context?.abilities.has("move")) invalid("In move logic, MOVE needs FOR, WITH or ON.", span);
  if (!mayBeOnLane(section)) {
    const name = section.place?.name.text;
    const message = name ? noLaneAt(name) : "MOVE needs a queue with a length or a conveyor, and the model has none.";
    invalid(message, span, "give the location a `length`");
  }
  const args = time ? [lowerTime(section, time)] : [];
  return [section.suspend("ifTrue", ir.helper("moveAlong", ir.task, ir.site(span), ...args))];
}

/** What comes before a routing. One that `stays` where it is keeps its place in the line. */
export function lowerTravel(section: Section, span: Place, { stays = false } = {}): ir.Body {
  if (!mayBeOnLane(section)) return [];
  const site = ir.site(span);
  const travel = ir.suspend("ifTrue", ir.helper("finishTravel", ir.task, site));
  if (stays) return [travel];
  return [travel, ir.suspend("ifTrue", ir.helper("awaitTurn", ir.task, site)), ir.perform("takeTurn", ir.task)];
}

/** What comes before a statement that makes entities or gathers them. */
export function lowerLaneGuard(section: Section, { kind, span }: AssemblyStatement): ir.Body {
  if (!mayBeOnLane(section)) return [];
  const what = kind.toUpperCase();
  const { place } = section;
  const args = [ir.task, ir.literal(what), ir.site(span)];
  if (["create", "split", "ungroup", "unload"].includes(kind)) {
    if (place?.conveyor) invalid(barredOnConveyor(what, place.name.text), span);
    return [ir.perform("beforeOffspring", ...args)];
  }
  if (!["accum", "combine", "group"].includes(kind)) return [];
  if (place?.nonaccumulating) invalid(needsAccumulation(what, place.name.text), span);
  return [ir.perform("beforeGathering", ...args)];
}
