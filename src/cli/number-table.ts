// Rows of numbers as CSV or JSON. They are spelt straight into bytes, which any thread can do, and hand over for free.
import { formatNumber } from "../source/wording.js";
import { csvRow } from "../table/write.js";
import { writeOut } from "./output.js";

export interface TableLayout {
  readonly format: "csv" | "json";
  readonly headings: readonly string[];
}

/** Where a user's name is also one of ours, or comes twice, it gets `_` after it. */
export function distinctHeadings(before: readonly string[], names: readonly string[], after: readonly string[]) {
  const taken = new Set([...before, ...after]);
  const own = names.map((name) => {
    let heading = name;
    while (taken.has(heading)) heading += "_";
    taken.add(heading);
    return heading;
  });
  return [...before, ...own, ...after];
}

/** Like -2.2250738585072014e-308, with room to spare. */
const longestNumber = 26;

export class RowEncoder {
  readonly #isJson: boolean;
  /** What comes before each cell, and then what ends the row, with a character for each byte. */
  readonly #joints: readonly string[];
  readonly #longestRow: number;
  /** The cell above and its text, since a column of a grid often repeats it. */
  readonly #above: Float64Array;
  readonly #textAbove: string[];
  #bytes = new Uint8Array();
  #length = 0;

  constructor({ format, headings }: TableLayout) {
    this.#isJson = format === "json";
    const joints = this.#isJson
      ? [...headings.map((heading, column) => `${column === 0 ? ",\n  {" : ", "}${JSON.stringify(heading)}: `), "}"]
      : [...headings.map((_, column) => (column === 0 ? "" : ",")), "\n"];
    this.#joints = joints.map((joint) => Buffer.from(joint).toString("latin1"));
    this.#longestRow = this.#joints.join("").length + headings.length * longestNumber;
    this.#above = new Float64Array(headings.length);
    this.#textAbove = headings.map(() => "0");
  }

  get length(): number {
    return this.#length;
  }

  /** Cells from `filled` on are left empty. */
  add(cells: Float64Array, filled = cells.length): void {
    if (this.#length + this.#longestRow > this.#bytes.length) this.#grow();
    const missing = this.#isJson ? "null" : "";
    for (let column = 0; column < cells.length; column++) {
      this.#put(this.#joints[column] as string);
      this.#put(column < filled ? this.#spell(cells[column] as number, column) : missing);
    }
    this.#put(this.#joints[cells.length] as string);
  }

  /** The rows since the last call. */
  take(): Uint8Array {
    const taken = this.#bytes.slice(0, this.#length);
    this.#length = 0;
    return taken;
  }

  #spell(value: number, column: number): string {
    if (Object.is(value, this.#above[column])) return this.#textAbove[column] as string;
    const text = this.#isJson && !Number.isFinite(value) ? `"${value}"` : formatNumber(value);
    this.#above[column] = value;
    this.#textAbove[column] = text;
    return text;
  }

  #put(text: string): void {
    const bytes = this.#bytes;
    const start = this.#length;
    for (let index = 0; index < text.length; index++) bytes[start + index] = text.charCodeAt(index);
    this.#length = start + text.length;
  }

  #grow(): void {
    const grown = new Uint8Array(2 * (this.#length + this.#longestRow));
    grown.set(this.#bytes);
    this.#bytes = grown;
  }
}

/** Prints the encoded rows that `fill` passes on. The table is closed even after a failure, so that JSON stays valid. */
export async function printTable(
  { format, headings }: TableLayout,
  fill: (print: (rows: Uint8Array) => Promise<void>) => Promise<void>,
): Promise<void> {
  let hasBegun = false;
  async function print(rows: Uint8Array): Promise<void> {
    if (rows.length === 0) return;
    // Each row of JSON starts with the comma after the one before.
    const isFirstOfJson = format === "json" && !hasBegun;
    hasBegun = true;
    await new Promise((written) => process.stdout.write(rows.subarray(isFirstOfJson ? 1 : 0), written));
  }
  await writeOut(format === "csv" ? csvRow(headings) : "[");
  try {
    await fill(print);
  } finally {
    if (format === "json") await writeOut(hasBegun ? "\n]\n" : "]\n");
  }
}
