// Streams the columns that are wanted out of a CSV file of any length.
import { decodeChunks } from "../source/decode.js";
import { countOf } from "../source/wording.js";
import { type CellOptions, CellReader } from "./cells.js";
import { CsvParser } from "./csv.js";
import {
  columnsNamed,
  headsTotals,
  listOf,
  noSuchColumn,
  type Plan,
  planByName,
  totalsReason,
  type WantedColumns,
} from "./headings.js";
import { checkWidth, doubtAbove, findData, findHeadings, headingReach } from "./layout.js";
import { columnName } from "./range.js";
import { type Delimiter, describeColumn, isBlank, type Row, TableError, textOf } from "./sheet.js";
import { unguard } from "./write.js";

const maxRowLength = 4_000_000;

export interface ColumnOptions extends Pick<CellOptions, "decimal" | "decimalSetting"> {
  /** Headings of values that the caller has from elsewhere. A column under one is never taken for another value. */
  readonly unwanted?: WantedColumns;
  /** Those among the wanted that only a column of that heading will do for. Two of them may share a column. */
  readonly demanded?: WantedColumns;
  /** Says how the user can have a column taken for the wanted one at `index`, whatever its heading. */
  readonly howToName?: (index: number, heading: string) => string;
  /** Whether to give the text of the columns that are not wanted too. */
  readonly keepsOthers?: boolean | undefined;
  /** Whether to go on past a row that cannot be read. */
  readonly keepsGoing?: boolean | undefined;
  /** Is called once, before the first batch. */
  readonly onChoice?: (choice: ColumnChoice) => void;
}

export interface ColumnChoice {
  /** Where columns were taken in order, and could have been mistaken: the one for each that is wanted. */
  readonly byOrder: readonly string[] | undefined;
  /** The headings of the other columns that are kept. */
  readonly others: readonly string[];
  readonly doubts: readonly string[];
}

export interface ColumnBatch {
  readonly columns: Float64Array[];
  readonly others: string[][];
  /** The number of each row in the file. */
  readonly rows: number[];
  /** With `keepsGoing`: what is wrong with a row, by its index. The cells that could not be read are NaN. */
  readonly faults: ReadonlyMap<number, TableError>;
}

/**
 * Takes columns by their headings if all are there, and else in order. A bad cell ends the stream after the rows above it.
 * @throws {TableError}
 */
export async function* streamColumns(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  wanted: WantedColumns,
  options: ColumnOptions = {},
): AsyncGenerator<ColumnBatch> {
  const parser = new CsvParser({ columnCount: wanted.length, decimal: options.decimal, maxRowLength });
  let reader: ColumnReader | undefined;
  let waiting: Row[] = [];
  function* read(text: string, then: "more" | "end"): Generator<ColumnBatch> {
    waiting = waiting.concat(parser.take(text, then));
    if (!reader && then === "more" && waiting.length < headingReach) return;
    reader ??= new ColumnReader(waiting, parser.delimiter, wanted, options);
    yield* reader.read(waiting.splice(0));
  }
  for await (const text of decodeChunks(chunks)) yield* read(text, "more");
  yield* read("", "end");
}

class ColumnReader {
  readonly #plan: Plan;
  readonly #cells: CellReader;
  readonly #others: readonly number[];
  readonly #keepsGoing: boolean;

  constructor(rows: readonly Row[], delimiter: Delimiter | undefined, wanted: WantedColumns, options: ColumnOptions) {
    if (rows.length === 0) throw new TableError("it is empty");
    this.#keepsGoing = options.keepsGoing ?? false;
    this.#plan = planByName(rows, wanted, options.demanded) ?? planInOrder(rows, wanted, options);
    const { heading, sources, width, isByOrder, doubts } = this.#plan;
    const headings = heading?.cells.map(textOf) ?? [];
    this.#cells = new CellReader({ ...options, delimiter, headings });
    const isOpenToMistake = isByOrder && (heading !== undefined || sources.length > 1);
    const byOrder = isOpenToMistake ? sources.map((column) => describeColumn(column, headings[column])) : undefined;
    const data = this.#dataOf(rows);
    const isInUse = (column: number): boolean =>
      Boolean(headings[column]) || data.some(({ cells }) => !isBlank(cells[column]));
    const all = Array.from({ length: options.keepsOthers ? width : 0 }, (_, column) => column);
    this.#others = all.filter((column) => !sources.includes(column) && isInUse(column));
    const others = this.#others.map((column) => unguard(headings[column] ?? "") || columnName(column));
    options.onChoice?.({ byOrder, others, doubts });
    for (const row of data) for (const source of sources) this.#cells.survey(row, source);
  }

