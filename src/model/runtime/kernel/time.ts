export type TimeUnit = "sec" | "min" | "hr" | "day" | "wk";

export const secondsPer: Readonly<Record<TimeUnit, number>> = { sec: 1, min: 60, hr: 3600, day: 86400, wk: 604800 };

export function isTimeUnit(word: string): word is TimeUnit {
  return Object.hasOwn(secondsPer, word);
}

/** The ratio of two units is a whole number, so one multiplication or division rounds only once. */
export function convertTime(time: number, from: TimeUnit, to: TimeUnit): number {
  const [source, target] = [secondsPer[from], secondsPer[to]];
  return source >= target ? time * (source / target) : time / (target / source);
}

// The clock counts ticks, which are microseconds. Decimal times are whole numbers of them, so their sums are exact and
// do not depend on the model's unit. A random or a finer time keeps its fraction.

export function ticksPer(unit: TimeUnit): number {
  return secondsPer[unit] * 1e6;
}

/** 0, as a double. A field that began as an integer would change its object's shape when it got a fraction. */
export const noTime = -0;

/** Times this close, relatively, differ only by the rounding of the few operations that made them. */
export const noise = 2 ** -50;
/** However late it gets, whole ticks stay apart. */
const widestTie = 0.25;

function slackAt(time: number): number {
  const slack = time * noise;
  if (slack < widestTie) return slack;
  return widestTie;
}

/** The latest time that ties with this one. */
export function endOfInstant(time: number): number {
  return time + slackAt(time);
}

/** Whether one moment comes after another, by more than rounding. */
export function isLater(time: number, other: number): boolean {
  return time > other + slackAt(other);
}

/** The whole number that `ticks` is on paper, or else `ticks` itself. */
export function snapped(ticks: number): number {
  const whole = Math.floor(ticks + 0.5);
  return Math.abs(ticks - whole) <= slackAt(ticks) ? whole : ticks;
}

/** A decimal time becomes the double that its numeral would, down to picoseconds early in a run. */
export function fromTicks(ticks: number, ticksPerUnit: number): number {
  return ticks > 1e8 ? ticks / ticksPerUnit : snapped(ticks * 1e6) / (ticksPerUnit * 1e6);
}
