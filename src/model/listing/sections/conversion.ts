// What the converter of a section is given, and how it goes through a table.
import { type ProblemLog, refuse } from "../../../source/problem.js";
import { type Headings, readTable } from "../layout/columns.js";
import type { Section } from "../layout/frames.js";
import type { Cell } from "../layout/line.js";
import { groupLines, type Row, readRow } from "../layout/records.js";
import * as problems from "../problems.js";
import type { Piece, Writer } from "../writer.js";

export interface Conversion {
  readonly out: Writer;
  readonly log: ProblemLog;
  /** For what a listing cannot hold, and the user must add to the `.sim` file. None while that file is being written. */
  readonly gaps: ProblemLog | undefined;
  /** Speeds and the unit of distance matter only then. */
  readonly hasNetworks: boolean;
  /** By folded name. They are written last, once all their tables are read. */
  readonly networks: Map<string, { readonly head: Piece; readonly lines: Piece[] }>;
  /** The first location that has several units, and all after it. */
  readonly shiftedLocations: Cell[];
}

export type Converter = (section: Section, conversion: Conversion) => void;

export type Rows<Key extends string> = readonly [Row<Key>, ...Row<Key>[]];

/**
 * Converts a table record by record. Only logic and the columns in `continued` may go on below a record's first row,
 * so no cell can be overlooked. A record starts where its first column is filled, or the column `leader`.
 */
export function table<Key extends string>(
  headings: Headings<Key>,
  convert: (rows: Rows<Key>, conversion: Conversion) => void,
  continued: readonly NoInfer<Key>[] = [],
  leader?: NoInfer<Key>,
): Converter {
  const keys = Object.keys(headings) as Key[];
  const single = keys.filter((key): key is Exclude<Key, "logic"> => key !== "logic" && !continued.includes(key));
  return (section, conversion) => {
    const { out, log } = conversion;
    const layout = readTable(section, headings, log);
    for (const { notes, lines } of groupLines(layout, leader)) {
      out.notes(notes);
      log.attempt(() => {
        const [first, ...rest] = lines.map((line) => readRow(line, layout, keys));
        for (const row of rest) for (const key of single) if (row[key].text) refuse(problems.strayCell(row[key]));
        if (first) convert([first, ...rest], conversion);
      });
    }
  };
}