  *read(rows: readonly Row[]): Generator<ColumnBatch> {
    const { sources } = this.#plan;
    const data = this.#dataOf(rows);
    const columns = sources.map(() => new Float64Array(data.length).fill(Number.NaN));
    const numbers: number[] = [];
    const faults = new Map<number, TableError>();
    const passOver = (error: unknown): void => {
      if (!this.#keepsGoing || !(error instanceof TableError)) throw error;
      if (!faults.has(numbers.length)) faults.set(numbers.length, error);
    };
    try {
      for (const row of data) {
        try {
          this.#check(row);
          for (let index = 0; index < sources.length; index++) {
            try {
              (columns[index] as Float64Array)[numbers.length] = this.#cells.number(row, sources[index] as number);
            } catch (error) {
              passOver(error);
            }
          }
        } catch (error) {
          passOver(error);
        }
        numbers.push(row.number);
      }
    } finally {
      const { length } = numbers;
      const others = this.#others.map((column) =>
        data.slice(0, length).map(({ cells }) => String(cells[column] ?? "")),
      );
      if (length > 0) yield { columns: columns.map((all) => all.subarray(0, length)), others, rows: numbers, faults };
    }
  }

  #check(row: Row): void {
    const { sources, width } = this.#plan;
    checkWidth(row, width);
    if (!sources.includes(0) && headsTotals(row.cells[0])) throw this.#cells.fault(row, 0, totalsReason);
  }

  #dataOf(rows: readonly Row[]): Row[] {
    return rows.filter(({ number }) => number >= this.#plan.firstRow);
  }
}

function planInOrder(
  rows: readonly Row[],
  wanted: WantedColumns,
  { unwanted = [], demanded = [], howToName }: ColumnOptions,
): Plan {
  const start = findData(rows);
  const heading = findHeadings(rows.slice(0, start));
  const first = rows[start];
  const [absent] = demanded.filter((names) => !heading || columnsNamed(heading, names).length === 0);
  if (absent) throw noSuchColumn(absent, heading);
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
    const [taken] = isHeaded ? columnsNamed(heading, unwanted.flat()) : [];
    if (heading && taken !== undefined && !matches.flat().includes(taken)) {
      const reason = `no column is headed ${listOf(wanted.filter((_, index) => sources[index] === taken))}`;
      const place = { row: heading.number, column: taken, heading: textOf(heading.cells[taken]) };
      throw new TableError(`${reason}, and this one names a value that is already given`, place);
    }
    for (const [index, column] of isHeaded ? sources.entries() : []) {
      const text = textOf(heading?.cells[column]);
      if (!heading || matches[index]?.length || !labelsRows(text)) continue;
      const reason = `no column is headed ${listOf(wanted.slice(index, index + 1))}, and this one seems only to label the rows`;
      const advice = howToName ? `; if it is meant, ${howToName(index, text)}` : "";
      throw new TableError(reason + advice, { row: heading.number, column, heading: text });
    }
    return {
      heading: isHeaded ? heading : undefined,
      firstRow: first.number,
      sources,
      width: (sources.at(-1) ?? 0) + 1,
      isByOrder: true,
      doubts: doubtAbove(rows.slice(0, start), first),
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

/** As `id`, `Loan ID`, `loan_id`, `loanId`, `Row`, `No.` and `#` do, but not `paid` or `No. of payments`. */
function labelsRows(heading: string): boolean {
  return /(^|[\s_.-])id$|^id[\s_.-]|^(row|no\.|nr\.?|#)$/i.test(heading) || /\p{Ll}I[Dd]$/u.test(heading);
}
