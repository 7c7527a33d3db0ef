import { countOf } from "../../source/wording.js";
import { TableError } from "../sheet.js";

export const maxFileBytes = 50_000_000;
/** Of the parts that hold cells, once unpacked. */
export const maxUnpackedBytes = 100_000_000;
/** Of all sheets together. A cell takes two or three XML elements. */
export const maxElements = 6_000_000;
/** Of one sheet, counting the blanks to the left of each row's last cell. */
export const maxCells = 10_000_000;

/** A plain zip archive has at most 65,535 parts. */
export const maxSheets = 65_000;

// The format's own limits.
export const maxRows = 1_048_576;
export const maxColumns = 16_384;
export const maxTextLength = 32_767;
export const maxSheetNameLength = 31;

export function tooLarge(limit: number, unit: string): TableError {
  return new TableError(`the workbook is too large: the limit is ${countOf(limit, unit)}`);
}

export function damaged(): TableError {
  return new TableError("the workbook is damaged or cut short");
}
