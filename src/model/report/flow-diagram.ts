// The model as a still diagram, with its flows and the utilization of each location.
import {
  type Arrow,
  arrowHead,
  type Diagram,
  type Diagrams,
  type Flow,
  labelOf,
  type NetworkDrawing,
  oneWayMark,
  type Point,
  pathThrough,
} from "../drawing.js";
import type { ScenarioResult } from "../runtime/study/results.js";
import type { Summary } from "../runtime/study/summary.js";
import { isBounded, meanText } from "./format.js";
import { type Content, html, section } from "./markup.js";

export interface FlowDiagram {
  readonly diagrams: Diagrams;
  /** Of the first replication. */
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
  const counted = result.replications.length > 1 ? ` in replication ${result.replications[0]?.replication}` : "";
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
  const labels = arrows.map((arrow) => centredText(arrow.label, countOf(arrow).toLocaleString("en-US")));
  const boxes = locations.map((location) => locationBox(location, summary));
  // It fills the report's width, and its height keeps it from being enlarged.
  const size = html`width="${Math.round(width * leastScale)}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return html`
    <svg class="${role}" ${size} role="img" aria-label="Locations and the flows between them">
      ${networks.map(tracksOf)}${ways}${boxes}${labels}
    </svg>`;
}

function locationBox({ name, x, y, width, height }: Diagram["locations"][number], { locations }: Summary): Content {
  const figures = locations[name];
  const isUnlimited = figures !== undefined && !isBounded(figures);
  const used = isUnlimited ? 0 : Math.min(figures?.utilization.mean ?? 0, 1);
  const figure = isUnlimited
    ? `holds ${meanText(figures?.averageContents, "number")}`
    : meanText(figures?.utilization, "share");
  const bar = (kind: string, length: number | string): Content =>
    html`<rect class="${kind}" x="8" y="${height - 13}" width="${length}" height="5" rx="2"/>`;
  return html`
    <g transform="translate(${x} ${y})">
      <title>${name}</title>
      <rect class="place" width="${width}" height="${height}" rx="7"/>
      <text class="title" x="8" y="17">${labelOf(name)}</text>
      <text x="8" y="36">${figure}</text>
      ${!isUnlimited && bar("gauge", width - 16)}
      ${used > 0 && bar("used", (used * (width - 16)).toFixed(1))}
    </g>`;
}

function tracksOf({ name, title, nodes, segments }: NetworkDrawing): Content {
  return [
    html`<text class="title" x="${title[0]}" y="${title[1]}">${labelOf(name)}</text>`,
    segments.map(({ points }) => html`<path class="track" d="${pathThrough(points)}"/>`),
    segments.map(
      ({ points, isOneWay }) => isOneWay && html`<path class="head" d="${pathThrough(oneWayMark(points))}Z"/>`,
    ),
    nodes.map(({ name: node, at: [x, y], note }) => [
      html`<circle class="place" cx="${x}" cy="${y}" r="5"/>`,
      centredText([x, y - 16], labelOf(node)),
      centredText([x, y + 17], note),
    ]),
  ];
}

function centredText([x, y]: Point, text: string): Content {
  return html`<text class="count" x="${x}" y="${y}">${text}</text>`;
}
