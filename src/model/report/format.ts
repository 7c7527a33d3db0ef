// How figures are written, on a terminal and in a page.
import { maxCapacity } from "../runtime/kernel/limits.js";
import { defaultConfidence, type Estimate } from "../runtime/study/estimate.js";

/** A share is a fraction, shown as a percentage. */
export type Scale = "number" | "share" | "capacity";

export const unobserved = "-";

/** About four digits, and every digit before the point. */
export function numberText(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return "overflow";
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return Number(value.toPrecision(digits - 1)).toExponential();
  if (size >= 10 ** digits) return value.toFixed(0);
  return String(Number(value.toPrecision(size < 1 ? digits - 1 : digits)));
}

export function isUnlimited(capacity: number): boolean {
  return capacity >= maxCapacity && capacity % maxCapacity === 0;
}

/** Whether a location can fill up, so that its utilization means something. */
export function isBounded({
  capacity,
  conveyorLength,
}: {
  capacity: Estimate;
  conveyorLength?: Estimate | undefined;
}): boolean {
  return conveyorLength !== undefined || !isUnlimited(capacity.mean);
}

export function valueText(value: number, scale: Scale): string {
  return scale === "share" ? `${(100 * value).toFixed(1)}%` : numberText(value);
}

export function meanText(estimate: Estimate | undefined, scale: Scale): string {
  if (!estimate?.count) return unobserved;
  return scale === "capacity" && isUnlimited(estimate.mean) ? "inf" : valueText(estimate.mean, scale);
}

/** Half the width of the interval; empty if there is none, or it is too narrow to show. */
export function marginText(estimate: Estimate | undefined, scale: Scale): string {
  if (!estimate?.interval) return "";
  const margin = estimate.interval[1] - estimate.mean;
  if (isRounding(margin, estimate.mean) || (scale === "share" && margin < 0.0005)) return "";
  return `±${scale === "share" ? valueText(margin, scale) : numberText(margin, 3)}`;
}

/** Whether `amount` is no more than the error of summing figures of the given size. */
export function isRounding(amount: number, size: number): boolean {
  return Math.abs(amount) <= 1e-10 * Math.abs(size);
}

/** Such as "95%". */
export function levelText(confidence = defaultConfidence): string {
  return `${Number((100 * confidence).toPrecision(10))}%`;
}

/** The first call of `toLocaleString` would take as long as several replications. */
export function plural(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}
