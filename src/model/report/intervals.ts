// The key figures with their uncertainty: of one scenario, or of several side by side.

import type { Estimate } from "../runtime/study/estimate.js";
import type { ComparedScenario, ScenarioResult } from "../runtime/study/results.js";
import type { FigureSummary } from "../runtime/study/summary.js";
import { whisker } from "./bars.js";
import { marginText, meanText, numberText, unobserved, valueText } from "./format.js";
import { type Difference, differenceIn, type KeyFigure, keyFigures, lookUp, variedParameters } from "./key-figures.js";
import {
  across,
  type Content,
  highest,
  html,
  type Markup,
  scrollingTable,
  section,
  wideTable,
  wrappable,
} from "./markup.js";

const maxGroupRows = 40;
const scenariosPerSheet = 3;
const periodsPerSheet = 7;
export const maxDots = 50;

interface KeyTable {
  readonly results: readonly { readonly summary: FigureSummary }[];
  readonly columnCount: number;
  readonly cells: (figure: KeyFigure) => Content;
  /** Decides which rows a long group keeps, and `kept` says so in words. */
  readonly score: (figure: KeyFigure) => number;
  readonly kept: string;
}

function groupHeading(title: Content, columnCount: number): Markup {
  return html`<tr class="group"><th colspan="${columnCount}"><span>${title}</span></th></tr>`;
}

function keyRows({ results, columnCount, cells, score, kept }: KeyTable): Content {
  return keyFigures(results).map(({ title, figures }) => {
    const shown = highest(figures, maxGroupRows, score);
    const cut = shown.length < figures.length && `: ${shown.length} of ${figures.length} figures, ${kept}`;
    const rows = shown.map(
      (figure) => html`<tr><th scope="row">${figure.element} <small>${figure.label}</small></th>${cells(figure)}</tr>`,
    );
    return [groupHeading([title, cut], columnCount), rows];
  });
}

/** How far a value lies from `low` to `high`, with a little room at each end. */
function placeBetween(low: number, high: number): (value: number) => number {
  return (value) => (high > low ? 0.04 + (0.92 * (value - low)) / (high - low) : 0.5);
}

function marker({ mean, interval }: Estimate, place: (value: number) => number): Markup {
  const range = interval !== null && whisker(place(interval[0]), place(interval[1]));
  return html`${range}<circle class="mean" cx="${across(place(mean))}" cy="50%" r="3.5"/>`;
}

export function intervalSection(result: ScenarioResult, timeUnit: string, level: string): Content {
  const { summary, replications } = result;
  if (replications.length < 2) return undefined;
  const cells = (figure: KeyFigure): Markup => {
    const estimate = lookUp(summary, figure) as Estimate;
    const { interval, deviation, count } = estimate;
    const text = (value: number): string => valueText(value, figure.scale);
    // A replication that did not observe an average has a 0 in its place.
    const values = replications
      .slice(0, maxDots)
      .flatMap((replication) => lookUp(replication, figure) ?? [])
      .filter((value) => value !== 0 || count === replications.length || figure.table === "measures");
    const place = placeBetween(Math.min(...values, ...(interval ?? [])), Math.max(...values, ...(interval ?? [])));
    const dots = values.map((value) => html`<circle class="dot" cx="${across(place(value))}" cy="50%" r="3"/>`);
    const strip = count > 0 && html`<svg class="strip" aria-hidden="true">${dots}${marker(estimate, place)}</svg>`;
    return html`
      <td>${meanText(estimate, figure.scale)}</td>
      <td>${interval ? `${text(interval[0])} to ${text(interval[1])}` : unobserved}</td>
      <td>${deviation === null ? unobserved : text(deviation)}</td>
      <td class="wide">${strip}</td>`;
  };
  const score = (figure: KeyFigure): number => lookUp(summary, figure)?.mean ?? 0;
  const rows = keyRows({ results: [result], columnCount: 5, cells, score, kept: "the largest" });
  const head = html`
    <tr>
      <th>Figure</th><th>Mean</th><th>${level} interval</th><th>Deviation</th><th class="wide">Replications</th>
    </tr>`;
  const dotted = replications.length > maxDots ? `each of the first ${maxDots} replications` : "each replication";
  const note = [
    `Times are in ${timeUnit}. The interval is that of the mean, by Student's t. `,
    `There is a dot for ${dotted}, and each row has its own scale.`,
  ];
  return keyFigures([result]).length > 0 && section("Intervals", note, scrollingTable("Intervals", head, rows));
}

