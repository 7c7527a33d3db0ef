// Joins the readers and writers of src/table to what a replication asks for.
import { decode } from "../../source/decode.js";
import { readCsv } from "../../table/csv.js";
import type { Sheet } from "../../table/sheet.js";
import type * as workbook from "../../table/workbook/index.js";
import { isCorner, isWorkbook, type TableData, type TableSource, type Tables } from "../runtime/kernel/tables.js";
import { type ArraySource, readArray } from "./read-array.js";
import { readArrivals } from "./read-arrivals.js";
import { csvOf, sheetsOf } from "./write.js";

type Content = string | Uint8Array;

/** Without `workbooks` it takes only CSV. That is called when a workbook is met, so it may load them then. */
export function createTables(workbooks?: () => typeof workbook): Tables {
  const library = workbooks as () => typeof workbook;
  // Every replication asks for the same tables. A weak reference lasts as long as a synchronous run does.
  let recent: WeakRef<Map<string, { readonly content: Content; readonly data: TableData }>> | undefined;

  function sheetIn(content: Content, source: TableSource): Sheet {
    if (isWorkbook(source.path)) return library().readWorkbook(content as Uint8Array, source);
    const text = typeof content === "string" ? content : decode(content);
    return source.holds === "numbers" ? readCsvOfNumbers(text, source) : readCsv(text);
  }

  /** From a corner, an array takes a block of its own shape. One dimension is a column or, failing that, a row. */
  function arrayIn(content: Content, source: ArraySource): TableData {
    const { range, sizes: [length = 1, columns] = [] } = source;
    const read = (part: ArraySource): TableData => readArray(sheetIn(content, part), part);
    if (!range || !isCorner(range)) return read(source);
    const block = (height: number, width: number): TableData =>
      read({ ...source, range: { ...range, bottom: range.top + height - 1, right: range.left + width - 1 } });
    const down = block(length, columns ?? 1);
    const hasOneCell = (down.numbers?.values ?? down.rows).length <= 1;
    return columns === undefined && length > 1 && hasOneCell ? block(1, length) : down;
  }

  return {
    hasWorkbooks: workbooks !== undefined,
    read(content, declared) {
      const cache = recent?.deref() ?? new Map();
      recent = new WeakRef(cache);
      const key = JSON.stringify(declared);
      const known = cache.get(key);
      if (known && isSame(known.content, content)) return known.data;
      const data =
        declared.holds === "arrivals" ? readArrivals(sheetIn(content, declared), declared) : arrayIn(content, declared);
      // The caller may fill the same bytes anew.
      cache.set(key, { content: typeof content === "string" ? content : new Uint8Array(content), data });
      return data;
    },
    write: (path, sheets) => (isWorkbook(path) ? library().writeWorkbook(sheetsOf(sheets)) : csvOf(sheets)),
  };
}

function isSame(one: Content, other: Content): boolean {
  if (typeof one === "string" || typeof other === "string") return one === other;
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  return true;
}

/** The array's shape tells one column of `1,5` from two. */
function readCsvOfNumbers(
  text: string,
  { sizes, range, columns: headings }: TableSource & { holds: "numbers" },
): Sheet {
  const [length = 0, columns] = sizes;
  const columnCount = range ? range.right + 1 : (headings?.length ?? columns);
  if (columnCount !== undefined) return readCsv(text, { columnCount });
  const column = readCsv(text, { columnCount: 1 });
  if (column.delimiter !== undefined || !text.includes(",")) return column;
  let rowCount = 0;
  for (const _ of column.rows) if (2 * rowCount++ > length) return column;
  // The array has room for two numbers in each row.
  return readCsv(text);
}
