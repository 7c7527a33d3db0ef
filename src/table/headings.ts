// Finds the columns of a table by their headings.
import { didYouMean, quote } from "../source/wording.js";
import { findData, headingReach, holdsUnits } from "./layout.js";
import { type Cell, type Row, TableError, textOf, widthOf } from "./sheet.js";

/** For each column that is wanted, the headings that it may have, the best first. */
export type WantedColumns = readonly (readonly string[])[];

export interface Plan {
  readonly heading: Row | undefined;
  readonly firstRow: number;
  /** Where each wanted column is. */
  readonly sources: readonly number[];
  /** No row has a cell beyond this. */
  readonly width: number;
  readonly isByOrder: boolean;
  readonly doubts: readonly string[];
}

/** `rows` are the first of the table. Those of the wanted that are `demanded` may share a column. */
export function planByName(
  rows: readonly Row[],
  wanted: WantedColumns,
  demanded: WantedColumns = [],
): Plan | undefined {
  // Upwards from the data, since a title may be a name too. Headings with a number among them look like data.
  const top = rows.slice(0, headingReach);
  const start = findData(top);
  for (const heading of [...top.slice(0, start).reverse(), ...top.slice(start)]) {
    const matches = wanted.map((names) => columnsNamed(heading, names));
    if (matches.some((columns) => columns.length === 0)) continue;
    const sources = matches.map(([first]) => first as number);
    const free = sources.filter((_, index) => !demanded.includes(wanted[index] ?? []));
    if (new Set(free).size < free.length) continue;
    const twice = matches.find((columns) => columns.length > 1)?.[1];
    if (twice !== undefined) {
      const reason = `${quote(textOf(heading.cells[twice]))} heads two columns`;
      throw new TableError(reason, { row: heading.number, column: twice });
    }
    const below = rows[rows.indexOf(heading) + 1];
    const firstRow = (below && holdsUnits(below) ? below : heading).number + 1;
    return { heading, firstRow, sources, width: widthOf(heading), isByOrder: false, doubts: [] };
  }
  return undefined;
}

const folded = (text: string): string => text.toLowerCase().replace(/[\s_]+/g, "");

export function isAlike(one: string, other: string): boolean {
  return folded(one) === folded(other);
}

/** As in `Rate (%)`, `Mass [kg]`, `Price $`, `Rate in %` and `Speed, m/s`. */
const unit = /(?<=\S)(?:\s?[([][^()[\]]*[)\]]|(?: in)?[ _]?[%°\p{Sc}]\p{L}?|(?:,| in| \/) \S+)$/u;

/** The exact spelling comes first, since `a` and `A` can both be wanted, and a heading with a unit last. */
export function columnsNamed({ cells }: Row, names: readonly string[]): number[] {
  const headings = cells.map(textOf);
  const bare = headings.map((heading) => heading.replace(/\s+/g, " ").replace(unit, ""));
  for (const texts of [headings, bare]) {
    for (const name of names) {
      for (const fold of [String, folded]) {
        const columns = texts.flatMap((text, column) => (fold(text) === fold(name) ? [column] : []));
        if (columns.length > 0) return columns;
      }
    }
  }
  return [];
}

export function noSuchColumn(names: readonly string[], heading: Row | undefined): TableError {
  const known = heading?.cells.map(textOf).filter(Boolean) ?? [];
  const listed = `there are ${known.slice(0, 10).map(quote).join(", ") || "no headings"}${known.length > 10 ? " and more" : ""}`;
  return new TableError(`no column is headed ${listOf([names])}; ${didYouMean(names[0] ?? "", known) ?? listed}`);
}

export function listOf(wanted: WantedColumns): string {
  return wanted.map(([name = ""]) => quote(name)).join(" or ");
}

/** Whether a cell labels its row as one of totals. A reader of other columns would take those for data. */
export function headsTotals(cell: Cell | undefined): boolean {
  return typeof cell === "string" && /^\s*((grand |sub)?totals?|sum):?\s*$/i.test(cell);
}

export const totalsReason = "this is a row of totals, not of data; remove it";
