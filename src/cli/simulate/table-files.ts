import { createRequire } from "node:module";
import { join } from "node:path";
import { isWorkbook, type Tables } from "../../model/runtime/kernel/tables.js";
import { createTables } from "../../model/tables/tables.js";

const csv = createTables();

/** Workbooks take a large library, which stays out of the command's bundles, and is loaded when one is met. */
function tablesFor(path: string): Tables {
  if (!isWorkbook(path)) return csv;
  return createRequire(import.meta.dirname)(join(import.meta.dirname, "../browser/mexec-tables.js")).tables;
}

export const tables: Tables = {
  hasWorkbooks: true,
  read: (content, source) => tablesFor(source.path).read(content, source),
  write: (path, sheets) => tablesFor(path).write(path, sheets),
};
