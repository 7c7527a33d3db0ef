// A workbook keeps the value of merged cells in the first of them, but whoever looks at it sees it in all.
import { type CellRange, columnName } from "./range.js";
import { isBlank, type Merge, type Row, TableError } from "./sheet.js";

/** Merged cells cannot overlap, so in a sound sheet they cover no more than it has. */
const maxCovered = 20_000_000;

/**
 * Gives each cell of `rows` that lies in `area` the value of the merge that covers it. A row or a column that has nothing
 * of its own may only be there to make its neighbour larger, so it stays blank, and `doubts` is told.
 */
export function spreadMerges(
  rows: readonly Row[],
  merges: readonly Merge[],
  { area, headings, doubts }: { area: CellRange; headings: readonly string[]; doubts: string[] },
): Row[] {
  const copies = rows.map(({ number, cells }) => ({ number, cells: [...cells] }));
  const filledRows = new Map(copies.filter(({ cells }) => !cells.every(isBlank)).map((row) => [row.number - 1, row]));
  const filledColumns = new Set<number>();
  for (const cells of [headings, ...rows.map((row) => row.cells)]) {
    for (const [column, cell] of cells.entries()) if (!isBlank(cell)) filledColumns.add(column);
  }
  let covered = 0;
  let doubtful: Merge | undefined;
  for (const merge of merges) {
    const [top, bottom] = [Math.max(merge.top, area.top), Math.min(merge.bottom, area.bottom)];
    const [left, right] = [Math.max(merge.left, area.left), Math.min(merge.right, area.right)];
    if (top > bottom || left > right) continue;
    covered += (bottom - top + 1) * (right - left + 1);
    if (covered > maxCovered) throw new TableError(`the merged cells ${nameOf(merge)} are too many; unmerge them`);
    for (let row = top; row <= bottom; row++) {
      const cells = filledRows.get(row)?.cells;
      for (let column = left; column <= right; column++) {
        if (cells && filledColumns.has(column)) cells[column] = merge.value;
        else doubtful ??= merge;
      }
    }
  }
  if (doubtful) {
    const effect = "reach into a row or column that has nothing else, where they are read as blank";
    doubts.push(`the merged cells ${nameOf(doubtful)} ${effect}; unmerge them`);
  }
  return copies;
}

function nameOf({ top, left, bottom, right }: CellRange): string {
  return `${columnName(left)}${top + 1}:${columnName(right)}${bottom + 1}`;
}
