// From the text of a CSV file to its rows.
import { decode } from "../source/decode.js";
import { type CsvOptions, findDelimiter } from "./delimiter.js";
import { type Delimiter, type Row, type Sheet, TableError } from "./sheet.js";
import { split } from "./split.js";

/** Reads a whole file. */
export function readCsv(data: string | Uint8Array, options: CsvOptions = {}): Sheet {
  const parser = new CsvParser(options);
  const rows = parser.take(typeof data === "string" ? data : decode(data), "end");
  return { rows, delimiter: parser.delimiter };
}

/** In characters. No row is given out before this much has come, so that the first rows are a fair sample. */
const sampleLength = 250_000;
const maxRowLength = 4_000_000;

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
