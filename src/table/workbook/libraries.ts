// All that workbooks take from other packages. The build bundles this file, so they are no dependencies of mexec.
export { type CellObject, read, SSF, utils, type WorkBook, write } from "@e965/xlsx";
export { default as crc32 } from "crc-32";
export { Inflate, zipSync } from "fflate";
