import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/cli.js";

/** A power of 2 with a whole exponent is exact on every engine. */
const enginesOwn = /Math\.(a?(sin|cos|tan)|exp|log|cbrt|hypot|pow)|[\w)](?<!\b2) \*\* [\w(](?!.*`)/;

test("nothing that decides a model's figures calls a function that differs between engines", () => {
  const files = readdirSync(join(root, "src/model"), { recursive: true }).filter(
    (file) => file.endsWith(".ts") && !/^(report|drawing)/.test(file),
  );
  const codeOf = (file) => readFileSync(join(root, "src/model", file), "utf8").replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, "");
  expect(files.length).toBeGreaterThan(50);
  // Student's t is found by a bisection that ends three digits short of where an arcsine can differ.
  expect(files.filter((file) => enginesOwn.test(codeOf(file)))).toEqual([join("runtime/study/estimate.ts")]);
  expect(["x ** 2", "Math.log(x)", "2 ** 31"].map((code) => enginesOwn.test(code))).toEqual([true, true, false]);
});
