// The model as a still diagram, with its flows and the utilization of each location.
import {
  type Arrow,
  arrowHead,
  type Diagram,
  type Diagrams,
  type Flow,
  labelOf,
  oneWayMark,
  pathThrough,
} from "../drawing.js";
import type { ScenarioResult } from "../runtime/study/results.js";
import { isBounded, meanText } from "./format.js";
import { section } from "./layout.js";
import { type Content, html } from "./markup.js";

export interface FlowDiagram {
  readonly diagrams: Diagrams;
  /** Of replication 1. */
  readonly flows: readonly Flow[];
}

/** Text that is scaled down further cannot be read, so the diagram scrolls. */
const leastScale = 0.62;
/** Of the report at its widest. */
const reportWidth = 1100;

export function flowSection(result: ScenarioResult, flow: FlowDiagram | undefined): Content {
  if (!flow?.diagrams[0].locations[0]) return false;
  const [across, down] = flow.diagrams;
  const draw = (diagram: Diagram, role: string): Content => drawing(diagram, role, flow.flows, result);
  const isAcrossTooWide = down !== undefined && across.width * leastScale > reportWidth && down.width < across.width;
  const pictures = isAcrossTooWide
    ? draw(down, "")
    : down
      ? [draw(across, "broad"), draw(down, "narrow")]
      : draw(across, "");
  const counted = result.replications.length > 1 ? " in replication 1" : "";
  return section(
    "Flow",
    `Each arrow has the number of entities that went that way${counted}, and each location its utilization.`,
    html`<div class="scroll flow" tabindex="0" role="region" aria-label="Flow diagram">${pictures}</div>`,
  );
}

function drawing(diagram: Diagram, role: string, flows: readonly Flow[], { summary }: ScenarioResult): Content {
  const { width, height, locations, arrows, networks } = diagram;
  const counts = new Map(flows.map(({ from, to, count }) => [`${from} ${to}`, count]));
  const countOf = ({ from, to }: Arrow): number => counts.get(`${from} ${to}`) ?? 0;
  const most = flows.reduce((highest, { count }) => Math.max(highest, count), 1);
  const ways = arrows.map((arrow) => {
    const weight = 1 + 3 * Math.sqrt(countOf(arrow) / most);
    return html`
      <path class="way" d="${pathThrough(arrow.points)}" stroke-width="${weight.toFixed(1)}"/>
      <path class="head" d="${pathThrough(arrowHead(arrow.points, 6 + 1.6 * weight))}Z"/>`;
  });
  const labels = arrows.map(
    (arrow) =>
      html`<text class="count" x="${arrow.label[0]}" y="${arrow.label[1]}">${countOf(arrow).toLocaleString("en-US")}</text>`,
  );
  const boxes = locations.map(({ name, x, y, width: across, height: down }) => {
    const figures = summary.locations[name];
    const isUnlimited = figures !== undefined && !isBounded(figures);
    const used = isUnlimited ? 0 : Math.min(figures?.utilization.mean ?? 0, 1);
    const figure = isUnlimited
      ? `holds ${meanText(figures?.averageContents, "number")}`
      : meanText(figures?.utilization, "share");
    return html`
      <g transform="translate(${x} ${y})">
        <title>${name}</title>
        <rect class="place" width="${across}" height="${down}" rx="7"/>
        <text class="title" x="8" y="17">${labelOf(name)}</text>
        <text x="8" y="36">${figure}</text>
        ${!isUnlimited && html`<rect class="gauge" x="8" y="${down - 13}" width="${across - 16}" height="5" rx="2"/>`}
        ${used > 0 && html`<rect class="used" x="8" y="${down - 13}" width="${(used * (across - 16)).toFixed(1)}" height="5" rx="2"/>`}
      </g>`;
  });
  const tracks = networks.map(({ name, title, nodes, segments }) => [
    html`<text class="title" x="${title[0]}" y="${title[1]}">${labelOf(name)}</text>`,
    segments.map(({ points }) => html`<path class="track" d="${pathThrough(points)}"/>`),
    segments.map(
      ({ points, isOneWay }) => isOneWay && html`<path class="head" d="${pathThrough(oneWayMark(points))}Z"/>`,
    ),
    nodes.map(
      ({ name: node, at: [x, y], note }) => html`
        <circle class="place" cx="${x}" cy="${y}" r="5"/>
        <text class="count" x="${x}" y="${y - 16}">${labelOf(node)}</text>
        <text class="count" x="${x}" y="${y + 17}">${note}</text>`,
    ),
  ]);
  // It fills the report's width, and its height keeps it from being enlarged.
  return html`
    <svg class="${role}" width="${Math.round(width * leastScale)}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" aria-label="Locations and the flows between them">
      ${tracks}${ways}${boxes}${labels}
    </svg>`;
}
