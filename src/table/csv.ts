// From the text of a CSV file to its rows. Papa Parse splits it, once we know what stands between the cells.
import { decode } from "../source/decode.js";
import { quote } from "../source/wording.js";
import { findData, isValue } from "./layout.js";
import { type DecimalMark, readNumeral } from "./numerals.js";
import Papa, { type ParseResult } from "./papa.js";
import { type Delimiter, isBlankRow, type Row, type Sheet, TableError, textOf } from "./sheet.js";

export interface CsvOptions {
  /** How many columns the caller expects, if it knows. It tells one column of `1,5` from two. */
  readonly columnCount?: number | undefined;
  /** The decimal mark, if the user has named it. With that, the column needs no heading. */
  readonly decimal?: DecimalMark | undefined;
  /** In characters, for a stream that may never end. */
  readonly maxRowLength?: number;
}

/** A file that is at hand. Its rows are split off when they are asked for, since they take many times its memory. */
export function readCsv(data: string | Uint8Array, options: CsvOptions = {}): Sheet {
  const text = typeof data === "string" ? data : decode(data);
  function* rowsFrom(parser: CsvParser): Generator<Row> {
    for (let start = 0, length = pieceLength; start < text.length; ) {
      const end = start + length;
      const rows = parser.take(text.slice(start, end), end < text.length ? "more" : "end");
      yield* rows;
      // An unfinished row is split anew with each piece, so a very long one must not take many.
      [start, length] = [end, rows.length > 0 ? pieceLength : 2 * length];
    }
  }
  const parser = new CsvParser(options);
  rowsFrom(parser).next();
  return { rows: { [Symbol.iterator]: () => rowsFrom(new CsvParser(options)) }, delimiter: parser.delimiter };
}

const pieceLength = 16_384;
/** In characters. No row is given out before this much has come, so that the first rows are a fair sample. */
const sampleLength = 250_000;

/** Takes a file's text in pieces that may end anywhere. */
export class CsvParser {
  /** Known once there are rows. */
  delimiter: Delimiter | undefined;
  readonly #options: CsvOptions;
  #hasStarted = false;
  #pending = "";
  #rowCount = 0;

  constructor(options: CsvOptions) {
    this.#options = options;
  }

