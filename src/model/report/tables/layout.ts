// How a feature says which of its figures go in which table.
import type { FigureSummary } from "../../runtime/study/summary.js";
import type { Scale } from "../format.js";

/** The colours of the report's state bars. */
export type Tone =
  "operation" | "partlyFull" | "moveLogic" | "travel" | "setup" | "waiting" | "blocked" | "down" | "idle";

export interface ColumnLayout {
  readonly heading: string;
  readonly scale: Scale;
  /** Makes the figure a part of its row's bar of states. */
  readonly tone?: Tone;
}

/**
 * Headings by the path of a figure within its row, such as "costs.total". A plain heading is that of a number.
 * A column that no row has is left out, and so is a table without rows or columns.
 */
export type Columns = Readonly<Record<string, string | ColumnLayout>>;

export type NamedRows = readonly (readonly [name: string, figures: object])[];

export interface TableLayout {
  /** Also names its CSV file. */
  readonly name: string;
  readonly title: string;
  /** The heading of the rows' names. */
  readonly subject: string;
  readonly rows: (summary: FigureSummary) => NamedRows;
  readonly columns: Columns;
  /** The table that it follows. Without one it goes at the end. */
  readonly after?: string;
}

/** The figures by which runs are judged and scenarios compared, for each row of one of the result's tables. */
interface KeyFigureLayout {
  readonly table: string;
  readonly title: string;
  readonly figures: Columns;
}

/** All that one feature shows, on the terminal, in the report and as CSV. Each is a file here, listed in index.ts. */
export interface FigureSet {
  readonly tables?: readonly TableLayout[];
  /** Further columns for the tables of other sets, by their names. */
  readonly columns?: Readonly<Record<string, Columns>>;
  readonly keyFigures?: readonly KeyFigureLayout[];
}

export function share(heading: string): ColumnLayout {
  return { heading, scale: "share" };
}

export function state(heading: string, tone: Tone): ColumnLayout {
  return { heading, scale: "share", tone };
}
