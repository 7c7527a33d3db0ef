// Giving up after a time: IN in statements, and AFTER in routing. Both words may also be names.
import { isTimeUnit } from "../runtime/kernel/time.js";
import { parseTime } from "./parse-expression.js";
import type { Reader } from "./reader.js";
import { writtenKey } from "./token.js";
import type { Time } from "./tree.js";

/** Whether IN is next, and cannot be a name that begins another statement or a routing line. */
export function atLimit(reader: Reader): boolean {
  if (!reader.at("in") || reader.atOwnCall) return false;
  const next = reader.peek(1);
  if (!reader.atLineEnd) return !["=", "[", ":"].includes(next.key);
  if (next.startsLine || next.key === "to" || isTimeUnit(next.key) || isTimeUnit(writtenKey(next))) return false;
  return next.kind === "number" || reader.atName(1);
}

export function parseLimit(reader: Reader): Time | undefined {
  return atLimit(reader) && reader.eat("in") ? parseTime(reader) : undefined;
}

/** An array called `After` may hold a probability. */
export function parseAfter(reader: Reader): Time | undefined {
  return !reader.atLineEnd && !reader.at("[", 1) && reader.eat("after") ? reader.field(parseTime) : undefined;
}
