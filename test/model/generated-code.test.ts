import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";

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
