// Path networks. Their segments, interfaces, mappings and nodes are four tables, which make one declaration.

import { refuse } from "../../../source/problem.js";
import { foldName } from "../../runtime/kernel/names.js";
import { type Cell, part } from "../layout/line.js";
import { choose } from "../layout/phrases.js";
import * as problems from "../problems.js";
import type { Piece } from "../writer.js";
import { clause, commaList, declare, nameIn, namesIn, numberIn, withoutUnit } from "./cells.js";
import { type Conversion, table } from "./conversion.js";
import * as heading from "./headings.js";

const netHeading = "Net|Network|Red";
const ends = { from: "From|Desde|De", to: "To|Hasta|A" };

const kinds = {
  passing: "Passing|Sobrepasar|Rebasar|Con Rebase|",
  nonpassing: "Non-Passing|Non Passing|No Sobrepasar|Sin Sobrepasar|No Rebasar|Sin Rebase",
  crane: "Crane|Grúa",
};
const measures = {
  length: "Speed & Distance|Speed and Distance|Velocidad & Distancia|Velocidad y Distancia|",
  time: "Time|Tiempo",
};

export const convertNetworks = table(
  {
    name: heading.name,
    type: heading.type,
    measure: "T/S|T/V",
    ...ends,
    way: "BI",
    amount: "Dist/Time|Distance/Time|Distance|Time|Distancia/Tiempo|Dist/Tiempo|Distancia|Tiempo",
    factor: "Speed Factor|Factor de Velocidad|Factor",
  },
  (rows, { out, networks }) => {
    const [{ name, type, measure }] = rows;
    const lines: Piece[] = [];
    const head = [" ", declare(name, out)];
    if (networks.has(foldName(name.text))) refuse(problems.repeatedNetwork(name));
    networks.set(foldName(name.text), { head, lines });
    const kind = choose(type, "type of network", kinds);
    if (kind === "crane") refuse(problems.unsupported("A crane", type.span));
    if (kind === "nonpassing") head.push(" nonpassing");
    const keyword = choose(measure, "measure", measures);
    for (const { from, to, way, amount, factor } of rows) {
      const start = out.nameOnce(nameIn(from, "a node"));
      if (!to.text && !amount.text) {
        lines.push(["node ", start]);
        continue;
      }
      const hasFactor = keyword === "length" && !/^(?:1(?:[.,]0*)?)?$/.test(factor.text);
      lines.push([
        ["path ", start, " to ", out.nameOnce(nameIn(to, "a node"))],
        [` ${keyword} `, numberIn(amount, "a distance or a time")],
        hasFactor && [" factor ", numberIn(factor, "a factor")],
        choose(way, "direction", { both: "Bi|", one: "Uni" }) === "one" && " oneway",
      ]);
    }
  },
  ["from", "to", "way", "amount", "factor"],
);

function linesOf(net: Cell, { networks }: Conversion): Piece[] {
  return networks.get(foldName(nameIn(net, "a network").text))?.lines ?? refuse(problems.unknownNetwork(net));
}

/** The cell of each row in a column where a blank repeats the one above. */
function filledDown(cells: readonly Cell[]): Cell[] {
  let above: Cell | undefined;
  return cells.map((cell) => {
    if (cell.text) above = cell;
    return nameIn(above ?? cell, "a node");
  });
}

export const convertInterfaces = table(
  { net: netHeading, node: heading.node, location: heading.location },
  (rows, conversion) => {
    const lines = linesOf(rows[0].net, conversion);
    const nodes = filledDown(rows.map(({ node }) => node));
    const seen = new Set<string>();
    rows.forEach((row, index) => {
      const node = nodes[index] as Cell;
      if (!row.location.text) refuse(problems.emptyCell("a location", row.node.span));
      // The units of a location share its node, and may each have a row.
      for (const unit of namesIn(row.location)) {
        const location = part(unit, 0, withoutUnit(unit).length);
        const key = foldName(`${location.text} ${node.text}`);
        if (!seen.has(key)) lines.push(["interface ", location, " at ", node]);
        seen.add(key);
      }
    });
  },
  ["node", "location"],
);

export const convertMappings = table(
  { net: netHeading, ...ends, destinations: "Dest.|Dest|Destination|Destinations|Destino|Destinos" },
  (rows, conversion) => {
    const lines = linesOf(rows[0].net, conversion);
    const starts = filledDown(rows.map(({ from }) => from));
    const mappings: { from: Cell; to: Cell; destinations: Cell[] }[] = [];
    rows.forEach(({ from, to, destinations }, index) => {
      if (from.text || to.text)
        mappings.push({ from: starts[index] as Cell, to: nameIn(to, "a node"), destinations: [] });
      mappings.at(-1)?.destinations.push(...namesIn(destinations));
    });
    const open = new Map<string, number>();
    for (const { from, destinations } of mappings) {
      if (destinations.length === 0) open.set(foldName(from.text), (open.get(foldName(from.text)) ?? 0) + 1);
    }
    for (const { from, to, destinations } of mappings) {
      if (destinations.length > 0) lines.push(["map ", from, " to ", to, " for ", commaList(destinations)]);
      else if (open.get(foldName(from.text)) === 1) lines.push(["map ", from, " to ", to]);
      else conversion.log.report(problems.assumedShortest(from));
    }
  },
  ["from", "to", "destinations"],
);

export const convertNodes = table(
  { net: netHeading, name: `${heading.name}|${heading.node}`, limit: "Limit|Capacity|Límite|Capacidad" },
  (rows, conversion) => {
    const lines = linesOf(rows[0].net, conversion);
    for (const { name, limit } of rows) {
      lines.push(["node ", conversion.out.nameOnce(nameIn(name, "a node")), clause("limit", limit)]);
    }
  },
  ["name", "limit"],
);

export function writeNetworks({ out, networks }: Conversion): void {
  for (const { head, lines } of networks.values()) {
    out.block("network", head, () => {
      for (const line of lines) out.indented(1, line);
    });
  }
}