export function comparisonSection(scenarios: readonly ComparedScenario[], timeUnit: string, level: string): Markup {
  const [reference, ...others] = scenarios as [ComparedScenario, ...ComparedScenario[]];
  const score = (figure: KeyFigure): number => {
    const size = Math.abs(lookUp(reference.summary, figure)?.mean ?? 0);
    const weights = others.map((scenario) => {
      const { estimate, isClear } = differenceIn(scenario, figure);
      const change = Math.abs(estimate?.mean ?? 0);
      return (isClear ? 1 : 0) + (change / (change + size) || 0);
    });
    return Math.max(...weights);
  };
  function cellsOf(figure: KeyFigure, shown: readonly ComparedScenario[]): Content {
    const reach = reachOf(others.map((scenario) => differenceIn(scenario, figure)));
    return [
      meanCell(reference, figure),
      shown.map((scenario) => [meanCell(scenario, figure), differenceCell(differenceIn(scenario, figure), reach)]),
    ];
  }
  function build(shown: readonly ComparedScenario[]): [Content, Content] {
    const columnCount = 2 + 2 * shown.length;
    const settings = variedParameters(scenarios).map((name) => {
      const texts = [reference, ...shown].map(
        ({ parameters }, index) =>
          html`<td class="first text">${parameters[name]}<small></small></td>${index > 0 && html`<td></td>`}`,
      );
      return html`<tr><th scope="row">${name}</th>${texts}</tr>`;
    });
    const headings = shown.map(
      ({ scenario }) => html`<th class="first">${wrappable(scenario)}</th><th class="difference">Difference</th>`,
    );
    const cells = (figure: KeyFigure): Content => cellsOf(figure, shown);
    const rows = [
      settings.length > 0 && [groupHeading("Parameters", columnCount), settings],
      keyRows({ results: scenarios, columnCount, cells, score, kept: "those that differ most" }),
    ];
    return [html`<tr><th>Figure</th><th class="first">${wrappable(reference.scenario)}</th>${headings}</tr>`, rows];
  }
  const label = "Scenarios side by side";
  const table = wideTable({ label, columns: others, perSheet: scenariosPerSheet, build });
  return section(label, comparisonNote(reference, timeUnit, level), table);
}

function comparisonNote({ scenario, replications }: ComparedScenario, timeUnit: string, level: string): Content {
  const pairing = [
    `Times are in ${timeUnit}. Every scenario ran on the same random numbers, `,
    `and each replication is set against its twin in ${scenario}. `,
  ];
  if (replications.length < 2) return [pairing, "One replication cannot tell a difference from chance: run several."];
  return [
    pairing,
    `A difference is in bold when its ${level} interval leaves out 0. `,
    `Chance alone does that to ${numberText(100 - Number.parseFloat(level))}% of them.`,
  ];
}

interface Period {
  readonly label: Content;
  readonly summary: FigureSummary;
}

/** The key figures of the saved reports, side by side. */
export function periodTable(periods: readonly Period[]): Content {
  const score = (figure: KeyFigure): number =>
    Math.max(...periods.map(({ summary }) => lookUp(summary, figure)?.mean ?? 0));
  function build(shown: readonly Period[]): [Content, Content] {
    const cells = (figure: KeyFigure): Content => shown.map((period) => meanCell(period, figure));
    const head = html`<tr><th>Figure</th>${shown.map(({ label }) => html`<th class="first">${label}</th>`)}</tr>`;
    return [head, keyRows({ results: periods, columnCount: 1 + shown.length, cells, score, kept: "the largest" })];
  }
  const label = "Saved reports";
  return keyFigures(periods).length > 0 && wideTable({ label, columns: periods, perSheet: periodsPerSheet, build });
}

function meanCell({ summary }: { readonly summary: FigureSummary }, figure: KeyFigure): Markup {
  const estimate = lookUp(summary, figure);
  const { scale } = figure;
  return html`<td class="first">${meanText(estimate, scale)}<small>${marginText(estimate, scale)}</small></td>`;
}

/** How far from 0 the strips of these differences must reach, to share a scale. */
export function reachOf(differences: readonly Difference[]): number {
  const ends = differences.flatMap(({ estimate }) => (estimate ? (estimate.interval ?? estimate.mean) : []));
  return Math.max(0, ...ends.map(Math.abs));
}

export function differenceStrip(estimate: Estimate | undefined, reach: number): Markup {
  const zero = html`<line class="zero" x1="50%" x2="50%" y2="100%"/>`;
  const mark = estimate && marker(estimate, placeBetween(-reach, reach));
  return html`<svg class="strip" aria-hidden="true">${zero}${mark}</svg>`;
}

function differenceCell({ estimate, text, isClear }: Difference, reach: number): Markup {
  const glyph = differenceStrip(estimate, reach);
  return html`<td class="difference${isClear && " clear"}">${isClear ? html`<b>${text}</b>` : text}${glyph}</td>`;
}
