import { Fault, type Site, withCommas } from "./fault.js";
import { maxInteger, maxPriority } from "./limits.js";

/** Truncates a value, which must then lie in a range. `what` begins the message. */
export function wholeBetween(value: number, low: number, high: number, what: string, site: Site): number {
  const whole = Math.trunc(value);
  if (whole >= low && whole <= high) return whole | 0;
  throw outOfRange(value, low, high, what, site);
}

function outOfRange(value: number, low: number, high: number, what: string, site: Site): Fault {
  const reason = `${what} must be from ${withCommas(low)} to ${withCommas(high)}, not ${value}.`;
  return new Fault("out-of-range", reason, site);
}

export function toQuantity(value: number, site: Site): number {
  return wholeBetween(value, 0, maxInteger, "A quantity", site);
}

export function toPriority(value: number, site: Site): number {
  return wholeBetween(value, 0, maxPriority, "A priority", site);
}

/** Up to 6 decimals, without trailing zeros. */
export function numberText(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toFixed(6)));
}

/** Zeros that V8 stores as doubles from the start. A typed array would be many times slower to make. */
export function zeros(length: number): number[] {
  return new Array<number>(length).fill(0.5).fill(0);
}
