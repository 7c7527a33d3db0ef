// The report of an optimisation.
import type { Candidate, Optimization, VariedParameter, Winner } from "../../optimize/interface.js";
import { axisTicks } from "../axis.js";
import { numberText, plural } from "../format.js";
import { across, aside, type Content, html, type Markup, section, wideTable, wrappable } from "../markup.js";
import { facts, tile } from "../overview.js";
import * as wording from "./wording.js";

const maxRows = 200;
const columnsPerSheet = 6;
const maxPoints = 1000;
const drawingOrder = ["worse", "infeasible", "tied", "best"] as const;

interface Heading {
  readonly title?: string | undefined;
  readonly notice?: string | undefined;
}

export function optimizationReport(result: Optimization, { title, notice }: Heading): Content {
  const { goal, objective, varied, seed, best } = result;
  const limits = wording.constraintsOf(result).map((text) => html`subject to <code>${text}</code>`);
  const header = html`
    <header>
      ${title !== undefined && html`<h1>${title}</h1>`}
      ${facts([html`${goal === "minimize" ? "Minimise" : "Maximise"} <code>${objective}</code>`, ...limits])}
      ${facts([...varied.map(wording.rangeText), `seed ${seed}`])}
      ${aside(wording.effortText(result))}
      ${[notice, ...wording.warningsOf(result)].map((text) => text && html`<p class="warning">${text}</p>`)}
    </header>`;
  return [header, best !== null && bestSection(result, best), plotsSection(result), candidatesSection(result)];
}

function bestSection(result: Optimization, best: Winner): Markup {
  const values = Object.entries(best.parameters).map(
    ([name, value]) => html`<div class="tile"><span class="name" title="${name}">${name}</span><b>${value}</b></div>`,
  );
  const notes = [wording.evidenceText(result), ...wording.constraintTexts(best), wording.tiesText(result)];
  const tiles = html`<div class="tiles">${tile("Objective", "", best.objective, "number")}${values}</div>`;
  return section("The best setting", notes.join(" "), tiles);
}

function plotsSection(result: Optimization): Content {
  const measured = result.candidates.filter(({ status, objective }) => status !== "failed" && objective.count > 0);
  const drawn = measured.slice(0, maxPoints);
  if (drawn.length === 0) return undefined;
  const [bottom, top] = shownRange(drawn, result.goal);
  const isOff = ({ objective: { mean } }: Candidate): boolean => mean < bottom || mean > top;
  const keys = drawingOrder.filter((status) => drawn.some((candidate) => candidate.status === status)).reverse();
  const legend = keys.map((status) => html`<li><i class="is-${status}"></i>${wording.statusWords[status]}</li>`);
  const offCount = drawn.filter(isOff).length;
  const note = [
    "Each dot is a setting that was tried, at its mean in the search.",
    result.varied.length > 1 && " The other parameters differ from dot to dot.",
    offCount > 0 &&
      ` ${plural(offCount, "poor setting")} off the scale ${offCount > 1 ? "are" : "is"} drawn at its edge.`,
    drawn.length < measured.length && ` The best ${plural(drawn.length, "setting")} are drawn.`,
  ];
  const plots = result.varied.map((parameter) => plot(parameter, drawn, bottom, top));
  return section(
    "The objective against each parameter",
    note,
    html`<ul class="legend">${legend}</ul><div class="panels">${plots}</div>`,
  );
}

/** A few hopeless settings, such as those whose queues grow without end, would flatten all the rest. */
function shownRange(candidates: readonly Candidate[], goal: Optimization["goal"]): [bottom: number, top: number] {
  const sign = goal === "minimize" ? 1 : -1;
  const costs = candidates.map(({ objective }) => sign * objective.mean).sort((left, right) => left - right);
  const [least = 0, quartile = 0, most = 0] = [0, 0.75, 1].map(
    (share) => costs[Math.floor(share * (costs.length - 1))],
  );
  const leader = sign * (candidates[0] as Candidate).objective.mean;
  const cut = quartile > least ? Math.min(most, Math.max(least + 3 * (quartile - least), leader)) : most;
  return sign > 0 ? [least, cut] : [-cut, -least];
}

function plot(
  { name, low, high, step }: VariedParameter,
  candidates: readonly Candidate[],
  bottom: number,
  top: number,
): Markup {
  const margin = 0.04 * (high - low) || 1;
  const [left, right] = [low - margin, high + margin];
  const dots = drawingOrder.map((status) =>
    candidates
      .filter((candidate) => candidate.status === status)
      .map((candidate) => {
        const x = ((candidate.parameters[name] as number) - left) / (right - left);
        const y = top > bottom ? (top - candidate.objective.mean) / (top - bottom) : 0.5;
        const label = `${wording.settingText(candidate)}: ${wording.estimateText(candidate.objective)}`;
        const radius = status === "best" ? 5.5 : 3;
        return html`
          <circle class="is-${status}" cx="${across(x)}" cy="${across(y)}" r="${radius}">
            <title>${label}</title>
          </circle>`;
      }),
  );
  return html`
    <figure class="chart scatter">
      <figcaption class="name" title="${name}">${name}</figcaption>
      <div class="scale" aria-hidden="true"><span>${numberText(top)}</span><span>${numberText(bottom)}</span></div>
      <svg class="plot" role="img" aria-label="The objective against ${name}">${dots}</svg>
      <svg class="axis" aria-hidden="true">${axisTicks(left, right, { gaps: 7, leastGap: step ?? 0 })}</svg>
    </figure>`;
}

function candidatesSection(result: Optimization): Content {
  const { candidates } = result;
  const failed = candidates.filter(({ status }) => status === "failed");
  const listed = [
    ...candidates.filter(({ status }) => status !== "failed").slice(0, maxRows),
    ...failed.slice(0, maxRows),
  ];
  const [headings = [], ...rows] = wording.candidateCells(result, listed, wording.constraintsOf(result));
  function build(shown: readonly number[]): [Content, Content] {
    const head = html`<tr><th>Setting</th>${shown.map((column) => html`<th>${wrappable(headings[column] as string)}</th>`)}<th></th></tr>`;
    const body = listed.map(({ status, fault }, index) => {
      const cells = shown.map((column) => html`<td>${rows[index]?.[column]}</td>`);
      const verdict = fault ?? wording.statusWords[status];
      return html`<tr><th scope="row">${index + 1}</th>${cells}<td class="words">${verdict}</td></tr>`;
    });
    return [head, body];
  }
  const table = wideTable({ label: "Settings tried", columns: [...headings.keys()], perSheet: columnsPerSheet, build });
  const note = [
    `All ran on the same random numbers. ${wording.pairingText}`,
    listed.length < candidates.length && ` These are ${listed.length} of ${plural(candidates.length, "setting")}.`,
  ];
  return listed.length > 0 && section("Settings tried", note, html`<div class="settings">${table}</div>`);
}
