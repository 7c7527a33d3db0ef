// Spells rows of numbers straight into bytes, which any thread can do, and hand over for free.
import { formatNumber } from "../source/wording.js";

export interface TableLayout {
  readonly format: "csv" | "json";
  readonly headings: readonly string[];
}

/** Rows whose last cells are left empty. */
export interface Gaps {
  readonly rows: ReadonlySet<number>;
  readonly firstColumn: number;
}

/** The text of a column's cells, each ended by a comma, and where that of each row starts. */
interface Spelling {
  readonly text: Uint8Array;
  readonly starts: Int32Array;
}

const comma = ",".charCodeAt(0);
/** Like -0.0000012345678901234567. */
const longestNumber = 25;

export class RowEncoder {
  readonly #isJson: boolean;
  /** What comes before each cell, and then what ends the row. */
  readonly #joints: readonly Uint8Array[];
  readonly #longestRow: number;
  #bytes = new Uint8Array();

  constructor({ format, headings }: TableLayout) {
    this.#isJson = format === "json";
    const joints = this.#isJson
      ? [...headings.map((heading, column) => `${column === 0 ? ",\n  {" : ", "}${JSON.stringify(heading)}: `), "}"]
      : [...headings.map((_, column) => (column === 0 ? "" : ",")), "\n"];
    this.#joints = joints.map((joint) => Buffer.from(joint));
    this.#longestRow = Buffer.byteLength(joints.join("")) + headings.length * longestNumber;
  }

  /** The first `length` rows. Each row of JSON starts with the comma after the one before. */
  encode(columns: readonly Float64Array[], length: number, gaps?: Gaps): Uint8Array {
    if (this.#bytes.length < length * this.#longestRow) this.#bytes = new Uint8Array(length * this.#longestRow);
    const bytes = this.#bytes;
    const joints = this.#joints;
    const spellings = columns.map((column) => this.#spell(column.subarray(0, length)));
    const nothing = Buffer.from(this.#isJson ? "null" : "");
    let end = 0;
    for (let row = 0; row < length; row++) {
      const filled = gaps?.rows.has(row) ? gaps.firstColumn : columns.length;
      for (let column = 0; column < columns.length; column++) {
        end = append(joints[column] as Uint8Array, bytes, end);
        const { text, starts } = spellings[column] as Spelling;
        if (column >= filled) end = append(nothing, bytes, end);
        else for (let at = starts[row] as number; text[at] !== comma; at++) bytes[end++] = text[at] as number;
      }
      end = append(joints[columns.length] as Uint8Array, bytes, end);
    }
    return bytes.slice(0, end);
  }

  /** A column of a grid repeats itself, so a value that is the same as one period before is not spelt again. */
  #spell(column: Float64Array): Spelling {
    const period = column.indexOf(column[0] as number, 1);
    const repeats = (row: number): boolean =>
      period > 0 && row >= period && Object.is(column[row], column[row - period]);
    const fresh: number[] = [];
    for (let row = 0; row < column.length; row++) if (!repeats(row)) fresh.push(column[row] as number);

    const text = Buffer.from(this.#listOf(fresh), "latin1");
    text[text.length - 1] = comma;
    const starts = new Int32Array(column.length);
    for (let row = 0, next = 1; row < column.length; row++) {
      starts[row] = repeats(row) ? (starts[row - period] as number) : next;
      if (starts[row] === next) while (text[next++] !== comma);
    }
    return { text, starts };
  }

  /** `JSON.stringify` makes no string for each number, and so takes less than half as long as `String`. */
  #listOf(values: readonly number[]): string {
    if (values.every((value) => Number.isFinite(value) && !Object.is(value, -0))) return JSON.stringify(values);
    const spell = (value: number) => (this.#isJson && !Number.isFinite(value) ? `"${value}"` : formatNumber(value));
    return `[${values.map(spell).join()}]`;
  }
}

/** For a few bytes, a loop is quicker than `set`. */
function append(part: Uint8Array, bytes: Uint8Array, end: number): number {
  for (let at = 0; at < part.length; at++) bytes[end + at] = part[at] as number;
  return end + part.length;
}
