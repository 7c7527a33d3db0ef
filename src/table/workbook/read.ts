import { type CellObject, SSF, type WorkBook } from "@e965/xlsx";
import { didYouMean, quote } from "../../source/wording.js";
import type { CellRange } from "../range.js";
import { type Cell, describePlace, type Place, type Row, type Sheet, TableError } from "../sheet.js";
import { damaged, maxCells, maxColumns, maxRows, tooLarge } from "./limits.js";
import { formulaMarks, type Opened, openWorkbook } from "./open.js";

export interface ReadOptions {
  /** In any letter case. Without it, the first sheet that has cells and is not hidden. */
  readonly sheet?: string | undefined;
  /** Cells outside it are left blank, and cannot be at fault. */
  readonly range?: CellRange | undefined;
}

const wholeSheet: CellRange = { top: 0, left: 0, bottom: maxRows - 1, right: maxColumns - 1 };
const recalculate = "open the workbook in a spreadsheet, recalculate it, and save it";
const millisecondsPerDay = 86_400_000;

/** By the code that the library gives each. */
const errorValues: Readonly<Record<number, string>> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
  42: "#N/A",
};

/**
 * One sheet of an `.xlsx` file. A formula gives the value that is stored with it.
 * @throws {TableError} if the file is damaged or too large, or has no such sheet.
 */
export function readWorkbook(
  bytes: Uint8Array,
  { sheet, range = wholeSheet }: ReadOptions = {},
): Sheet & { readonly rows: readonly Row[] } {
  const { book, name } = findSheet(openWorkbook(bytes), sheet);
  const worksheet = book.Sheets[name];
  const grid: (CellObject[] | undefined)[] | undefined = worksheet?.["!data"];
  if (!grid || grid.length > maxRows) throw damaged();
  const countsFrom1904 = Boolean(book.Workbook?.WBProps?.date1904);
  const filled = grid.flatMap((stored = [], row) => {
    if (stored.length > maxColumns) throw damaged();
    const width = row < range.top || row > range.bottom ? 0 : Math.min(stored.length, range.right + 1);
    return width > 0 ? { stored, row, width } : [];
  });
  if (filled.reduce((area, { width }) => area + width, 0) > maxCells) throw tooLarge(maxCells, "cell");
  // A program that writes formulas without working them out stores 0 for each, and asks for this.
  const { fullCalcOnLoad } = (book.Workbook as { CalcPr?: { fullCalcOnLoad?: string } } | undefined)?.CalcPr ?? {};
  const isUncalculated = fullCalcOnLoad === "1" || fullCalcOnLoad === "true";
  const doubts: string[] = [];
  const rows = filled.map(({ stored, row, width }): Row => {
    const cells = Array.from({ length: width }, (_, column) => {
      const cell = column < range.left ? undefined : stored[column];
      const flaw = cell && flawOf(cell);
      if (flaw) throw new TableError(flaw, { row: row + 1, column });
      if (cell?.f !== undefined && (isUncalculated || cell.f === formulaMarks.noValue) && doubts.length === 0) {
        const place = describePlace({ row: row + 1, column });
        doubts.push(
          `the formula in ${place} is read as ${cell.v === "" ? "blank" : 0}, but seems never to have been calculated; ${recalculate}`,
        );
      }
      return cell && cellOf(cell, countsFrom1904);
    });
    return { number: row + 1, cells };
  });
  const merges = (worksheet?.["!merges"] ?? []).flatMap(({ s: start, e: end }) => {
    const first = grid[start.r]?.[start.c];
    const value = first && !flawOf(first) ? cellOf(first, countsFrom1904) : undefined;
    return value === undefined ? [] : { top: start.r, left: start.c, bottom: end.r, right: end.c, value };
  });
  function showsClock({ row, column = 0 }: Place): boolean {
    const { v: value, z: format } = grid?.[row - 1]?.[column] ?? {};
    return typeof value === "number" && value < 1 && SSF.is_date(format ?? "") && meaningOf(String(format)) === "clock";
  }
  const textsAbove = (): string[] =>
    Array.from(grid[range.top - 1]?.slice(range.left, range.right + 1) ?? [], (cell) => String(cell?.v ?? ""));
  return { rows, merges, showsClock, textsAbove, doubts };
}

