import { compileFunction } from "node:vm";
import { transpileModel } from "../../../src/model/index.js";
import { compileVariant } from "../../../src/model/open.js";
import { SourceFile } from "../../../src/source/source-file.js";

/** The default export of a model's standalone module. */
export function precompile(source, options = {}) {
  const exports = {};
  compileFunction(transpileModel(source, { ...options, format: "cjs" }).code, ["exports"])(exports);
  return exports.default;
}

/** What the compiler hands to the runtime, for a test that looks inside a run. */
export function definitionOf(source: string) {
  return compileVariant(new SourceFile(source), new Map()).definition;
}
