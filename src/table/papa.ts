// The build bundles this file for browsers, since the package is CommonJS and names a module of Node's.
export { default, type ParseResult } from "papaparse";
