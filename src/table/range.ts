/** A rectangle of cells. Rows and columns count from 0, and both ends are included. */
export interface CellRange {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

/** Reads `B2:D13`, `$B$2:$D$13` or a single `B2`. */
export function parseRange(text: string): CellRange | undefined {
  const [first, last = first, ...more] = text.split(":").map(parseAddress);
  if (!first || !last || more.length > 0 || first === "malformed" || last === "malformed") return undefined;
  return {
    top: Math.min(first.row, last.row),
    left: Math.min(first.column, last.column),
    bottom: Math.max(first.row, last.row),
    right: Math.max(first.column, last.column),
  };
}

function parseAddress(text: string): { row: number; column: number } | "malformed" {
  const [, letters, digits] = /^\$?([A-Z]{1,3})\$?([1-9]\d{0,7})$/.exec(text.trim().toUpperCase()) ?? [];
  if (!letters) return "malformed";
  const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
  return { row: Number(digits) - 1, column: column - 1 };
}

/** A for 0, Z for 25, AA for 26. */
export function columnName(column: number): string {
  return (column < 26 ? "" : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}
