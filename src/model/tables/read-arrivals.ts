// A sheet of arrivals: six columns in a fixed order, and then attributes under their names.
import { didYouMean, quote } from "../../source/wording.js";
import { columnName } from "../../table/range.js";
import { type Sheet, TableError } from "../../table/sheet.js";
import { Table } from "../../table/table.js";
import { arrivalColumns } from "../runtime/features/sheets/arrivals.js";
import { foldName } from "../runtime/kernel/names.js";
import type { TableCell, TableData, TableSource } from "../runtime/kernel/tables.js";
import { readTime } from "../runtime/study/option-values.js";
import { ElementIndex } from "./element-names.js";
import { partialDates, shortTimes } from "./look-alikes.js";
import { valueAt } from "./read-array.js";

type Source = TableSource & { readonly holds: "arrivals" };

interface Column {
  readonly holds: string;
  /** Words that show a heading to be this column's. */
  readonly sure: RegExp;
  /** Words that only suggest it. They count if the heading has none of the first kind, for any column. */
  readonly likely?: RegExp;
}

const columns: readonly Column[] = [
  { holds: "entity", sure: /^entity ?(name|type)?$/, likely: /\bentity/ },
  { holds: "location", sure: /\blocation/ },
  {
    holds: "quantity",
    sure: /qty|quantit/,
    likely: /\b(amount|count|number|pieces|units|entit|(batch|lot|group) ?size)/,
  },
  {
    holds: "first time",
    sure: /\bfirst/,
    likely: /time\b|date\b|\b(start|when|clock|minute|hour|day|due|release|arrives)/,
  },
  {
    holds: "occurrences",
    sure: /\b(occurr?[ea]nce|(number|no) ?of ?arrivals)/,
    likely: /\b(count|number|repe[at]|times)/,
  },
  {
    holds: "frequency",
    sure: /\b(freq|every|interval|inter ?arrival|between)/,
    likely: /time\b|\b(period|minute|hour|day|gap)/,
  },
];
const { quantity, first, occurrences, frequency } = arrivalColumns;
const maxRows = 500_000;

/** Finds a name in any letter case and, failing that, with any spaces or underscores. */
function finder(names: readonly string[]): (text: string) => number | undefined {
  const exact = new Map(names.map((name, index) => [foldName(name), index]));
  const loose = new Map(names.map((name, index) => [squeeze(name), index]));
  return (text) => exact.get(foldName(text)) ?? loose.get(squeeze(text));
}

function squeeze(text: string): string {
  return foldName(text).replace(/[\s_]/g, "");
}

function unknown(noun: string, text: string, names: readonly string[]): string {
  const suggestion = didYouMean(text, names);
  return `the model has no ${noun} ${quote(text)}${suggestion ? `; ${suggestion.replace(/\?$/, "")}` : ""}`;
}

export function readArrivals(sheet: Sheet, source: Source): TableData {
  const [findEntity, findLocation] = [finder(source.entities), finder(source.locations)];
  // An entity may be called what the first column is headed.
  let headings: readonly string[] | undefined;
  function isData(cells: readonly string[]): boolean {
    const [entity = "", location] = cells.filter(Boolean);
    if (location === undefined) return false;
    headings ??= cells;
    if (findLocation(location) !== undefined) return true;
    if (cells.join() === headings.join()) return false;
    // Below headings that name the column of locations, a row is data however its names are spelt.
    const column = headings.findIndex((heading) => /^\s*location/i.test(heading));
    return findEntity(entity) !== undefined || Boolean(cells[column - 1] && cells[column]);
  }
  const table = new Table(sheet, { isData, isTooLarge: (height) => height > maxRows });
  if (table.height > maxRows) throw new TableError(`it has more than ${maxRows.toLocaleString("en-US")} arrivals`);
  if (table.height === 0 && table.headings.length === 0) throw new TableError("it is empty");
  const { doubts } = table;
  if (table.height === 0) doubts.push("there are headings, but no arrivals");
  const attributeColumns = findAttributes(table, source, doubts);
  const elements = new ElementIndex(source);

  function nameAt(row: number, column: 0 | 1): number {
    const text = table.text(row, column);
    const index = (column === 0 ? findEntity : findLocation)(text);
    if (index !== undefined) return index;
    const [noun, names] = column === 0 ? ["entity", source.entities] : ["location", source.locations];
    throw table.fault(row, column, text ? unknown(noun, text, names) : `the ${noun} is missing`);
  }
  const rows = Array.from({ length: table.height }, (_, row): TableCell[] => {
    const names = [nameAt(row, 0), nameAt(row, 1)];
    const fields = [quantity, first, occurrences, frequency].map((column) => fieldAt(table, row, column, source));
    const [, , count, every] = fields;
    if ((count ?? (every === undefined ? 1 : Infinity)) === Infinity && !every) {
      throw table.fault(row, frequency, "arrivals that never end need a frequency above 0");
    }
    const values = attributeColumns.map((column) =>
      column === undefined ? undefined : elements.resolve(valueAt(table, row, column)),
    );
    return [...names, ...fields, ...values];
  });
  const written = [
    quantity,
    first,
    occurrences,
    frequency,
    ...attributeColumns.filter((column) => column !== undefined),
  ];
  doubts.push(...shortTimes(table, written, first), ...partialDates(table, written, frequency));
  const sources = [...columns.keys(), ...attributeColumns.map((column = 0) => column)];
  const places = {
    rows: Int32Array.from(rows, (_, row) => table.rowNumber(row)),
    columns: sources.map((column) => table.columnLabel(column)),
  };
  return { rows, width: sources.length, doubts, clockDoubt: clockDoubtIn(table), places };
}

