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
