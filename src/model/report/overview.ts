// The top of the report: what was run, what went wrong, and the few figures that people ask for first.

import type { Estimate } from "../runtime/study/estimate.js";
import type { ScenarioResult } from "../runtime/study/results.js";
import type { Summary } from "../runtime/study/summary.js";
import { isBounded, marginText, meanText, numberText, plural, type Scale } from "./format.js";
import { type Content, highest, html, type Markup } from "./markup.js";

const maxEntityTiles = 2;
const maxParameters = 30;

/** The time that the figures cover, such as "2400 min measured, from 480 min on". */
export function periodText({ summary: { clock, measuredTime }, replications }: ScenarioResult, unit: string): string {
  const start = clock.mean - measuredTime.mean;
  const varies = replications.some((other) => other.measuredTime !== replications[0]?.measuredTime);
  const from = start > 0 ? `, from ${numberText(start)} ${unit} on` : "";
  return `${numberText(measuredTime.mean)} ${unit} measured${varies ? " on average" : ""}${from}`;
}

export function facts(items: readonly Content[]): Content {
  return items.some(Boolean) && html`<ul class="facts">${items.map((item) => item && html`<li>${item}</li>`)}</ul>`;
}

export function parameterFacts({ parameters }: ScenarioResult, omitted: readonly string[] = []): Content {
  const all = Object.entries(parameters).filter(([name]) => !omitted.includes(name));
  const items = all.slice(0, maxParameters).map(([name, text]) => html`<code>${name} = ${text}</code>`);
  return facts([...items, all.length > maxParameters && plural(all.length - maxParameters, "more parameter")]);
}

export function tiles({ entities, locations, resources }: Summary, timeUnit: string): Content {
  const exited = Object.entries(entities).filter(([, { exits }]) => exits.mean > 0);
  const busiest = (label: string, rows: [string, { utilization: Estimate }][]): Content =>
    highest(rows, 1, ([, { utilization }]) => utilization.mean).map(([name, { utilization }]) =>
      tile(name, label, utilization, "share"),
    );
  const limited = Object.entries(locations).filter(([, figures]) => isBounded(figures));
  return html`
    <div class="tiles">
      ${highest(exited, maxEntityTiles, ([, { exits }]) => exits.mean).map(([name, { exits, averageTimeInSystem }]) => [
        tile(name, "exits", exits, "number"),
        tile(name, `${timeUnit} in the system`, averageTimeInSystem, "number"),
      ])}
      ${busiest("busiest location", limited)}${busiest("busiest resource", Object.entries(resources))}
    </div>`;
}

export function tile(name: string, label: string, estimate: Estimate, scale: Scale): Markup {
  return html`
    <div class="tile">
      <span class="name" title="${name}">${name}</span>
      <span><b>${meanText(estimate, scale)}</b> <small>${marginText(estimate, scale)}</small></span>
      <small>${label}</small>
    </div>`;
}
