// Streams columns of numbers out of a CSV file of any length.
import { decodeChunks } from "../source/decode.js";
import { type CellOptions, CellReader } from "./cells.js";
import { type Plan, planColumns, type WantedColumns } from "./column-plan.js";
import { CsvParser } from "./csv.js";
import { checkWidth, headingReach } from "./layout.js";
import { type Row, type Sheet, TableError, textOf } from "./sheet.js";

type ColumnOptions = Pick<CellOptions, "decimal" | "decimalSetting">;

export interface ColumnBatch {
  readonly columns: Float64Array[];
  /** The number of each row in the file. */
  readonly rows: number[];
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
  const parser = new CsvParser({ columnCount: wanted.length, decimal: options.decimal });
  let reader: ColumnReader | undefined;
  let waiting: Row[] = [];
  function* read(text: string, then: "more" | "end"): Generator<ColumnBatch> {
    waiting = waiting.concat(parser.take(text, then));
    if (!reader && then === "more" && waiting.length < headingReach) return;
    reader ??= new ColumnReader({ rows: waiting, delimiter: parser.delimiter }, wanted, options);
    yield* reader.read(waiting.splice(0));
  }
  for await (const text of decodeChunks(chunks)) yield* read(text, "more");
  yield* read("", "end");
}

class ColumnReader {
  readonly #plan: Plan;
  readonly #cells: CellReader;

  constructor({ rows, delimiter }: Sheet, wanted: WantedColumns, options: ColumnOptions) {
    if (rows.length === 0) throw new TableError("it is empty");
    this.#plan = planColumns(rows, wanted);
    this.#cells = new CellReader({ ...options, delimiter, headings: this.#plan.heading?.cells.map(textOf) ?? [] });
    for (const row of this.#dataOf(rows)) for (const source of this.#plan.sources) this.#cells.survey(row, source);
  }

  *read(rows: readonly Row[]): Generator<ColumnBatch> {
    const { sources, width } = this.#plan;
    const data = this.#dataOf(rows);
    const columns = sources.map(() => new Float64Array(data.length));
    const numbers: number[] = [];
    const hasLabels = !sources.includes(0);
    try {
      for (const row of data) {
        checkWidth(row, width);
        if (hasLabels && /^\s*((grand |sub)?totals?|sum):?\s*$/i.test(row.cells[0] as string)) {
          throw this.#cells.fault(row, 0, "this is a row of totals, not of data; remove it");
        }
        for (let index = 0; index < sources.length; index++) {
          (columns[index] as Float64Array)[numbers.length] = this.#cells.number(row, sources[index] as number);
        }
        numbers.push(row.number);
      }
    } finally {
      if (numbers.length > 0) yield { columns: columns.map((all) => all.subarray(0, numbers.length)), rows: numbers };
    }
  }

  #dataOf(rows: readonly Row[]): Row[] {
    return rows.filter(({ number }) => number >= this.#plan.firstRow);
  }
}
