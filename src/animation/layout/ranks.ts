// Places a graph of boxes in ranks, by dagre.
import { Graph, layout } from "@dagrejs/dagre";
import type { Box } from "../../model/drawing.js";
import { boxAround, directLine, type Line, lineThrough, loopAt, type Size } from "./geometry.js";

export type Direction = "LR" | "TB";

export interface Link {
  readonly from: number;
  readonly to: number;
}

export interface Placed {
  readonly height: number;
  readonly boxes: readonly Box[];
  /** For each link. */
  readonly lines: readonly Line[];
}

/** Of boxes, and of links. Dagre takes seconds for more, so a larger graph is put in rows. */
const maxRanked = 200;
export const gap = 28;

export function placeInRanks(sizes: readonly Size[], links: readonly Link[], direction: Direction): Placed {
  if (sizes.length > maxRanked || links.length > maxRanked) return placeInRows(sizes, links);
  const graph = new Graph();
  graph.setGraph({ rankdir: direction, nodesep: gap, ranksep: direction === "LR" ? 22 : 28, edgesep: 12 });
  for (const [index, { width, height }] of sizes.entries()) graph.setNode(String(index), { width, height });
  for (const { from, to } of links) {
    if (from !== to) graph.setEdge(String(from), String(to), { width: 30, height: 12, labelpos: "c" });
  }
  layout(graph);
  const boxes = sizes.map((size, index) => {
    const { x, y } = graph.node(String(index));
    return boxAround([x, y], size);
  });
  const lines = links.map(({ from, to }): Line => {
    if (from === to) return loopAt(boxes[from] as Box);
    const edge: { x: number; y: number; points: { x: number; y: number }[] } = graph.edge(String(from), String(to));
    return { ...lineThrough(edge.points.map(({ x, y }) => [x, y])), label: [edge.x, edge.y] };
  });
  return { boxes, lines, height: graph.graph().height };
}

/** In their order, turning at the end of each row so that neighbours stay together. */
function placeInRows(sizes: readonly Size[], links: readonly Link[]): Placed {
  const across = 2 * gap + sizes.reduce((most, { width }) => Math.max(most, width), 0);
  const down = 2 * gap + sizes.reduce((most, { height }) => Math.max(most, height), 0);
  const columns = Math.ceil(Math.sqrt((1.6 * sizes.length * down) / across));
  const boxes = sizes.map((size, index) => {
    const [row, column] = [Math.floor(index / columns), index % columns];
    return boxAround([((row % 2 === 0 ? column : columns - 1 - column) + 0.5) * across, (row + 0.5) * down], size);
  });
  const lines = links.map(({ from, to }) => directLine(boxes[from] as Box, boxes[to] as Box));
  return { boxes, lines, height: Math.ceil(sizes.length / columns) * down };
}