/** The workbook, with the cells of the sheet that is meant. */
function findSheet(
  { sheetNames, hidden, withSheet }: Opened,
  wanted: string | undefined,
): { book: WorkBook; name: string } {
  const fold = (name: string): string => name.normalize().trim().toLowerCase();
  for (const name of sheetNames) {
    if (wanted === undefined ? hidden.has(name) : fold(name) !== fold(wanted)) continue;
    const book = withSheet(name);
    if (!book.Sheets[name]?.["!type"]) return { book, name };
    if (wanted !== undefined) throw new TableError(`the sheet ${quote(name)} is a chart or a dialog, and has no cells`);
  }
  if (wanted === undefined) throw new TableError("the workbook shows no sheet that has cells");
  const listed = `it has ${sheetNames.slice(0, 10).map(quote).join(", ")}${sheetNames.length > 10 ? " and more" : ""}`;
  throw new TableError(`the workbook has no sheet ${quote(wanted)}; ${didYouMean(wanted, sheetNames) ?? listed}`);
}

function flawOf({ t: type, v: value, f: formula }: CellObject): string | undefined {
  // A formula that gives the empty text stores nothing.
  if (formula !== undefined && formula !== formulaMarks.zero && type !== "s") {
    return `this formula has no stored value; ${recalculate}`;
  }
  return Number.isNaN(value) ? "this cell is damaged" : undefined;
}

/** What is neither a number nor a date becomes the text that a CSV file would have. */
function cellOf({ t: type, v: value, z: format }: CellObject, countsFrom1904: boolean): Cell | undefined {
  if (type === "z") return undefined;
  if (type === "e") return errorValues[Number(value)] ?? "#ERROR!";
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (typeof value !== "number") return value === undefined ? undefined : String(value);
  if (typeof format !== "string" || format === "General" || !SSF.is_date(format)) return value;
  const shows = meaningOf(format);
  // A clock hides the days. So many of them are a date's.
  if (shows === "date" || (shows !== "duration" && value > 366)) return dateOf(value, countsFrom1904);
  if (shows !== "time of day" || value < 0 || value >= 1) return durationOf(value);
  const [, hours, rest] = /(\d+)(.*)/.exec(durationOf(value)) as RegExpExecArray;
  return `${Number(hours) % 12 || 12}${rest} ${Number(hours) % 24 < 12 ? "AM" : "PM"}`;
}

/** Spreadsheets give the format `h:mm` to whatever is typed as `8:30`, so a `clock` may be either of the last two. */
function meaningOf(format: string): "date" | "clock" | "time of day" | "duration" {
  const codes = format.replace(/"[^"]*"|\\.|\[(?![hms]+\])[^[\]]*\]|AM\/PM|A\/P/gi, "");
  if (/[dy]/i.test(codes) || !/[hs[]/i.test(codes)) return "date";
  if (codes.includes("[") || !/h/i.test(codes)) return "duration";
  // This one is stored with AM/PM, but is shown as the computer shows its time.
  return /AM\/PM|A\/P|上午/i.test(format) && !/\[\$-(F400|x-systime)\]/i.test(format) ? "time of day" : "clock";
}

function dateOf(days: number, countsFrom1904: boolean): Cell {
  // Spreadsheets count a 29 February in 1900.
  const origin = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  const milliseconds = origin + Math.round(days * millisecondsPerDay);
  return days >= 0 && milliseconds < Date.UTC(10_000, 0, 1) ? { milliseconds } : days;
}

/** Always with its seconds, since a model reads `8:30` as minutes and seconds. */
function durationOf(days: number): string {
  const milliseconds = Math.round(Math.abs(days) * millisecondsPerDay);
  const twoDigits = (part: number): string => (part < 10 ? `0${part}` : String(part));
  const minutes = twoDigits(Math.floor(milliseconds / 60_000) % 60);
  return `${days < 0 ? "-" : ""}${Math.floor(milliseconds / 3_600_000)}:${minutes}:${twoDigits((milliseconds % 60_000) / 1000)}`;
}
