// The figures that the reader came for: a card for each, with every alternative set against the first.

import { isRounding, levelText, marginText, meanText, numberText, plural } from "../../model/report/format.js";
import { differenceStrip, reachOf } from "../../model/report/intervals.js";
import {
  type Difference,
  differenceIn,
  type KeyFigure,
  keyFigures,
  lookUp,
  variedParameters,
} from "../../model/report/key-figures.js";
import { aside, type Content, highest, html, type Markup } from "../../model/report/markup.js";
import { facts, periodText } from "../../model/report/overview.js";
import type { ComparedScenario, Comparison } from "../../model/runtime/study/results.js";
import { spoken } from "../publication.js";

/** For a model without measures: the figures that get a card, and for how many elements, those where it is highest. */
const standIns = [
  { table: "entities", key: "exits", count: 2, label: "number that left" },
  { table: "entities", key: "averageTimeInSystem", count: 2, label: "time in the system, in UNIT" },
  { table: "logs", key: "average", count: 2, label: "average" },
  { table: "entities", key: "costs.total", count: 1, label: "total cost" },
  { table: "resources", key: "utilization", count: 2, label: "share of the time in use" },
  { table: "locations", key: "utilization", count: 1, label: "share of its room in use" },
];

interface Card {
  readonly figure: KeyFigure;
  readonly remark: string;
}

export function cardsMarkup(comparison: Comparison, remarks: ReadonlyMap<string, string>): string {
  const { scenarios, timeUnit, seed, confidence } = comparison;
  const [reference, ...others] = scenarios as [ComparedScenario, ...ComparedScenario[]];
  const count = reference.replications.length;
  const cards = cardsOf(comparison, remarks).map((card) => cardMarkup(card, reference, others));
  // The run length may be a parameter.
  const [period, ...otherPeriods] = new Set(scenarios.map((each) => periodText(each, timeUnit)));
  const heading = facts([plural(count, "replication"), otherPeriods.length === 0 && period, `seed ${seed}`]);
  const note = noteOn(count, levelText(confidence), others.length > 0 ? reference.scenario : undefined);
  const changes = others.map((other) => changesIn(other, reference));
  return html`${heading}${changes}<div class="cards">${cards}</div>${aside(note)}`.source;
}

function cardsOf({ scenarios, timeUnit }: Comparison, remarks: ReadonlyMap<string, string>): Card[] {
  const figures = keyFigures(scenarios).flatMap((group) => group.figures);
  const measures = figures.filter(({ table }) => table === "measures");
  if (measures.length > 0) return measures.map((figure) => ({ figure, remark: remarks.get(figure.element) ?? "" }));
  const isObserved = (figure: KeyFigure): boolean => scenarios.some(({ summary }) => lookUp(summary, figure)?.mean);
  // By the first alternative, so that the cards stay in place when a setting changes.
  const score = (figure: KeyFigure): number => lookUp((scenarios[0] as ComparedScenario).summary, figure)?.mean ?? 0;
  return standIns.flatMap(({ table, key, count, label }) => {
    const candidates = figures.filter((figure) => figure.table === table && figure.key === key && isObserved(figure));
    return highest(candidates, count, score).map((figure) => ({ figure, remark: label.replace("UNIT", timeUnit) }));
  });
}

/** So that results say which settings they belong to, on paper too. */
function changesIn(other: ComparedScenario, reference: ComparedScenario): Content {
  const changes = variedParameters([reference, other]).map(
    (name) => `${spoken(name)} ${other.parameters[name]} in place of ${reference.parameters[name]}`,
  );
  return html`<p class="note changes"><b>${other.scenario}:</b> ${changes.join(", ") || "no parameter differs"}.</p>`;
}

function noteOn(replications: number, level: string, reference: string | undefined): Content {
  if (replications < 2) return "One replication cannot tell a result from chance: run several.";
  return [
    `Each figure is a mean over the replications, and ± spans its ${level} confidence interval. `,
    reference !== undefined &&
      `Under it stands its difference from ${reference}, with the interval of that. ` +
        "Both ran on the same random numbers. " +
        "A difference is clear when its interval leaves out 0, and more replications narrow the intervals.",
  ];
}

function cardMarkup(
  { figure, remark }: Card,
  reference: ComparedScenario,
  others: readonly ComparedScenario[],
): Markup {
  const differences = others.map((other) => differenceIn(other, figure));
  const reach = reachOf(differences);
  const rows = others.map((other, index) => [
    html`<dt>${other.scenario}</dt>`,
    meanMarkup(other, figure),
    verdictMarkup(differences[index] as Difference, figure, reach),
  ]);
  const first = html`<dt${others.length > 0 && html` class="reference"`}>${reference.scenario}</dt>`;
  return html`
    <div class="panel card">
      <h3>${spoken(figure.element)}</h3>${aside(remark)}
      <dl>${first}${meanMarkup(reference, figure)}${rows}</dl>
    </div>`;
}

/** Each number is there in full too, as the value of a `data` element. */
function meanMarkup({ summary, replications }: ComparedScenario, figure: KeyFigure): Content {
  const estimate = lookUp(summary, figure);
  if (!estimate?.count) return html`<dd class="figure"><small>no value</small></dd>`;
  const { mean, count } = estimate;
  const rarity = `from ${count} of ${plural(replications.length, "replication")}; the others had no value`;
  return html`
    <dd class="figure">
      <data value="${mean}">${meanText(estimate, figure.scale)}</data> <small>${marginText(estimate, figure.scale)}</small>
    </dd>
    ${count < replications.length && html`<dd class="verdict"><small>${rarity}</small></dd>`}`;
}

function verdictMarkup({ estimate, text, isClear }: Difference, { scale }: KeyFigure, reach: number): Content {
  if (!estimate) return text === "same" && html`<dd class="verdict difference">The same</dd>`;
  const { mean, interval } = estimate;
  const digits = scale !== "share" && Math.abs(mean) < 1 ? 4 : 3;
  const size = (value: number): string => numberText(Math.abs(scale === "share" ? 100 * value : value), digits);
  const signed = (value: number): Markup =>
    html`<data value="${value}">${value < 0 ? "\u2212" : "+"}${size(value)}</data>`;
  const points = scale === "share" && " points";
  const amount = html`<data value="${mean}">${size(mean)}</data>${points} ${mean < 0 ? "lower" : "higher"}`;
  const range = interval && [signed(interval[0]), " to ", signed(interval[1])];
  const words = isClear
    ? html`<b>${amount}</b><small>${range && !isRounding(interval[1] - mean, mean) ? range : "in every replication"}</small>`
    : range
      ? html`No clear difference<small>${signed(mean)}${points} (${range})</small>`
      : html`${amount}<small>which may be chance</small>`;
  const strip = differenceStrip(estimate, reach);
  return html`<dd class="verdict difference${isClear && " clear"}"><span>${words}</span>${strip}</dd>`;
}
