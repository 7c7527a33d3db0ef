// `.xlsx` workbooks, from and to bytes. This is large: load it with `import()`, once a workbook is really wanted.
export { type ReadOptions, readWorkbook } from "./read.js";
export { type SheetToWrite, writeWorkbook } from "./write.js";
