// How resources move: their cells of Path and Motion, and the tables of searches and node logic.

import { refuse } from "../../../source/problem.js";
import { type Cell, part, reworded } from "../layout/line.js";
import { choose, says } from "../layout/phrases.js";
import * as problems from "../problems.js";
import type { Piece } from "../writer.js";
import { commaList, logicIn, nameIn, namesIn, numberIn } from "./cells.js";
import { type Converter, table } from "./conversion.js";
import * as heading from "./headings.js";

/** The two sides of `Home: N1`. */
function labelled<Meaning extends string>(cell: Cell, noun: string, labels: Record<Meaning, string>): [Meaning, Cell] {
  const colon = cell.text.indexOf(":");
  const meaning = choose(colon < 0 ? cell : part(cell, 0, colon), noun, labels);
  return [meaning, part(cell, colon < 0 ? cell.text.length : colon + 1)];
}

const places = {
  home: "Home|Base|Inicio|Casa",
  return_home: "(Return)|(Regresar)|(Regreso)|(Retorno)",
  off_shift_node: "Off Shift|Offshift|Fuera de Turno",
  break_node: "Break|Descanso",
};

/** The first line names the network. */
export function pathClauses(cells: readonly Cell[]): Piece[] {
  const [network, ...rest] = cells.filter(({ text }) => text);
  const clauses = rest.map((cell): Piece => {
    const [keyword, node] = labelled(cell, "line of a path", places);
    return keyword === "return_home" ? reworded(cell, ` ${keyword}`) : [` ${keyword} `, nameIn(node, "a node")];
  });
  return network ? [[" on ", nameIn(network, "a network")], ...clauses] : [];
}

const motions = {
  speed: "Empty|Vacío",
  full_speed: "Full|Lleno",
  accelerate: "Accel|Acceleration|Acel|Aceleración",
  decelerate: "Decel|Deceleration|Desacel|Desaceleración",
  pickup: "Pickup|Pick-up|Recoger|Recogida|Levantar",
  deposit: "Deposit|Depositar|Depósito",
};

/** Speeds and accelerations are in the model's unit of distance, and times in seconds. */
const printedUnit = / (?:[fpm]pm|[fpm]ps[s2]?|seconds?|segundos?|se[cg])$/i;

/** Speeds have no effect off a network, and are then left out. */
export function motionClauses(cells: readonly Cell[], { isDynamic }: { isDynamic: boolean }): Piece[] {
  return cells.map((cell): Piece => {
    // ProModel prints 0 for what was not given.
    if (!cell.text || /: ?0+(?:[.,]0*)?(?: \p{L}+)?$/u.test(cell.text)) return undefined;
    const [keyword, rest] = labelled(cell, "line of a motion", motions);
    const isTime = keyword === "pickup" || keyword === "deposit";
    if (!isTime && !isDynamic) return undefined;
    const value = numberIn(part(rest, 0, printedUnit.exec(rest.text)?.index), "a number");
    return [` ${keyword} `, value, isTime && " sec"];
  });
}

const resourceAndNode = { resource: heading.resource, node: heading.node };

/** A resource's further nodes leave its name out, and a long list goes on below its node. */
function byNode<Row extends { readonly resource: Cell; readonly node: Cell }>(
  rows: readonly [Row, ...Row[]],
): { head: Piece; first: Row; rows: Row[] }[] {
  const groups: { head: Piece; first: Row; rows: Row[] }[] = [];
  for (const row of rows) {
    if (row.node.text || groups.length === 0) {
      const head = [" ", nameIn(rows[0].resource, "a resource"), " at ", nameIn(row.node, "a node")];
      groups.push({ head, first: row, rows: [] });
    }
    groups.at(-1)?.rows.push(row);
  }
  return groups;
}

const searchKinds = {
  shared: "Non-Exclusive|Non Exclusive|No Exclusiva|No Exclusivo|",
  exclusive: "Exclusive|Exclusiva|Exclusivo",
};

export const convertWorkSearches: Converter = table(
  { ...resourceAndNode, type: heading.type, list: `Location List|Lista de Locaciones|${heading.location}` },
  (record, { out }) => {
    for (const { head, first, rows } of byNode(record)) {
      const stray = rows.slice(1).find(({ type }) => !says(type, ""));
      if (stray) refuse(problems.strayCell(stray.type));
      const isExclusive = choose(first.type, "kind of search", searchKinds) === "exclusive";
      const locations = rows.flatMap(({ list }) => namesIn(list));
      if (locations.length === 0) refuse(problems.emptyCell("a location", first.node.span));
      out.line("work_search", head, isExclusive && " exclusive", " in ", commaList(locations));
    }
  },
  ["node", "type", "list"],
);

export const convertParkSearches: Converter = table(
  { ...resourceAndNode, list: "Parking Node List|Parking Nodes|Node List|Lista de Nodos" },
  (record, { out }) => {
    for (const { head, first, rows } of byNode(record)) {
      const nodes = rows.flatMap(({ list }) => namesIn(list));
      if (nodes.length === 0) refuse(problems.emptyCell("a node to park at", first.node.span));
      out.line("park_search", head, " to ", commaList(nodes));
    }
  },
  ["node", "list"],
);

export const convertNodeLogic: Converter = table(
  { ...resourceAndNode, entry: "Entry Logic|Lógica de Entrada", exit: "Exit Logic|Lógica de Salida" },
  (record, { out }) => {
    for (const { head, rows } of byNode(record)) {
      for (const side of ["entry", "exit"] as const) {
        const logic = rows.flatMap((row) => (row[side].text ? { ...row[side], depth: 0 } : []));
        if (logic.length > 0) out.block(`node_${side}`, head, () => out.logic(logicIn([{ logic }])));
      }
    }
  },
  ["node", "entry", "exit"],
);
