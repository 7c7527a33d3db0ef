import { across } from "./layout.js";
import { html, type Markup } from "./markup.js";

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
export function tick(place: number, label: string, anchor: "start" | "middle" | "end"): Markup {
  const at = across(place);
  return html`<line x1="${at}" x2="${at}" y2="4"/><text x="${at}" y="15" text-anchor="${anchor}">${label}</text>`;
}
