// `mexec/tables`: the option `tables` of a model's `run`. It holds the large library that workbooks need.
import type { Tables } from "./model/runtime/kernel/tables.js";
import { createTables } from "./model/tables/tables.js";
import * as workbooks from "./table/workbook/index.js";

/** Lets a model read and write CSV files and `.xlsx` workbooks. */
export const tables: Tables = createTables(() => workbooks);
