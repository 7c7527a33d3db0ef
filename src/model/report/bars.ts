// Bar charts: of utilization, of scenarios, and of the share of time in each state.

import type { Estimate } from "../runtime/study/estimate.js";
import type { ScenarioResult } from "../runtime/study/results.js";
import type { Summary } from "../runtime/study/summary.js";
import { isBounded, marginText, meanText, type Scale } from "./format.js";
import { type KeyFigure, lookUp } from "./key-figures.js";
import { across, aside, type Content, highest, html, type Markup, section, wrappable } from "./markup.js";
import type { Tone } from "./tables/layout.js";
import { allTables, type Row, type Table } from "./tables.js";

const maxBars = 24;
const maxComparedEntities = 2;

function panel(title: Content, legend: Content, bars: readonly Markup[], total: number): Content {
  const omitted =
    total > bars.length && `The ${bars.length} busiest of ${total.toLocaleString("en-US")}; the tables have more.`;
  return (
    bars.length > 0 &&
    html`<div class="panel"><h3>${title}</h3>${legend}<div class="bars">${bars}</div>${aside(omitted)}</div>`
  );
}

export function utilizationSection({ locations, resources, resourceGroups }: Summary): Content {
  const places = Object.entries(locations).filter(([, figures]) => isBounded(figures));
  const chart = (title: string, rows: readonly (readonly [string, { utilization: Estimate }])[]): Content => {
    const shown = highest(rows, maxBars, ([, { utilization }]) => utilization.mean);
    const bars = shown.map(([name, { utilization }]) => estimateBar(name, utilization, "share", 1));
    return panel(title, undefined, bars, rows.length);
  };
  const panels = [
    chart("Locations", places),
    chart("Resources", [...Object.entries(resources), ...Object.entries(resourceGroups)]),
  ];
  const note = "The share of the scheduled capacity that was occupied or in use. Unlimited locations are left out.";
  return panels.some(Boolean) && section("Utilization", note, html`<div class="panels">${panels}</div>`);
}

/** For the entities that exit most, a bar for each scenario. */
export function scenarioBars(results: readonly ScenarioResult[], timeUnit: string): Markup {
  const exited = Object.entries(results[0]?.summary.entities ?? {}).filter(([, { exits }]) => exits.mean > 0);
  const chart = (element: string, key: string, label: string): Content =>
    barsByScenario(results, { table: "entities", element, key }, label);
  const panels = highest(exited, maxComparedEntities, ([, { exits }]) => exits.mean).map(([name]) => [
    chart(name, "exits", "exits"),
    chart(name, "averageTimeInSystem", `${timeUnit} in the system`),
  ]);
  return html`<div class="panels headline">${panels}</div>`;
}

/** A bar cannot show a negative mean, so a figure that has one gets none. */
export function barsByScenario(
  results: readonly ScenarioResult[],
  figure: Pick<KeyFigure, "table" | "element" | "key">,
  label: string,
): Content {
  const rows = results.flatMap(({ scenario, summary }) => {
    const estimate = lookUp(summary, figure);
    return estimate ? { scenario, estimate } : [];
  });
  if (rows.some(({ estimate }) => estimate.mean < 0)) return undefined;
  const full = Math.max(...rows.map(({ estimate }) => estimate.interval?.[1] ?? estimate.mean));
  const bars = rows.map(({ scenario, estimate }) => estimateBar(scenario, estimate, "number", 1.02 * full));
  return panel(html`${figure.element} <small>${label}</small>`, undefined, bars, bars.length);
}

/** `full` is the value that fills the bar. */
function estimateBar(name: string, estimate: Estimate, scale: Scale, full: number): Markup {
  const margin = marginText(estimate, scale);
  const [low = 0, high = 0] = estimate.interval ?? [];
  return html`
    <span class="name" title="${name}">${wrappable(name)}</span>
    <svg class="bar" aria-hidden="true">
      ${scale === "share" && html`<rect class="idle" width="100%" height="100%"/>`}
      <rect class="operation" width="${across(estimate.mean / full)}" height="100%"/>
      ${margin !== "" && whisker(low / full, high / full)}
    </svg>
    <span class="value"><span>${meanText(estimate, scale)}</span> <small>${margin}</small></span>`;
}

/** An interval, between two fractions of the width. */
export function whisker(low: number, high: number): Markup {
  const cap = (at: number): Markup => html`<line x1="${across(at)}" x2="${across(at)}" y1="22%" y2="78%"/>`;
  const span = html`<line x1="${across(low)}" x2="${across(high)}" y1="50%" y2="50%"/>`;
  return html`<g class="whisker">${span}${cap(low)}${cap(high)}</g>`;
}

export function statesSection(summary: Summary): Content {
  const panels = allTables(summary)
    .filter(({ columns }) => columns.some(({ tone }) => tone))
    .map(statesPanel);
  const note = "How scheduled time was spent, and how the entities that exited spent theirs.";
  return panels.some(Boolean) && section("States", note, html`<div class="panels">${panels}</div>`);
}

function statesPanel({ title, columns, rows }: Table): Content {
  const share = ({ cells }: Row, key: string): number => cells[columns.findIndex((it) => it.key === key)]?.mean ?? 0;
  // A larger location is empty while it is down, and a bar must not count that time twice.
  const width = (row: Row, key: string): number =>
    share(row, key) - (key === "states.empty" ? share(row, "states.down") : 0);
  const observed = rows.filter((row) => columns.some(({ key }) => share(row, key) > 0));
  const shown = highest(observed, maxBars, (row) => -share(row, "states.idle") - width(row, "states.empty"));
  // What is left idle ends the bar, whatever states a feature has added.
  const used = columns
    .filter(({ key, tone }) => tone && shown.some((row) => width(row, key) > 0))
    .sort((left, right) => Number(left.tone === "idle") - Number(right.tone === "idle"));
  const bars = shown.map((row) => {
    let start = 0;
    const parts = used.map(({ key, heading, tone }) => ({ tone, size: width(row, key), heading }));
    const texts = parts.map(({ heading, size }) => `${heading} ${(100 * size).toFixed(1)}%`);
    const segments = parts.map(({ tone, size }, index) => {
      start += size;
      return size > 0 && segment(tone, start - size, size, texts[index] as string);
    });
    return html`
      <span class="name" title="${row.name}">${row.name}</span>
      <svg class="bar stack" role="img" aria-label="${texts.join(", ")}">${segments}</svg>`;
  });
  const keys = used.map(({ tone, heading }) => html`<li><i class="${tone}"></i>${heading}</li>`);
  return panel(title, html`<ul class="legend">${keys}</ul>`, bars, observed.length);
}

function segment(tone: Tone | undefined, start: number, size: number, text: string): Markup {
  const label = size >= 0.12 && html`<text x="${across(start + size / 2)}" y="50%">${Math.round(100 * size)}%</text>`;
  return html`
    <g class="${tone}">
      <title>${text}</title><rect x="${across(start)}" width="${across(size)}" height="100%"/>${label}
    </g>`;
}
