// All that workbooks take from other packages. The build bundles this file, so they are no dependencies of mexec.
export { type CellObject, read, SSF, type WorkBook } from "@e965/xlsx";
export { default as crc32 } from "crc-32";
export { Inflate, strToU8, zipSync } from "fflate";
