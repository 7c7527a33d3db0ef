// Finds where a table's data starts, below any title, notes and headings.
import { countOf, quote } from "../source/wording.js";
import { readDate } from "./dates.js";
import { isMissingMark, readNumeral } from "./numerals.js";
import { type Cell, isBlank, type Row, TableError, textOf, widthOf } from "./sheet.js";

/** Headings are looked for among this many rows that are not blank. */
export const headingReach = 50;

/**
 * The index of the first row of data among `rows`, none of which is blank. In doubt a row is data: that ends in an
 * error that names it, where passing over it would lose it in silence.
 */
export function findData(rows: readonly Row[], isData: (row: Row) => boolean = () => false): number {
  let widestText = 0;
  for (let index = afterNotes(rows, isData); index < rows.length; index++) {
    const row = rows[index] as Row;
    const cells = filledCells(row);
    const isUnderHeadings = widestText >= cells.length;
    const isSpoilt = isUnderHeadings
      ? cells.some((cell) => startsLikeNumber(cell) || isPlaceholder(cell)) || cells.every(isDash)
      : cells.length >= filledCells(rows[index + 1] ?? row).length &&
        cells.every((cell) => isAmount(cell) || isPlaceholder(cell));
    if (isData(row) || cells.some(isValue) || isSpoilt) return index;
    widestText = Math.max(widestText, cells.length);
  }
  return rows.length;
}

/** The last of the rows `above` may be a row of data with no sound cell, if it looks like no heading or follows one. */
export function doubtAbove(above: readonly Row[], first: Row | undefined): string[] {
  const [last, before] = [above.at(-1), above.at(-2)];
  if (!last || !first || holdsUnits(last)) return [];
  const cells = filledCells(last);
  const followsHeadings =
    before?.number === last.number - 1 && cells.length > 1 && filledCells(before).length >= cells.length;
  if (cells.length < filledCells(first).length || !(followsHeadings || cells.some(startsLikeNumber))) return [];
  return [`row ${last.number}, which starts with ${quote(textOf(cells[0]))}, is taken for headings and not for data`];
}

/** A note like `Exported,2027-03-01` holds a value too. It is known by the headings below: wider, or set apart. */
function afterNotes(rows: readonly Row[], isData: (row: Row) => boolean): number {
  let widestNote = 0;
  let areLabelled = true;
  for (const [index, row] of rows.slice(0, headingReach).entries()) {
    const cells = filledCells(row);
    if (isData(row)) break;
    if (cells.some(isValue)) {
      areLabelled &&= !isValue(cells[0]);
      if (cells.length > (areLabelled ? 2 : 1)) break;
      widestNote = Math.max(widestNote, cells.length);
    } else if (widestNote > 0) {
      const isApart = areLabelled && row.number > (rows[index - 1]?.number ?? 0) + 1;
      const hasDataBelow = rows
        .slice(index + 1, headingReach)
        .some((below) => isData(below) || below.cells.some(isValue));
      if ((cells.length > widestNote || isApart) && hasDataBelow) return index;
    }
  }
  return 0;
}

/** Of the rows above the data: the widest, and of those the last that is not a row of units. */
export function findHeadings(above: readonly Row[]): Row | undefined {
  const hasNoUnits = ({ cells }: Row): boolean => !cells.every((cell) => /^([([].*[)\]]|-?)$/.test(textOf(cell)));
  return above
    .filter(hasNoUnits)
    .reduce<Row | undefined>(
      (best, row) => (best && filledCells(best).length > filledCells(row).length ? best : row),
      undefined,
    );
}

/** A row like `(kg),[m/s],-` under the headings. Brackets around a value make no unit. */
export function holdsUnits({ cells }: Row): boolean {
  const texts = cells.map(textOf).filter((text) => text !== "" && text !== "-");
  const isUnit = (text: string): boolean =>
    /^[([](?:1\/|[\p{L}\p{Sc}%°])[^()[\]]*[)\]]$/u.test(text) && !/^.\p{Sc}\s*\d/u.test(text);
  return texts.length > 0 && texts.every((text) => isUnit(text) && !isValue(text.slice(1, -1)));
}

/** An unquoted `1,5` or `1,234` would shift the cells after it. */
export function checkWidth(row: Row, width: number): void {
  if (row.cells.length <= width || widthOf(row) <= width) return;
  const reason = `it has ${countOf(widthOf(row), "cell")}, and the table has ${countOf(width, "column")}`;
  throw new TableError(`${reason}; a cell that holds the separator needs quotes`, { row: row.number });
}

function filledCells({ cells }: Row): (Cell | undefined)[] {
  return cells.filter((cell) => !isBlank(cell));
}

export function isValue(cell: Cell | undefined): boolean {
  if (typeof cell !== "string") return cell !== undefined;
  const text = cell.trim();
  return readNumeral(text) !== undefined || readDate(text) !== undefined || isMissingMark(text);
}

function startsLikeNumber(cell: Cell | undefined): boolean {
  return /^[-+(\p{Sc}\s]*[.,]?\d/u.test(textOf(cell));
}

/** What people put where a number is yet to come. */
function isPlaceholder(cell: Cell | undefined): boolean {
  return /^(tb[acd]|t\.b\.[acd]\.?|n\.a\.?|\?+|x{2,}|\.{2,}|…|unknown|pending|missing)$/i.test(textOf(cell));
}

function isDash(cell: Cell | undefined): boolean {
  return /^\p{Pd}$/u.test(textOf(cell));
}

/** A number with a currency, a percent sign or brackets. */
function isAmount(cell: Cell | undefined): boolean {
  return (
    readNumeral(
      textOf(cell)
        .replace(/[\p{Sc}%()]/gu, "")
        .trim(),
    ) !== undefined
  );
}
