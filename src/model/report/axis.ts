// The ticks of a chart: at round numbers, or at the hours and days of a calendar.

import { millisecondsPerDay as day, firstMonday } from "../runtime/features/dates/dates.js";
import type { StartMoment } from "../runtime/results/timeline.js";
import { across, html, type Markup } from "./markup.js";

/** The least that is at least `wanted`, of `factors` times a power of ten. */
export function roundGap(wanted: number, factors: readonly number[] = [1, 2, 2.5, 5]): number {
  const power = 10 ** Math.floor(Math.log10(wanted));
  return power * (factors.find((factor) => factor * power >= wanted) ?? 10);
}

/** At round values, with at most `gaps` gaps between them, none narrower than `leastGap`. */
export function axisTicks(low: number, high: number, { gaps = 4, leastGap = 0 } = {}): Markup[] {
  const span = high - low;
  const gap = roundGap(Math.max(span / gaps, leastGap), leastGap > 0 ? [1, 2, 5] : undefined);
  const first = Math.ceil(low / gap);
  const largest = Math.max(-low, high);
  return Array.from({ length: Math.floor(high / gap + 1e-9) - first + 1 }, (_, index) => {
    const value = (first + index) * gap + 0;
    const place = (value - low) / span;
    const anchor = place < 0.02 ? "start" : place > 0.93 ? "end" : "middle";
    const label = value.toLocaleString("en-US", {
      notation: largest >= 1e5 ? "compact" : "standard",
      maximumSignificantDigits: Math.min(Math.max(Math.ceil(Math.log10(largest / gap)) + 1, 4), 15),
    });
    return tick(place, label, anchor);
  });
}

/** `place` is a fraction of the axis. */
function tick(place: number, label: string, anchor: "start" | "middle" | "end"): Markup {
  const at = across(place);
  return html`<line x1="${at}" x2="${at}" y2="4"/><text x="${at}" y="15" text-anchor="${anchor}">${label}</text>`;
}

const minute = 60_000;
const month = 30.44 * day;
const maxGaps = 6;
const evenGaps = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((count) => count * minute).concat(day, 2 * day);
const weekGaps = [7, 14].map((count) => count * day);
const monthGaps = [1, 2, 3, 6, 12, 24, 60, 120];
/** The share of the axis that a label takes, at most. */
const labelWidth = 0.13;

interface Mark {
  readonly moment: number;
  readonly label: string;
}

export function partsOf(moment: number): Record<"weekday" | "date" | "monthName" | "year" | "time", string> {
  const [weekday = "", date, monthName = "", year = "", time = ""] = new Date(moment).toUTCString().split(/,? /);
  return { weekday, date: String(Number(date)), monthName, year, time: time.slice(0, 5) };
}

/** Such as "Mon 1 Mar 2027, 08:00", or "Mon 08:00". */
export function startText({ moment, isDated }: StartMoment): string {
  const { weekday, date, monthName, year, time } = partsOf(moment);
  return isDated ? `${weekday} ${date} ${monthName} ${year}, ${time}` : `${weekday} ${time}`;
}

/** Undefined for a run that is too short or too long for the calendar to help. If it `isDaily`, it stands for any day. */
export function calendarTicks(start: StartMoment, length: number, { isDaily = false } = {}): Markup[] | undefined {
  return marksOf(start, length)?.map(({ moment, label: own }) => {
    const label = isDaily ? partsOf(moment).time : own;
    const place = (moment - start.moment) / length;
    // A label names the stretch that begins at its tick.
    return tick(place, place > 1 - labelWidth ? "" : label, "start");
  });
}

function marksOf({ moment: from, isDated }: StartMoment, length: number): Mark[] | undefined {
  if (length < 2 * minute) return undefined;
  const fits = (gap: number): boolean => gap * maxGaps >= length;
  const gap = [...evenGaps, ...(isDated ? weekGaps : [])].find(fits);
  if (gap !== undefined) return evenMarks(from, from + length, gap, isDated);
  const months = monthGaps.find((count) => fits(count * month));
  return isDated && months !== undefined ? monthMarks(from, from + length, months) : undefined;
}

function evenMarks(from: number, to: number, gap: number, isDated: boolean): Mark[] {
  function labelAt(moment: number): string {
    const { weekday, date, monthName, time } = partsOf(moment);
    if (isDated && gap > day) return `${date} ${monthName}`;
    return gap < day && time !== "00:00" ? time : weekday;
  }
  const first = firstMonday + Math.ceil((from - firstMonday) / gap) * gap;
  const moments = Array.from({ length: Math.floor((to - first) / gap) + 1 }, (_, index) => first + index * gap);
  // The day on which the run begins has no midnight on the axis.
  if (gap === day && first - from > labelWidth * (to - from)) moments.unshift(from);
  return moments.map((moment) => ({ moment, label: labelAt(moment) }));
}

function monthMarks(from: number, to: number, months: number): Mark[] {
  const marks: Mark[] = [];
  for (let index = 0; ; index += months) {
    const moment = new Date(0).setUTCFullYear(new Date(from).getUTCFullYear(), index);
    if (moment > to) return marks;
    const { monthName, year } = partsOf(moment);
    if (moment >= from) marks.push({ moment, label: index % 12 === 0 ? year : monthName });
  }
}
