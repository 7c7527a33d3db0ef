import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { emitModel } from "../../src/model/transpile.js";
import { pressModel } from "../support/modules.js";

const load = (name: string) => createRequire(import.meta.url)(`../../dist/commonjs/${name}.cjs`);

test("the parts of the CommonJS library share one runtime, and so their error classes", () => {
  expect(load("model").CompileError).toBe(load("index").CompileError);
  const exports = { default: undefined };
  new Function("exports", "require", emitModel(pressModel, { format: "cjs" }, "model-runtime").code)(exports, load);
  expect(() => exports.default.run({ replications: -1 })).toThrow(load("model").SettingError);
});

test("it finds the texts that it shares with the ES modules", () => {
  expect(load("model").transpileModel(pressModel).code).toBe(emitModel(pressModel, {}).code);
});
