// Splits text into rows and cells at a known delimiter, with Papa Parse.
import Papa, { type ParseResult } from "./papa.js";
import { type Delimiter, isBlankRow, type Row } from "./sheet.js";

interface Split {
  readonly rows: Row[];
  /** With the blank ones. */
  readonly count: number;
  readonly rest: string;
  readonly brokenRow: number | undefined;
}

export function split(
  spaced: string,
  delimiter: Delimiter | undefined,
  rowsBefore: number,
  then: "more" | "end",
): Split {
  // To the library, a quote after a space opens nothing.
  const text = spaced.includes(`${delimiter} "`)
    ? spaced.replace(new RegExp(`("[^"]*(?:"|$))|(${delimiter}) +(?=")`, "g"), "$1$2")
    : spaced;
  const parser = new Papa.Parser({ delimiter: delimiter ?? "\uFFFF", newline: "\n" });
  const { data, errors, meta }: ParseResult<string[]> = parser.parse(text, 0, then === "more");
  // What is wrong with an unfinished row may be that it is unfinished.
  const broken = errors.find(({ row = 0 }) => row < data.length)?.row;
  return {
    rows: data.map((cells, index) => ({ number: rowsBefore + index + 1, cells })).filter((row) => !isBlankRow(row)),
    count: data.length,
    rest: then === "more" ? text.slice(meta.cursor) : "",
    brokenRow: broken === undefined ? undefined : rowsBefore + broken + 1,
  };
}
