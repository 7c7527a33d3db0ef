import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import * as js from "../../src/js/builders.js";
import { InlineRuntime } from "../../src/js/inline.js";
import { load } from "../../src/js/load.js";
import { print } from "../../src/js/print.js";
import { analyse } from "../../src/model/analyse.js";
import { generateDefinition } from "../../src/model/generate/definition.js";
import { compileModel } from "../../src/model/index.js";
import runtimeText from "../../src/model/runtime/index.ts?source";
import { SourceFile } from "../../src/source/source-file.js";

test("the code of a small model", async () => {
  const { code } = compileModel(readFileSync("fixtures/models/press.sim"), { filename: "press.sim" });
  await expect(code).toMatchFileSnapshot("../../fixtures/models/press.snap.js");
});

test("the runtime imports nothing from outside its folder", () => {
  const folder = resolve("src/model/runtime");
  for (const name of readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".ts"))) {
    for (const [, path] of readFileSync(join(folder, name), "utf8").matchAll(/ from "(.*)";/g)) {
      expect(path.startsWith(".") && resolve(folder, dirname(name), path).startsWith(folder), `${name}: ${path}`).toBe(
        true,
      );
    }
  }
});

test("with the runtime inlined and no compiler, a model gives the same results and takes numbers for parameters", () => {
  const file = new SourceFile(readFileSync("examples/job-shop.sim"));
  const { definition, helpers } = generateDefinition(analyse(file).model, file);
  const runtime = new InlineRuntime(runtimeText).select([...helpers, "createModel"]);
  const standalone = load(print(js.program([...runtime, js.returns(js.call(js.id("createModel"), [definition]))])), {});
  const options = { seed: 4, scenario: "Third_Mill", set: { Rush_Gap: 40 } };
  expect(standalone.run(options)).toEqual(compileModel(file.text).run(options));
});
