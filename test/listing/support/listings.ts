// Lays out listings as ProModel does. In a row, `|` parts the cells; a row that starts with `#` or `>` is printed as it is.
import { importListing } from "../../../src/model/import.js";
import { checkModel } from "../../../src/model/index.js";
import { SourceFile } from "../../../src/source/source-file.js";

const stars = "*".repeat(80);

export function frame(title: string) {
  return `${stars}\n*${title.padStart(39 + title.length / 2).padEnd(78)}*\n${stars}\n\n`;
}

export function section(title: string, headings: string, rows: string[], indent = "  ") {
  const isVerbatim = (row) => /^[#>]/.test(row);
  const grid = [headings, ...rows.filter((row) => !isVerbatim(row))].map((row) => row.split("|"));
  // A last cell does not widen its column: long logic runs on.
  const widths = grid[0].map((heading, column) =>
    Math.max(heading.length, 4, ...grid.map((cells) => (column < cells.length - 1 ? cells[column].length : 0))),
  );
  const print = (row) =>
    indent +
    row
      .split("|")
      .map((cell, column) => cell.padEnd(widths[column]))
      .join(" ");
  const ruler = widths.map((width) => "-".repeat(width)).join("|");
  const body = rows.map((row) => (isVerbatim(row) ? row.replace(/^>/, "") : print(row)));
  return `${frame(title)}${[print(headings), print(ruler), ...body].join("\n")}\n\n\n`;
}

export const title = (settings = "") =>
  `${frame("Formatted Listing of Model:")}  Time Units:                        Minutes\n${settings}\n\n`;
export const locations = (...rows) => section("Locations", "Name|Cap|Units|Stats|Rules|Cost", rows);
export const entities = (...rows) => section("Entities", "Name|Speed (fpm)|Stats|Cost", rows);
export const resources = (...rows) => section("Resources", "Name|Units|Stats|Search|Search|Path|Motion|Cost", rows);
export const processing = (...rows) =>
  section("Processing", "Entity|Location|Operation|Blk|Output|Destination|Rule|Move Logic", rows, " ");
export const arrivals = (...rows) =>
  section("Arrivals", "Entity|Location|Qty Each|First Time|Occurrences|Frequency|Logic", rows);
export const variables = (...rows) => section("Variables (global)", "ID|Type|Initial value|Stats", rows);
export const attributes = (...rows) => section("Attributes", "ID|Type|Classification", rows);
export const distributions = (...rows) => section("User Distributions", "ID|Type|Cumulative|Percentage|Value", rows);
export const tableFunctions = (...rows) => section("Table Functions", "ID|Independent Value|Dependent Value", rows);

/** Two parts, at 0 and 1, are each pressed for 5, so the run ends at 10. */
export const base = {
  title: title(),
  locations: locations("Bin|INFINITE|1|Time Series|Oldest, FIFO,|", "Press|1|1|Basic|Oldest, ,|"),
  entities: entities("Part|150|Time Series|"),
  processing: processing("Part|Bin||1|Part|Press|FIRST 1|", "Part|Press|WAIT 5|1|Part|EXIT|FIRST 1|"),
  arrivals: arrivals("Part|Bin|1|0|2|1|"),
};

/** The base listing, with some sections replaced or added. */
export const listing = (sections = {}) => Object.values({ ...base, ...sections }).join("");

export const converted = (text) => importListing(new SourceFile(text), { check: false }).text;

/** What a section alone converts to, with `;` for line ends. */
export const linesOf = (text) =>
  converted(title() + text)
    .trim()
    .split(/\s*\n\s*/)
    .slice(1)
    .join("; ");

/** Each diagnostic as its code and the text that it marks. */
export function marked(text: string) {
  const lines = text.split("\n");
  return checkModel(text).map(({ code, line, column, endColumn }) => [
    code,
    lines[line - 1].slice(column - 1, endColumn - 1),
  ]);
}
