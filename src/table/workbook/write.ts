import { countOf, formatNumber, quote } from "../../source/wording.js";
import { type Place, TableError } from "../sheet.js";
import { type CellObject, utils, write } from "./libraries.js";
import { maxColumns, maxRows, maxSheetNameLength, maxTextLength } from "./limits.js";

export interface SheetToWrite {
  /** It is shortened, and its forbidden characters are replaced, as far as the format demands. */
  readonly name: string;
  readonly rows: readonly (readonly (string | number | undefined)[])[];
  /** Where the first cell goes, from 0. */
  readonly top?: number | undefined;
  readonly left?: number | undefined;
}

/**
 * Numbers read back exactly, and text stays text, whatever it starts with.
 * @throws {TableError} for more than a sheet or a cell can hold.
 */
export function writeWorkbook(sheets: readonly [SheetToWrite, ...SheetToWrite[]]): Uint8Array {
  // The library's own way to add a sheet searches all the earlier ones.
  const book = { ...utils.book_new(), Sheets: Object.create(null) };
  const taken = new Set<string>();
  for (const { name, rows, top = 0, left = 0 } of sheets) {
    const width = rows.reduce((widest, row) => Math.max(widest, row.length), 1);
    if (top + rows.length > maxRows || left + width > maxColumns) {
      const limits = `${countOf(maxRows, "row")} and ${countOf(maxColumns, "column")}`;
      throw new TableError(`the sheet ${quote(name)} is too large: a sheet has ${limits}`);
    }
    const grid: (CellObject | undefined)[][] = [];
    grid[top] = [];
    rows.forEach((row, index) => {
      const cells: (CellObject | undefined)[] = [];
      row.forEach((value, offset) => {
        cells[left + offset] = cellFor(value, { row: top + index + 1, column: left + offset });
      });
      grid[top + index] = cells;
    });
    const corners = { s: { r: top, c: left }, e: { r: top + Math.max(rows.length, 1) - 1, c: left + width - 1 } };
    const legal = legalName(name, taken);
    book.SheetNames.push(legal);
    book.Sheets[legal] = { "!data": grid, "!ref": utils.encode_range(corners) };
  }
  return new Uint8Array(write(book, { type: "array", bookType: "xlsx", bookSST: true, compression: true }));
}

function cellFor(value: string | number | undefined, place: Place): CellObject | undefined {
  if (value === undefined) return undefined;
  if (typeof value === "number")
    return Number.isFinite(value) ? { t: "n", v: value } : { t: "s", v: formatNumber(value) };
  if (value.length > maxTextLength)
    throw new TableError(`a cell holds at most ${countOf(maxTextLength, "character")}`, place);
  return { t: "s", v: escaped(value) };
}

/** The format writes a character that XML cannot hold as `_x000D_`, so text that looks like that needs an escape too. */
function escaped(text: string): string {
  const hex = (character: string): string => character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return text.replace(/_(?=x[\da-f]{4}_)|[\uFFFE\uFFFF\p{Cs}]/giu, (character) => `_x${hex(character)}_`);
}

/** A long name loses its middle, since its end tells one run from another. */
function legalName(name: string, taken: Set<string>): string {
  const plain = name.replace(/[\\/?*[\]:\p{Cc}]|^'|'$/gu, "_").replace(/^history$/i, "$&_") || "Sheet";
  for (let copy = 1; ; copy++) {
    const whole = copy === 1 ? plain : `${plain} ${copy}`;
    const half = (maxSheetNameLength - 1) / 2;
    const short = whole.length > maxSheetNameLength ? `${whole.slice(0, half)}~${whole.slice(-half)}` : whole;
    if (taken.has(short.toLowerCase())) continue;
    taken.add(short.toLowerCase());
    return short.replace(/\p{Cs}/gu, "_");
  }
}