  /** The rows that `piece` completes, without the blank ones. */
  take(piece: string, then: "more" | "end"): Row[] {
    this.#pending += piece;
    if (!this.#hasStarted && then === "more" && this.#pending.length < sampleLength) return [];
    // A last CR may be half of a line end.
    const held = then === "more" && this.#pending.endsWith("\r") ? "\r" : "";
    let text = this.#pending.slice(0, this.#pending.length - held.length).replace(/\r\n?/g, "\n");
    if (!this.#hasStarted) text = this.#start(text);

    const { rows, count, rest, brokenRow } = split(text, this.delimiter, this.#rowCount, then);
    if (brokenRow !== undefined) {
      const reason = "a quoted cell does not end properly; a quote inside one is written twice";
      throw new TableError(reason, { row: brokenRow });
    }
    this.#rowCount += count;
    this.#pending = rest + held;
    const { maxRowLength = Infinity } = this.#options;
    if (rest.length > maxRowLength) {
      const reason = `it is longer than the limit of ${maxRowLength.toLocaleString("en-US")} characters`;
      throw new TableError(`${reason}; is a quote left open?`, { row: this.#rowCount + 1 });
    }
    return rows;
  }

  /** Returns the text without what only describes it. */
  #start(marked: string): string {
    this.#hasStarted = true;
    const text = marked.replace(/^\uFEFF/, "");
    // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the first bytes of .xlsx and .xls files
    if (/^(PK\x03\x04|ÐÏ\x11à)/.test(text)) throw new TableError("it is a workbook, not CSV text; save it as CSV");
    const [line = "", declared] = /^"?sep=([,;\t])"?[,;\t]*\n/i.exec(text) ?? [];
    this.delimiter = (declared as Delimiter | undefined) ?? findDelimiter(text.slice(0, sampleLength), this.#options);
    return text.slice(line.length);
  }
}

interface Split {
  readonly rows: Row[];
  /** With the blank ones. */
  readonly count: number;
  readonly rest: string;
  readonly brokenRow: number | undefined;
}

function split(spaced: string, delimiter: Delimiter | undefined, rowsBefore: number, then: "more" | "end"): Split {
  // To the library, a quote after a space opens nothing. One inside a cell, like an inch mark, must open nothing.
  const text = spaced.includes(`${delimiter} "`)
    ? spaced.replace(new RegExp(`(^|[${delimiter}\\n]) *("[^"]*(?:""[^"]*)*"?)`, "g"), "$1$2")
    : spaced;
  const parser = new Papa.Parser({ delimiter: delimiter ?? "\uFFFF", newline: "\n" });
  const { data, errors, meta }: ParseResult<string[]> = parser.parse(text, 0, then === "more");
  // What is wrong with an unfinished row may be that it is unfinished.
  const broken = errors.find(({ row = 0 }) => row < data.length)?.row;
  return {
    rows: data.map((cells, index) => ({ number: rowsBefore + index + 1, cells })).filter((row) => !isBlankRow(row)),
    count: data.length,
    rest: then === "more" ? text.slice(meta.cursor) : "",
    brokenRow: broken === undefined ? undefined : rowsBefore + broken + 1,
  };
}

const sampleRows = 200;

/** The delimiter that leaves the most in numbers and dates, then the fewest stray quotes, then splits the most rows. */
function findDelimiter(sample: string, options: CsvOptions): Delimiter | undefined {
  const [best] = (["\t", ";", ","] as const)
    .map((delimiter) => tryDelimiter(sample, delimiter))
    .filter(({ splitRows }) => splitRows > 0)
    .sort((a, b) => b.valueLength - a.valueLength || a.strayQuotes - b.strayQuotes || b.splitRows - a.splitRows);
  // A single column shows its delimiter only by the quotes around a cell that holds it.
  if (!best) return /^"[^"\n]*\d,\d[^"\n]*"$/m.test(sample) ? "," : undefined;
  const data = best.rows.slice(findData(best.rows));
  return best.delimiter === "," && isOneColumn(best.rows, data, options) ? undefined : best.delimiter;
}

interface Trial {
  readonly delimiter: Delimiter;
  readonly rows: readonly Row[];
  readonly splitRows: number;
  readonly valueLength: number;
  readonly strayQuotes: number;
}

function tryDelimiter(sample: string, delimiter: Delimiter): Trial {
  const rows = split(sample, delimiter, 0, "end").rows.slice(0, sampleRows);
  const splitRows = rows.filter(({ cells }) => cells.length > 1);
  const cells = splitRows.flatMap((row) => row.cells);
  return {
    delimiter,
    rows,
    splitRows: splitRows.length,
    valueLength: cells.filter(isValue).join("").length,
    strayQuotes: cells.filter((cell) => textOf(cell).includes('"')).length,
  };
}

/** Under a single heading, `1,5` is one number; under a title, it is two. */
function isOneColumn(rows: readonly Row[], data: readonly Row[], { columnCount, decimal }: CsvOptions): boolean {
  const lineOf = ({ cells }: Row): string => cells.join(",").trim();
  const above = rows[rows.length - data.length - 1];
  const doubtful = data.find(({ cells }) => cells.length === 2);
  if (!doubtful) return false;
  const areNumerals = data.every((row) => row.cells.length <= 2 && readNumeral(lineOf(row)));
  if (!above) return areNumerals && columnCount === 1 && decimal === "comma";
  const couldBe = above.cells.length === 1 && areNumerals;
  if (!couldBe || columnCount !== undefined) return couldBe && columnCount === 1;
  const reason = `${quote(lineOf(doubtful))} under ${quote(textOf(above.cells[0]))} could be one number or two`;
  throw new TableError(`${reason}; add a first line \`sep=;\` for one, or \`sep=,\` for two`, { row: doubtful.number });
}
