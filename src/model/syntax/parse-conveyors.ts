// The clauses that make a location a queue or a conveyor, and that say how an entity travels.
import { flag, numberField, refuseWithout } from "./parse-head.js";
import type { Reader } from "./reader.js";
import type { LaneClauses } from "./tree.js";

export const laneClauses = {
  length: numberField,
  conveyor: flag,
  speed: numberField,
  nonaccumulating: flag,
  widthwise: flag,
};

export const travellerClauses = { speed: numberField, length: numberField, width: numberField };

export function checkLane(reader: Reader, { length, conveyor, speed, nonaccumulating, widthwise }: LaneClauses): void {
  if (!conveyor) refuseWithout(reader, "a `conveyor`", { speed, nonaccumulating, widthwise });
  if (!length) refuseWithout(reader, "a `length`", { conveyor });
}