function clockDoubtIn(table: Table): string | undefined {
  for (let row = 0; row < table.height; row++) {
    if (!table.showsClock(row, first)) continue;
    const remedy = "give the cell a format with AM/PM for a time of day, or the format [h]:mm for a duration";
    return `${quote(table.text(row, first))} in ${table.placeOf(row, first)} is read as the time since the start; ${remedy}`;
  }
  return undefined;
}

/** The column of each attribute. Also refuses headings which show that a column is not where it must be. */
function findAttributes(table: Table, { attributes }: Source, doubts: string[]): (number | undefined)[] {
  const findAttribute = finder(attributes);
  const found = attributes.map((): number | undefined => undefined);
  for (let column = 0; column < table.width; column++) {
    const heading = table.headings[column] ?? "";
    const attribute = findAttribute(heading);
    const holds = columns[column]?.holds;
    if (holds) {
      const fitting = columnsHeaded(heading, column);
      if (fitting.includes(column) || (fitting.length === 0 && attribute === undefined)) continue;
      const order = `${columns.map((each) => each.holds).join(", ")}, and then attributes`;
      throw new TableError(
        `column ${columnName(column)} is the ${holds}, not ${quote(heading)}; the order is ${order}`,
      );
    }
    let row = 0;
    while (row < table.height && table.text(row, column) === "") row++;
    if (row === table.height) continue;
    if (!heading) throw table.fault(row, column, "the column needs the name of an attribute as its heading");
    if (attribute === undefined && !didYouMean(heading, attributes) && typeof table.value(row, column) === "string") {
      doubts.push(`column ${quote(heading)} is passed over, since it names no entity attribute`);
      continue;
    }
    if (attribute === undefined) throw table.fault(row, column, unknown("entity attribute", heading, attributes));
    if (found[attribute] !== undefined) throw table.fault(row, column, "another column has the same heading");
    found[attribute] = column;
  }
  return found;
}

/** The columns that a heading may be meant for. Names are checked in every row, so above them only sure words count. */
function columnsHeaded(heading: string, place: number): number[] {
  const words = foldName(heading.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ")).replace(/[\s_.-]+/g, " ");
  const having = (kind: "sure" | "likely") =>
    columns.flatMap((column, index) => (column[kind]?.test(words) ? index : []));
  const sure = having("sure");
  return sure.length > 0 || place < quantity ? sure : having("likely");
}

function fieldAt(table: Table, row: number, column: number, { timeUnit }: Source): TableCell {
  const isCount = column === quantity || column === occurrences;
  if (isCount && /^inf(init[ey])?$/i.test(table.text(row, column))) return Infinity;
  const value = valueAt(table, row, column);
  if (typeof value === "string") return (isCount ? undefined : readTime(value, timeUnit)) ?? value;
  if (typeof value === "object" && value.isTimeOfDay && column !== first) {
    const reason = `${quote(table.text(row, column))} is a time of day, which the ${columns[column]?.holds} cannot be`;
    throw table.fault(row, column, reason);
  }
  if (typeof value === "object") return column === first ? value : table.number(row, column);
  if (value === undefined || (value >= 0 && (!isCount || Number.isInteger(value)))) return value;
  const wanted = isCount ? "a whole number of at least 0" : "at least 0";
  throw table.fault(row, column, `the ${columns[column]?.holds} must be ${wanted}, not ${value}`);
}
