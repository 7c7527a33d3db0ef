// Path networks.
import {
  flag,
  nameOnLine,
  namesOnLine,
  newName,
  numberField,
  parseClauses,
  refuseWithout,
  timeField,
} from "./parse-head.js";
import { type DeclarationParser, parseRows, parseRowWord } from "./parse-section.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import type { Place } from "./token.js";
import type { Declaration, Name, NetworkRow, Segment } from "./tree.js";

export const networkDeclarations: Readonly<Record<string, DeclarationParser>> = {
  distance_unit: (reader, span) => ({ kind: "distance_unit", unit: reader.expectOnLine("ft", "m"), span }),
  network: parseNetwork,
};

export function nodeField(reader: Reader): Name {
  return nameOnLine(reader, "a node");
}

function parseNetwork(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  if (!reader.atLineEnd && reader.at("crane")) reader.refuse(problems.unsupported("A crane", reader.peek().span));
  const isPassing = reader.atLineEnd || reader.expectOnLine("passing", "nonpassing") === "passing";
  const rows = parseRows(reader, "network", span, parseRow);
  const segments = rows.filter((row) => row.kind === "path");
  const odd = segments.find(({ time }) => !time !== !segments[0]?.time);
  if (odd)
    reader.refuse(problems.invalidClause("The paths of a network all have a `length`, or all a `time`.", odd.span));
  return { kind: "network", name, isPassing, rows, span };
}

function parseRow(reader: Reader): NetworkRow {
  const { span } = reader.peek();
  const kind = parseRowWord(reader, "end_network", "path", "node", "interface", "map");
  switch (kind) {
    case "path":
      return parseSegment(reader, span);
    case "node":
      return {
        kind,
        node: newName(reader),
        ...parseClauses(reader, { limit: numberField }),
        span: reader.spanFrom(span),
      };
    case "interface": {
      const locations = namesOnLine(reader, "a location");
      reader.expectOnLine("at");
      return { kind, locations, node: newName(reader), span: reader.spanFrom(span) };
    }
    case "map": {
      const ends = parseEnds(reader);
      const destinations = reader.eatOnLine("for") && namesOnLine(reader, "a node");
      return { kind, ...ends, destinations, span: reader.spanFrom(span) };
    }
  }
}

function parseEnds(reader: Reader): { from: Name; to: Name } {
  const from = newName(reader);
  reader.expectOnLine("to");
  return { from, to: newName(reader) };
}

function parseSegment(reader: Reader, keyword: Place): Segment {
  const ends = parseEnds(reader);
  const span = reader.spanFrom(keyword);
  const clauses = parseClauses(reader, { length: numberField, time: timeField, factor: numberField, oneway: flag });
  if (!clauses.length === !clauses.time)
    reader.refuse(problems.clauseNeeds("path", "either a `length` or a `time`", span));
  if (clauses.time) refuseWithout(reader, "a path with a `length`", { factor: clauses.factor });
  return { kind: "path", ...ends, ...clauses, span };
}
