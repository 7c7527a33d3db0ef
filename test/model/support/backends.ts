import { compileFunction } from "node:vm";
import { transpileModel } from "../../../src/model/index.js";

/** The default export of a model's standalone module. */
export function precompile(source, options = {}) {
  const exports = {};
  compileFunction(transpileModel(source, { ...options, format: "cjs" }).code, ["exports"])(exports);
  return exports.default;
}
