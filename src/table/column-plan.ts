// Finds the columns that are wanted among those of a table.
import { countOf, quote } from "../source/wording.js";
import { findData, findHeadings, headingReach, holdsUnits } from "./layout.js";
import { isBlank, type Row, TableError, textOf, widthOf } from "./sheet.js";

/** For each column that is wanted, the headings that it may have, the best first. */
export type WantedColumns = readonly (readonly string[])[];

export interface Plan {
  readonly heading: Row | undefined;
  readonly firstRow: number;
  /** Where each wanted column is. */
  readonly sources: readonly number[];
  /** No row has a cell beyond this. */
  readonly width: number;
}

/** `rows` are the first of the table. */
export function planColumns(rows: readonly Row[], wanted: WantedColumns): Plan {
  return planByName(rows, wanted) ?? planInOrder(rows, wanted);
}

function planByName(rows: readonly Row[], wanted: WantedColumns): Plan | undefined {
  // Upwards from the data, since a title may be a name too. Headings with a number among them look like data.
  const top = rows.slice(0, headingReach);
  const start = findData(top);
  for (const heading of [...top.slice(0, start).reverse(), ...top.slice(start)]) {
    const matches = wanted.map((names) => columnsNamed(heading, names));
    if (matches.some((columns) => columns.length === 0)) continue;
    const sources = matches.map(([first]) => first as number);
    if (new Set(sources).size < sources.length) continue;
    const twice = matches.find((columns) => columns.length > 1)?.[1];
    if (twice !== undefined) {
      const reason = `${quote(textOf(heading.cells[twice]))} heads two columns`;
      throw new TableError(reason, { row: heading.number, column: twice });
    }
    const below = rows[rows.indexOf(heading) + 1];
    const firstRow = (below && holdsUnits(below) ? below : heading).number + 1;
    return { heading, firstRow, sources, width: widthOf(heading) };
  }
  return undefined;
}

/** The exact spelling comes first, since `a` and `A` can both be wanted. */
function columnsNamed({ cells }: Row, names: readonly string[]): number[] {
  const headings = cells.map(textOf);
  const folded = (text: string): string => text.toLowerCase().replace(/[\s_]+/g, "");
  for (const name of names) {
    for (const fold of [String, folded]) {
      const columns = headings.flatMap((heading, column) => (fold(heading) === fold(name) ? [column] : []));
      if (columns.length > 0) return columns;
    }
  }
  return [];
}

function planInOrder(rows: readonly Row[], wanted: WantedColumns): Plan {
  const start = findData(rows);
  const heading = findHeadings(rows.slice(0, start));
  const first = rows[start];
  if (!first) throw new TableError(`it has no row of numbers, and no headings ${listOf(wanted)}`);

  // A title is narrower than the data, and says nothing of its columns.
  const filledIn = ({ cells }: Row): number[] => cells.flatMap((cell, column) => (isBlank(cell) ? [] : [column]));
  const [widest = []] = [heading, first, rows[start + 1]]
    .map((row) => (row ? filledIn(row) : []))
    .sort((a, b) => b.length - a.length);
  const isHeaded = heading !== undefined && filledIn(heading).length >= Math.min(2, widest.length);
  const sources = isHeaded ? filledIn(heading) : widest;
  const matches = wanted.map((names) => (isHeaded ? columnsNamed(heading, names) : []));
  const isOutOfOrder = matches.some((columns, index) => columns.some((column) => column !== sources[index]));
  if (sources.length === wanted.length && !isOutOfOrder) {
    return {
      heading: isHeaded ? heading : undefined,
      firstRow: first.number,
      sources,
      width: (sources.at(-1) ?? 0) + 1,
    };
  }
  const missing = wanted.filter((_, index) => matches[index]?.length === 0);
  const order = isOutOfOrder
    ? "the others are not in order"
    : `there ${sources.length === 1 ? "is" : "are"} ${countOf(sources.length, "column")} for ${countOf(wanted.length, "value")}`;
  throw new TableError(`no column is headed ${listOf(missing)}, and ${order}`, {
    row: (isHeaded ? heading : first).number,
  });
}

function listOf(wanted: WantedColumns): string {
  return wanted.map(([name = ""]) => quote(name)).join(" or ");
}
