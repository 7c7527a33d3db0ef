// Spells rows straight into bytes, which any thread can do, and hand over for free.
import { formatNumber } from "../source/wording.js";
import { readNumeral } from "../table/numerals.js";
import { csvCell, csvQuoted } from "../table/write.js";
import { toJson } from "./output.js";

export interface TableLayout {
  readonly format: "csv" | "json";
  readonly headings: readonly string[];
}

/** The second kind is much slower. Its undefined cells are left empty. */
export type Column = Float64Array | readonly (string | number | undefined)[];

/** Rows whose last cells are left empty. */
export interface Gaps {
  readonly rows: ReadonlySet<number>;
  readonly firstColumn: number;
}

/** The text of a column's cells, each followed by `mark`, and where that of each row starts. */
interface Spelling {
  readonly text: Uint8Array;
  readonly starts: Int32Array;
  readonly mark: number;
}

const comma = ",".charCodeAt(0);
/** No text in UTF-8 has this byte. */
const noCharacter = 0xff;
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
  encode(columns: readonly Column[], length: number, gaps?: Gaps): Uint8Array {
    const spellings = columns.map((column) =>
      column instanceof Float64Array
        ? this.#spell(column.subarray(0, length))
        : this.#spellEach(column.slice(0, length)),
    );
    const room = spellings.reduce(
      (sum, { text, mark }) => sum + (mark === comma ? 0 : text.length),
      length * this.#longestRow,
    );
    if (this.#bytes.length < room) this.#bytes = new Uint8Array(room);
    const bytes = this.#bytes;
    const joints = this.#joints;
    const nothing = Buffer.from(this.#isJson ? "null" : "");
    let end = 0;
    for (let row = 0; row < length; row++) {
      const filled = gaps?.rows.has(row) ? gaps.firstColumn : columns.length;
      for (let column = 0; column < columns.length; column++) {
        end = append(joints[column] as Uint8Array, bytes, end);
        const { text, starts, mark } = spellings[column] as Spelling;
        if (column >= filled) end = append(nothing, bytes, end);
        else for (let at = starts[row] as number; text[at] !== mark; at++) bytes[end++] = text[at] as number;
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
    return { text, starts, mark: comma };
  }

  #spellEach(column: Exclude<Column, Float64Array>): Spelling {
    const cells = column.map((cell) => (this.#isJson ? toJson(cell).trimEnd() : csvText(cell)));
    const text = Buffer.alloc(Buffer.byteLength(cells.join("")) + cells.length, noCharacter);
    const starts = new Int32Array(cells.length);
    for (let row = 0, next = 0; row < cells.length; row++) {
      starts[row] = next;
      next += text.write(cells[row] as string, next) + 1;
    }
    return { text, starts, mark: noCharacter };
  }

  /** `JSON.stringify` makes no string for each number, and so takes less than half as long as `String`. */
  #listOf(values: readonly number[]): string {
    if (values.every((value) => Number.isFinite(value) && !Object.is(value, -0))) return JSON.stringify(values);
    const spell = (value: number) => (this.#isJson && !Number.isFinite(value) ? `"${value}"` : formatNumber(value));
    return `[${values.map(spell).join()}]`;
  }
}

/** A signed number is no formula, so it needs no apostrophe. */
function csvText(cell: string | number = ""): string {
  return typeof cell === "string" && readNumeral(cell.trim()) ? csvQuoted(cell) : csvCell(cell);
}

/** For a few bytes, a loop is quicker than `set`. */
function append(part: Uint8Array, bytes: Uint8Array, end: number): number {
  for (let at = 0; at < part.length; at++) bytes[end + at] = part[at] as number;
  return end + part.length;
}
