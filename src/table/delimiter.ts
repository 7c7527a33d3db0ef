// Finds out what stands between the cells of a CSV file.
import { quote } from "../source/wording.js";
import { findData, isValue } from "./layout.js";
import { type DecimalMark, readNumeral } from "./numerals.js";
import { type Delimiter, type Row, TableError, textOf } from "./sheet.js";
import { split } from "./split.js";

export interface CsvOptions {
  /** How many columns the caller expects, if it knows. It tells one column of `1,5` from two. */
  readonly columnCount?: number | undefined;
  /** The decimal mark, if the user has named it. With that, the column needs no heading. */
  readonly decimal?: DecimalMark | undefined;
}

const sampleRows = 200;

/** The delimiter that leaves the most in numbers and dates, then the fewest stray quotes, then splits the most rows. */
export function findDelimiter(sample: string, options: CsvOptions): Delimiter | undefined {
  const [best] = (["\t", ";", ","] as const)
    .map((delimiter) => tryDelimiter(sample, delimiter))
    .filter(({ splitRows }) => splitRows > 0)
    .sort((a, b) => b.valueLength - a.valueLength || a.strayQuotes - b.strayQuotes || b.splitRows - a.splitRows);
  // A single column shows its delimiter only by the quotes around a cell that holds it.
  if (!best) return /^"[^"\n]*\d,\d[^"\n]*"$/m.test(sample) ? "," : undefined;
  const data = best.rows.slice(findData(best.rows));
  return best.delimiter === "," && isOneColumn(best.rows, data, options) ? undefined : best.delimiter;
}

interface Trial {
  readonly delimiter: Delimiter;
  readonly rows: readonly Row[];
  readonly splitRows: number;
  readonly valueLength: number;
  readonly strayQuotes: number;
}

function tryDelimiter(sample: string, delimiter: Delimiter): Trial {
  const rows = split(sample, delimiter, 0, "end").rows.slice(0, sampleRows);
  const splitRows = rows.filter(({ cells }) => cells.length > 1);
  const cells = splitRows.flatMap((row) => row.cells);
  return {
    delimiter,
    rows,
    splitRows: splitRows.length,
    valueLength: cells.filter(isValue).join("").length,
    strayQuotes: cells.filter((cell) => textOf(cell).includes('"')).length,
  };
}

/** Under a single heading, `1,5` is one number; under a title, it is two. */
function isOneColumn(rows: readonly Row[], data: readonly Row[], { columnCount, decimal }: CsvOptions): boolean {
  const lineOf = ({ cells }: Row): string => cells.join(",").trim();
  const above = rows[rows.length - data.length - 1];
  const doubtful = data.find(({ cells }) => cells.length === 2);
  if (!doubtful) return false;
  const areNumerals = data.every((row) => row.cells.length <= 2 && readNumeral(lineOf(row)));
  if (!above) return areNumerals && columnCount === 1 && decimal === "comma";
  const couldBe = above.cells.length === 1 && areNumerals;
  if (!couldBe || columnCount !== undefined) return couldBe && columnCount === 1;
  const reason = `${quote(lineOf(doubtful))} under ${quote(textOf(above.cells[0]))} could be one number or two`;
  throw new TableError(`${reason}; add a first line \`sep=;\` for one, or \`sep=,\` for two`, { row: doubtful.number });
}
