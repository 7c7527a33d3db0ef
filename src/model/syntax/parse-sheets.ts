// Arrays that are imported from a table, or exported to one.
import { parseRange } from "../../table/range.js";
import { flag, nameOnLine, parseClauses, quoted } from "./parse-head.js";
import type { DeclarationParser } from "./parse-section.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import type { Cells, Name, Quoted } from "./tree.js";

const clauses = { sheet: (reader: Reader): Quoted => quoted(reader, "a sheet's name in quotes"), cells: cellsField };

export const sheetDeclarations: Readonly<Record<string, DeclarationParser>> = {
  import: (reader, span) => ({ kind: "import", ...parseHead(reader, "from"), ...parseClauses(reader, clauses), span }),
  export: (reader, span) => ({
    kind: "export",
    ...parseHead(reader, "to"),
    ...parseClauses(reader, { ...clauses, final: flag }),
    span,
  }),
};

function parseHead(reader: Reader, preposition: string): { array: Name; path: Quoted } {
  const array = nameOnLine(reader, "an array");
  reader.expectOnLine(preposition);
  return { array, path: quoted(reader, "a path in quotes") };
}

function cellsField(reader: Reader): Cells {
  const { value, span } = quoted(reader, 'cells in quotes, such as "B2:D13"');
  return { ...(parseRange(value) ?? reader.refuse(problems.invalidCells(value, span))), span };
}
