import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compile, transpile } from "../../src/index.js";
import { root } from "../support/cli.js";

// These show a change in the generated code to whoever reviews it; other tests say whether the code is right.
// `npx vitest run snapshots --update` rewrites them.
const folder = join(root, "fixtures/macros");
const outputs = {
  plain: (source, filename) => compile(source, { filename, optimize: false }).code,
  batch: (source, filename) => transpile(source, { filename, batch: true }).code,
  budget: (source, filename) => compile(source, { filename, maxIterations: 1000 }).code,
};

test.each(readdirSync(folder).filter((name) => name.endsWith(".hmd")))("%s", async (filename) => {
  const source = readFileSync(join(folder, filename), "utf8");
  const generate = outputs[filename.split("-")[0]] ?? (() => compile(source, { filename }).code);
  await expect(generate(source, filename)).toMatchFileSnapshot(join(folder, filename.replace(".hmd", ".snap.js")));
});
